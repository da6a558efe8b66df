// Small problems with known answers, through the facade.

#include <string>
#include <utility>
#include <vector>

#include "engine/planning/schedule.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/engine/scheduling/problems.h"

namespace planyard::scheduling {
namespace {

using model::ActivityId;
using model::ScheduleConstraint;
using model::ScheduleProblem;
using planning::Outcome;
using planning::ScheduleResult;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::Pair;
using Kind = ScheduleConstraint::Kind;

ScheduleResult SolveExample(const ScheduleProblem& problem, const std::string& algorithm = "") {
  Budget budget({.work = 100'000'000});
  absl::StatusOr<ScheduleResult> result =
      planning::Schedule(problem, {.algorithm = algorithm}, budget);
  EXPECT_TRUE(result.ok()) << result.status();
  return result.ok() ? *std::move(result) : ScheduleResult();
}

TEST(TwoCarsTest, CriticalPathMethodIgnoresResources) {
  const ScheduleResult result = SolveExample(TwoCars(39), "critical-path");
  ASSERT_EQ(result.outcome, Outcome::kSolved);
  EXPECT_EQ(result.schedule->objective.makespan, 85);
  std::vector<std::pair<int, int>> windows;
  for (const auto& window : result.windows) windows.emplace_back(window.earliest, window.latest);
  EXPECT_THAT(windows, ElementsAre(Pair(0, 15), Pair(30, 45), Pair(60, 75), Pair(0, 0),
                                   Pair(60, 60), Pair(75, 75)));
  EXPECT_THAT(result.critical_path, ElementsAre(3, 4, 5));
  EXPECT_EQ(result.algorithm, "critical-path");
}

TEST(TwoCarsTest, MinimumSlackMissesTheOptimum) {
  const ScheduleResult result = SolveExample(TwoCars(500), "minimum-slack");
  ASSERT_EQ(result.outcome, Outcome::kSolved);
  EXPECT_EQ(result.schedule->objective.makespan, 130);
  EXPECT_FALSE(result.optimal);
  EXPECT_LE(result.lower_bound, 115);
}

TEST(TwoCarsTest, DefaultProvesTheOptimum) {
  const ScheduleResult result = SolveExample(TwoCars(500));
  ASSERT_TRUE(result.optimal);
  EXPECT_EQ(result.schedule->objective.makespan, 115);
  EXPECT_EQ(result.schedule->resources[2].peak, 1);
  EXPECT_THAT(result.critical_path, ElementsAre(0, 3, 4, 5));
}

TEST(TwoCarsTest, TooFewLugNuts) {
  const ScheduleResult result = SolveExample(TwoCars(39));
  EXPECT_EQ(result.outcome, Outcome::kUnsolvable);
  EXPECT_THAT(result.conflict, Contains(ScheduleConstraint{Kind::kStock, 0}));
}

TEST(ScheduleTest, TenInspectionsAtOnceWithNineInspectors) {
  ScheduleProblem problem;
  const model::ResourceId inspectors = AddResource(problem, 9);
  for (int count = 0; count < 10; ++count)
    problem.activities[AddActivity(problem, 10, {{inspectors}})].deadline = 10;
  const ScheduleResult result = SolveExample(problem);
  EXPECT_EQ(result.outcome, Outcome::kUnsolvable);
  EXPECT_THAT(result.conflict, Contains(ScheduleConstraint{Kind::kCapacity, inspectors}));
}

TEST(ScheduleTest, ListsACycleInItsOrder) {
  ScheduleProblem problem;
  for (int count = 0; count < 4; ++count) AddActivity(problem, 1);
  for (const auto& [from, to] : {std::pair(0, 1), {1, 2}, {3, 1}, {2, 3}})
    problem.precedences.push_back({ActivityId(from), ActivityId(to)});
  const ScheduleResult result = SolveExample(problem);
  EXPECT_EQ(result.outcome, Outcome::kUnsolvable);
  EXPECT_THAT(result.conflict, ElementsAre(ScheduleConstraint{Kind::kPrecedence, 1},
                                           ScheduleConstraint{Kind::kPrecedence, 3},
                                           ScheduleConstraint{Kind::kPrecedence, 2}));
}

TEST(ScheduleTest, ListsAChainThatMissesItsDeadline) {
  ScheduleProblem problem = TwoCars(500);
  problem.activities[3].release = 5;
  problem.activities[4].deadline = 79;
  EXPECT_THAT(SolveExample(problem).conflict, ElementsAre(ScheduleConstraint{Kind::kRelease, 3},
                                                          ScheduleConstraint{Kind::kPrecedence, 2},
                                                          ScheduleConstraint{Kind::kDeadline, 4}));
}

TEST(ScheduleTest, NoActivities) {
  const ScheduleResult result = SolveExample({});
  EXPECT_EQ(result.outcome, Outcome::kSolved);
  EXPECT_TRUE(result.optimal);
}

TEST(ScheduleTest, PinsSettleAProblemEitherWay) {
  ScheduleProblem problem;
  const model::ResourceId dock = AddResource(problem, 1);
  problem.activities[AddActivity(problem, 5, {{dock}})].pinned_start = 2;
  problem.activities[AddActivity(problem, 5, {{dock}})].pinned_start = 7;
  const ScheduleResult result = SolveExample(problem);
  EXPECT_TRUE(result.optimal);
  EXPECT_EQ(result.algorithm, "pins");
  EXPECT_EQ(result.lower_bound, 12);

  problem.activities[1].pinned_start = 6;
  EXPECT_THAT(SolveExample(problem).conflict, Contains(ScheduleConstraint{Kind::kCapacity, dock}));
}

TEST(ScheduleTest, OnlyADemandThatLastsMustFit) {
  ScheduleProblem problem;
  AddActivity(problem, 0, {{AddResource(problem, 1), 5}});
  EXPECT_EQ(SolveExample(problem).outcome, Outcome::kSolved);
  problem.activities[0].modes[0].duration = 1;
  EXPECT_EQ(SolveExample(problem).outcome, Outcome::kUnsolvable);
}

TEST(ScheduleTest, AnUnprovedScheduleIsNotSolvedInModeOptimal) {
  Budget budget({.work = 1'000'000});
  const auto result =
      planning::Schedule(RandomShop(1, 20, 20, /*plain=*/true), {planning::Mode::kOptimal}, budget);
  EXPECT_EQ(result->outcome, Outcome::kLimitReached);
  EXPECT_EQ(result->limit, Limit::kWork);
  EXPECT_TRUE(result->schedule.has_value());
}

TEST(ScheduleTest, AWorkLimitLeavesTheSlackOfALargeSchedule) {
  const ScheduleProblem problem = RandomShop(1, 200, 200, /*plain=*/true);
  const ScheduleResult result = SolveExample(problem);
  EXPECT_EQ(result.limit, Limit::kWork);
  EXPECT_EQ(result.windows.size(), problem.activities.size());
}

TEST(ScheduleTest, RefusesAnUnknownAlgorithm) {
  Budget budget;
  EXPECT_TRUE(absl::IsInvalidArgument(
      planning::Schedule(TwoCars(500), {.algorithm = "guess"}, budget).status()));
}

}  // namespace
}  // namespace planyard::scheduling
