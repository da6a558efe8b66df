#include "engine/classical/strips/strips_problem.h"

#include "engine/base/saturating.h"
#include "engine/classical/pruning/finite_task.h"
#include "engine/classical/pruning/mutex_analysis.h"
#include "engine/classical/pruning/mutex_pruning.h"

namespace planyard::classical {

StripsProblem::StripsProblem(const Problem& problem, uint64_t mutex_work, Budget& budget)
    : task(problem.task()), space_(problem.space), usable_(task.action_count()) {
  if (EstimateMutexWork(problem) <= mutex_work) {
    Analyse(problem, mutex_work, budget);
  } else {
    for (ActionId action(0); action < task.action_count(); ++action) usable_.Set(action);
  }
  const auto by_fact = [&](const Lists<FactId>& lists) {
    return Lists<ActionId>::Grouped(task.fact_count, [&](auto emit) {
      usable_.ForEach([&](uint32_t action) {
        for (const FactId fact : lists[action]) emit(fact, ActionId(action));
      });
    });
  };
  adders = by_fact(task.adds);
  deleters = by_fact(task.deletes);
  needers = by_fact(task.preconditions);
}

void StripsProblem::Analyse(const Problem& problem, uint64_t work, Budget& budget) {
  const FiniteTask finite = MakeFiniteTask(problem, budget);
  MutexAnalysis analysis(problem, finite, budget);
  analysis.Run(work);
  unsolvable_ = analysis.unsolvable();
  if (unsolvable_) return;
  usable_ = analysis.Actions(task.action_count());
  compatible_ = analysis.compatible();
  values_.resize(task.fact_count);
  for (Value value = 0; value < finite.value_count(); ++value) {
    if (finite.facts[value].valid()) values_[finite.facts[value]] = value;
  }
}

int64_t StripsProblem::CountStates() const {
  int64_t states = 1;
  for (size_t variable = 0; variable < space_.variables.size(); ++variable)
    states =
        SaturatingMultiply(states, static_cast<int64_t>(space_.variables[variable].size()) + 1);
  return states;
}

}  // namespace planyard::classical
