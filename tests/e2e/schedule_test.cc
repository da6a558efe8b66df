// `planyard schedule`, which is the same in its own process and through a server.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>

#include "absl/strings/match.h"
#include "tests/e2e/cli_fixture.h"
#include "tests/server/fixtures/requests.h"
#include "tests/server/fixtures/schedule_requests.h"

namespace planyard::e2e {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

std::string ExampleFile(const std::string& name) {
  return fixtures::ExamplePath(name, "problem.json");
}

class ScheduleCliTest : public CliFixture {};

INSTANTIATE_TEST_SUITE_P(, ScheduleCliTest, testing::Bool(), CliFixture::NameOfRun);

TEST_P(ScheduleCliTest, JsonHasNumbersAndZerosAndValidates) {
  const std::string shop = scratch_.Write("shop.jss", "1 2\n0 3 1 4\n");
  const Ending answer = Planyard({"schedule", "--format", "json", "--threads", "2", shop});
  EXPECT_EQ(answer.code, 0);
  EXPECT_EQ(answer.err, "");
  for (const char* field : {R"("makespan": 7,)", R"("lowerBound": 7,)", R"("optimal": true,)",
                            R"("start": 0, "end": 3, "mode": 0,)"}) {
    EXPECT_THAT(answer.out, HasSubstr(field));
  }
  const Ending check = Planyard({"validate", shop, scratch_.Write("answer.json", answer.out)});
  EXPECT_EQ(check.code, 0);
  EXPECT_EQ(check.out, "Valid: the schedule works, with makespan 7\n");
  const Ending wrong =
      Planyard({"validate", shop,
                scratch_.Write("wrong.json", R"({"activities": [{"start": 0}, {"start": 2}]})")});
  EXPECT_EQ(wrong.code, 2);
  EXPECT_THAT(wrong.out, StartsWith("Invalid: 'J1.2' must start no earlier than 'J1.1' ends"));
}

TEST_P(ScheduleCliTest, TimestampsAndAwkwardNamesSurviveJson) {
  const Ending answer = Planyard({"schedule", ExampleFile("depot"), "--format", "json"});
  EXPECT_THAT(answer.out, HasSubstr(R"("startAt": "2030-03-04T07:00:00Z")"));
  EXPECT_THAT(answer.out, HasSubstr("unload Köln"));
  EXPECT_EQ(Planyard({"validate", ExampleFile("depot"), scratch_.Write("a.json", answer.out)}).code,
            0);
  EXPECT_EQ(Planyard({"validate", ExampleFile("depot")}).out, "Valid: the model is well formed\n");
}

TEST_P(ScheduleCliTest, TextIsTheDefaultAndExitCodesTellTheOutcome) {
  const Ending solved = Planyard({"schedule", ExampleFile("two-cars")});
  EXPECT_THAT(solved.out, StartsWith("Solved: makespan 115, optimal\n"));
  EXPECT_THAT(solved.out, HasSubstr("Critical path: engine-1 -> engine-2 -> wheels-2"));
  const Ending unsolvable = Planyard({"schedule", ExampleFile("ten-inspections")});
  EXPECT_EQ(unsolvable.code, 3);
  EXPECT_THAT(unsolvable.out, HasSubstr("'inspectors' has a capacity of 9"));
  const Ending limited =
      Planyard({"schedule", scratch_.Write("shop.jss", fixtures::JobShopText(30)), "--mode",
                "optimal", "--work-limit", "20000000"});
  EXPECT_EQ(limited.code, 4);
  EXPECT_THAT(limited.out, StartsWith("Reached the work limit; best so far: makespan"));
}

TEST_P(ScheduleCliTest, BadInputIsNamed) {
  const auto refusal = [&](const Words& words) {
    const Ending ending = Planyard(words);
    EXPECT_EQ(ending.code, 2);
    EXPECT_EQ(ending.out, "");
    return ending.err;
  };
  const std::string misspelt =
      scratch_.Write("p.json", R"({"activities": [{"name": "a", "durration": 1}]})");
  EXPECT_THAT(refusal({"schedule", misspelt}),
              HasSubstr("p.json: activities[0]: unknown field 'durration'"));
  const std::string broken =
      scratch_.Write("b.json", "{\n  \"jobs\": []\n  \"activities\": []\n}\n");
  EXPECT_THAT(refusal({"schedule", broken}), HasSubstr("b.json:3:3: "));
  const std::string text = scratch_.Write("shop.txt", "1 1\n0 -3\n");
  EXPECT_THAT(refusal({"schedule", text}), HasSubstr("use --input-format"));
  EXPECT_THAT(refusal({"schedule", text, "--input-format", "jss"}), HasSubstr("shop.txt:2:3: "));
  EXPECT_THAT(refusal({"schedule", ExampleFile("depot"), "--format", "ipc"}),
              HasSubstr("no ipc form"));
  EXPECT_THAT(refusal({"validate", text}), HasSubstr("PROBLEM is required"));
}

TEST_P(ScheduleCliTest, TheChartStandsAloneAndNamesStayText) {
  const Ending page = Planyard({"schedule", "--format", "html", scratch_.Write("p.json", R"({
    "resources": [{"name": "<b>r", "calendar": [{"end": 1}]}], "consumables": [{"name": "<b>c"}],
    "jobs": [{"name": "<b>j", "activities": [{"name": "<b>\"a\" & co", "modes": [
      {"name": "<b>m", "duration": 2, "demands": [{"resource": "<b>r"}]}]}]}]})")});
  EXPECT_EQ(page.code, 0);
  for (const char* part : {"&lt;b&gt;&quot;a&quot; &amp; co", "class=\"bar critical\"",
                           "class=\"load\"", "class=\"break\""}) {
    EXPECT_THAT(page.out, HasSubstr(part));
  }
  for (const char* part : {"<b>", "<script", "http"}) EXPECT_THAT(page.out, Not(HasSubstr(part)));
}

TEST_P(ScheduleCliTest, CtrlCReturnsTheBestScheduleSoFar) {
  const std::string shop = scratch_.Write("shop.jss", fixtures::JobShopText(30));
  Process process(Command({"schedule", shop, "--time-limit", "200s"}), {.terminal = true});
  ASSERT_TRUE(fixtures::Eventually([&] { return absl::StrContains(process.err(), "best"); }));
  process.Signal(SIGINT);
  ASSERT_TRUE(fixtures::Eventually([&] {
    // Reading keeps the terminal from filling up.
    process.err();
    return !process.out().empty();
  }));
  EXPECT_EQ(process.Wait(), 0);
  EXPECT_THAT(process.out(), StartsWith("Solved: makespan"));
}

}  // namespace
}  // namespace planyard::e2e
