#include "server/handlers/validate_handler.h"

#include <optional>

#include "engine/explanation/review.h"
#include "engine/model/features.h"
#include "engine/model/uncertainty.h"
#include "engine/planning/support.h"
#include "engine/validation/timing/recognition.h"
#include "engine/validation/validate.h"
#include "server/handlers/graph_messages.h"
#include "server/handlers/inputs.h"
#include "server/handlers/plan_messages.h"
#include "server/handlers/queries.h"
#include "server/handlers/scheduling/messages.h"
#include "server/handlers/scheduling/placement_reader.h"
#include "server/handlers/text.h"

namespace planyard::handlers {
namespace {

struct Inputs {
  // If there is no problem.
  std::shared_ptr<const model::Domain> domain;
  std::optional<model::Task> task;
  std::optional<model::Plan> plan;
  std::optional<model::PlanGraph> graph;
  // Of a recognition, in which `plan` is what was seen.
  Vector<model::Plan> candidates;
};

void ReadRecognition(const v1::Recognition& recognition, const model::Task& task, Inputs& inputs,
                     Context& context) {
  const auto read = [&](const v1::Recognition::Steps& steps, const std::string& path) {
    return (steps.has_source()
                ? ReadPlan(task, steps.source(), context)
                : ReadPlan(task, steps.plan(), "recognition." + path + ".plan", context))
        .value_or(model::Plan());
  };
  if (recognition.candidates().empty())
    context.diagnostics.push_back(FieldError("recognition.candidates", "needs at least one plan"));
  inputs.plan = read(recognition.seen(), "seen");
  for (const v1::Recognition::Steps& steps : recognition.candidates()) {
    if (HasErrors(context.diagnostics)) return;
    inputs.candidates.push_back(
        read(steps, "candidates[" + std::to_string(inputs.candidates.size()) + "]"));
  }
}

void Recognize(const model::Task& task, const model::Plan& seen,
               const Vector<model::Plan>& candidates, Budget& budget,
               v1::ValidateResponse& response) {
  bool any_fits = false;
  for (const model::Plan& candidate : candidates) {
    const std::optional<std::string> mismatch =
        validation::FindMismatch(task, candidate, seen, budget);
    v1::Fit& fit = *response.add_fits();
    fit.set_fits(!mismatch.has_value());
    fit.set_reason(ValidUtf8(mismatch.value_or("")));
    any_fits = any_fits || fit.fits();
  }
  response.set_verdict(any_fits ? v1::VERDICT_VALID : v1::VERDICT_INVALID);
}

Inputs ReadInputs(const v1::ValidateRequest& request, Context& context) {
  Inputs inputs;
  if (!request.has_problem() &&
      request.candidate_case() == v1::ValidateRequest::CANDIDATE_NOT_SET) {
    inputs.domain = ReadDomain(request.domain(), context);
    return inputs;
  }
  inputs.task = ReadTask(request.domain(), request.problem(), context);
  if (!inputs.task.has_value() || !ReadActorTypes(request.actor_types(), *inputs.task, context))
    return inputs;
  if (request.has_recognition())
    ReadRecognition(request.recognition(), *inputs.task, inputs, context);
  inputs.task->task_insertion = request.allow_task_insertion();
  if (request.has_plan()) inputs.plan = ReadPlan(*inputs.task, request.plan(), "plan", context);
  if (request.has_plan_source())
    inputs.plan = ReadPlan(*inputs.task, request.plan_source(), context);
  inputs.task->observability = ReadObservability(request.observability(), context.diagnostics);
  if (request.has_graph()) inputs.graph = ReadGraph(*inputs.task, request.graph(), context);
  if (inputs.plan.has_value() && model::IsUncertain(*inputs.task))
    inputs.graph = model::AsGraph(*inputs.plan);
  return inputs;
}

void Fill(const model::Task& task, const validation::Verdict& verdict,
          v1::ValidateResponse& response) {
  if (verdict.valid()) {
    response.set_verdict(v1::VERDICT_VALID);
    response.set_cost(verdict.cost);
    if (model::HasMakespan(task)) response.set_makespan(verdict.makespan);
    AddViolations(task, verdict.violations, *response.mutable_violations());
    return;
  }
  response.set_verdict(v1::VERDICT_INVALID);
  ToProto(*verdict.failure, *response.mutable_failure());
}

void Review(const Inputs& inputs, Context& context) {
  Budget& budget = *context.budget;
  for (std::string& warning : inputs.task ? explanation::Review(*inputs.task, budget)
                                          : explanation::Review(*inputs.domain, budget))
    context.diagnostics.push_back(
        {.kind = Diagnostic::Kind::kWarning, .message = std::move(warning)});
}

// Queries are about one state, which only a sequence of steps leads to.
absl::Status CheckQueries(const v1::ValidateRequest& request, const Inputs& inputs) {
  if (request.queries().empty()) return absl::OkStatus();
  if (!inputs.task) return InputError({FieldError("queries", "need a problem")});
  const bool is_sequence =
      !inputs.plan || (!model::HasMakespan(*inputs.task) &&
                       std::ranges::none_of(inputs.plan->steps, [](const model::Step& step) {
                         return step.promise != nullptr;
                       }));
  if (is_sequence && !inputs.graph && !request.has_recognition()) return absl::OkStatus();
  return absl::UnimplementedError(
      "unsupported feature: queries after a plan with times, actors, branches or abstract steps");
}

absl::Status CheckPlan(const v1::ValidateRequest& request, Context& context,
                       v1::ValidateResponse& response) {
  Budget& budget = *context.budget;
  const Inputs inputs = [&] {
    const PhaseTimer timer(v1::PHASE_PARSE, budget, *response.mutable_usage());
    return ReadInputs(request, context);
  }();
  if (HasErrors(context.diagnostics)) return InputError(context.diagnostics);
  if (inputs.task.has_value()) {
    if (absl::Status status = planning::CheckSupport(
            *inputs.task, inputs.graph.has_value() || model::IsUncertain(*inputs.task));
        !status.ok())
      return status;
  }
  if (absl::Status status = CheckQueries(request, inputs); !status.ok()) return status;
  std::span<const model::Step> taken;
  if (request.has_recognition()) {
    const PhaseTimer timer(v1::PHASE_VALIDATE, budget, *response.mutable_usage());
    Recognize(*inputs.task, *inputs.plan, inputs.candidates, budget, response);
  } else if (inputs.graph.has_value()) {
    const PhaseTimer timer(v1::PHASE_VALIDATE, budget, *response.mutable_usage());
    ToProto(*inputs.task, validation::ValidateGraph(*inputs.task, *inputs.graph, budget), response);
  } else if (inputs.plan.has_value()) {
    const PhaseTimer timer(v1::PHASE_VALIDATE, budget, *response.mutable_usage());
    const validation::Verdict verdict =
        validation::ValidatePlan(*inputs.task, *inputs.plan, budget);
    Fill(*inputs.task, verdict, response);
    taken = std::span(inputs.plan->steps)
                .first(std::min(verdict.step_costs.size(), inputs.plan->steps.size()));
  } else {
    response.set_verdict(v1::VERDICT_VALID);
    const PhaseTimer timer(v1::PHASE_VALIDATE, budget, *response.mutable_usage());
    if (request.queries().empty()) Review(inputs, context);
  }
  if (!request.queries().empty()) AnswerQueries(request, *inputs.task, taken, context, response);
  return absl::OkStatus();
}

absl::Status CheckSchedule(const v1::ValidateRequest& request, Context& context,
                           v1::ValidateResponse& response) {
  if (request.has_domain() || request.has_problem() || request.has_plan() ||
      request.has_plan_source() || request.has_graph() || request.has_recognition() ||
      !request.queries().empty()) {
    return InputError({FieldError(request.has_schedule() ? "schedule" : "schedule_problem",
                                  "cannot be sent with a domain, a planning problem or a plan")});
  }
  Budget& budget = *context.budget;
  std::optional<ScheduleInput> input;
  std::optional<model::Schedule> schedule;
  {
    const PhaseTimer timer(v1::PHASE_PARSE, budget, *response.mutable_usage());
    input = ReadScheduleProblem(request.schedule_problem(), "schedule_problem", context);
    if (input.has_value() && request.has_schedule()) {
      schedule = ReadSchedule(*input, request.schedule(), context);
    }
  }
  if (HasErrors(context.diagnostics)) return InputError(context.diagnostics);
  if (schedule.has_value()) {
    const PhaseTimer timer(v1::PHASE_VALIDATE, budget, *response.mutable_usage());
    ToProto(*input, validation::ValidateSchedule(input->problem, *schedule, budget), response);
  } else {
    response.set_verdict(v1::VERDICT_VALID);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status HandleValidate(const v1::ValidateRequest& request, Context& context,
                            v1::ValidateResponse& response) {
  response.set_verdict(v1::VERDICT_LIMIT_REACHED);
  return RunUnderBudget(context, response, [&] {
    return request.has_schedule_problem() || request.has_schedule()
               ? CheckSchedule(request, context, response)
               : CheckPlan(request, context, response);
  });
}

}  // namespace planyard::handlers
