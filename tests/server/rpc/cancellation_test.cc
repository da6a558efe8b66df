#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <thread>

#include "absl/strings/str_cat.h"
#include "engine/base/random.h"
#include "planyard/v1/metrics_service.grpc.pb.h"
#include "tests/server/fixtures/execution_client.h"
#include "tests/server/fixtures/running_server.h"
#include "tests/server/fixtures/samples.h"
#include "tests/server/fixtures/schedule_requests.h"

namespace planyard::server {
namespace {

using Call = std::function<grpc::Status(grpc::ClientContext&)>;
using Planning = v1::PlanningService::Stub;
using Executions = v1::ExecutionService::Stub;

template <typename Stub, typename Request, typename Response>
Call Unary(Stub& stub,
           grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
           const Request& request) {
  return [&stub, method, request](grpc::ClientContext& context) {
    Response response;
    return (stub.*method)(&context, request, &response);
  };
}

template <typename Response, typename Stream>
grpc::Status ReadAll(const Stream& stream) {
  for (Response response; stream->Read(&response);) {
  }
  return stream->Finish();
}

template <typename Request>
Request SampleNamed(const std::string& name) {
  return std::get<Request>(
      std::ranges::find(fixtures::Samples(), name, &fixtures::Sample::name)->request);
}

template <typename Request>
Request About(const std::string& id) {
  Request request;
  request.set_execution_id(id);
  return request;
}

TEST(CancellationTest, EveryRpcAtAnyMomentLeavesNothingBehind) {
  fixtures::RunningServer server({.workers = 2});
  Planning& planning = server.stub();
  fixtures::ExecutionClient client(server.address());
  v1::MetricsService::Stub metrics(server.channel());
  const v1::PlanRequest delivery = fixtures::Example("delivery");
  v1::StartExecutionRequest kept = fixtures::ToStart(delivery, "kept");
  kept.set_endless(true);
  ASSERT_TRUE(client.Start(kept).status.ok());
  auto report = About<v1::ReportRequest>("kept");
  *report.mutable_news() = fixtures::News("{add: {facts: [<road market airport>]}}");
  v1::StreamScheduleRequest shop;
  *shop.mutable_request() = fixtures::JobShop(30);

  const std::vector<Call> calls = {
      Unary(planning, &Planning::Plan, fixtures::EndlessSearch()),
      Unary(planning, &Planning::Plan, delivery),
      Unary(planning, &Planning::Schedule, shop.request()),
      Unary(planning, &Planning::ContingentPlan,
            SampleNamed<v1::ContingentPlanRequest>("uncertain-delivery")),
      Unary(planning, &Planning::Replan, SampleNamed<v1::ReplanRequest>("delivery-repair")),
      Unary(planning, &Planning::Validate, SampleNamed<v1::ValidateRequest>("delivery-check")),
      Unary(client.stub, &Executions::StartExecution, fixtures::ToStart(delivery, "passing")),
      Unary(client.stub, &Executions::Report, report),
      Unary(client.stub, &Executions::GetExecution, About<v1::GetExecutionRequest>("kept")),
      Unary(client.stub, &Executions::ListExecutions, v1::ListExecutionsRequest()),
      Unary(client.stub, &Executions::DeleteExecution,
            About<v1::DeleteExecutionRequest>("passing")),
      [&](grpc::ClientContext& context) {
        return ReadAll<v1::StreamPlanResponse>(
            planning.StreamPlan(&context, fixtures::Streamed(fixtures::EndlessGrounding())));
      },
      [&](grpc::ClientContext& context) {
        return ReadAll<v1::StreamScheduleResponse>(planning.StreamSchedule(&context, shop));
      },
      [&](grpc::ClientContext& context) {
        return ReadAll<v1::WatchExecutionResponse>(
            client.stub.WatchExecution(&context, About<v1::WatchExecutionRequest>("kept")));
      },
      [&](grpc::ClientContext& context) {
        const auto stream = client.stub.Monitor(&context);
        v1::MonitorRequest request;
        request.mutable_watch()->set_execution_id("kept");
        stream->Write(request);
        *request.mutable_report() = report;
        stream->Write(request);
        return ReadAll<v1::MonitorResponse>(stream);
      },
      [&](grpc::ClientContext& context) {
        return ReadAll<v1::WatchMetricsResponse>(metrics.WatchMetrics(&context, {}));
      }};

  Random random(1);
  for (size_t round = 0; round < 40 * calls.size(); ++round) {
    grpc::ClientContext context;
    const std::chrono::microseconds pause(random.Below(random.OneIn(4) ? 20'000 : 2'000));
    const bool by_deadline = random.OneIn(3);
    if (by_deadline) context.set_deadline(std::chrono::system_clock::now() + pause);
    const std::jthread canceller([&] {
      std::this_thread::sleep_for(pause);
      if (!by_deadline) context.TryCancel();
    });
    const grpc::Status status = calls[round % calls.size()](context);
    const bool deletes_nothing =
        status.error_code() == grpc::NOT_FOUND && round % calls.size() == 10;
    EXPECT_TRUE(status.ok() || deletes_nothing || status.error_code() == grpc::CANCELLED ||
                (by_deadline && status.error_code() == grpc::DEADLINE_EXCEEDED))
        << "call " << round % calls.size() << ": " << status.error_code() << " "
        << status.error_message();
  }

  EXPECT_TRUE(server.Reaches(0, 0));
  grpc::ClientContext context;
  const auto samples = metrics.WatchMetrics(&context, {});
  EXPECT_TRUE(fixtures::Eventually([&] {
    v1::WatchMetricsResponse sample;
    return samples->Read(&sample) && sample.load().open_streams() == 1 &&
           sample.load().request_memory_bytes() == 0;
  }));
  context.TryCancel();
  EXPECT_EQ(fixtures::PlanCall(server, delivery).response().outcome(), v1::OUTCOME_SOLVED);
  EXPECT_EQ(client.Settle("kept").back().status(), v1::EXECUTION_STATUS_RUNNING);
}

}  // namespace
}  // namespace planyard::server
