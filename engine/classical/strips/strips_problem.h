#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_STRIPS_PROBLEM_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_STRIPS_PROBLEM_H_

#include "engine/base/budget.h"
#include "engine/classical/pruning/pair_set.h"
#include "engine/classical/state/state_space.h"

namespace planyard::classical {

// A problem without conditional effects and axioms, with the tables that the planners need which
// reason about facts and actions rather than states. Immutable. `problem`'s parts must outlive it.
class StripsProblem {
 public:
  // Spends up to `mutex_work` on h^2, which finds more mutexes and actions that are in no plan.
  StripsProblem(const Problem& problem, uint64_t mutex_work, Budget& budget);

  // Whether h^2 has shown that there is no plan. Then no action is usable.
  bool unsolvable() const { return unsolvable_; }
  const BitSet& usable() const { return usable_; }

  // Whether no state on any plan has both facts.
  bool AreMutex(FactId first, FactId second) const {
    if (compatible_.size() > 0) return !compatible_.Has(values_[first], values_[second]);
    return first != second && space_.variable_of[first] == space_.variable_of[second];
  }
  bool AreMutex(FactId fact, Facts others) const {
    return std::ranges::any_of(others, [&](FactId other) { return AreMutex(fact, other); });
  }
  bool AreMutex(Facts some, Facts others) const {
    return std::ranges::any_of(some, [&](FactId fact) { return AreMutex(fact, others); });
  }

  // No shortest plan has so many steps, since it would visit a state twice.
  int64_t CountStates() const;

  const GroundTask& task;
  // The usable actions, by fact.
  Lists<ActionId> adders;
  Lists<ActionId> deleters;
  Lists<ActionId> needers;

 private:
  void Analyse(const Problem& problem, uint64_t work, Budget& budget);

  const StateSpace& space_;
  bool unsolvable_ = false;
  BitSet usable_;
  PairSet compatible_;
  // For each fact, its index in `compatible_`.
  Array<uint32_t> values_;
};

// The usual allowance for h^2: a second or two.
inline constexpr uint64_t kStripsMutexWork = 600'000'000;

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_STRIPS_PROBLEM_H_
