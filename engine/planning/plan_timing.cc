#include "engine/planning/plan_timing.h"

#include <utility>

#include "engine/model/describe.h"
#include "engine/model/quantities.h"
#include "engine/model/schedule_describe.h"
#include "engine/planning/schedule.h"
#include "engine/validation/timing/resource_check.h"

namespace planyard::planning {

absl::StatusOr<TimedPlan> TimePlan(const model::Task& task, model::Plan plan, uint64_t seed,
                                   Budget& budget, Budget& search) {
  plan.times.clear();
  const validation::StepSchedule posed = validation::PoseSchedule(task, plan, budget);
  if (posed.failure) return TimedPlan{.misfit = posed.failure->message};
  const absl::StatusOr<ScheduleResult> result = Schedule(posed.problem, {.seed = seed}, search);
  if (!result.ok()) return result.status();
  if (result->outcome == Outcome::kUnsolvable) {
    TimedPlan none{.misfit = result->reason};
    for (const model::ScheduleConstraint constraint : result->conflict)
      none.misfit += "; " + model::Describe(posed.problem, constraint);
    return none;
  }
  if (!result->schedule) throw LimitReached(result->limit.value_or(Limit::kWork));
  const auto in_units = [](model::Time time) {
    return static_cast<double>(time) / validation::kScheduleTicksPerUnit;
  };
  for (const model::Placement& placement : result->schedule->schedule.activities) {
    if (!model::IsTime(in_units(placement.end)))
      return TimedPlan{.misfit = "its steps would end after the time " +
                                 model::Describe(model::kLatestTime) + ", the latest there is"};
    const model::Time latest =
        result->windows.empty() ? placement.start : result->windows[plan.times.size()].latest;
    plan.times.push_back({in_units(placement.start), in_units(placement.end - placement.start),
                          in_units(latest - placement.start)});
  }
  return TimedPlan{std::move(plan)};
}

}  // namespace planyard::planning
