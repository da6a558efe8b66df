#include "engine/language/scheduling/schedule_text.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/base/random.h"

namespace planyard::language {
namespace {

using testing::HasSubstr;
using enum ScheduleFormat;

// The problem in short, without the names of resources; or the diagnostics if there are any.
std::string ReadAs(ScheduleFormat format, const std::string& text) {
  Budget budget;
  Diagnostics diagnostics;
  const auto problem = ReadScheduleText({"in", text}, format, budget, diagnostics);
  EXPECT_EQ(problem.has_value(), !HasErrors(diagnostics));
  if (!diagnostics.empty()) return Format(diagnostics[0]);
  std::string shown;
  for (const auto& resource : problem->resources)
    absl::StrAppend(&shown, "cap", resource.capacity, " ");
  for (const auto& stock : problem->consumables)
    absl::StrAppend(&shown, "stock", stock.initial, " ");
  for (const model::Activity& activity : problem->activities) {
    shown += activity.name;
    for (const model::ActivityMode& mode : activity.modes) {
      absl::StrAppend(&shown, "(", mode.duration);
      for (const auto& use : mode.demands)
        absl::StrAppend(&shown, " r", +use.resource, "x", use.amount);
      for (const auto& use : mode.stock_changes)
        absl::StrAppend(&shown, " s", +use.consumable, "x", use.consumed);
      shown += ")";
    }
    shown += " ";
  }
  for (const model::Precedence& link : problem->precedences) {
    absl::StrAppend(&shown, +link.from, ">", +link.to);
    if (link.from_point == model::Endpoint::kStart) absl::StrAppend(&shown, "[", link.min_lag, "]");
    shown += ";";
  }
  return shown;
}

constexpr char kPsplibText[] = R"(****************
projects                      :  1
jobs (incl. supersource/sink ):  3
RESOURCES
  - renewable                 :  1   R
  - nonrenewable              :  1   N
  - doubly constrained        :  1   D
****************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1     1      0       4        5       4
****************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          1           2
   2        2          1           3
   3        1          0
****************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1  D 1
----------------
  1      1     0       0    0    0
  2      1     4       3    6    0
         2     7       1    0    2
  3      1     0       0    0    0
****************
RESOURCEAVAILABILITIES:
  R 1  N 1  D 1
    5    9    8
****************
)";

struct Sample {
  const char* name;
  ScheduleFormat format;
  std::string text;
  std::string problem;
};

class ScheduleSampleTest : public testing::TestWithParam<Sample> {};

INSTANTIATE_TEST_SUITE_P(
    , ScheduleSampleTest,
    testing::Values(
        Sample{"JobShop", kJobShop, "2 2\n0 3 1 4\n1 5 0 0\n",
               "cap1 cap1 J1.1(3 r0x1) J1.2(4 r1x1) J2.1(5 r1x1) J2.2(0 r0x1) 0>1;2>3;"},
        Sample{"Taillard", kJobShop, "2 2 840 398 9 8\nTimes\n3 4\n5 6\nMachines\n1 2\n2 1\n",
               "cap1 cap1 J1.1(3 r0x1) J1.2(4 r1x1) J2.1(5 r1x1) J2.2(6 r0x1) 0>1;2>3;"},
        Sample{"Flexible", kFlexibleJobShop, "2 2 1.33\n2 2 1 3 2 4 1 2 5\n1 1 1 6\n",
               "cap1 cap1 J1.1(3 r0x1)(4 r1x1) J1.2(5 r1x1) J2.1(6 r0x1) 0>1;"},
        Sample{"Psplib", kPsplib, kPsplibText,
               "cap5 cap8 stock9 stock8 1(0) 2(4 r0x3 s0x6)(7 r0x1 r1x2 s1x2) 3(0) 0>1;1>2;"},
        Sample{"Patterson", kPatterson, "3 2\n4 5\n0 0 0 2 2\n3\n6 1 2 1 3\n0 0 0 0\n",
               "cap4 cap5 1(0) 2(6 r0x1 r1x2) 3(0) 0>1;0>2;1>2;"},
        Sample{"RcpspMax", kRcpspMax,
               "1 1 0 0\n0 1 1 1 [0]\n1 1 2 2 0 [4] [-9]\n2 1 0\n0 1 0 0\n1 1 4 2\n2 1 0 0\n3\n",
               "cap3 0(0) 1(4 r0x2) 2(0) 0>1[0];1>2[4];1>0[-9];"}),
    [](const auto& test) { return test.param.name; });

TEST_P(ScheduleSampleTest, ReadsTheSameHoweverTheFileWasSaved) {
  const auto& [name, format, text, problem] = GetParam();
  std::string utf16 = "\xff\xfe";
  for (const char byte : text) utf16 += {byte, '\0'};
  for (const std::string& variant :
       {text, "\xef\xbb\xbf" + text, utf16, "# caf\xe9 (1 2\n" + text,
        "Instance 7 of 9\n10x10 shop\n2 jobs on 2 machines\n\n" + text + "\nEnd of file\n",
        absl::StrReplaceAll(text, {{"\n", "\r\n"}}), absl::StrReplaceAll(text, {{"\n", "\r"}}),
        absl::StrReplaceAll(text, {{" ", "\t"}}), absl::StrReplaceAll(text, {{" ", "\u00a0"}}),
        absl::StrReplaceAll(text, {{"\n", " # 5 5\n\n; 6 6\n// 7\n  "}}),
        absl::AsciiStrToUpper(text), text.substr(0, text.size() - 1)}) {
    EXPECT_EQ(ReadAs(format, variant), problem) << variant;
  }
}

TEST_P(ScheduleSampleTest, RefusesAnEmptyOrShortOrLongFile) {
  const auto& [name, format, text, problem] = GetParam();
  EXPECT_THAT(ReadAs(format, ""), HasSubstr("expected"));
  EXPECT_THAT(ReadAs(format, text.substr(0, text.find_last_of("0123456789"))),
              HasSubstr("ends too early"));
  EXPECT_THAT(ReadAs(format, text + "77\n"), HasSubstr("unexpected '77'"));
}

TEST_P(ScheduleSampleTest, DamageGivesAProblemOrADiagnostic) {
  constexpr const char* kPieces[] = {"0", "9", "-1", " ", "\n", "", "x", "99999999999999999999"};
  Random random(1);
  int refused = 0;
  for (int round = 0; round < 500; ++round) {
    std::string text = GetParam().text;
    for (int change = 0; change < 2; ++change) {
      text.replace(random.Below(text.size()), 1, kPieces[random.Below(std::size(kPieces))]);
    }
    refused += ReadAs(GetParam().format, text).starts_with("in:") ? 1 : 0;
  }
  EXPECT_GT(refused, 0);
}

TEST(ScheduleTextTest, MachinesCountFromZeroOrOne) {
  EXPECT_EQ(ReadAs(kJobShop, "1 2\n1 3 2 4"), ReadAs(kJobShop, "1 2\n0 3 1 4"));
  EXPECT_EQ(ReadAs(kFlexibleJobShop, "1 2\n1 2 1 3 2 4"),
            ReadAs(kFlexibleJobShop, "1 2\n1 2 0 3 1 4"));
  EXPECT_THAT(ReadAs(kJobShop, "1 2\n0 3 2 4"), HasSubstr("in:2:5: machines 0 and 2 both occur"));
}

TEST(ScheduleTextTest, ErrorsGiveThePlaceAndTheCause) {
  EXPECT_THAT(ReadAs(kJobShop, "1 2\n0 3 1 -4"), HasSubstr("in:2:7: expected a duration from 0"));
  EXPECT_THAT(ReadAs(kJobShop, "1 2\n0 3 1 1O"), HasSubstr("whole number, but found '1O'"));
  EXPECT_THAT(ReadAs(kJobShop, "1 2\n0 3 1 2.5"), HasSubstr("whole number, but found '2.5'"));
  EXPECT_THAT(ReadAs(kJobShop, "1 2\n0 3 7 4"), HasSubstr("in:2:5: expected a machine"));
  EXPECT_THAT(ReadAs(kJobShop, "2 1\n0 3"), HasSubstr("expected job 2 of 2"));
  EXPECT_THAT(ReadAs(kJobShop, "1 2\n0 3"), HasSubstr("job 1 has 1 operation, but the shop has 2"));
  EXPECT_THAT(ReadAs(kFlexibleJobShop, "1 2\n0"), HasSubstr("in:2:1: job 1 has no operations"));
  EXPECT_THAT(ReadAs(kPatterson, "1 0\n3 1 2"), HasSubstr("a successor from 1 to 1"));
  EXPECT_THAT(ReadAs(kPsplib, "2 2\n0 3 1 4"), HasSubstr("expected PSPLIB's header"));
  EXPECT_THAT(ReadAs(kRcpspMax, "0 0 0 0\n0 2 0"), HasSubstr("unsupported feature"));
}

TEST(ScheduleTextTest, RefusesTimesThatWouldOverflow) {
  EXPECT_THAT(ReadAs(kJobShop, "1 1\n0 18446744073709551617"), HasSubstr("expected a duration"));
  EXPECT_THAT(ReadAs(kJobShop, "2 1\n0 1000000000000000\n0 1000000000000000"),
              HasSubstr("times would overflow"));
}

TEST(ScheduleTextTest, KnowsFormatsByTheirEnding) {
  EXPECT_EQ(ScheduleFormatOf("a.b/FT06.JSS"), kJobShop);
  EXPECT_EQ(ScheduleFormatOf("j30.mm"), kPsplib);
  EXPECT_EQ(ScheduleFormatOf("sch"), std::nullopt);
}

}  // namespace
}  // namespace planyard::language
