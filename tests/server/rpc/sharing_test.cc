// What one call may take from the others.

#include <gtest/gtest.h>

#include <thread>

#include "tests/server/fixtures/execution_client.h"
#include "tests/server/fixtures/running_server.h"

namespace planyard::server {
namespace {

using fixtures::EndlessSearch;
using fixtures::Example;
using fixtures::PlanCall;
using fixtures::RunningServer;

TEST(SharingTest, ShortCallsAndRepairsPassALongSolve) {
  RunningServer server;
  const std::string alone = PlanCall(server, Example("delivery")).response().plan().DebugString();
  const PlanCall running(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 0));
  const PlanCall waiting(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 1));
  EXPECT_EQ(PlanCall(server, Example("delivery")).response().plan().DebugString(), alone);

  fixtures::ExecutionClient executions(server.address());
  ASSERT_TRUE(executions.Start(fixtures::ToStart(Example("cake"), "cake")).status.ok());
  EXPECT_EQ(executions.Settle("cake").back().status(), v1::EXECUTION_STATUS_RUNNING);
  EXPECT_TRUE(server.Reaches(1, 1));
}

TEST(SharingTest, AFailedTrialLeavesNoTraceInAStream) {
  RunningServer server;
  v1::PlanRequest request = fixtures::GridDelivery(5, 3, 30);
  request.set_mode(v1::MODE_ANYTIME);
  request.mutable_budget()->set_work_limit(20'000'000);
  const v1::PlanResponse alone = PlanCall(server, request).response();
  PlanCall running(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 0));
  grpc::ClientContext context;
  const auto stream = server.stub().StreamPlan(&context, fixtures::Streamed(request));
  ASSERT_TRUE(server.Reaches(1, 1));
  // Meanwhile the stream has its own trial.
  ASSERT_EQ(PlanCall(server, Example("cake")).response().outcome(), v1::OUTCOME_SOLVED);
  running.Cancel();
  v1::PlanResponse result;
  double cost = std::numeric_limits<double>::infinity();
  for (v1::StreamPlanResponse event; stream->Read(&event); result = event.result()) {
    if (!event.has_plan()) continue;
    EXPECT_LT(event.plan().cost(), cost);
    cost = event.plan().cost();
  }
  EXPECT_TRUE(stream->Finish().ok());
  EXPECT_EQ(result.plan().DebugString(), alone.plan().DebugString());
  EXPECT_EQ(result.usage().phases_size(), alone.usage().phases_size());
}

TEST(SharingTest, AStreamCanBeCancelledAfterItsTrial) {
  RunningServer server;
  const PlanCall running(server, EndlessSearch());
  ASSERT_TRUE(server.Reaches(1, 0));
  for (int round = 0; round < 10; ++round) {
    grpc::ClientContext context;
    const auto stream = server.stub().StreamPlan(&context, fixtures::Streamed(EndlessSearch()));
    ASSERT_TRUE(server.Reaches(1, 1));
    std::this_thread::sleep_for(round * std::chrono::milliseconds(10));
    context.TryCancel();
    EXPECT_EQ(stream->Finish().error_code(), grpc::CANCELLED);
    ASSERT_TRUE(server.Reaches(1, 0));
  }
}

TEST(SharingTest, CallsTogetherStayWithinTheMemoryBudget) {
  constexpr size_t kBudget = size_t{128} << 20;
  RunningServer server({.workers = 3, .memory_budget_bytes = kBudget});
  for (int round = 0; round < 2; ++round) {
    const PlanCall one(server, fixtures::EndlessGrounding());
    const PlanCall other(server, fixtures::EndlessGrounding());
    EXPECT_EQ(PlanCall(server, Example("delivery")).response().outcome(), v1::OUTCOME_SOLVED);
    ASSERT_TRUE(fixtures::Eventually([&] {
      EXPECT_LE(server.load().memory_bytes, kBudget);
      return server.load().busy_workers == 0;
    }));
    EXPECT_EQ(one.response().limit(), v1::LIMIT_MEMORY);
    EXPECT_EQ(other.response().limit(), v1::LIMIT_MEMORY);
  }
  // It all comes back.
  EXPECT_TRUE(fixtures::Eventually([&] {
    return PlanCall(server, fixtures::EndlessGrounding()).response().usage().peak_memory_bytes() >
           kBudget / 2;
  }));
}

}  // namespace
}  // namespace planyard::server
