#ifndef PLANYARD_ENGINE_CLASSICAL_OPTIMAL_LM_CUT_H_
#define PLANYARD_ENGINE_CLASSICAL_OPTIMAL_LM_CUT_H_

#include <cstdint>

#include "engine/classical/optimal/costs/scaled_costs.h"
#include "engine/classical/optimal/max_exploration.h"

namespace planyard::classical {

// The landmark-cut heuristic (Helmert and Domshlak 2009), computed incrementally: a state inherits
// the landmarks of its parent that the step between them is not in (Pommerening and Helmert 2013).
// Admissible for every task: the effects of an operator share its cost, axioms are free, and
// derived negations count as true. Each new landmark takes time at most linear in the task.
// Holds scratch space: one instance per thread. `task` and `budget` must outlive it.
class LmCut {
 public:
  // Names the landmarks of an earlier state. The default stands for none.
  using Memo = Id<struct LmCutMemoTag>;

  LmCut(const FiniteTask& task, Budget& budget);

  // Returns kInfiniteCost for a dead end. If `parent` is given, `op` led from its state to `state`.
  Cost Evaluate(const Value* state, Memo parent = {}, uint32_t op = 0);

  // After a finite Evaluate(): a lower bound for the successor by `op`, in constant time.
  Cost BoundAfter(uint32_t op) const {
    return scale_.Unscale(total_ - (scale_.costs[op] - exploration_.rule(op).cost));
  }

  // After a finite Evaluate(): keeps its landmarks, unless they already fill their share of memory.
  Memo Remember();

 private:
  enum class Zone : uint8_t { kUnknown, kGoal, kBeforeGoal, kBeyondGoal };

  void Inherit(Memo parent, uint32_t op);
  void MarkGoalZone();
  bool IsBeforeGoalZone(Value value);
  void Cut();

  Budget& budget_;
  const ScaledCosts scale_;
  MaxExploration exploration_;

  // Each landmark is its cost, its size and its operators, and is named by where it starts.
  // Those from `remembered_` on belong to the last evaluation alone.
  Array<uint32_t> pool_;
  size_t remembered_ = 0;
  Lists<uint32_t> memos_;
  const size_t largest_memory_words_;
  Array<uint32_t> landmarks_;
  int64_t total_ = 0;

  Array<Zone> zones_;
  // The goal zone comes first.
  Array<Value> zoned_;
  Array<uint32_t> entering_;
  BitSet in_cut_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_OPTIMAL_LM_CUT_H_
