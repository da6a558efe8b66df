#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "planyard/v1/metrics_service.grpc.pb.h"
#include "server/rpc/rate_limit.h"
#include "tests/server/fixtures/execution_client.h"
#include "tests/server/fixtures/running_server.h"
#include "wire/error_details.h"

namespace planyard::server {
namespace {

using std::chrono::milliseconds;

void ExpectBusy(const grpc::Status& status, const std::string& cause) {
  EXPECT_EQ(status.error_code(), grpc::RESOURCE_EXHAUSTED);
  EXPECT_THAT(status.error_message(), testing::HasSubstr(cause));
  EXPECT_TRUE(wire::DetailOf(wire::FromWire(status.error_code(), status.error_message(),
                                            status.error_details()))
                  .has_retry_delay());
}

TEST(AdmissionTest, EachTenantHasABurstAndThenAnEvenPace) {
  RateLimit limit(10);
  const Clock::time_point start = Clock::now();
  for (int call = 0; call < 10; ++call) EXPECT_EQ(limit.Admit("north", start), milliseconds(0));
  EXPECT_EQ(limit.Admit("north", start), milliseconds(100));
  EXPECT_EQ(limit.Admit("south", start), milliseconds(0));
  EXPECT_EQ(limit.Admit("north", start + milliseconds(70)), milliseconds(30));
  EXPECT_EQ(limit.Admit("north", start + milliseconds(100)), milliseconds(0));
  EXPECT_EQ(limit.Admit("north", start + milliseconds(100)), milliseconds(100));
}

TEST(AdmissionTest, ACallBeyondTheRateIsRefusedWithADelay) {
  fixtures::RunningServer server({.max_rate = 1});
  grpc::Status status;
  for (int call = 0; call < 100 && status.ok(); ++call)
    status = fixtures::PlanCall(server, fixtures::Example("cake")).status();
  ExpectBusy(status, "too many calls");
}

TEST(AdmissionTest, ReportsOnAStreamCountTowardsTheRate) {
  fixtures::RunningServer server({.max_rate = 1});
  fixtures::ExecutionClient client(server.address());
  grpc::ClientContext context;
  const auto stream = client.stub.Monitor(&context);
  v1::MonitorRequest request;
  *request.mutable_start() = fixtures::ToStart(fixtures::Example("cake"), "e");
  stream->Write(request);
  request.mutable_report()->mutable_news();
  for (int report = 0; report < 100; ++report) stream->Write(request);
  stream->WritesDone();
  int refused = 0;
  for (v1::MonitorResponse response; stream->Read(&response);)
    refused += response.refused().code() == grpc::RESOURCE_EXHAUSTED ? 1 : 0;
  EXPECT_TRUE(stream->Finish().ok());
  EXPECT_GT(refused, 0);
}

TEST(AdmissionTest, AStreamBeyondTheLimitIsRefusedWithADelay) {
  fixtures::RunningServer server({.max_streams = 1});
  v1::MetricsService::Stub metrics(server.channel());
  v1::WatchMetricsResponse sample;
  grpc::ClientContext first;
  const auto open = metrics.WatchMetrics(&first, {});
  ASSERT_TRUE(open->Read(&sample));
  grpc::ClientContext second;
  const auto refused = metrics.WatchMetrics(&second, {});
  EXPECT_FALSE(refused->Read(&sample));
  ExpectBusy(refused->Finish(), "too many streams");
  first.TryCancel();
}

}  // namespace
}  // namespace planyard::server
