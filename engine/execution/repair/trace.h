#ifndef PLANYARD_ENGINE_EXECUTION_REPAIR_TRACE_H_
#define PLANYARD_ENGINE_EXECUTION_REPAIR_TRACE_H_

#include <span>

#include "engine/base/lists.h"
#include "engine/execution/stage.h"

namespace planyard::execution {

struct Literal {
  AtomId atom;
  bool holds = true;
};

// A sequence of steps as the literals that each needs and sets, when each takes effect whether or
// not it is applicable. Linear in the plan. The task and the budget must outlive it.
class Trace {
 public:
  Trace(const model::Task& task, std::span<const model::Step> steps, Budget& budget);

  // For a trace that is exact, since its literals do not depend on the state. It saves the set-up.
  void Replace(std::span<const model::Step> steps);

  size_t size() const { return effects_.size(); }
  // For size(), the goal's. They include the soft goals that the steps reach.
  std::span<const Literal> NeedsOf(size_t step) const { return needs_[step]; }
  std::span<const Literal> EffectsOf(size_t step) const { return effects_[step]; }
  double CostOf(size_t step) const { return costs_[step]; }
  // Turns the state before a step into that after it. By atom.
  void Progress(size_t step, Array<bool>& state) const {
    for (const Literal effect : effects_[step]) state[effect.atom] = effect.holds;
  }
  // Turns what is wanted after a step, or the goal, into what is wanted before it. By atom: 1 for
  // true, -1 for false, and 0 for either.
  void Regress(size_t step, Array<int8_t>& wanted) const {
    if (step < size()) {
      for (const Literal effect : effects_[step]) wanted[effect.atom] = 0;
    }
    for (const Literal need : needs_[step]) wanted[need.atom] = need.holds ? 1 : -1;
  }

  // By atom.
  const Array<bool>& initial() const { return initial_; }
  // Whether these literals are all that matters to any part of the plan.
  bool is_exact() const { return is_exact_; }

  const validation::Atoms& atoms() { return stage_.compiled().atoms(); }
  bool IsFluent(model::PredicateId predicate) {
    return stage_.compiled().dependencies().fluent[predicate];
  }

 private:
  void Draw(std::span<const model::Step> steps);
  void AddNeeds(const model::Condition& condition, const validation::Scope& scope,
                Array<Literal>& needs);

  Stage stage_;
  Lists<Literal> needs_;
  Lists<Literal> effects_;
  Array<double> costs_;
  Array<bool> initial_;
  bool is_exact_ = true;
};

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_REPAIR_TRACE_H_
