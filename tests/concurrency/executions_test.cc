#include "server/executions/executions.h"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "absl/strings/str_cat.h"
#include "engine/base/random.h"
#include "server/store/sqlite.h"
#include "tests/server/fixtures/requests.h"

namespace planyard::executions {
namespace {

constexpr int kCallers = 4;
constexpr int kReports = 80;

class SharedExecutionsTest : public testing::Test {
 protected:
  template <typename Request, typename Response>
  absl::Status Call(absl::Status (Executions::*method)(const Request&, handlers::Context&,
                                                       Response&),
                    const Request& request) {
    Budget budget;
    handlers::Context context{.budget = &budget, .start = Clock::now(), .domains = &domains_};
    Response response;
    return (executions_.*method)(request, context, response);
  }

  absl::Status Start(const std::string& id) {
    const v1::PlanRequest task = fixtures::Example("paint");
    v1::StartExecutionRequest request;
    *request.mutable_domain() = task.domain();
    *request.mutable_problem() = task.problem();
    request.set_execution_id(id);
    request.set_endless(true);
    return Call(&Executions::Start, request);
  }

  template <typename Request>
  static Request About(const std::string& id) {
    Request request;
    request.set_execution_id(id);
    return request;
  }

  // Too little paint breaks the plan, so that repairs run beside the reports.
  void Work(int caller) {
    Random random(caller);
    const std::string own = absl::StrCat("own-", caller);
    for (int number = 0; number < kReports; ++number) {
      auto report = About<v1::ReportRequest>("shared");
      *report.mutable_news() = fixtures::News(absl::StrCat(
          "{add: {numbers: [{function: 'litres', arguments: ['red'], value: ", random.Below(8),
          "}]}}"));
      EXPECT_EQ(Call(&Executions::Report, report), absl::OkStatus());
      EXPECT_EQ(Call(&Executions::Get, About<v1::GetExecutionRequest>("shared")), absl::OkStatus());
      EXPECT_EQ(Call(&Executions::List, v1::ListExecutionsRequest()), absl::OkStatus());
      EXPECT_EQ(number % 2 == 0 ? Start(own)
                                : Call(&Executions::Delete, About<v1::DeleteExecutionRequest>(own)),
                absl::OkStatus());
    }
  }

  handlers::DomainCache domains_{1 << 20};
  WorkerPool solvers_{2, 64, 100'000};
  // The cache is so small that versions are evicted and loaded again.
  Executions executions_{store::OpenSqlite(store::kInMemory),
                         {.cache_bytes = 60'000, .sweep_interval = std::chrono::milliseconds(5)},
                         solvers_,
                         &domains_};
};

TEST_F(SharedExecutionsTest, AWatcherSeesEveryReportOfSeveralCallersInOneOrder) {
  ASSERT_EQ(Start("shared"), absl::OkStatus());
  Cursor cursor{About<v1::WatchExecutionRequest>("shared")};
  std::atomic<int> wakings = 0;
  const auto subscription =
      executions_.notifier().Subscribe(cursor.stored_id(), [&] { ++wakings; });
  std::vector<std::jthread> callers;
  callers.reserve(kCallers);
  for (int caller = 0; caller < kCallers; ++caller)
    callers.emplace_back([=, this] { Work(caller); });

  int reports = 0;
  uint64_t sequence = 0;
  EXPECT_TRUE(fixtures::Eventually([&] {
    Updates page;
    EXPECT_EQ(executions_.Read(cursor, page), absl::OkStatus());
    for (const v1::Update& update : page) {
      EXPECT_EQ(update.sequence(), ++sequence);
      reports += update.has_reported() ? 1 : 0;
    }
    return reports == kCallers * kReports && cursor.is_at_rest();
  }));
  callers.clear();
  EXPECT_GE(wakings, reports);
}

}  // namespace
}  // namespace planyard::executions
