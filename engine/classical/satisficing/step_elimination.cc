#include "engine/classical/satisficing/step_elimination.h"

#include "engine/classical/state/simulator.h"

namespace planyard::classical {

Plan EliminateSteps(const Problem& problem, Plan plan, uint64_t effort, Budget& budget) {
  const uint64_t stop = budget.work() + effort;
  Simulator simulator(problem.task(), budget);
  State before = problem.initial;
  State state;
  Plan shorter;
  for (size_t step = 0; step < plan.size() && budget.work() < stop;) {
    state = before;
    shorter.clear();
    for (const ActionId action : std::span(plan).subspan(step + 1)) {
      budget.Spend(2);
      if (!simulator.IsApplicable(action, state)) continue;
      simulator.Apply(action, state);
      shorter.push_back(action);
    }
    if (state.ContainsAll(problem.goal)) {
      plan.resize(step);
      plan.append(shorter);
    } else {
      simulator.Apply(plan[step++], before);
    }
  }
  return plan;
}

}  // namespace planyard::classical
