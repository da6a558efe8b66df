#include "server/handlers/schedule_handler.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <optional>
#include <utility>

#include "engine/planning/schedule.h"
#include "server/handlers/run_messages.h"
#include "server/handlers/scheduling/messages.h"
#include "server/handlers/scheduling/problem_reader.h"

namespace planyard::handlers {
namespace {

using ScheduleEvent = v1::StreamScheduleResponse;

// Above 2^53 the nearest double may be too large to be a bound.
double RoundedDown(model::ScheduleCost bound) {
  const auto nearest = static_cast<double>(bound);
  return static_cast<model::ScheduleCost>(nearest) > bound ? std::nextafter(nearest, 0) : nearest;
}

planning::ScheduleObserver Forward(const ScheduleInput& input, const Context& context,
                                   const ScheduleEventSink& sink) {
  if (!sink) return {};
  return {.on_progress =
              [&](const planning::ScheduleProgress& progress) {
                auto event = ProgressEvent<ScheduleEvent>(ToProto(progress.phase), context);
                event.mutable_progress()->set_lower_bound(RoundedDown(progress.lower_bound));
                sink(std::move(event));
              },
          .on_schedule =
              [&](const planning::CheckedSchedule& schedule) {
                ScheduleEvent event;
                ToProto(input, schedule, *event.mutable_schedule());
                sink(std::move(event));
              }};
}

// Leaves time to write and send the answer, which grows with the problem.
Clock::time_point SolverDeadline(const model::ScheduleProblem& problem,
                                 Clock::time_point deadline) {
  const Clock::duration per_activity = std::chrono::microseconds(2);
  const Clock::duration left = std::max(deadline - Clock::now(), Clock::duration::zero());
  return deadline - std::min(per_activity * std::ssize(problem.activities), left / 5);
}

bool IgnoresResources(const model::ScheduleProblem& problem,
                      const planning::CheckedSchedule& schedule) {
  return schedule.resources.size() < problem.resources.size() ||
         schedule.consumables.size() < problem.consumables.size();
}

}  // namespace

absl::Status HandleSchedule(const v1::ScheduleRequest& request, Context& context,
                            v1::ScheduleResponse& response, const ScheduleEventSink& sink) {
  const planning::ScheduleOptions options{
      .mode = ReadMode(request.mode(), planning::Mode::kAnytime, context.diagnostics),
      .algorithm = request.algorithm(),
      .seed = request.seed()};
  response.set_outcome(v1::OUTCOME_LIMIT_REACHED);
  return RunUnderBudget(context, response, [&]() -> absl::Status {
    if (sink) sink(ProgressEvent<ScheduleEvent>(v1::PHASE_PARSE, context));
    const std::optional<ScheduleInput> input = [&] {
      const PhaseTimer timer(v1::PHASE_PARSE, *context.budget, *response.mutable_usage());
      return ReadScheduleProblem(request.problem(), "problem", context);
    }();
    if (!input.has_value()) return InputError(context.diagnostics);
    Budget budget(context.budget,
                  SolverDeadline(input->problem, context.budget->limits().deadline));
    const absl::StatusOr<planning::ScheduleResult> result =
        planning::Schedule(input->problem, options, budget, Forward(*input, context, sink));
    if (!result.ok()) return result.status();
    ToProto(*input, *result, response);
    if (!result->schedule.has_value()) return absl::OkStatus();
    if (request.include_resource_detail()) AddResourceDetail(*input, *result->schedule, response);
    if (IgnoresResources(input->problem, *result->schedule)) {
      context.diagnostics.push_back(
          {.kind = Diagnostic::Kind::kWarning,
           .location = {.field_path = "algorithm"},
           .message = "this algorithm ignores resources, so its schedule may overload them"});
    }
    return absl::OkStatus();
  });
}

}  // namespace planyard::handlers
