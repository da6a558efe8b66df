#ifndef PLANYARD_ENGINE_CLASSICAL_SATISFICING_STEP_ELIMINATION_H_
#define PLANYARD_ENGINE_CLASSICAL_SATISFICING_STEP_ELIMINATION_H_

#include "engine/classical/state/state_space.h"

namespace planyard::classical {

// Takes out each step that the plan can do without, together with the later steps that it alone
// made applicable (Nakhost and Mueller 2010). Quadratic in the plan's length at worst; it stops,
// with what it has gained, after about `effort` work.
Plan EliminateSteps(const Problem& problem, Plan plan, uint64_t effort, Budget& budget);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_SATISFICING_STEP_ELIMINATION_H_
