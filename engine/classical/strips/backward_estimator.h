#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_BACKWARD_ESTIMATOR_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_BACKWARD_ESTIMATOR_H_

#include <optional>

#include "engine/classical/relaxation/relaxed_plan_heuristic.h"
#include "engine/classical/strips/strips_problem.h"

namespace planyard::classical {

// Estimates the steps from the initial state to a set of facts by a relaxed plan. The start never
// changes, so each fact's best supporter is found once (Bonet and Geffner 2001) and an estimate is
// linear in the relaxed plan. Holds scratch space. The arguments must outlive it.
class BackwardEstimator {
 public:
  BackwardEstimator(const StripsProblem& strips, const State& initial, Budget& budget);

  bool IsReachable(Facts facts) const {
    return std::ranges::none_of(facts, [&](FactId fact) { return distances_[fact] == kUnreached; });
  }
  // By the additive heuristic. The facts must be reachable.
  uint64_t Distance(Facts facts) const;

  // Begins a new relaxed plan.
  void Clear();
  // It needs no step for this fact.
  void Grant(FactId fact) { fact_marks_[fact] = mark_; }
  // Extends it to these reachable facts, and returns the number of new steps.
  uint32_t Support(Facts facts);

 private:
  static constexpr uint32_t kUnreached = ~uint32_t{0};

  const GroundTask& task_;
  Budget& budget_;
  Array<uint32_t> distances_;
  // Invalid for a fact that holds at first.
  Array<ActionId> supporters_;
  uint64_t mark_ = 0;
  Array<uint64_t> fact_marks_;
  Array<uint64_t> action_marks_;
  Array<FactId> pending_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_BACKWARD_ESTIMATOR_H_
