#include <gtest/gtest.h>

#include "absl/strings/str_cat.h"
#include "engine/explanation/explain.h"
#include "engine/explanation/solvers.h"
#include "engine/explanation/subsets.h"
#include "engine/explanation/terms/goals.h"
#include "engine/model/describe.h"
#include "tests/engine/grounding/read_task.h"
#include "tests/support/random_lifted_task.h"

namespace planyard::explanation {
namespace {

using test_support::kNoPlan;

// Nullopt if there are too many states to tell.
std::optional<bool> IsSolvable(const model::Task& task) {
  const std::optional<double> optimum = test_support::BruteForce(task);
  return optimum ? std::optional(*optimum != kNoPlan) : std::nullopt;
}

class RandomExplanations : public testing::TestWithParam<int> {
 protected:
  Subset IndexesOf(const std::vector<std::string>& texts) const {
    Subset indexes;
    for (const std::string& text : texts) {
      const auto goal = std::ranges::find(goals_, text, &Want::text);
      EXPECT_NE(goal, goals_.end()) << text;
      if (goal != goals_.end()) indexes.push_back(goal - goals_.begin());
    }
    return indexes;
  }

  std::optional<bool> CanMeet(std::span<const uint32_t> kept) const {
    return IsSolvable(WithGoals(task_, goals_, kept));
  }

  void CheckConflict(const Conflict& conflict) const {
    const Subset goals = IndexesOf(conflict.goals);
    EXPECT_NE(CanMeet(goals), true);
    EXPECT_TRUE(conflict.minimal);
    for (const uint32_t& goal : goals) EXPECT_NE(CanMeet(Without(goals, {&goal, 1})), false);
  }

  void CheckCompromise(const Compromise& compromise) const {
    const Subset kept = Without(FirstIndexes(goals_.size()), IndexesOf(compromise.dropped_goals));
    const std::optional<double> optimum = test_support::BruteForce(WithGoals(task_, goals_, kept));
    EXPECT_NEAR(compromise.answer.plan->cost, optimum.value_or(compromise.answer.plan->cost), 1e-6);
    EXPECT_TRUE(compromise.fewest);
    for (uint32_t mask = 0; goals_.size() <= 6 && mask < 1U << goals_.size(); ++mask) {
      Subset more = FirstIndexes(goals_.size());
      EraseIf(more, [&](uint32_t goal) { return (mask >> goal & 1) == 0; });
      EXPECT_TRUE(more.size() != kept.size() + 1 || CanMeet(more) != true);
    }
  }

  model::Task task_;
  Vector<Want> goals_;
};

TEST_P(RandomExplanations, SayOnlyWhatBruteForceConfirms) {
  int chains = 0;
  int conflicts = 0;
  int remedies = 0;
  for (int seed = 150 * GetParam(); seed < 150 * (GetParam() + 1); ++seed) {
    Random random(seed);
    const std::string domain = test_support::RandomDomain(random);
    const std::string goal = absl::StrCat("(and ", test_support::RandomGoal(random), " ",
                                          test_support::RandomGoal(random), ")");
    const std::string problem = test_support::RandomProblem(random, goal);
    SCOPED_TRACE(absl::StrCat("seed ", seed, "\n", domain, "\n", problem));
    task_ = test_support::ReadTask(domain, problem);
    Budget budget;
    const planning::Options options{.mode = planning::Mode::kOptimal};
    const auto result = planning::Solve(task_, options, budget);
    if (!result.ok() || result->outcome != planning::Outcome::kUnsolvable) continue;
    goals_ = SplitGoal(task_, budget);
    const Explanation explanation =
        Explain({task_, task_, result->unreachable_goals, SolverLike(options), true, true}, budget);

    ASSERT_NE(explanation.unreachable_goals.empty(), !explanation.conflict.has_value());
    for (const UnreachableGoal& lost : explanation.unreachable_goals) {
      EXPECT_NE(CanMeet(IndexesOf({lost.condition})), true) << lost.message;
      chains += lost.causes.empty() ? 0 : 1;
    }
    if (explanation.conflict) CheckConflict(*explanation.conflict);
    if (explanation.remedy) {
      EXPECT_NE(IsSolvable(Changed(task_, explanation.remedy->changes, budget)), false);
    }
    ASSERT_TRUE(explanation.compromise);
    CheckCompromise(*explanation.compromise);
    conflicts += explanation.conflict ? 1 : 0;
    remedies += explanation.remedy ? 1 : 0;
  }
  EXPECT_GT(chains, 5);
  EXPECT_GT(conflicts, 0);
  EXPECT_GT(remedies, 20);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomExplanations, testing::Range(0, 2));

TEST(Subsets, AreMinimalAndSmallest) {
  Subset set = FirstIndexes(1000);
  int tests = 0;
  Minimize(set, [&](std::span<const uint32_t> some) {
    ++tests;
    return Contains(some, 17U) && Contains(some, 950U);
  });
  EXPECT_EQ(set, (Subset{17, 950}));
  EXPECT_LT(tests, 60);
  EXPECT_EQ(FindSingle(FirstIndexes(100),
                       [](std::span<const uint32_t> some) { return Contains(some, 63U); }),
            63);

  Budget budget;
  const Vector<Subset> sets = {{0, 1}, {2, 1}, {3, 4}, {5, 4}};
  EXPECT_EQ(FindHittingSet(sets, 5, budget), (Subset{1, 4}));
  EXPECT_EQ(FindHittingSet(sets, 2, budget), std::nullopt);
}

}  // namespace
}  // namespace planyard::explanation
