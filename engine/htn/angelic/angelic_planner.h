#ifndef PLANYARD_ENGINE_HTN_ANGELIC_ANGELIC_PLANNER_H_
#define PLANYARD_ENGINE_HTN_ANGELIC_ANGELIC_PLANNER_H_

#include <cstdint>
#include <functional>

#include "absl/status/status.h"
#include "engine/htn/board.h"

namespace planyard::htn {

// One abstract step of a valid plan.
struct Refinement {
  const model::Plan* plan = nullptr;
  uint32_t step = 0;
  // The bound on its cost.
  double most_cost = kInfinity;
};

struct AngelicOptions {
  // Stops at the first plan that is proved to work, without refining its abstract steps.
  bool stays_abstract = false;
  // If it has a plan: refines this step of it, instead of planning afresh.
  Refinement refinement;
};

// Commits to an abstract plan, then refines each of its steps as a problem of its own. So the time
// is about linear in the plan if the descriptions are tight. Subtasks keep the model's order.
// The task must have no derived predicates. `on_turn` is called every few milliseconds.
// Errors: InvalidArgument for a pessimistic description that proves false; Unimplemented for a
// partially ordered task that has no plan in the model's order.
absl::Status PlanAngelically(const SearchContext& context, const AngelicOptions& options,
                             const std::function<void()>& on_turn);

}  // namespace planyard::htn

#endif  // PLANYARD_ENGINE_HTN_ANGELIC_ANGELIC_PLANNER_H_
