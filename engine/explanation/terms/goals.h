#ifndef PLANYARD_ENGINE_EXPLANATION_TERMS_GOALS_H_
#define PLANYARD_ENGINE_EXPLANATION_TERMS_GOALS_H_

#include <string>

#include "engine/base/budget.h"
#include "engine/model/task.h"

namespace planyard::explanation {

// A part of a task's goal, or a task of its network.
struct Want {
  std::string text;
  Vector<model::Variable> variables;
  // Without free variables.
  model::Condition condition;
};

// The distinct parts of the goal, with conjunctions and universals taken apart.
Vector<Want> SplitGoal(const model::Task& task, Budget& budget);

// `task` with only these of the parts of its goal.
model::Task WithGoals(model::Task task, std::span<const Want> goals,
                      std::span<const uint32_t> kept);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_TERMS_GOALS_H_
