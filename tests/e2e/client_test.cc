// The C++ SDK, and the load tester that is built on it.

#include "planyard/client.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>
#include <future>
#include <thread>

#include "planyard/problem_builder.h"
#include "planyard/schedule_builder.h"
#include "tests/e2e/stores.h"
#include "tests/server/fixtures/execution_client.h"

namespace planyard::e2e {
namespace {

using client::Client;
using fixtures::Example;
using std::chrono::milliseconds;
using testing::HasSubstr;

std::string DomainOf(const std::string& example) {
  return fixtures::ReadFile(fixtures::ExamplePath(example, "domain.pddl"));
}

// A server that can be restarted at the same address, on the same store.
class ClientTest : public testing::Test {
 protected:
  void Start(Words flags = {}) {
    flags.insert(flags.end(),
                 {"--store", store_.location(), "--listen", address_, "--drain-time", "1ms"});
    server_.emplace(flags);
  }
  void Restart(int signal) {
    server_->Signal(signal);
    server_->Wait();
    Start();
  }
  uint64_t CountRunning() const {
    uint64_t busy = 0;
    EXPECT_TRUE(client_
                    .WatchMetrics({},
                                  [&](const v1::WatchMetricsResponse& metrics) {
                                    busy = metrics.load().busy_workers();
                                    return false;
                                  })
                    .ok());
    return busy;
  }

  const Scratch scratch_;
  const TestStore store_{false};
  // A socket cannot be taken by another test between two servers, as a port could.
  const std::string address_ = "unix:" + (scratch_.path() / "socket").string();
  std::optional<ServerProcess> server_;
  const Client client_ =
      Client::Connect({.address = address_, .retry = {.patience = std::chrono::minutes(3)}})
          .value();
};

TEST_F(ClientTest, BuildersMakeWhatTheServerTakes) {
  Start();
  client::ProblemBuilder problem;
  problem.Objects("place", {"Köln Hbf", "Bonn"})
      .Objects("truck", {"T 1"})
      .Fact({"truck-at", "T 1", "Köln Hbf"});
  problem.Fact({"road", "Köln Hbf", "Bonn"}).Number({"road-length", "Köln Hbf", "Bonn"}, 29.5);
  problem.GoalThat(
      client::AnyOf({client::Holds({"truck-at", "T 1", "Bonn"}), client::Not(client::AllOf({}))}));
  EXPECT_EQ(client_.Plan(problem.Build(DomainOf("delivery")))->plan().cost(), 29.5);
  EXPECT_EQ(client_
                .Plan(client::ProblemBuilder(problem)
                          .Minimize(v1::METRIC_PLAN_LENGTH)
                          .Build(DomainOf("delivery")))
                ->plan()
                .cost(),
            1);
  client::ProblemBuilder doubtful = problem;
  doubtful.Unknown({"road", "Bonn", "Köln Hbf"});
  EXPECT_EQ(client_.ContingentPlan(doubtful.Build<v1::ContingentPlanRequest>(DomainOf("delivery")))
                ->outcome(),
            v1::OUTCOME_SOLVED);

  const absl::Status error =
      client_
          .Plan(problem.Fact({"road", "Bonn", "Bon"}).Build(DomainOf("delivery")),
                {.request_id = "mine"})
          .status();
  EXPECT_EQ(error.code(), absl::StatusCode::kInvalidArgument);
  EXPECT_EQ(client::DetailOf(error).diagnostics(0).location().field_path(),
            "problem.structured.facts[2].arguments[1]");
  EXPECT_EQ(client::DetailOf(error).request_id(), "mine");

  using client::ScheduleBuilder;
  ScheduleBuilder day;
  ScheduleBuilder::Window(day.Resource("dock"), 0, 10, 0);
  ScheduleBuilder::Activity(day.Job("truck"), "unload", 40, {{"dock", 1}});
  ScheduleBuilder::Mode(day.Activity("wash", std::nullopt), "by hand", 30);
  day.Precedence("unload", "wash", 5);
  EXPECT_EQ(client_.Schedule(day.Build())->makespan(), 85);
  EXPECT_EQ(client_.StreamSchedule(day.Build(), {})->makespan(), 85);
}

TEST_F(ClientTest, ACallWaitsForAServerOnlyWithinItsDeadline) {
  EXPECT_FALSE(client_.Plan(Example("cake"), {.timeout = milliseconds(200)}).ok());
  auto answer = std::async(std::launch::async, [&] { return client_.Plan(Example("cake")); });
  Start();
  EXPECT_EQ(answer.get()->outcome(), v1::OUTCOME_SOLVED);
}

TEST_F(ClientTest, AFullQueueIsRetriedAndAStopTokenCancels) {
  Start({"--workers", "1", "--queue-size", "0"});
  std::stop_source stop;
  auto endless = std::async(std::launch::async, [&] {
    return client_.Plan(fixtures::EndlessSearch(), {.stop = stop.get_token()}).status();
  });
  ASSERT_TRUE(fixtures::Eventually([&] { return CountRunning() == 1; }));
  EXPECT_EQ(client_.Plan(Example("cake"), {.retry = {{.patience = {}}}}).status().code(),
            absl::StatusCode::kResourceExhausted);
  auto patient = std::async(std::launch::async, [&] { return client_.Plan(Example("cake")); });
  ASSERT_TRUE(fixtures::Eventually([&] {
    return server_->Metrics().find(R"(code="RESOURCE_EXHAUSTED",rpc="Plan"} 1)"
                                   "\n") == std::string::npos;
  }));
  stop.request_stop();
  EXPECT_EQ(endless.get().code(), absl::StatusCode::kCancelled);
  EXPECT_EQ(patient.get()->outcome(), v1::OUTCOME_SOLVED);
}

TEST_F(ClientTest, ABrokenStreamNeverShowsAWorsePlan) {
  Start();
  v1::PlanRequest request = fixtures::GridDelivery(5, 3, 30);
  request.set_mode(v1::MODE_ANYTIME);
  request.mutable_budget()->set_work_limit(100'000'000);
  std::vector<double> costs;
  const auto result = client_.StreamPlan(request, [&](const v1::StreamPlanResponse& event) {
    if (!event.has_plan()) return true;
    costs.push_back(event.plan().cost());
    if (costs.size() == 1) Restart(SIGKILL);
    return true;
  });
  ASSERT_TRUE(result.ok()) << result.status();
  EXPECT_EQ(std::ranges::adjacent_find(costs, std::less_equal()), costs.end());
  EXPECT_EQ(result->plan().cost(), costs.back());
  EXPECT_EQ(client_.StreamPlan(request, [](const auto&) { return false; }).status().code(),
            absl::StatusCode::kCancelled);
}

TEST_F(ClientTest, AMonitorAndAWatcherOutlastRestarts) {
  Start();
  ASSERT_TRUE(client_.StartExecution(fixtures::ToStart(Example("delivery"), "round")).ok());
  v1::MonitorRequest first;
  first.mutable_watch()->set_execution_id("round");
  std::vector<uint64_t> watched;
  auto watcher = std::async(std::launch::async, [&] {
    return client_.WatchExecution(first.watch(), [&](const v1::Update& update) {
      watched.push_back(update.sequence());
      return true;
    });
  });
  std::vector<uint64_t> monitored;
  int reports = 0;
  int answers = 0;
  const absl::Status status =
      client_.Monitor(first, [&](const v1::MonitorResponse& response, client::Replies& replies) {
        EXPECT_FALSE(response.has_refused());
        answers += response.has_accepted() ? 1 : 0;
        if (!response.has_update()) return;
        monitored.push_back(response.update().sequence());
        for (const v1::Step& step : response.update().dispatch().steps()) {
          replies.Report(fixtures::News("{finished: [" + std::to_string(step.id()) + "]}"));
          if (++reports % 4 == 0) Restart(reports == 4 ? SIGKILL : SIGTERM);
        }
        replies.is_done = replies.is_done || response.update().has_goal_reached();
      });
  EXPECT_TRUE(status.ok()) << status;
  EXPECT_TRUE(watcher.get().ok());
  EXPECT_GE(reports, 8);
  EXPECT_EQ(answers, reports);
  EXPECT_EQ(monitored.back(), monitored.size());
  EXPECT_EQ(watched, monitored);
}

TEST_F(ClientTest, MetricsCountEachCallOnceAndResume) {
  Start({"--workers", "3", "--memory-budget", "1GiB", "--max-streams", "1"});
  ASSERT_TRUE(client_.Plan(Example("cake")).ok());
  std::map<std::string, uint64_t> counts;
  int messages = 0;
  const auto request = fixtures::FromShorthand<v1::WatchMetricsRequest>("{interval: '0.1s'}");
  const absl::Status status =
      client_.WatchMetrics(request, [&](const v1::WatchMetricsResponse& metrics) {
        for (const v1::RpcMetrics& rpc : metrics.rpcs()) {
          if (rpc.rpc() != "Plan") continue;
          EXPECT_GT(rpc.latency().max().nanos() + rpc.latency().max().seconds(), 0);
          for (const auto& [code, count] : rpc.codes()) counts[code] += count;
          for (const auto& [outcome, count] : rpc.outcomes()) counts[outcome] += count;
        }
        if (++messages == 1) {
          EXPECT_EQ(metrics.load().workers(), 3);
          EXPECT_EQ(metrics.load().memory_budget_bytes(), 1 << 30);
          EXPECT_EQ(metrics.load().open_streams(), 1);
          EXPECT_EQ(client_.WatchMetrics({}, {}, {.retry = {{.patience = {}}}}).code(),
                    absl::StatusCode::kResourceExhausted);
          EXPECT_FALSE(client_.Plan({}).ok());
        }
        if (counts["INVALID_ARGUMENT"] == 1 && !counts.contains("restarted")) {
          counts["restarted"] = 1;
          Restart(SIGTERM);
          EXPECT_TRUE(client_.Plan(Example("cake")).ok());
        }
        return counts["OK"] < 2;
      });
  EXPECT_TRUE(status.ok()) << status;
  EXPECT_EQ(counts, (std::map<std::string, uint64_t>{
                        {"INVALID_ARGUMENT", 1}, {"OK", 2}, {"restarted", 1}, {"solved", 2}}));
  EXPECT_EQ(
      client_.WatchMetrics(fixtures::FromShorthand<v1::WatchMetricsRequest>("{interval: '0s'}"), {})
          .code(),
      absl::StatusCode::kInvalidArgument);
}

TEST(ClientOptionsTest, RefusesWhatWouldLeakOrAbort) {
  EXPECT_THAT(
      std::string(
          Client::Connect({.address = "planyard.invalid:1", .token = "secret"}).status().message()),
      HasSubstr("in the clear"));
  EXPECT_FALSE(Client::Connect({.token = "two\nlines"}).ok());
  EXPECT_EQ(Client::Connect({.address = "unix:/nonexistent"})
                ->Plan({}, {.request_id = "Köln"})
                .status()
                .code(),
            absl::StatusCode::kInvalidArgument);
}

TEST(LoadTest, RunsEveryKindOfJobInBothLoops) {
  const ServerProcess server;
  const std::string mix = "plan,stream,schedule,validate,replan,execution,health";
  for (const Words& loop : {Words{"--rate", "200"}, Words{"--connections", "3"}}) {
    Process load({PLANYARD_CLI, "load", "--server", server.address(), "--mix", mix, "--jobs", "100",
                  "--duration", "4m", "--timeout", "4m", "--format", "json", loop[0], loop[1]});
    EXPECT_EQ(load.Wait(), 0) << load.err();
    EXPECT_THAT(load.out(), HasSubstr(R"("job": "all", "ending": "ok", "count": 100,)"));
    EXPECT_THAT(load.out(), HasSubstr(R"("job": "execution", "ending": "ok")"));
  }
  Process cancelling({PLANYARD_CLI, "load", "--server", server.address(), "--mix", mix, "--jobs",
                      "200", "--cancel", "0.5", "--duration", "4m", "--timeout", "4m"});
  EXPECT_EQ(cancelling.Wait(), 0) << cancelling.err();
  EXPECT_THAT(cancelling.out(), HasSubstr("cancelled"));
  EXPECT_EQ(
      Process({PLANYARD_CLI, "load", "--server", server.address(), "--mix", "plans=1"}).Wait(), 2);
}

TEST(LoadTest, FailsOnAnswersThatALimitCutShort) {
  const ServerProcess server({"--max-memory-limit", "1KiB"});
  Process load(
      {PLANYARD_CLI, "load", "--server", server.address(), "--mix", "plan", "--jobs", "5"});
  EXPECT_EQ(load.Wait(), 5);
  EXPECT_THAT(load.err(), HasSubstr("limit, first in job"));
}

}  // namespace
}  // namespace planyard::e2e
