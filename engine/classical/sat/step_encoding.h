#ifndef PLANYARD_ENGINE_CLASSICAL_SAT_STEP_ENCODING_H_
#define PLANYARD_ENGINE_CLASSICAL_SAT_STEP_ENCODING_H_

#include "engine/classical/strips/strips_problem.h"

namespace planyard::classical {

// The clauses of one parallel step, to be repeated along the horizon. Its actions all see the state
// before it and run in one fixed order, in which none deletes what a later one needs (the
// exists-step semantics of Rintanen, Heljanko and Niemela 2006).
//
// The variables are the facts, the actions in their order, and helpers. Those of the next step
// follow, `width` higher.
struct StepEncoding {
  static int VariableOf(FactId fact) { return static_cast<int>(fact) + 1; }

  int width = 0;
  Array<ActionId> order;
  int first_action = 0;
  // Each ends with a 0.
  Array<int> clauses;
};

StepEncoding EncodeStep(const StripsProblem& strips, Budget& budget);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_SAT_STEP_ENCODING_H_
