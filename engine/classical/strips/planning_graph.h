#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_PLANNING_GRAPH_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_PLANNING_GRAPH_H_

#include <optional>

#include "engine/classical/strips/strips_problem.h"

namespace planyard::classical {

// The planning graph of Blum and Furst (1997). Level 0 is a state; the actions of level n lead to
// the facts of level n + 1. Facts and actions only ever appear, and mutexes only ever go, so it
// stores the level at which each does: two bytes for each pair of facts, whatever the depth.
// The arguments must outlive it.
class PlanningGraph {
 public:
  using Level = uint16_t;
  static constexpr Level kNever = 0xffff;

  PlanningGraph(const StripsProblem& strips, Budget& budget);

  // Starts again with just level 0.
  void Reset(const State& state);
  // Adds a level. Returns false, and adds none, if it would be the same as the last.
  bool Grow();
  Level last_level() const { return last_level_; }

  Level LevelOf(FactId fact) const { return LevelOf(fact, fact); }
  Level LevelOf(ActionId action) const { return action_levels_[action]; }
  // From here on the two are there, and not mutex by inconsistent support.
  Level LevelOf(FactId first, FactId second) const { return pair_levels_[Index(first, second)]; }
  // Likewise for all pairs.
  Level LevelOf(Facts facts) const;

  // By inconsistent effects, interference or competing needs.
  bool AreMutex(ActionId first, ActionId second, int level) const;
  // The same for an action and the no-op that keeps a fact.
  bool AreMutex(ActionId action, FactId kept, int level) const;

 private:
  size_t Index(size_t first, size_t second) const { return first * task_.fact_count + second; }
  bool Undoes(ActionId action, ActionId other) const;
  void Pair(FactId first, FactId second);
  void PairEffects(ActionId action);
  bool HasCompanion(ActionId action, FactId fact) const;

  const StripsProblem& strips_;
  const GroundTask& task_;
  Budget& budget_;
  Level last_level_ = 0;
  Array<Level> pair_levels_;
  Array<Level> action_levels_;
  // The facts and pairs of the last level, and of the one that is being built.
  BitSet facts_;
  BitSet next_facts_;
  PairSet pairs_;
  PairSet next_pairs_;
  bool has_grown_ = false;
  // The facts whose no-ops go with the action at hand.
  BitSet kept_;
};

enum class LevelMeasure { kMax, kSum, kSet };

// The highest of the goals' levels, their sum, or the first level that has them all without a
// mutex. The first and the last never overestimate the steps. Returns nullopt for a dead end.
std::optional<uint32_t> MeasureLevels(LevelMeasure measure, const State& state, Facts goal,
                                      PlanningGraph& graph);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_PLANNING_GRAPH_H_
