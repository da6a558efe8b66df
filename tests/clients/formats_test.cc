#include "clients/cli/output/formats.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "server/handlers/errors.h"
#include "tests/server/fixtures/requests.h"

namespace planyard::cli {
namespace {

using fixtures::FromJson;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

v1::PlanResponse TwoSteps() {
  return FromJson<v1::PlanResponse>(R"({
    "outcome": "OUTCOME_SOLVED", "algorithm": "greedy",
    "plan": {"cost": 0.30000000000000004,
      "steps": [{"action": "load", "arguments": ["<script>"], "cost": 0.1},
                {"action": "drive", "arguments": ["Köln Hbf"], "cost": 0.2}],
      "partialOrder": {"orderings": [{"before": 0, "after": 1}],
        "causalLinks": [{"producer": 0, "consumer": 1, "negated": true,
                         "fact": {"predicate": "at", "arguments": ["<script>"]}}]}}})");
}

TEST(FormatsTest, IpcHoldsOnlySteps) {
  EXPECT_EQ(Render(TwoSteps(), OutputFormat::kIpc), "(load <script>)\n(drive \"Köln Hbf\")\n");
}

TEST(FormatsTest, TextAlignsCostsAndOrderings) {
  EXPECT_THAT(Render(TwoSteps(), OutputFormat::kText),
              StartsWith("Solved: 2 steps, cost 0.3\n"
                         "   1  (load <script>)     cost 0.1\n"
                         "   2  (drive \"Köln Hbf\")  cost 0.2    after 1\n"));
}

TEST(FormatsTest, TextSaysWhichLimitAndWhatIsKnown) {
  v1::PlanResponse response = TwoSteps();
  response.set_outcome(v1::OUTCOME_LIMIT_REACHED);
  response.set_limit(v1::LIMIT_MEMORY);
  response.set_lower_bound(0.25);
  EXPECT_THAT(Render(response, OutputFormat::kText),
              StartsWith("Reached the memory limit; best so far: 2 steps, cost 0.3; "
                         "none costs under 0.25\n"));
}

TEST(FormatsTest, JsonIsTheResponseWithItsZeros) {
  const std::string json = Render(TwoSteps(), OutputFormat::kJson);
  EXPECT_EQ(FromJson<v1::PlanResponse>(json).DebugString(), TwoSteps().DebugString());
  EXPECT_THAT(json, HasSubstr(R"("before": 0)"));
  EXPECT_THAT(json, HasSubstr(R"("optimal": false)"));
}

TEST(FormatsTest, HtmlDrawsTheOrderAndKeepsNamesText) {
  const std::string page = Render(TwoSteps(), OutputFormat::kHtml);
  EXPECT_THAT(page, HasSubstr("<path d="));
  EXPECT_THAT(page, HasSubstr("<code>(not (at &lt;script&gt;))</code> from 1"));
  EXPECT_THAT(page, Not(HasSubstr("<script")));
  EXPECT_THAT(page, Not(HasSubstr("://")));

  const auto unsolvable = FromJson<v1::PlanResponse>(R"({"outcome": "OUTCOME_UNSOLVABLE",
      "explanation": {"reason": "<script>", "unreachableGoals": [{"condition": "<script>"}]}})");
  EXPECT_THAT(Render(unsolvable, OutputFormat::kHtml), Not(HasSubstr("<script")));
}

TEST(FormatsTest, HtmlExplainsOrangeStepsIfThereAreAny) {
  v1::PlanResponse response = TwoSteps();
  response.mutable_plan()->set_makespan(1);
  for (v1::Step& step : *response.mutable_plan()->mutable_steps()) step.set_joint_step(0);
  EXPECT_THAT(Render(response, OutputFormat::kHtml), Not(HasSubstr("orange")));

  for (v1::Step& step : *response.mutable_plan()->mutable_steps()) {
    step.clear_joint_step();
    step.set_start(0);
  }
  const std::string page = Render(response, OutputFormat::kHtml);
  EXPECT_THAT(page, HasSubstr("class=\"bar critical\""));
  EXPECT_THAT(page, HasSubstr("without slack</span> are orange"));
}

TEST(FormatsTest, HtmlTreeShowsInsertedSteps) {
  v1::PlanResponse response = TwoSteps();
  response.mutable_plan()->mutable_decomposition()->add_roots(1);
  EXPECT_THAT(Render(response, OutputFormat::kHtml), Not(HasSubstr("Inserted steps")));

  response.mutable_plan()->mutable_steps(0)->set_inserted(true);
  EXPECT_THAT(Render(response, OutputFormat::kHtml),
              HasSubstr("<b>Inserted steps</b> <i>in no task</i></summary>\n"
                        "<div><a href=\"#step1\">1</a> <code>(load &lt;script&gt;)</code></div>\n"
                        "</details>"));
}

TEST(FormatsTest, GanttFadesABarOnlyInTheBreaksOfItsResources) {
  // A unit of time is 99 pixels wide, and time 0 is at 180.
  auto response = FromJson<v1::ScheduleResponse>(R"({
    "outcome": "OUTCOME_SOLVED", "makespan": 10,
    "activities": [
      {"name": "early", "start": 0, "end": 2, "demands": [{"resource": "<b>", "amount": 1}]},
      {"name": "free", "start": 0, "end": 10}],
    "resources": [{"name": "<b>", "profile": [
      {"start": 0, "capacity": 2}, {"start": 2, "capacity": 0}, {"start": 5, "capacity": 1}]}]})");
  EXPECT_THAT(Render(response, OutputFormat::kHtml), Not(HasSubstr("class=\"pause\"")));
  EXPECT_THAT(Render(response, OutputFormat::kHtml), Not(HasSubstr("faded")));

  response.mutable_activities(0)->set_end(6);
  const std::string page = Render(response, OutputFormat::kHtml);
  EXPECT_THAT(page, HasSubstr(R"(<path class="pause" d="M378.0 25H675.0v18H378.0Z"/>)"));
  EXPECT_THAT(page, HasSubstr("faded"));
  EXPECT_THAT(page, Not(HasSubstr("<b>")));
}

TEST(FormatsTest, ErrorShowsItsDiagnosticsOrElseItsRequestId) {
  const auto error = [](const char* json) {
    return RenderError(
        handlers::WithDetail(absl::InternalError("broken"), FromJson<v1::ErrorDetail>(json)));
  };
  EXPECT_EQ(error(R"({"requestId": "r1"})"), "planyard: broken (request r1)\n");
  EXPECT_EQ(error(R"({"omittedDiagnostics": 2, "diagnostics": [
                       {"location": {"source": "p", "line": 3, "column": 4}, "message": "bad"}]})"),
            "p:3:4: bad\n... and 2 more\n");
}

}  // namespace
}  // namespace planyard::cli
