#include "engine/classical/algorithms.h"

#include <vector>

#include "engine/classical/forward/best_first_search.h"
#include "engine/classical/forward/hill_climbing.h"
#include "engine/classical/optimal/optimal_search.h"
#include "engine/classical/sat/satplan.h"
#include "engine/classical/satisficing/alternation_search.h"
#include "engine/classical/satisficing/width_search.h"
#include "engine/classical/strips/goal_stack.h"
#include "engine/classical/strips/graphplan.h"
#include "engine/classical/strips/partial_order_search.h"
#include "engine/classical/strips/regression.h"

namespace planyard::classical {
namespace {

using enum Completeness;

std::unique_ptr<Search> Alternation(const SearchContext& context, Guidance& guidance) {
  return MakeAlternationSearch(context, guidance, {.boost = 0});
}

std::unique_ptr<Search> WithLookahead(const SearchContext& context, Guidance& guidance) {
  return MakeAlternationSearch(context, guidance,
                               {.name = "lookahead",
                                .weighting = Weighting::kCost,
                                .landmarks = false,
                                .novelty = false,
                                .lookahead = Lookahead::Manner::kCareful});
}

Algorithm BestFirst(std::string name, Strategy strategy, const HeuristicChoice& heuristic) {
  const bool is_greedy = strategy == Strategy::kGreedy;
  Algorithm algorithm{
      {std::move(name),
       (is_greedy ? "Greedy search on " : "A* on ") + std::string(heuristic.summary), kDecides,
       !is_greedy && heuristic.admissible, heuristic.lacks}};
  algorithm.make = [name = algorithm.name, strategy, &heuristic](const SearchContext& context,
                                                                 Guidance& guidance) {
    return MakeBestFirstSearch(context, guidance, strategy, heuristic, name);
  };
  return algorithm;
}

std::vector<Algorithm> MakeTable() {
  std::vector<Algorithm> table = {
      {{"lookahead", "Greedy search that follows relaxed plans"}, WithLookahead},
      {{"alternation", "Greedy search on relaxed plans, landmarks and novelty"}, Alternation},
      {{"width", "Best-first width search"}, MakeWidthSearch},
      {{"ehc", "Enforced hill-climbing, then greedy search"}, MakeHillClimbing},
      {{"graphplan", "Backward search in a planning graph", kDecides, false, kBeyondStrips},
       Unguided(MakeGraphplan)},
      {{"satplan", "Satisfiability, with parallel steps", kFindsAnswers, false, kBeyondStrips},
       Unguided(MakeSatplan)},
      {{"pop", "Partial-order planning with causal links", kFindsAnswers, false, kBeyondStrips},
       Unguided(MakePartialOrderSearch)},
      {{"regression", "Backward search with mutex pruning", kDecides, false, kBeyondStrips},
       Unguided(MakeRegressionSearch)},
      {{"goal-stack", "One goal after another, as STRIPS did", kMayGiveUp, false, kBeyondStrips},
       Unguided(MakeGoalStackSearch),
       false},
      {{"astar", "A* on landmark cuts and pattern databases", kDecides, true},
       Unguided(MakeOptimalSearch)},
      // These two have the pruning of `astar` as well.
      {{"astar-lmcut", "A* on landmark cuts", kDecides, true}, Unguided(MakeLmCutSearch)},
      {{"astar-patterns", "A* on pattern databases", kDecides, true}, Unguided(MakePatternSearch)},
  };
  for (const HeuristicChoice& heuristic : Heuristics()) {
    const std::string name = "astar-" + std::string(heuristic.name);
    if (std::ranges::count(table, name, &Algorithm::name) == 0)
      table.push_back(BestFirst(name, Strategy::kAStar, heuristic));
  }
  table.push_back(BestFirst("greedy", Strategy::kGreedy,
                            *std::ranges::find(Heuristics(), "ff", &HeuristicChoice::name)));
  for (const HeuristicChoice& heuristic : Heuristics())
    table.push_back(
        BestFirst("greedy-" + std::string(heuristic.name), Strategy::kGreedy, heuristic));
  return table;
}

const std::vector<Algorithm>& Table() {
  static const auto* const kTable = new std::vector(MakeTable());
  return *kTable;
}

}  // namespace

std::span<const AlgorithmInfo> Algorithms() {
  static const auto* const kInfos = new std::vector<AlgorithmInfo>(Table().begin(), Table().end());
  return *kInfos;
}

const Algorithm* FindAlgorithm(std::string_view name) {
  const auto found = std::ranges::find(Table(), name, &Algorithm::name);
  return found == Table().end() ? nullptr : &*found;
}

Features FeaturesOf(const GroundTask& task) {
  return (task.has_conditional_effects() ? kConditionalEffects : 0) |
         (task.has_axioms() ? kDerivedPredicates | kDisjunctions : 0);
}

MakeSearch Unguided(std::unique_ptr<Search> (*make)(const SearchContext&)) {
  return [make](const SearchContext& context, Guidance& /*guidance*/) { return make(context); };
}

}  // namespace planyard::classical
