// Scheduling input that is wrong or doubtful, and a caller's own schedules.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "absl/strings/str_cat.h"
#include "tests/server/fixtures/schedule_requests.h"
#include "tests/server/handlers/local_call.h"

namespace planyard::handlers {
namespace {

using fixtures::ScheduleFromJson;
using testing::HasSubstr;

struct BadInput {
  const char* name;
  const char* json;
  const char* field_path;
  const char* message;
};

constexpr BadInput kBadInputs[] = {
    {"JobWithoutActivities", R"({"jobs": [{"name": "j"}]})", ".jobs[0]",
     "job 'j' has no activities"},
    {"DuplicateActivity", R"({"jobs": [{"name": "j", "activities": [{"name": "a", "duration": 1}]}],
         "activities": [{"name": "a", "duration": 2}]})",
     ".activities[0]", "duplicate activity 'a'"},
    {"DuplicateJob", R"({"jobs": [{"name": "j", "activities": [{"name": "a", "duration": 1}]},
                  {"name": "j", "activities": [{"name": "b", "duration": 1}]}]})",
     ".jobs[1]", "duplicate job 'j'"},
    {"DuplicateResource", R"({"resources": [{"name": "r"}, {"name": "r"}]})", ".resources[1]",
     "duplicate resource 'r'"},
    {"NoName", R"({"consumables": [{"initial": 1}]})", ".consumables[0]", "needs a 'name'"},
    {"UnknownResource", R"({"resources": [{"name": "crane"}],
         "activities": [{"name": "a", "duration": 1, "demands": [{"resource": "crame"}]}]})",
     ".activities[0].demands[0].resource", "unknown resource 'crame'; did you mean 'crane'?"},
    {"UnknownConsumable",
     R"({"activities": [{"name": "a", "duration": 1, "produces": [{"consumable": "x"}]}]})",
     ".activities[0].produces[0].consumable", "unknown consumable 'x'"},
    {"UnknownActivity", R"({"relations": [{"first": "a", "kind": "KIND_MEETS", "second": "b"}]})",
     ".relations[0].first", "unknown activity 'a'"},
    {"RelationWithoutKind",
     R"({"activities": [{"name": "a", "duration": 1}], "relations": [{"first": "a", "second": "a"}]})",
     ".relations[0].kind", "needs a known 'kind'"},
    {"NegativeDuration", R"({"activities": [{"name": "a", "modes": [{"duration": -5}]}]})",
     ".activities[0].modes[0].duration", "in 'a': 'duration' is -5"},
    {"NoDuration", R"({"activities": [{"name": "a"}]})", ".activities[0].duration", "needs a"},
    {"DemandInActivityAndMode",
     R"({"resources": [{"name": "r"}], "activities": [{"name": "a", "duration": 1,
         "demands": [{"resource": "r"}], "modes": [{"demands": [{"resource": "r"}]}]}]})",
     ".activities[0].modes[0].demands[0]", "duplicate demand for 'r'"},
    {"UnknownPinnedMode", R"({"activities": [{"name": "a", "duration": 1, "pin": {"mode": 1}}]})",
     ".activities[0].pin.mode", "unknown mode 1"},
    {"CrossedLags", R"({"activities": [{"name": "a", "duration": 1}],
         "precedences": [{"before": "a", "after": "a", "maxLag": -1}]})",
     ".precedences[0].max_lag", "below the 'min_lag' of 0"},
    {"SetUpsOnAPool",
     R"({"resources": [{"name": "r", "capacity": 2, "setups": {"defaultTime": 1}}]})",
     ".resources[0].setups", "capacity of at most 1"},
    {"DuplicateSetUp", R"({"resources": [{"name": "r", "setups": {"transitions": [
         {"fromFamily": "x", "toFamily": "y"}, {"fromFamily": "x", "toFamily": "y"}]}}]})",
     ".resources[0].setups.transitions", "duplicate set-up from 'x' to 'y'"},
    {"EmptyWindow", R"({"resources": [{"name": "r", "calendar": [{"start": 3, "end": 3}]}]})",
     ".resources[0].calendar[0]", "after its start"},
    {"EndlessWindows",
     R"({"resources": [{"name": "r", "calendar": [{"end": 1, "period": 2, "count": 4000000000}]}]})",
     ".resources[0].calendar[0]", "more than 1000000 windows"},
    {"TimestampWithoutScale",
     R"({"activities": [{"name": "a", "duration": 1, "dueAt": "2030-01-01T00:00:00Z"}]})",
     ".activities[0].due_at", "needs the problem's 'time_scale'"},
    {"ScaleWithoutUnit", R"({"timeScale": {"origin": "2030-01-01T00:00:00Z"}})", ".time_scale",
     "positive 'unit'"},
    {"PinBetweenUnits", R"({"timeScale": {"origin": "2030-01-01T00:00:00Z", "unit": "60s"},
         "activities": [{"name": "a", "duration": 1, "pin": {"startAt": "2030-01-01T00:00:30Z"}}]})",
     ".activities[0].pin.start_at", "whole number of units"},
    {"HugeTime", R"({"activities": [{"name": "a", "duration": "9223372036854775807"}]})",
     ".activities[0].duration", "would overflow"},
    {"HugeSumOfTimes",
     R"({"activities": [{"name": "a", "duration": 1e15}, {"name": "b", "duration": 1e15}]})", "",
     "times would overflow"},
    {"HugeSumOfCosts",
     R"({"activities": [{"name": "a", "duration": 1e10, "due": 0, "tardinessWeight": 1e10}]})", "",
     "costs would overflow"},
};

class BadScheduleInputTest : public testing::TestWithParam<BadInput> {};

INSTANTIATE_TEST_SUITE_P(, BadScheduleInputTest, testing::ValuesIn(kBadInputs),
                         [](const auto& test) { return test.param.name; });

TEST_P(BadScheduleInputTest, IsRefusedWithItsPlaceAndCause) {
  const auto answer = Schedule(ScheduleFromJson(GetParam().json));
  EXPECT_TRUE(absl::IsInvalidArgument(answer.status)) << answer.status;
  EXPECT_EQ(answer.error().location().field_path(),
            absl::StrCat("problem.structured", GetParam().field_path));
  EXPECT_THAT(answer.error().message(), HasSubstr(GetParam().message));
}

TEST(ScheduleInputTest, NeedsAProblemAFormatAndAKnownAlgorithm) {
  EXPECT_EQ(Schedule({}).error().location().field_path(), "problem");
  v1::ScheduleRequest request = fixtures::JobShop(2);
  request.mutable_problem()->mutable_source()->set_name("shop.txt");
  EXPECT_EQ(Schedule(request).error().location().field_path(), "problem.format");
  request.mutable_problem()->set_format(v1::SCHEDULE_FORMAT_JOB_SHOP);
  EXPECT_TRUE(Schedule(request).response.optimal());
  request.set_algorithm("magic");
  EXPECT_TRUE(absl::IsInvalidArgument(Schedule(request).status));
}

TEST(ScheduleInputTest, WarnsOfAStaleHintAndOfDueDatesThatDoNotCount) {
  const auto answer = Schedule(ScheduleFromJson(R"({
    "activities": [{"name": "a", "duration": 1, "due": 0}], "hint": [{"name": "gone", "start": 4}]})"));
  EXPECT_EQ(answer.response.outcome(), v1::OUTCOME_SOLVED);
  ASSERT_EQ(answer.response.warnings_size(), 2);
  EXPECT_THAT(answer.response.warnings(0).message(), HasSubstr("unknown activity 'gone'"));
  EXPECT_THAT(answer.response.warnings(1).message(), HasSubstr("give 'tardiness' a weight"));
}

Answer<v1::ValidateResponse> CheckPlacements(const std::string& placements) {
  const v1::ScheduleRequest request = ScheduleFromJson(R"({
    "timeScale": {"origin": "2030-01-01T00:00:00Z", "unit": "3600s"},
    "resources": [{"name": "dock", "calendar": [{"start": 1, "end": 2}]}],
    "activities": [
      {"name": "a", "duration": 2, "pausable": true, "demands": [{"resource": "dock"}]},
      {"name": "b", "demands": [{"resource": "dock"}],
       "modes": [{"name": "slow", "duration": 5}, {"name": "fast", "duration": 1}]}]})");
  return Validate(fixtures::ToValidate(
      request, fixtures::FromJson<v1::ScheduleResponse>("{\"activities\": [" + placements + "]}")));
}

TEST(ScheduleCheckTest, TakesNamesOrPositionsAndWorksOutEnds) {
  EXPECT_EQ(CheckPlacements(R"({"start": 0}, {"start": 3})").response.schedule_summary().makespan(),
            8);
  const auto named =
      CheckPlacements(R"({"name": "b", "startAt": "2030-01-01T03:00:00Z", "modeName": "fast"},
                              {"name": "a", "start": 0, "end": 3})");
  EXPECT_EQ(named.response.verdict(), v1::VERDICT_VALID);
  EXPECT_EQ(named.response.schedule_summary().makespan(), 4);
}

TEST(ScheduleCheckTest, NamesTheActivityAndTheConstraintThatFail) {
  const v1::ValidateResponse overlap = CheckPlacements(R"({"start": 0}, {"start": 2})").response;
  EXPECT_EQ(overlap.verdict(), v1::VERDICT_INVALID);
  EXPECT_EQ(overlap.schedule_failure().activity(), "b");
  EXPECT_EQ(overlap.schedule_failure().constraint().kind(), v1::ScheduleConstraint::KIND_CAPACITY);
  EXPECT_EQ(overlap.schedule_failure().constraint().name(), "dock");
  EXPECT_EQ(CheckPlacements(R"({"start": 0})").response.schedule_failure().message(),
            "'b' must be done, but it is left out");
}

TEST(ScheduleCheckTest, RefusesAScheduleThatCannotBeRead) {
  const auto error = [](const char* placements) {
    return CheckPlacements(placements).error().message();
  };
  EXPECT_THAT(error(R"({"name": "c", "start": 0})"), HasSubstr("unknown activity 'c'"));
  EXPECT_THAT(error(R"({"start": 0}, {"name": "a", "start": 0})"), HasSubstr("duplicate"));
  EXPECT_THAT(error(R"({"start": 0}, {"start": 3}, {"start": 9})"), HasSubstr("only 2 activities"));
  EXPECT_THAT(error(R"({"start": 0, "mode": 1})"), HasSubstr("unknown mode 1"));
  EXPECT_THAT(error(R"({"name": "a"})"), HasSubstr("needs a 'start'"));
  EXPECT_THAT(error(R"({"start": 0, "startAt": "2030-01-01T03:00:00Z"})"), HasSubstr("disagrees"));
}

TEST(ScheduleCheckTest, ChecksAProblemAloneButNotBesideADomain) {
  v1::ValidateRequest request;
  *request.mutable_schedule_problem() = fixtures::ScheduleExample("depot").problem();
  EXPECT_EQ(Validate(request).response.verdict(), v1::VERDICT_VALID);
  request.mutable_domain();
  EXPECT_EQ(Validate(request).error().location().field_path(), "schedule_problem");
}

}  // namespace
}  // namespace planyard::handlers
