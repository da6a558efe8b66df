#include "engine/classical/strips/backward_estimator.h"

namespace planyard::classical {

BackwardEstimator::BackwardEstimator(const StripsProblem& strips, const State& initial,
                                     Budget& budget)
    : task_(strips.task),
      budget_(budget),
      distances_(task_.fact_count, kUnreached),
      supporters_(task_.fact_count),
      fact_marks_(task_.fact_count),
      action_marks_(task_.action_count()) {
  const RelaxedTask relaxed(task_, &strips.usable(), budget);
  RelaxedPlanHeuristic heuristic(task_, relaxed, Weighting::kUnit, budget);
  Array<FactId> facts;
  for (FactId fact(0); fact < task_.fact_count; ++fact) facts.push_back(fact);
  heuristic.Evaluate(initial, facts);
  for (const FactId fact : facts) {
    if (!heuristic.IsReachable(fact)) continue;
    distances_[fact] = heuristic.Distance(fact);
    if (!initial[fact]) supporters_[fact] = relaxed.actions[heuristic.Supporter(fact)];
  }
}

uint64_t BackwardEstimator::Distance(Facts facts) const {
  uint64_t sum = 0;
  for (const FactId fact : facts) sum += distances_[fact];
  return sum;
}

void BackwardEstimator::Clear() { ++mark_; }

uint32_t BackwardEstimator::Support(Facts facts) {
  uint32_t steps = 0;
  for (pending_.assign(facts); !pending_.empty();) {
    budget_.Spend(2);
    const FactId fact = pending_.back();
    pending_.pop_back();
    const ActionId action = supporters_[fact];
    if (std::exchange(fact_marks_[fact], mark_) == mark_ || !action.valid() ||
        std::exchange(action_marks_[action], mark_) == mark_)
      continue;
    ++steps;
    pending_.append(task_.preconditions[action]);
  }
  return steps;
}

}  // namespace planyard::classical
