// How a real server behaves when time, memory or room runs out.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <chrono>
#include <thread>

#include "server/handlers/errors.h"
#include "tests/server/fixtures/running_server.h"

namespace planyard::server {
namespace {

using fixtures::EndlessSearch;
using fixtures::Example;
using fixtures::PlanCall;
using fixtures::RunningServer;

v1::PlanRequest EndlessImprovement() {
  v1::PlanRequest request = fixtures::GridDelivery(5, 3, 30);
  request.set_mode(v1::MODE_ANYTIME);
  return request;
}

TEST(LimitsTest, FullQueueRefusesWithARetryDelayAndRecovers) {
  RunningServer server({.queue_capacity = 1, .quick_lane_work = 0});
  PlanCall running(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 0));
  const PlanCall waiting(server, Example("cake"));
  ASSERT_TRUE(server.Reaches(1, 1));

  const PlanCall refused(server, Example("cake"));
  EXPECT_EQ(refused.status().error_code(), grpc::RESOURCE_EXHAUSTED);
  v1::ErrorStatus wire;
  ASSERT_TRUE(wire.ParseFromString(refused.status().error_details()));
  ASSERT_EQ(wire.details_size(), 2);
  v1::ErrorDetail detail;
  ASSERT_TRUE(wire.details(0).UnpackTo(&detail));
  EXPECT_GT(handlers::FromProto(detail.retry_delay()), Clock::duration::zero());
  EXPECT_EQ(wire.details(1).type_url(), "type.googleapis.com/google.rpc.RetryInfo");
  EXPECT_THAT(wire.details(1).value(), testing::EndsWith(detail.retry_delay().SerializeAsString()));

  running.Cancel();
  EXPECT_EQ(waiting.response().outcome(), v1::OUTCOME_SOLVED);
}

TEST(LimitsTest, CancelledCallsLeaveTheQueueAndTheWorker) {
  RunningServer server;
  PlanCall running(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 0));
  PlanCall waiting(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 1));
  waiting.Cancel();
  EXPECT_TRUE(server.Reaches(1, 0));
  running.Cancel();
  EXPECT_TRUE(server.Reaches(0, 0));
}

TEST(LimitsTest, SurvivesCancellationAtAnyMoment) {
  RunningServer server({.workers = 2});
  const v1::StreamPlanRequest request = fixtures::Streamed(Example("delivery"));
  for (int round = 0; round < 300; ++round) {
    const PlanCall unary(server, request.request());
    grpc::ClientContext context;
    const auto stream = server.stub().StreamPlan(&context, request);
    v1::StreamPlanResponse event;
    for (int read = 0; read < round % 7; ++read) stream->Read(&event);
    context.TryCancel();
    while (stream->Read(&event)) {
    }
    EXPECT_THAT(stream->Finish().error_code(), testing::AnyOf(grpc::OK, grpc::CANCELLED));
  }
  EXPECT_TRUE(server.Reaches(0, 0));
  EXPECT_EQ(PlanCall(server, request.request()).response().outcome(), v1::OUTCOME_SOLVED);
}

TEST(LimitsTest, BestPlanArrivesBeforeTheCallsDeadline) {
  RunningServer server;
  grpc::Status status;
  v1::PlanResponse response;
  // A longer deadline has a longer margin, which even a starved machine meets.
  for (int seconds = 1; seconds <= 64 && !response.has_plan(); seconds *= 4) {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(seconds));
    status = server.stub().Plan(&context, EndlessImprovement(), &response);
  }
  EXPECT_TRUE(status.ok()) << status.error_message();
  EXPECT_EQ(response.outcome(), v1::OUTCOME_SOLVED);
  EXPECT_EQ(response.limit(), v1::LIMIT_TIME);
}

TEST(LimitsTest, TimeInTheQueueCounts) {
  RunningServer server({.quick_lane_work = 0});
  const PlanCall running(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 0));
  v1::PlanRequest request = Example("cake");
  handlers::ToProto(std::chrono::milliseconds(50), *request.mutable_budget()->mutable_time_limit());
  const PlanCall waiting(server, request);
  EXPECT_EQ(waiting.response().outcome(), v1::OUTCOME_LIMIT_REACHED);
  EXPECT_EQ(waiting.response().limit(), v1::LIMIT_TIME);
  ASSERT_EQ(waiting.response().usage().phases_size(), 1);
  EXPECT_EQ(waiting.response().usage().phases(0).phase(), v1::PHASE_QUEUE);
  EXPECT_EQ(server.load().busy_workers, 1);
}

TEST(LimitsTest, ServersMaximumTimeApplies) {
  RunningServer server({.budgets = {.max_time = std::chrono::milliseconds(50)}});
  const PlanCall call(server, EndlessSearch());
  EXPECT_EQ(call.response().limit(), v1::LIMIT_TIME);
  ASSERT_EQ(call.response().warnings_size(), 1);
  EXPECT_EQ(call.response().warnings(0).location().field_path(), "budget.time_limit");
}

TEST(LimitsTest, TaskThatNeedsTerabytesEndsWhileItsNeighbourFinishes) {
  constexpr size_t kLimit = size_t{128} << 20;
  RunningServer server({.workers = 2, .budgets = {.default_memory_bytes = kLimit}});
  const PlanCall huge(server, fixtures::EndlessGrounding());
  const PlanCall neighbour(server, Example("large-air-cargo"));
  EXPECT_EQ(neighbour.response().outcome(), v1::OUTCOME_SOLVED);
  EXPECT_EQ(huge.response().outcome(), v1::OUTCOME_LIMIT_REACHED);
  EXPECT_EQ(huge.response().limit(), v1::LIMIT_MEMORY);
  EXPECT_LE(huge.response().usage().peak_memory_bytes(), kLimit);
}

TEST(LimitsTest, RequestBorrowsIdleWorkers) {
  RunningServer server({.workers = 2});
  v1::PlanRequest request = EndlessSearch();
  request.mutable_budget()->set_threads(2);
  PlanCall call(server, request);
  EXPECT_TRUE(server.Reaches(2, 0));
  call.Cancel();
  EXPECT_TRUE(server.Reaches(0, 0));
}

TEST(LimitsTest, StreamThatNobodyReadsHoldsNoWorker) {
  RunningServer server;
  // Each plan is megabytes, far more than flow control lets through unread.
  v1::PlanRequest request = fixtures::StructuredDelivery(fixtures::kOpaqueProblem);
  v1::StructuredProblem& problem = *request.mutable_problem()->mutable_structured();
  const std::string truck(1 << 20, 't');
  problem.mutable_objects(2)->set_name(truck);
  problem.mutable_facts(0)->set_arguments(0, truck);
  grpc::ClientContext context;
  const auto stream = server.stub().StreamPlan(&context, fixtures::Streamed(request));
  v1::StreamPlanResponse event;
  ASSERT_TRUE(stream->Read(&event));

  EXPECT_EQ(PlanCall(server, Example("cake")).response().outcome(), v1::OUTCOME_SOLVED);
  v1::PlanResponse result;
  while (stream->Read(&event)) result = event.result();
  EXPECT_TRUE(stream->Finish().ok());
  EXPECT_EQ(result.plan().steps_size(), 3);
}

TEST(LimitsTest, DrainLetsCallsFinish) {
  RunningServer server({.drain_time = std::chrono::minutes(5)});
  v1::PlanRequest request = EndlessSearch();
  request.mutable_budget()->set_work_limit(50'000'000);
  grpc::ClientContext context;
  const auto stream = server.stub().StreamPlan(&context, fixtures::Streamed(request));
  v1::StreamPlanResponse event;
  ASSERT_TRUE(stream->Read(&event));
  const std::jthread drain([&] { server.Drain(); });
  v1::PlanResponse result;
  while (stream->Read(&event)) result = event.result();
  EXPECT_TRUE(stream->Finish().ok());
  EXPECT_EQ(result.limit(), v1::LIMIT_WORK);
}

TEST(LimitsTest, AfterTheDrainTimeCallsAnswerWithWhatTheyHave) {
  RunningServer server({.drain_time = std::chrono::milliseconds(1)});
  const PlanCall running(server, EndlessSearch());
  const PlanCall waiting(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 1));
  server.Drain();
  EXPECT_EQ(running.response().limit(), v1::LIMIT_CANCELLED);
  EXPECT_EQ(waiting.response().limit(), v1::LIMIT_CANCELLED);
}

}  // namespace
}  // namespace planyard::server
