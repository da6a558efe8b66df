#include "engine/scheduling/overload.h"

#include <gtest/gtest.h>

#include "engine/planning/schedule.h"
#include "engine/scheduling/complete/relaxation.h"
#include "tests/engine/scheduling/problems.h"
#include "tests/support/brute_force_schedule.h"
#include "tests/support/random_schedule_problem.h"

namespace planyard::scheduling {
namespace {

using model::ScheduleProblem;

planning::ScheduleResult SolveOverloaded(const ScheduleProblem& problem) {
  Budget budget({.work = 20'000'000});
  return planning::Schedule(problem, {.mode = planning::Mode::kFirst}, budget).value();
}

TEST(OverloadTest, EveryConflictByCountingIsInfeasible) {
  for (const auto find : {FindOverload, FindStockDeadlock}) {
    int found = 0;
    for (uint64_t seed = 0; seed < 3000; ++seed) {
      const ScheduleProblem problem = test_support::RandomScheduleProblem(seed);
      Budget budget;
      const auto conflict = find(problem, budget);
      if (conflict.empty()) continue;
      ++found;
      ASSERT_FALSE(test_support::BruteForceSchedule(Relax(problem, conflict, budget))) << seed;
    }
    EXPECT_GT(found, 10);
  }
}

TEST(OverloadTest, OneTruckTooManyForThreeDocks) {
  ScheduleProblem problem;
  for (int dock = 0; dock < 3; ++dock) AddResource(problem, 1);
  for (int truck = 0; truck < 25; ++truck) {
    model::Activity& activity = problem.activities.emplace_back();
    activity.deadline = 480;
    for (model::ResourceId dock(0); dock < 3; ++dock)
      activity.modes.push_back({.duration = 60, .demands = {{dock}}});
  }
  EXPECT_EQ(SolveOverloaded(problem).conflict.size(), 3 + 2 * 25);
  problem.activities.pop_back();
  EXPECT_EQ(SolveOverloaded(problem).outcome, planning::Outcome::kSolved);
}

TEST(OverloadTest, SetUpsCount) {
  ScheduleProblem problem;
  const model::ResourceId dock = AddResource(problem, 1);
  problem.resources[dock].default_setup_time = 10;
  for (model::FamilyId family(0); family < 20; ++family) {
    problem.families.push_back(std::to_string(family));
    model::Activity& activity = problem.activities[AddActivity(problem, 20, {{dock}})];
    activity.deadline = 589;
    activity.modes[0].family = family;
  }
  EXPECT_EQ(SolveOverloaded(problem).outcome, planning::Outcome::kUnsolvable);
  for (model::Activity& activity : problem.activities) activity.deadline = 590;
  EXPECT_EQ(SolveOverloaded(problem).outcome, planning::Outcome::kSolved);
}

TEST(OverloadTest, AStockDeadlockIsFoundWhateverTheHorizon) {
  ScheduleProblem problem{.consumables = {{"fuel", 1}}};
  for (int count = 0; count < 2; ++count)
    problem.activities[AddActivity(problem, 5)].modes[0].stock_changes = {
        {model::ConsumableId(0), 2, 2}};
  problem.activities[AddActivity(problem, 1)].release = 1'000'000'000;
  EXPECT_EQ(SolveOverloaded(problem).conflict.size(), 2);
}

}  // namespace
}  // namespace planyard::scheduling
