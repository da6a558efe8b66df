#include "engine/explanation/solvers.h"

namespace planyard::explanation {

Solver SolverLike(const planning::Options& options) {
  return [options](const model::Task& task, Quality quality, Budget& budget) -> Answer {
    planning::Options own{.seed = options.seed};
    if (quality == Quality::kAsRequested) {
      own.mode = options.mode;
      own.partial_order = options.partial_order;
    }
    absl::StatusOr<planning::Result> result = planning::Solve(task, own, budget);
    if (!result.ok()) return {};
    return {result->outcome, std::move(result->plan), std::nullopt, result->optimal};
  };
}

Solver SolverLike(const planning::ContingentOptions& options) {
  return [options](const model::Task& task, Quality quality, Budget& budget) -> Answer {
    absl::StatusOr<planning::ContingentResult> result = planning::PlanContingently(
        task,
        {.seed = options.seed,
         .acyclic = options.acyclic || options.minimize_cost,
         .minimize_cost = options.minimize_cost && quality == Quality::kAsRequested,
         .most_nodes = options.most_nodes},
        budget);
    if (!result.ok()) return {};
    return {result->outcome, std::nullopt, std::move(result->plan), result->optimal};
  };
}

}  // namespace planyard::explanation
