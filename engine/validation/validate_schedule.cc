#include "engine/validation/validate_schedule.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/saturating.h"
#include "engine/model/schedule_check.h"
#include "engine/model/schedule_describe.h"
#include "engine/validation/schedule_calendar.h"
#include "engine/validation/schedule_resources.h"

namespace planyard::validation {
namespace {

using model::Activity;
using model::ActivityId;
using model::Placement;
using model::ScheduleCost;
using model::Time;
using MaybeFailure = std::optional<ScheduleFailure>;

ScheduleCost Tardiness(const std::optional<model::DueDate>& due, Time end) {
  return due && end > due->time ? SaturatingMultiply(due->weight, end - due->time) : 0;
}

class ScheduleChecker {
 public:
  ScheduleChecker(const model::ScheduleProblem& problem, const model::Schedule& schedule,
                  Budget& budget)
      : problem_(problem), schedule_(schedule), budget_(budget) {}

  MaybeFailure Check(ScheduleVerdict& verdict) const {
    if (schedule_.activities.size() != problem_.activities.size()) {
      return ScheduleFailure{
          .message = absl::StrCat("the schedule places ", schedule_.activities.size(),
                                  " activities, but the problem has ", problem_.activities.size())};
    }
    for (ActivityId id(0); id < problem_.activities.size(); ++id) {
      if (MaybeFailure failure = CheckActivity(id)) return failure;
    }
    for (model::PrecedenceId id(0); id < problem_.precedences.size(); ++id) {
      if (MaybeFailure failure = CheckPrecedence(id)) return failure;
    }
    const ActivityId last = MeasureActivities(verdict.objective);
    if (MaybeFailure failure = CheckResources(problem_, schedule_, budget_, verdict))
      return failure;
    if (MaybeFailure failure = CheckStocks(problem_, schedule_, budget_, verdict)) return failure;
    verdict.objective.total = WeightedSum(verdict.objective);
    if (std::max(verdict.objective.total, verdict.objective.tardiness) == kSaturated) {
      return Fail(model::ScheduleConstraint::Kind::kDuration, last,
                  "ends so late that the objective overflows");
    }
    return std::nullopt;
  }

 private:
  ScheduleFailure Fail(model::ScheduleConstraint::Kind kind, ActivityId id,
                       const std::string& predicate) const {
    return {{kind, id}, id, absl::StrCat("'", problem_.activities[id].name, "' ", predicate)};
  }

  // "<the constraint>, but <finding>".
  ScheduleFailure Breach(model::ScheduleConstraint constraint, ActivityId id,
                         const std::string& finding) const {
    return {constraint, id, absl::StrCat(Describe(problem_, constraint), ", but ", finding)};
  }

  MaybeFailure CheckActivity(ActivityId id) const {
    budget_.Spend(4);
    const Activity& activity = problem_.activities[id];
    const auto& [start, end, mode] = schedule_.activities[id];
    if (!mode.valid()) {
      return activity.optional
                 ? MaybeFailure()
                 : Breach({model::ScheduleConstraint::Kind::kRequired, id}, id, "it is left out");
    }
    if (mode >= activity.modes.size()) {
      return Fail(model::ScheduleConstraint::Kind::kDuration, id,
                  absl::StrCat("has no mode ", uint32_t{mode}));
    }
    if (start < activity.release) {
      return Breach({model::ScheduleConstraint::Kind::kRelease, id}, id,
                    absl::StrCat("it starts at ", start));
    }
    if (start > model::kMaxTime)
      return Fail(model::ScheduleConstraint::Kind::kDuration, id, "starts after 2^50");
    if (activity.pinned_start.value_or(start) != start) {
      return Breach({model::ScheduleConstraint::Kind::kPin, id}, id,
                    absl::StrCat("it starts at ", start));
    }
    if (activity.pinned_mode.valid() && activity.pinned_mode != mode) {
      return Breach({model::ScheduleConstraint::Kind::kPin, id}, id,
                    absl::StrCat("it runs in mode ", uint32_t{mode}));
    }
    if (MaybeFailure failure = CheckDuration(id)) return failure;
    if (end > activity.deadline.value_or(end)) {
      return Breach({model::ScheduleConstraint::Kind::kDeadline, id}, id,
                    absl::StrCat("it ends at ", end));
    }
    return std::nullopt;
  }

  MaybeFailure CheckDuration(ActivityId id) const {
    const Activity& activity = problem_.activities[id];
    const Placement& placement = schedule_.activities[id];
    const model::ActivityMode& mode = activity.modes[placement.mode];
    std::optional<Time> end = placement.start + mode.duration;
    if (activity.pausable && mode.duration > 0) {
      for (const model::Demand& demand : mode.demands) {
        const model::Resource& resource = problem_.resources[demand.resource];
        if (CapacityAt(resource, placement.start).capacity > 0) continue;
        return ScheduleFailure{{model::ScheduleConstraint::Kind::kCapacity, demand.resource},
                               id,
                               absl::StrCat("'", activity.name, "' starts at ", placement.start,
                                            ", during a break of '", resource.name, "'")};
      }
      end = EndWithPauses(problem_, mode, placement.start, budget_);
    }
    if (!end)
      return Fail(model::ScheduleConstraint::Kind::kDuration, id, "meets a break that never ends");
    if (*end == placement.end) return std::nullopt;
    return Fail(model::ScheduleConstraint::Kind::kDuration, id,
                absl::StrCat("starts at ", placement.start, " and takes ", mode.duration,
                             ", so it ends at ", *end, ", not at ", placement.end));
  }

  MaybeFailure CheckPrecedence(model::PrecedenceId id) const {
    budget_.Spend(2);
    const model::Precedence& precedence = problem_.precedences[id];
    const Placement& from = schedule_.activities[precedence.from];
    const Placement& to = schedule_.activities[precedence.to];
    if (from.left_out() || to.left_out()) return std::nullopt;
    const Time from_time = precedence.from_point == model::Endpoint::kStart ? from.start : from.end;
    const Time to_time = precedence.to_point == model::Endpoint::kStart ? to.start : to.end;
    const Time lag = to_time - from_time;
    if (lag >= precedence.min_lag && lag <= precedence.max_lag.value_or(lag)) return std::nullopt;
    return Breach({model::ScheduleConstraint::Kind::kPrecedence, id}, precedence.to,
                  absl::StrCat("these times are ", to_time, " and ", from_time));
  }

  // Sets all parts of the objective but the set-up cost. Returns the activity that ends last.
  ActivityId MeasureActivities(ObjectiveValue& value) const {
    ActivityId last(0);
    Array<Time> job_ends(problem_.jobs.size());
    for (ActivityId id(0); id < problem_.activities.size(); ++id) {
      budget_.Spend(4);
      const Activity& activity = problem_.activities[id];
      const Placement& placement = schedule_.activities[id];
      if (placement.left_out()) {
        value.penalty += activity.penalty;
        continue;
      }
      if (placement.end > value.makespan) last = id;
      value.makespan = std::max(value.makespan, placement.end);
      value.mode_cost += activity.modes[placement.mode].cost;
      value.tardiness = SaturatingAdd(value.tardiness, Tardiness(activity.due, placement.end));
      if (activity.job.valid()) {
        job_ends[activity.job] = std::max(job_ends[activity.job], placement.end);
      }
    }
    for (size_t job = 0; job < job_ends.size(); ++job) {
      value.tardiness =
          SaturatingAdd(value.tardiness, Tardiness(problem_.jobs[job].due, job_ends[job]));
    }
    return last;
  }

  ScheduleCost WeightedSum(const ObjectiveValue& value) const {
    const model::ObjectiveWeights& weights = problem_.objective;
    ScheduleCost total = value.penalty;
    for (const auto& [weight, part] : {std::pair(weights.makespan, value.makespan),
                                       std::pair(weights.tardiness, value.tardiness),
                                       std::pair(weights.mode_cost, value.mode_cost),
                                       std::pair(weights.setup_cost, value.setup_cost)}) {
      total = SaturatingAdd(total, SaturatingMultiply(weight, part));
    }
    return total;
  }

  const model::ScheduleProblem& problem_;
  const model::Schedule& schedule_;
  Budget& budget_;
};

}  // namespace

ScheduleVerdict ValidateSchedule(const model::ScheduleProblem& problem,
                                 const model::Schedule& schedule, Budget& budget) {
  const BudgetScope scope(budget);
  ScheduleVerdict verdict;
  if (MaybeFailure failure = ScheduleChecker(problem, schedule, budget).Check(verdict)) {
    return {.failure = std::move(failure)};
  }
  return verdict;
}

}  // namespace planyard::validation
