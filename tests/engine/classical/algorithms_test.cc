#include "engine/classical/algorithms.h"

#include <gtest/gtest.h>

#include "absl/strings/str_replace.h"
#include "engine/classical/planner.h"
#include "engine/classical/state/simulator.h"
#include "engine/classical/strips/planning_graph.h"
#include "tests/support/algorithm_names.h"
#include "tests/support/brute_force.h"
#include "tests/support/random_ground_task.h"

namespace planyard::classical {
namespace {

using test_support::AlgorithmNames;
using test_support::RandomGroundTask;

GroundTask RandomTaskFor(Features lacks, uint64_t seed) {
  test_support::RandomTaskOptions options = test_support::RandomOptions(seed);
  if (lacks != 0) options.conditional_effects = options.axioms = false;
  return RandomGroundTask(seed, options);
}

class EveryAlgorithm : public testing::TestWithParam<std::string> {};

TEST_P(EveryAlgorithm, KeepsItsGuaranteesAgainstBruteForce) {
  constexpr uint64_t kTasks = 2000;
  const Algorithm& algorithm = *FindAlgorithm(GetParam());
  uint64_t solvable = 0;
  uint64_t solved = 0;
  for (uint64_t seed = 0; seed < kTasks; ++seed) {
    SCOPED_TRACE(seed);
    const GroundTask task = RandomTaskFor(algorithm.lacks, seed);
    const Cost optimum = test_support::OptimalCost(task);
    const bool has_plan = optimum < kInfiniteCost;
    const bool must_end = algorithm.completeness != Completeness::kFindsAnswers || has_plan;
    Budget budget({.work = must_end ? 2'000'000'000U : 3'000'000U});
    const State initial = Simulator(task, budget).MakeState(task.initial);
    const StateSpace space(task, initial, budget);
    Scoreboard board(task, [&](const Scoreboard::Entry& entry) {
      EXPECT_EQ(test_support::CheckPlan(task, entry.plan), entry.cost);
    });
    try {
      FindPlans({{space, initial, task.goal}, board, budget, seed}, Aim::kAnyPlan, algorithm.name);
    } catch (const LimitReached&) {
      ASSERT_FALSE(must_end);
    }
    ASSERT_LE(board.lower_bound(), optimum);
    ASSERT_TRUE(board.has_plan() == has_plan || algorithm.completeness == Completeness::kMayGiveUp);
    ASSERT_TRUE(has_plan || board.settled() || algorithm.completeness != Completeness::kDecides);
    ASSERT_TRUE(!algorithm.optimal || (board.settled() && board.upper_bound() == optimum));
    solvable += has_plan ? 1 : 0;
    solved += board.has_plan() ? 1 : 0;
  }
  EXPECT_GT(solved, solvable / 2);
  EXPECT_GT(solvable, kTasks / 4);
  EXPECT_LT(solvable, kTasks * 19 / 20);
}

INSTANTIATE_TEST_SUITE_P(Named, EveryAlgorithm, testing::ValuesIn(AlgorithmNames(Algorithms())),
                         [](const auto& run) {
                           return absl::StrReplaceAll(run.param, {{"-", "_"}});
                         });

// One pigeon too many: every pair of goals can hold, so only the no-goods can prove it.
GroundTask Pigeons(uint32_t holes) {
  GroundTask task;
  task.atom_count = task.stored_count = task.fact_count = 2 * holes + 1;
  for (FactId hole(0); hole < holes; ++hole) task.initial.push_back(hole);
  for (FactId pigeon(holes); pigeon < task.fact_count; ++pigeon) {
    task.goal.push_back(pigeon);
    for (const FactId hole : task.initial) {
      task.preconditions.push_back({&hole, 1});
      task.deletes.push_back({&hole, 1});
      task.adds.push_back({&pigeon, 1});
      task.costs.push_back(1);
      task.first_effect.push_back(0);
    }
  }
  return task;
}

TEST(Graphplan, ProvesByLevellingOffWhatNoMutexShows) {
  const GroundTask task = Pigeons(4);
  Budget budget({.work = 1'000'000'000});
  const State initial = Simulator(task, budget).MakeState(task.initial);
  const StateSpace space(task, initial, budget);
  const Problem problem{space, initial, task.goal};
  const StripsProblem strips(problem, 0, budget);
  PlanningGraph graph(strips, budget);
  EXPECT_EQ(MeasureLevels(LevelMeasure::kSet, initial, task.goal, graph), 1);
  Scoreboard board(task);
  FindPlans({problem, board, budget}, Aim::kAnyPlan, "graphplan");
  EXPECT_TRUE(board.settled());
  EXPECT_FALSE(board.has_plan());
}

TEST(PlanningGraph, NeverCallsTheFactsOfAReachableStateMutex) {
  uint64_t mutexes = 0;
  for (uint64_t seed = 0; seed < 300; ++seed) {
    const GroundTask task = RandomTaskFor(kBeyondStrips, seed);
    Budget budget;
    const State initial = Simulator(task, budget).MakeState(task.initial);
    const StateSpace space(task, initial, budget);
    const StripsProblem strips({space, initial, task.goal}, 0, budget);
    PlanningGraph graph(strips, budget);
    for (graph.Reset(initial); graph.Grow();) {
    }
    const test_support::StateGraph states = test_support::ExploreStates(task);
    for (FactId first(0); first < task.fact_count; ++first) {
      for (FactId second(0); second < first; ++second) {
        if (graph.LevelOf(first, second) != PlanningGraph::kNever) continue;
        const test_support::FactMask both = test_support::MaskOf(std::array{first, second});
        ASSERT_TRUE(std::ranges::none_of(states.states, [&](auto state) {
          return (state & both) == both;
        })) << seed;
        ++mutexes;
      }
    }
  }
  EXPECT_GT(mutexes, 1000);
}

}  // namespace
}  // namespace planyard::classical
