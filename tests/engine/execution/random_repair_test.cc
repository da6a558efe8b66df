#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "engine/execution/monitoring/dispatch.h"
#include "engine/execution/repair/repair.h"
#include "engine/execution/tracking/news.h"
#include "engine/execution/tracking/outlook.h"
#include "tests/engine/grounding/read_task.h"
#include "tests/support/random_lifted_task.h"

namespace planyard::execution {
namespace {

using planning::Outcome;
using test_support::kNoPlan;
using test_support::ReferenceState;

Situation Follow(const model::Task& task, const model::Plan& plan) {
  Situation situation = Begin(task, /*branches=*/false);
  Array<uint32_t> ids(plan.steps.size());
  std::iota(ids.begin(), ids.end(), 0);
  Adopt(plan, ids, situation);
  return situation;
}

bool Works(const model::Task& task, const Vector<model::Step>& steps) {
  ReferenceState state(task);
  return std::ranges::all_of(
             steps, [&](const model::Step& step) { return state.Apply(step).has_value(); }) &&
         state.MeetsGoal();
}

class RandomRepairs : public testing::TestWithParam<int> {};

// The old plan is one for another initial state, with a stray step now and then.
TEST_P(RandomRepairs, AgreeWithBruteForce) {
  int unsolvable = 0;
  int repaired = 0;
  for (int seed = 300 * GetParam(); seed < 300 * (GetParam() + 1); ++seed) {
    Random random(seed);
    const std::string domain = test_support::RandomDomain(random);
    const std::string goal = test_support::RandomGoal(random);
    const model::Task before =
        test_support::ReadTask(domain, test_support::RandomProblem(random, goal));
    model::Task now = test_support::ReadTask(domain, test_support::RandomProblem(random, goal));
    now.metric = seed % 2 == 0 ? model::Metric::kPlanLength : now.metric;
    SCOPED_TRACE(absl::StrCat("seed ", seed, "\n", domain, "\n", goal));
    Budget budget;
    const auto old = planning::Solve(before, {}, budget);
    const Situation idle = Follow(now, {});
    const std::optional<double> optimum = test_support::BruteForce(idle.task);
    if (!old.ok() || !optimum || !planning::Solve(now, {}, budget).ok()) continue;
    model::Plan plan = old->plan ? old->plan->plan : model::Plan();
    while (random.Below(2) == 0)
      plan.steps.insert(plan.steps.begin() + random.Below(plan.steps.size() + 1),
                        test_support::RandomStep(now, random));
    const Situation situation = Follow(now, plan);

    const Repaired first = Repair(situation, {}, budget).value();
    ASSERT_EQ(first.result.outcome, *optimum == kNoPlan ? Outcome::kUnsolvable : Outcome::kSolved);
    ASSERT_EQ(first.still_works, Works(now, plan.steps));
    unsolvable += *optimum == kNoPlan ? 1 : 0;
    if (*optimum == kNoPlan) continue;
    ASSERT_TRUE(Works(now, first.result.plan->plan.steps));
    repaired += !first.still_works && first.result.algorithm == "repair" ? 1 : 0;
    const Repaired best =
        Repair(situation, {.stability = 0, .mode = planning::Mode::kAnytime}, budget).value();
    ASSERT_EQ(best.result.plan->cost, *optimum);
  }
  EXPECT_GT(unsolvable, 10);
  EXPECT_GT(repaired, 10);
}

TEST_P(RandomRepairs, StepsThatAreDueWorkInAnyOrder) {
  int choices = 0;
  for (int seed = 300 * GetParam(); seed < 300 * (GetParam() + 1); ++seed) {
    Random random(seed);
    const std::string domain = test_support::RandomDomain(random);
    const model::Task task = test_support::ReadTask(domain, test_support::RandomProblem(random));
    SCOPED_TRACE(absl::StrCat("seed ", seed, "\n", domain));
    ReferenceState planned(task);
    model::Plan plan;
    for (int tries = 0; tries < 20; ++tries) {
      if (const model::Step step = test_support::RandomStep(task, random); planned.Apply(step))
        plan.steps.push_back(step);
    }
    Situation situation = Follow(task, plan);
    ReferenceState actual(task);
    Budget budget;
    while (!situation.steps.empty()) {
      const Array<uint32_t> due = FindDueSteps(situation, budget);
      ASSERT_FALSE(due.empty());
      choices += due.size() > 1 ? 1 : 0;
      const LiveStep step = situation.steps[due[random.Below(due.size())]];
      ASSERT_TRUE(actual.Apply(step.step).has_value());
      ASSERT_FALSE(Absorb({.finished = {step.id}}, {}, situation, budget).refusal);
    }
    const ReferenceState tracked(situation.task);
    ASSERT_FALSE(actual < planned || planned < actual || actual < tracked || tracked < actual);
  }
  EXPECT_GT(choices, 10);
}

INSTANTIATE_TEST_SUITE_P(Repair, RandomRepairs, testing::Range(0, 3));

}  // namespace
}  // namespace planyard::execution
