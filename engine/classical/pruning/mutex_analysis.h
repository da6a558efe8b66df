#ifndef PLANYARD_ENGINE_CLASSICAL_PRUNING_MUTEX_ANALYSIS_H_
#define PLANYARD_ENGINE_CLASSICAL_PRUNING_MUTEX_ANALYSIS_H_

#include "engine/classical/pruning/disambiguator.h"
#include "engine/classical/pruning/finite_task.h"
#include "engine/classical/pruning/pair_set.h"

namespace planyard::classical {

// Finds pairs of values that no state on a plan has, and operators that no plan uses, by h^2
// reachability run forward and backward in turn to a fixpoint (Alcazar and Torralba 2015).
// Derived conditions count as true, and a conditional effect may or may not fire.
// A sweep takes time linear in the size of the task times the words in a row of values; memory is
// two bits for each pair of values. The results are sound after any step.
class MutexAnalysis {
 public:
  // `task` is the translation of `problem`. Both it and `budget` must outlive the analysis.
  MutexAnalysis(const Problem& problem, const FiniteTask& task, Budget& budget);
  MutexAnalysis(const MutexAnalysis&) = delete;
  MutexAnalysis& operator=(const MutexAnalysis&) = delete;

  // Does a small piece of work. Returns false when there is no more to find.
  bool Step();

  // Steps until then, or for about so much work.
  void Run(uint64_t work);
  // The actions of `operators()`, of so many.
  BitSet Actions(uint32_t action_count) const;

  bool unsolvable() const { return unsolvable_; }
  // The operators that a plan may use.
  const BitSet& operators() const { return operators_; }
  // The conditional effects that may fire in a reachable state.
  const BitSet& conditional_effects() const { return conditional_effects_; }
  // The pairs of stored values that may hold together in a state on a plan.
  const PairSet& compatible() const { return compatible_; }

 private:
  enum class Phase { kDisambiguate, kSweep, kDone };

  bool forward() const { return pass_ % 2 == 0; }
  void ExcludeKnownMutexes(const Problem& problem);
  void Disambiguate(uint32_t op);
  void StartPass();
  void Visit(uint32_t op);
  void CollectForward(uint32_t op);
  void CollectBackward(uint32_t op);
  void Reach(Value value, const BitSet& partners);
  void FinishPass();

  const FiniteTask& task_;
  Budget& budget_;
  PairSet compatible_;
  BitSet alive_;
  BitSet operators_;
  BitSet conditional_effects_;
  bool unsolvable_ = false;
  Disambiguator disambiguator_;

  Phase phase_ = Phase::kDisambiguate;
  int pass_ = 0;
  uint32_t next_operator_ = 0;
  // What is known to hold before and after each operator.
  Lists<Value> before_;
  Lists<Value> after_;
  PairSet reached_;
  BitSet reached_values_;
  BitSet applied_;
  BitSet fired_;
  // An operator needs another visit only if a row that it reads has grown since the last one.
  uint64_t clock_ = 0;
  uint64_t sweep_start_ = 0;
  uint64_t last_growth_ = 0;
  Array<uint64_t> grown_at_;
  Array<uint64_t> visited_at_;
  // The values that the operator at hand gives, and all that may hold with them.
  Array<Value> given_;
  BitSet partners_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_PRUNING_MUTEX_ANALYSIS_H_
