#include "server/handlers/plan_handler.h"

#include <optional>
#include <utility>

#include "engine/explanation/solvers.h"
#include "engine/planning/solve.h"
#include "server/handlers/explanation_messages.h"
#include "server/handlers/inputs.h"
#include "server/handlers/plan_messages.h"
#include "server/handlers/run_messages.h"

namespace planyard::handlers {
namespace {

using PlanEvent = v1::StreamPlanResponse;

// A first plan is followed by the result at once, so a long one is not sent twice.
constexpr size_t kMostNodesSentTwice = 50'000;

std::optional<model::Task> ReadInputs(const v1::PlanRequest& request, Context& context,
                                      planning::Options& options) {
  std::optional<model::Task> task = ReadTask(request.domain(), request.problem(), context);
  if (!task.has_value() || !ReadActorTypes(request.actor_types(), *task, context))
    return std::nullopt;
  task->task_insertion = request.allow_task_insertion();
  if (!request.has_refine()) return task;
  std::optional<model::Plan> plan =
      ReadPlan(*task, request.refine().plan(), "refine.plan", context);
  if (!plan.has_value()) return std::nullopt;
  options.refine = {*std::move(plan), request.refine().step()};
  return task;
}

planning::Observer Forward(const model::Task& task, planning::Mode mode, const Context& context,
                           const PlanEventSink& sink) {
  if (!sink) return {};
  return {.on_progress =
              [&](const planning::Progress& progress) {
                auto event = ProgressEvent<PlanEvent>(ToProto(progress.phase), context);
                ToProto(progress, *event.mutable_progress());
                sink(std::move(event));
              },
          .on_plan =
              [&, mode](const planning::CheckedPlan& plan) {
                if (mode == planning::Mode::kFirst &&
                    planning::NodeCount(plan.plan) > kMostNodesSentTwice)
                  return;
                PlanEvent event;
                ToProto(task, plan, *event.mutable_plan());
                sink(std::move(event));
              }};
}

}  // namespace

absl::Status HandlePlan(const v1::PlanRequest& request, Context& context,
                        v1::PlanResponse& response, const PlanEventSink& sink) {
  planning::Options options{
      .mode = ReadMode(request.mode(), planning::Mode::kFirst, context.diagnostics),
      .algorithm = request.algorithm(),
      .seed = request.seed(),
      .partial_order = request.include_partial_order(),
      .abstract_plan = request.abstract_plan(),
      .learn_method = request.learn_method()};
  response.set_outcome(v1::OUTCOME_LIMIT_REACHED);
  return RunUnderBudget(context, response, [&]() -> absl::Status {
    if (sink) sink(ProgressEvent<PlanEvent>(v1::PHASE_PARSE, context));
    const std::optional<model::Task> task = [&] {
      const PhaseTimer timer(v1::PHASE_PARSE, *context.budget, *response.mutable_usage());
      return ReadInputs(request, context, options);
    }();
    if (!task.has_value()) return InputError(context.diagnostics);
    const absl::StatusOr<planning::Result> result = planning::Solve(
        *task, options, *context.budget, Forward(*task, options.mode, context, sink));
    if (!result.ok()) return result.status();
    for (const std::string& warning : result->warnings)
      context.diagnostics.push_back({.kind = Diagnostic::Kind::kWarning, .message = warning});
    ToProto(*task, *result, response);
    if (result->outcome == planning::Outcome::kUnsolvable && !options.refine)
      Explain({*task, *task, result->unreachable_goals, explanation::SolverLike(options)},
              request.explain(), *context.budget, *response.mutable_explanation(),
              *response.mutable_usage());
    return absl::OkStatus();
  });
}

}  // namespace planyard::handlers
