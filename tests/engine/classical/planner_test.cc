#include "engine/classical/planner.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <string>

#include "engine/classical/algorithms.h"
#include "engine/classical/improvement/block_search.h"
#include "engine/classical/improvement/neighbourhood_search.h"
#include "engine/classical/improvement/restarting_search.h"
#include "engine/classical/satisficing/agenda_search.h"
#include "engine/classical/satisficing/alternation_search.h"
#include "engine/classical/satisficing/step_elimination.h"
#include "engine/classical/state/simulator.h"
#include "tests/support/brute_force.h"
#include "tests/support/random_ground_task.h"

namespace planyard::classical {
namespace {

using test_support::CheckPlan;
using test_support::ExploreStates;
using test_support::OptimalCost;
using test_support::RandomGroundTask;

constexpr uint64_t kTasks = 400;

// A random task, ready to be searched. Every plan that reaches the board is checked.
struct Trial {
  explicit Trial(uint64_t seed, const BudgetLimits& limits = {})
      : budget(limits),
        task(RandomGroundTask(seed)),
        optimum(OptimalCost(task)),
        initial(Simulator(task, setup).MakeState(task.initial)),
        space(task, initial, setup),
        board(task,
              [this, seed](const Scoreboard::Entry& entry) {
                EXPECT_EQ(CheckPlan(task, entry.plan), entry.cost)
                    << entry.algorithm << ", seed " << seed;
              }),
        context{{space, initial, task.goal}, board, budget, seed},
        guidance(context.problem, seed % 2 * 1'000'000) {}

  bool solvable() const { return optimum < kInfiniteCost; }

  void Run(Search& search, uint64_t work = UINT64_MAX) {
    const uint64_t start = budget.work();
    while (budget.work() - start < work && search.Step()) budget.Spend();
  }

  // Puts a poor plan on the board: a random walk that ends in a goal state.
  void OfferDetour() {
    const test_support::StateGraph graph = ExploreStates(task);
    Random random(context.seed);
    Plan plan;
    for (uint32_t state = 0; plan.size() < 300;) {
      const bool is_goal = (test_support::MaskOf(task.goal) & ~graph.states[state]) == 0;
      if (is_goal) return static_cast<void>(board.Offer(plan, "detour"));
      std::vector<test_support::StateGraph::Edge> edges;
      for (const auto& edge : graph.edges) {
        if (edge.from == state && graph.goal_distances[edge.to] < kInfiniteCost)
          edges.push_back(edge);
      }
      if (edges.empty()) return;
      const auto edge = edges[random.Below(edges.size())];
      plan.push_back(edge.action);
      state = edge.to;
    }
  }

  Budget setup;
  Budget budget;
  const GroundTask task;
  const Cost optimum;
  const State initial;
  const StateSpace space;
  Scoreboard board;
  const SearchContext context;
  Guidance guidance;
};

void ExpectSameSolvability(const std::function<void(Trial&)>& solve) {
  uint64_t solvable = 0;
  for (uint64_t seed = 0; seed < kTasks; ++seed) {
    Trial trial(seed);
    solve(trial);
    ASSERT_EQ(trial.board.has_plan(), trial.solvable()) << "seed " << seed;
    ASSERT_TRUE(trial.solvable() || trial.board.settled()) << "seed " << seed;
    ASSERT_LE(trial.board.lower_bound(), trial.optimum) << "seed " << seed;
    solvable += trial.solvable() ? 1 : 0;
  }
  EXPECT_GT(solvable, kTasks / 4);
  EXPECT_LT(solvable, kTasks);
}

TEST(Planner, TheDefaultAgreesWithBruteForceOnOneThreadAndOnThree) {
  ExpectSameSolvability([](Trial& trial) { FindPlans(trial.context, Aim::kAnyPlan); });
  for (uint64_t seed = 0; seed < kTasks; ++seed) {
    for (const Aim aim : {Aim::kEverCheaperPlans, Aim::kProvedOptimum}) {
      Trial trial(seed, {.threads = seed % 2 == 0 ? 1 : 3});
      FindPlans(trial.context, aim);
      ASSERT_TRUE(trial.board.settled()) << "seed " << seed;
      ASSERT_EQ(trial.board.upper_bound(), trial.optimum) << "seed " << seed;
    }
  }
}

TEST(Planner, AlternationIsCompleteWithAnyOptions) {
  ExpectSameSolvability([](Trial& trial) {
    Random random(trial.context.seed);
    AlternationOptions options{.weighting = random.OneIn(2) ? Weighting::kUnit : Weighting::kCost,
                               .landmarks = random.OneIn(2),
                               .novelty = random.OneIn(2),
                               .boost = random.OneIn(2) ? 0 : 10,
                               .exploration = random.OneIn(2),
                               .shuffle = random.OneIn(2)};
    if (!random.OneIn(3))
      options.lookahead = random.OneIn(2) ? Lookahead::Manner::kBold : Lookahead::Manner::kCareful;
    trial.Run(*MakeAlternationSearch(trial.context, trial.guidance, options));
  });
}

TEST(Planner, WeightedSearchEndsAtTheOptimum) {
  ExpectSameSolvability([](Trial& trial) {
    trial.Run(*MakeRestartingSearch(trial.context, trial.guidance));
    EXPECT_EQ(trial.board.upper_bound(), trial.optimum);
  });
}

TEST(Planner, TheAgendaSolvesMostTasksAndProvesNothing) {
  uint64_t solvable = 0;
  uint64_t solved = 0;
  for (uint64_t seed = 0; seed < kTasks; ++seed) {
    Trial trial(seed);
    trial.Run(*MakeAgendaSearch(trial.context, trial.guidance), 100'000);
    ASSERT_EQ(trial.board.lower_bound(), 0);
    solvable += trial.solvable() ? 1 : 0;
    solved += trial.board.has_plan() ? 1 : 0;
  }
  EXPECT_GT(solved, solvable * 9 / 10);
}

// The share of poor plans that `improve` makes optimal.
double ShareMadeOptimal(const std::function<void(Trial&)>& improve) {
  double poor = 0;
  double optimal = 0;
  for (uint64_t seed = 0; seed < kTasks; ++seed) {
    Trial trial(seed);
    trial.OfferDetour();
    if (!trial.board.has_plan() || trial.board.upper_bound() == trial.optimum) continue;
    improve(trial);
    ++poor;
    optimal += trial.board.upper_bound() == trial.optimum ? 1 : 0;
  }
  EXPECT_GT(poor, 50);
  return optimal / poor;
}

TEST(Improvement, MakesMostDetoursOptimal) {
  EXPECT_GT(ShareMadeOptimal([](Trial& trial) {
              trial.board.Offer(EliminateSteps(trial.context.problem, trial.board.best().plan,
                                               1'000'000, trial.budget),
                                "elimination");
            }),
            0.4);
  EXPECT_GT(
      ShareMadeOptimal([](Trial& trial) { trial.Run(*MakeBlockSearch(trial.context), 500'000); }),
      0.8);
  EXPECT_GT(ShareMadeOptimal([](Trial& trial) {
              trial.Run(*MakeNeighbourhoodSearch(trial.context), 2'000'000);
            }),
            0.9);
}

TEST(Planner, OneStateSpaceServesOtherInitialStatesAndGoals) {
  for (uint64_t seed = 0; seed < kTasks; ++seed) {
    Trial trial(seed);
    const test_support::StateGraph graph = ExploreStates(trial.task);
    Random random(seed);
    GroundTask other = trial.task;
    other.initial.clear();
    other.goal.clear();
    const test_support::FactMask start = graph.states[random.Below(graph.states.size())];
    const test_support::FactMask end = graph.states[random.Below(graph.states.size())];
    for (FactId fact(0); fact < other.fact_count; ++fact) {
      if ((start >> fact & 1) != 0 && !other.IsDerived(fact)) other.initial.push_back(fact);
      if ((end >> fact & 1) != 0 && random.OneIn(2)) other.goal.push_back(fact);
    }
    const State initial = Simulator(trial.task, trial.budget).MakeState(other.initial);
    Scoreboard board(trial.task);
    FindPlans({{trial.space, initial, other.goal}, board, trial.budget}, Aim::kEverCheaperPlans);
    ASSERT_EQ(board.upper_bound(), OptimalCost(other)) << "seed " << seed;
  }
}

TEST(Landmarks, NoPlanAvoidsOne) {
  size_t beyond_goals = 0;
  for (uint64_t seed = 0; seed < kTasks; ++seed) {
    Trial trial(seed);
    const test_support::StateGraph graph = ExploreStates(trial.task);
    const LandmarkGraph& landmarks = trial.guidance.Landmarks(trial.budget);
    for (uint32_t landmark = landmarks.goal_count; landmark < landmarks.size(); ++landmark) {
      const test_support::FactMask avoided = test_support::MaskOf(landmarks.facts[landmark]);
      std::vector<bool> reached(graph.states.size());
      reached[0] = (graph.states[0] & avoided) == 0;
      for (bool grew = true; std::exchange(grew, false);) {
        for (const auto& edge : graph.edges) {
          if (reached[edge.from] && !reached[edge.to] && (graph.states[edge.to] & avoided) == 0)
            reached[edge.to] = grew = true;
        }
      }
      for (size_t state = 0; state < reached.size(); ++state) {
        ASSERT_FALSE(reached[state] &&
                     (test_support::MaskOf(trial.task.goal) & ~graph.states[state]) == 0)
            << "seed " << seed;
      }
      ++beyond_goals;
    }
  }
  EXPECT_GT(beyond_goals, 100);
}

TEST(Planner, NamesTheAlgorithmsThatFit) {
  EXPECT_TRUE(CheckAlgorithm("width", Aim::kAnyPlan).ok());
  EXPECT_THAT(std::string(CheckAlgorithm("depth", Aim::kAnyPlan).message()),
              testing::HasSubstr("width"));
  EXPECT_THAT(
      std::string(CheckAlgorithm("width", Aim::kProvedOptimum).message()),
      testing::EndsWith(
          "from: astar astar-lmcut astar-patterns astar-max astar-max-level astar-set-level"));
}

}  // namespace
}  // namespace planyard::classical
