#ifndef PLANYARD_ENGINE_EXPLANATION_SOLVERS_H_
#define PLANYARD_ENGINE_EXPLANATION_SOLVERS_H_

#include "engine/explanation/solver.h"
#include "engine/planning/contingent.h"

namespace planyard::explanation {

// These choose the algorithm themselves, since a named one may not decide the variants.
Solver SolverLike(const planning::Options& options);
Solver SolverLike(const planning::ContingentOptions& options);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_SOLVERS_H_
