// Stores that earlier releases wrote. The files in old_stores/ never change.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "server/postgres/postgres.h"
#include "server/store/schema.h"
#include "server/store/sqlite.h"
#include "tests/e2e/stores.h"
#include "tests/server/fixtures/execution_client.h"

namespace planyard::e2e {
namespace {

struct Stored {
  const char* id;
  uint64_t updates;
  // Steps after those that have begun, nodes of the graph, or activities.
  int remaining;
};

constexpr Stored kFormat1[] = {{"numeric", 77, 2},  {"classical", 6, 11}, {"timed", 5, 4},
                               {"hierarchy", 4, 1}, {"graph", 4, 5},      {"joint", 3, 2},
                               {"schedule", 6, 8},  {"finished", 6, 0}};

// Each column is text (t), which may be NULL, or a number (n).
void CopyTable(const std::string& table, const std::string& columns, store::Connection& from,
               store::Connection& to) {
  std::string places = "$1";
  for (size_t at = 2; at <= columns.size(); ++at) absl::StrAppend(&places, ", $", at);
  for (const std::vector<store::Cell>& row : from("SELECT * FROM " + table)) {
    std::vector<store::Parameter> values(row.size());
    for (size_t at = 0; at < row.size(); ++at) {
      if (columns[at] == 'n') values[at] = row[at].number;
      if (columns[at] == 't' && !row[at].bytes.empty()) values[at] = row[at].bytes;
    }
    to.Run(absl::StrCat("INSERT INTO ", table, " VALUES (", places, ")"), values);
  }
}

// PostgreSQL gets the rows of the SQLite file.
void FillWithFormat1(const TestStore& store) {
  const Scratch scratch;
  const std::string file =
      store.postgres ? (scratch.path() / "copy.db").string() : store.location();
  std::filesystem::copy_file(PLANYARD_SOURCE_DIR "/tests/e2e/old_stores/format-1.db", file);
  if (!store.postgres) return;
  const auto source = store::OpenSqlite(file);
  const auto target = store::OpenPostgres(store.location()).value();
  const auto from = source->Connect();
  const auto to = target->Connect();
  store::Migrate(*to, target->traits().bytes_type, store::Migrations().first(1));
  CopyTable("planyard_executions", "ntnnnnnn", *from, *to);
  CopyTable("planyard_events", "nnntt", *from, *to);
  CopyTable("planyard_snapshots", "nnt", *from, *to);
}

v1::News Finishing(const v1::GetExecutionResponse& state) {
  v1::News news;
  for (const uint32_t step : state.running_steps()) news.add_finished(step);
  for (const v1::Step& step : state.ready().steps()) news.add_finished(step.id());
  for (const std::string& name : state.running_activities())
    news.mutable_schedule()->add_finished(name);
  for (const v1::Placement& activity : state.ready().activities())
    news.mutable_schedule()->add_finished(activity.name());
  return news;
}

class OldStoresTest : public testing::TestWithParam<bool> {};

TEST_P(OldStoresTest, Format1OpensWholeAndItsExecutionsGoOn) {
  const TestStore store(GetParam());
  FillWithFormat1(store);
  const ServerProcess server({"--store", store.location(), "--execution-retention", "80000h"});
  fixtures::ExecutionClient client(server.address());
  EXPECT_EQ(
      client.Call(&fixtures::ExecutionClient::Stub::ListExecutions, v1::ListExecutionsRequest())
          .response.executions_size(),
      std::size(kFormat1));
  for (const Stored& stored : kFormat1) {
    SCOPED_TRACE(stored.id);
    EXPECT_EQ(client.Settle(stored.id).size(), stored.updates);
    v1::GetExecutionRequest request;
    request.set_execution_id(stored.id);
    for (uint64_t sequence = 1; sequence <= stored.updates; ++sequence) {
      request.set_at_sequence(sequence);
      EXPECT_EQ(client.Get(request).status.error_message(), "") << sequence;
    }
    request.clear_at_sequence();
    v1::GetExecutionResponse state = client.Get(request).response;
    const v1::ReplanResponse& rest = state.remaining();
    EXPECT_EQ(rest.plan().steps_size() + rest.graph().nodes_size() +
                  rest.schedule().activities_size() - rest.begun_steps(),
              stored.remaining);
    for (int round = 0; round < 50 && state.execution().status() == v1::EXECUTION_STATUS_RUNNING;
         ++round) {
      ASSERT_EQ(client.Report(stored.id, Finishing(state)).status.error_message(), "");
      client.Settle(stored.id);
      state = client.Get(request).response;
    }
    EXPECT_EQ(state.execution().status(), v1::EXECUTION_STATUS_GOAL_REACHED);
  }
}

INSTANTIATE_TEST_SUITE_P(Stores, OldStoresTest, testing::Bool(),
                         [](const auto& run) { return run.param ? "Postgres" : "Sqlite"; });

}  // namespace
}  // namespace planyard::e2e
