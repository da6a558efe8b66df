#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "engine/planning/solve.h"
#include "engine/validation/validate.h"
#include "tests/engine/grounding/read_task.h"
#include "tests/engine/htn/toy_hierarchy.h"

namespace planyard::toy {
namespace {

using planning::Mode;
using planning::Options;
using planning::Outcome;
using planning::Result;

Result SolvedWithin(const model::Task& task, const Options& options,
                    uint64_t work = 2'000'000'000) {
  Budget budget({.work = work});
  absl::StatusOr<Result> result = planning::Solve(task, options, budget);
  EXPECT_EQ(result.status(), absl::OkStatus()) << options.algorithm;
  return result.value_or(Result());
}

void ExpectAgreement(const Result& result, int optimum) {
  ASSERT_EQ(result.outcome, optimum == kNoPlan ? Outcome::kUnsolvable : Outcome::kSolved)
      << result.algorithm;
  if (!result.plan) return;
  EXPECT_GE(result.plan->cost, optimum);
  EXPECT_LE(result.totals.lower_bound.value_or(0), optimum);
  EXPECT_TRUE(!result.optimal || result.plan->cost == optimum);
}

// Calls `check(task, optimum)` for many hierarchies, a fair share of which must be of each outcome.
template <typename Check>
void ForEachHierarchy(int count, Shape shape, bool insertion, bool described, Check check) {
  int solvable = 0;
  for (int seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    const Hierarchy hierarchy(seed, shape);
    const std::string domain = hierarchy.Domain(described);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + hierarchy.Domain() + "\n" +
                 hierarchy.Problem());
    model::Task task = test_support::ReadTask(domain, hierarchy.Problem());
    task.task_insertion = insertion;
    const int optimum = hierarchy.Optimum(insertion);
    solvable += optimum < kNoPlan ? 1 : 0;
    check(task, optimum);
  }
  EXPECT_GT(solvable, count / 6);
  EXPECT_LT(solvable, count * 5 / 6);
}

void CheckGroundSearches(const model::Task& task, int optimum) {
  for (const char* algorithm : {"", "progression", "breadth-first", "astar"})
    ExpectAgreement(SolvedWithin(task, {.algorithm = algorithm}), optimum);
  for (const Mode mode : {Mode::kAnytime, Mode::kOptimal}) {
    const Result result = SolvedWithin(task, {.mode = mode});
    ExpectAgreement(result, optimum);
    EXPECT_EQ(result.optimal, optimum < kNoPlan);
  }
}

TEST(RandomHierarchies, TotallyOrdered) {
  ForEachHierarchy(600, {}, false, false, [](const model::Task& task, int optimum) {
    CheckGroundSearches(task, optimum);
    for (const char* algorithm : {"depth-first", "angelic"})
      ExpectAgreement(SolvedWithin(task, {.algorithm = algorithm}), optimum);
  });
}

TEST(RandomHierarchies, PartiallyOrdered) {
  ForEachHierarchy(300, {.partially_ordered = true}, false, false, CheckGroundSearches);
}

TEST(RandomHierarchies, WithInsertion) {
  ForEachHierarchy(150, {}, true, false, CheckGroundSearches);
}

// Only depth-first search is sure to end where networks can grow without bound.
TEST(RandomHierarchies, Recursive) {
  int ended = 0;
  ForEachHierarchy(400, {.recursive = true}, false, false,
                   [&](const model::Task& task, int optimum) {
                     for (const char* algorithm : {"", "depth-first"})
                       ExpectAgreement(SolvedWithin(task, {.algorithm = algorithm}), optimum);
                     for (const Options& options :
                          {Options{.mode = Mode::kOptimal}, Options{.algorithm = "progression"},
                           Options{.algorithm = "angelic"}}) {
                       const Result result = SolvedWithin(task, options, 3'000'000);
                       if (result.outcome == Outcome::kLimitReached) continue;
                       ExpectAgreement(result, optimum);
                       ++ended;
                     }
                   });
  EXPECT_GT(ended, 1000);
}

TEST(RandomHierarchies, AbstractPlansCanBeRefinedStepByStep) {
  int refinements = 0;
  ForEachHierarchy(200, {}, false, true, [&](const model::Task& task, int optimum) {
    ExpectAgreement(SolvedWithin(task, {.algorithm = "angelic"}), optimum);
    Result result = SolvedWithin(task, {.abstract_plan = true});
    ExpectAgreement(result, optimum);
    while (result.plan) {
      const auto& steps = result.plan->plan.steps;
      const uint32_t step =
          std::ranges::find_if(steps, [](const auto& one) { return one.promise != nullptr; }) -
          steps.begin();
      if (step == steps.size()) break;
      const double bound = result.plan->cost;
      result = SolvedWithin(
          task, {.abstract_plan = true, .refine = planning::Refinement{result.plan->plan, step}});
      ASSERT_TRUE(result.plan.has_value());
      EXPECT_LE(result.plan->cost, bound);
      ++refinements;
    }
  });
  EXPECT_GT(refinements, 80);
}

// The plan of one problem is put to the validator for others that differ in their initial state.
TEST(RandomHierarchies, TheValidatorAcceptsNoPlanThatBeatsBruteForce) {
  int refused = 0;
  for (int seed = 0; seed < 150; ++seed) {
    Hierarchy hierarchy(seed, {.partially_ordered = seed % 2 == 0});
    const Result result = SolvedWithin(
        test_support::ReadTask(hierarchy.Domain(), hierarchy.Problem()), {.mode = Mode::kOptimal});
    for (int bit = 0; result.plan && bit < 5; ++bit) {
      hierarchy.initial ^= 1 << bit;
      Budget budget;
      const validation::Verdict verdict =
          validation::ValidatePlan(test_support::ReadTask(hierarchy.Domain(), hierarchy.Problem()),
                                   result.plan->plan, budget);
      EXPECT_TRUE(!verdict.valid() || verdict.cost >= hierarchy.Optimum(false)) << seed;
      refused += verdict.valid() ? 0 : 1;
    }
  }
  EXPECT_GT(refused, 50);
}

}  // namespace
}  // namespace planyard::toy
