// Scheduling problems as people really write them, in every format that can say such a thing.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/str_cat.h"
#include "clients/cli/input/json_input.h"
#include "tests/input_forms/savings.h"
#include "tests/server/fixtures/any_request.h"
#include "tests/server/fixtures/requests.h"
#include "tests/server/fixtures/schedule_texts.h"

namespace planyard::input_forms {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

constexpr auto kJobShop = v1::SCHEDULE_FORMAT_JOB_SHOP;
constexpr auto kFlexible = v1::SCHEDULE_FORMAT_FLEXIBLE_JOB_SHOP;
constexpr auto kPsplib = v1::SCHEDULE_FORMAT_PSPLIB;
constexpr auto kPatterson = v1::SCHEDULE_FORMAT_PATTERSON;
constexpr auto kLags = v1::SCHEDULE_FORMAT_RCPSP_MAX;

// The optimal makespan, or else the conflict or the error.
std::string SolveSchedule(const v1::ScheduleRequest& request) {
  Budget budget({.work = 50'000'000});
  const fixtures::AnyAnswer answer = fixtures::Handle(request, budget);
  if (!answer.status.ok())
    return answer.status.ToString(absl::StatusToStringMode::kWithNoExtraData);
  const auto& response = std::get<v1::ScheduleResponse>(answer.response);
  if (answer.has_answer()) return absl::StrCat(response.makespan());
  std::string conflict = v1::Outcome_Name(response.outcome());
  for (const v1::ScheduleConstraint& constraint : response.conflict())
    conflict += " " + constraint.description();
  return conflict;
}

std::string SolveText(v1::ScheduleFormat format, const std::string& bytes) {
  v1::ScheduleRequest request = fixtures::FromText(format, bytes);
  request.set_mode(v1::MODE_OPTIMAL);
  return SolveSchedule(request);
}

std::string SolveEdited(v1::ScheduleFormat format, const std::string& from, const std::string& to) {
  std::string text =
      std::ranges::find(fixtures::ScheduleTexts(), format, &fixtures::ScheduleText::format)->text;
  return SolveText(format, text.replace(text.find(from), from.size(), to));
}

std::string SolveJson(const std::string& bytes) {
  v1::ScheduleRequest request;
  const absl::Status status =
      cli::ParseJson("in.json", bytes, *request.mutable_problem()->mutable_structured());
  return status.ok() ? SolveSchedule(request)
                     : status.ToString(absl::StatusToStringMode::kWithNoExtraData);
}

std::string SolveShorthand(const std::string& text) {
  return SolveJson(fixtures::ExpandShorthand(text));
}

auto IsRefused(const std::string& cause) {
  return AllOf(StartsWith("INVALID_ARGUMENT"), HasSubstr(cause));
}

TEST(ScheduleFormsTest, EncodingsCommentsTitlesAndSpaces) {
  for (const auto& [format, text, makespan] : fixtures::ScheduleTexts()) {
    std::vector<std::string> forms = Savings(text);
    forms.insert(forms.end(), {text, "# M\xfchle (north\n" + text, "Week twelve\n\n" + text});
    for (const std::string& form : forms)
      EXPECT_EQ(SolveText(format, form), absl::StrCat(makespan)) << form;
  }
  for (const std::string& form :
       Savings("{\"activities\": [\n {\"name\": \"a\", \"duration\": 4}]}\n"))
    EXPECT_EQ(SolveJson(form), "4") << form;
  EXPECT_THAT(SolveJson("{\"jobs\": [{\"name\": \"a\\\"\u00a0b\"}]}"), IsRefused("a\"\u00a0b"));
}

TEST(ScheduleFormsTest, MachinesFromZeroOrOne) {
  EXPECT_EQ(SolveText(kJobShop, "2 2\n1 3 2 2\n2 4 1 1\n"), "6");
  EXPECT_EQ(SolveText(kFlexible, "2 2\n2 2 0 3 1 5 1 1 2\n1 1 0 4\n"), "7");
}

TEST(ScheduleFormsTest, AnActivityOfNoLengthMayAskForMoreThanThereIs) {
  EXPECT_EQ(SolveShorthand("{resources: [{name: 'r'}], activities: [{name: 'a', duration: 0, "
                           "demands: [{resource: 'r', amount: 9}]}]}"),
            "0");
  EXPECT_EQ(SolveEdited(kPsplib, "4      1     0       0", "4      1     0       9"), "6");
  EXPECT_EQ(SolveEdited(kPatterson, "0 0 0\n", "0 9 0\n"), "6");
  EXPECT_EQ(SolveEdited(kLags, "3 1 0 0", "3 1 0 9"), "6");
}

TEST(ScheduleFormsTest, NothingIsLeftToDecide) {
  EXPECT_EQ(SolveShorthand("{activities: [{name: 'a', duration: 2, pin: {start: 5}}, {name: 'b', "
                           "duration: 1, pin: {start: 0}}]}"),
            "7");
  EXPECT_EQ(SolveJson("{}"), "0");
  for (const v1::ScheduleFormat format : {kJobShop, kFlexible, kPatterson})
    EXPECT_EQ(SolveText(format, "0 0\n"), "0") << format;
}

TEST(ScheduleFormsTest, SlipsAreBadInputAndNamed) {
  EXPECT_THAT(SolveShorthand("{jobs: [{name: 'idle'}]}"), IsRefused("'idle'"));
  EXPECT_THAT(SolveEdited(kFlexible, "1 1 1 4", "0"), IsRefused(":3:"));

  EXPECT_THAT(
      SolveShorthand("{activities: [{name: 'twin', duration: 1}, {name: 'twin', duration: 1}]}"),
      IsRefused("'twin'"));
  EXPECT_THAT(SolveEdited(kPsplib, "   3        1", "   2        1"), IsRefused(":12:"));
  EXPECT_THAT(SolveEdited(kLags, "2 1 2 1 3", "1 1 2 1 3"), IsRefused(":4:"));

  EXPECT_THAT(
      SolveShorthand("{activities: [{name: 'a', duration: 1, demands: [{resource: 'crane'}]}]}"),
      IsRefused("'crane'"));
  EXPECT_THAT(SolveEdited(kJobShop, "1 4", "7 4"), IsRefused("machine"));
  EXPECT_THAT(SolveEdited(kFlexible, "1 1 1 4", "1 1 7 4"), IsRefused("machine"));

  EXPECT_THAT(SolveShorthand("{activities: [{name: 'a', duration: -1}]}"), IsRefused("duration"));
  EXPECT_THAT(SolveShorthand("{activities: [{name: 'a', length: 1}]}"),
              IsRefused("unknown field 'length'"));
}

TEST(ScheduleFormsTest, NegativeAndOverflowingDurations) {
  for (const std::string duration : {"-4", "9223372036854775807", "99999999999999999999"}) {
    SCOPED_TRACE(duration);
    const auto is_refused = IsRefused(duration == "-4" ? "duration" : "");
    EXPECT_THAT(SolveEdited(kJobShop, "1 4", "1 " + duration), is_refused);
    EXPECT_THAT(SolveEdited(kFlexible, "1 1 1 4", "1 1 1 " + duration), is_refused);
    EXPECT_THAT(SolveEdited(kPsplib, "1     4", "1 " + duration), is_refused);
    EXPECT_THAT(SolveEdited(kPatterson, "4 3 1", duration + " 3 1"), is_refused);
    EXPECT_THAT(SolveEdited(kLags, "1 1 4 3", "1 1 " + duration + " 3"), is_refused);
  }
  EXPECT_THAT(SolveShorthand("{activities: [{name: 'a', duration: '1000000000000000'}, {name: 'b', "
                             "duration: '1000000000000000'}]}"),
              IsRefused(""));
}

TEST(ScheduleFormsTest, ACycleOfPrecedencesIsListed) {
  const auto lists = [](const std::string& one, const std::string& other) {
    return AllOf(StartsWith("OUTCOME_UNSOLVABLE"), HasSubstr(one), HasSubstr(other));
  };
  EXPECT_THAT(SolveShorthand(
                  "{activities: [{name: 'hen', duration: 1}, {name: 'egg', duration: 1}],"
                  " precedences: [{before: 'hen', after: 'egg'}, {before: 'egg', after: 'hen'}]}"),
              lists("hen", "egg"));
  EXPECT_THAT(SolveEdited(kPsplib, "4        1          0", "4        1          1 3"),
              lists("'3'", "'4'"));
  EXPECT_THAT(SolveEdited(kPatterson, "0 0 0\n", "0 0 1 3\n"), lists("'3'", "'4'"));
  EXPECT_THAT(SolveEdited(kLags, "1 1 1 3 [4]", "1 1 1 2 [6]"), lists("'1'", "'2'"));
}

}  // namespace
}  // namespace planyard::input_forms
