#include "engine/explanation/terms/goals.h"

#include "engine/base/hash_map.h"
#include "engine/explanation/terms/bindings.h"
#include "engine/model/describe.h"
#include "engine/model/terms.h"

namespace planyard::explanation {

Vector<Want> SplitGoal(const model::Task& task, Budget& budget) {
  using model::Condition;
  const Vector<model::Variable>& variables = task.goal.variables;
  Database database(task, budget);
  Vector<Want> goals;
  HashSet<std::string> seen;
  const auto split = [&](const auto& self, const Condition& whole, const Binding& binding) -> void {
    model::ForEachConjunct(whole, [&](const Condition& part) {
      if (part.kind == Condition::Kind::kForall) {
        Binding inner = binding;
        AnyBinding(part.variables, variables, inner, database, [&] {
          self(self, part.parts[0], inner);
          return false;
        });
        return;
      }
      budget.Spend(300);
      Condition goal = part;
      model::ForEachTerm(goal, [&](model::Term& term) {
        const model::ObjectId object(grounding::ValueOf(term, binding));
        if (object.valid()) term = model::Term::Of(object);
      });
      std::string text = model::Describe(task, goal, variables);
      if (seen.insert(text).second) goals.push_back({std::move(text), variables, std::move(goal)});
    });
  };
  split(split, task.goal.condition, Unbound(variables));
  return goals;
}

// Each part gets variables of its own, since no two quantifiers may bind the same.
model::Task WithGoals(model::Task task, std::span<const Want> goals,
                      std::span<const uint32_t> kept) {
  task.goal.condition = {};
  task.goal.variables.clear();
  for (const uint32_t index : kept) {
    model::Condition& goal = task.goal.condition.parts.emplace_back(goals[index].condition);
    bool quantifies = false;
    model::ForEachPart(goal,
                       [&](const model::Condition& part) { quantifies |= IsQuantifier(part); });
    if (!quantifies) continue;
    model::ShiftVariables(goal, task.goal.variables.size());
    task.goal.variables.insert(task.goal.variables.end(), goals[index].variables.begin(),
                               goals[index].variables.end());
  }
  return task;
}

}  // namespace planyard::explanation
