#include "server/handlers/contingent_handler.h"

#include <optional>

#include "engine/explanation/solvers.h"
#include "engine/model/uncertainty.h"
#include "engine/planning/contingent.h"
#include "server/handlers/explanation_messages.h"
#include "server/handlers/graph_messages.h"
#include "server/handlers/inputs.h"
#include "server/handlers/plan_messages.h"
#include "server/handlers/run_messages.h"

namespace planyard::handlers {
namespace {

void Answer(const model::Task& task, const planning::ContingentResult& result,
            v1::ContingentPlanResponse& response) {
  const bool solved = result.outcome == planning::Outcome::kSolved;
  if (result.plan.has_value()) ToProto(task, *result.plan, *response.mutable_plan());
  if (solved) response.set_guarantee(ToProto(result.guarantee));
  response.set_partial(result.plan.has_value() && !solved);
  response.set_optimal(result.optimal);
  response.set_observability(ToProto(model::ObservabilityOf(task)));
  if (!result.reason.empty())
    ToProto(result.reason, result.unreachable_goals, *response.mutable_explanation());
  if (result.outcome == planning::Outcome::kLimitReached)
    response.set_limit(result.reached_node_limit ? v1::LIMIT_NODES : v1::LIMIT_METHOD);
  ToProto(result.totals, *response.mutable_statistics());
  SetEnding(result, response);
}

}  // namespace

absl::Status HandleContingentPlan(const v1::ContingentPlanRequest& request, Context& context,
                                  v1::ContingentPlanResponse& response) {
  planning::ContingentOptions options{request.algorithm(), request.seed(), request.acyclic(),
                                      request.minimize_cost()};
  if (request.max_nodes() > 0) options.most_nodes = request.max_nodes();
  const auto observability = ReadObservability(request.observability(), context.diagnostics);
  response.set_outcome(v1::OUTCOME_LIMIT_REACHED);
  return RunUnderBudget(context, response, [&]() -> absl::Status {
    std::optional<model::Task> task = [&] {
      const PhaseTimer timer(v1::PHASE_PARSE, *context.budget, *response.mutable_usage());
      return ReadTask(request.domain(), request.problem(), context);
    }();
    if (!task.has_value()) return InputError(context.diagnostics);
    task->observability = observability;
    const absl::StatusOr<planning::ContingentResult> result =
        planning::PlanContingently(*task, options, *context.budget);
    if (!result.ok()) return result.status();
    Answer(*task, *result, response);
    if (result->outcome == planning::Outcome::kUnsolvable)
      Explain({*task, *task, result->unreachable_goals, explanation::SolverLike(options)},
              request.explain(), *context.budget, *response.mutable_explanation(),
              *response.mutable_usage());
    return absl::OkStatus();
  });
}

}  // namespace planyard::handlers
