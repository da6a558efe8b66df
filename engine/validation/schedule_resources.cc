#include "engine/validation/schedule_resources.h"

#include <algorithm>
#include <span>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "engine/base/saturating.h"
#include "engine/validation/schedule_calendar.h"

namespace planyard::validation {
namespace {

using model::ActivityId;
using model::ActivityMode;
using model::Amount;
using model::FamilyId;
using model::Placement;
using model::Time;

// An activity takes an amount of something, or gives it if the amount is negative.
struct Event {
  Time time = 0;
  Amount taken = 0;
  ActivityId activity;
};

// For each of `count` resources, the events that `emit_events(activity, placement, mode, emit)`
// gives.
template <typename EmitEvents>
Lists<Event> CollectEvents(const model::ScheduleProblem& problem, const model::Schedule& schedule,
                           size_t count, EmitEvents emit_events) {
  return Lists<Event>::Grouped(count, [&](auto emit) {
    for (ActivityId id(0); id < problem.activities.size(); ++id) {
      const Placement& placement = schedule.activities[id];
      if (placement.left_out()) continue;
      emit_events(id, placement, problem.activities[id].modes[placement.mode], emit);
    }
  });
}

Lists<Event> DemandEvents(const model::ScheduleProblem& problem, const model::Schedule& schedule) {
  return CollectEvents(
      problem, schedule, problem.resources.size(),
      [](ActivityId id, const Placement& placement, const ActivityMode& mode, auto& emit) {
        if (mode.duration == 0) return;
        for (const model::Demand& demand : mode.demands) {
          emit(demand.resource, Event{placement.start, demand.amount, id});
          emit(demand.resource, Event{placement.end, -demand.amount, id});
        }
      });
}

// By time; at one time, giving comes before taking.
void SortInto(std::span<const Event> events, Budget& budget, Array<Event>& sorted) {
  sorted.assign(events);
  std::sort(sorted.begin(), sorted.end(), [&](const Event& left, const Event& right) {
    budget.Spend();
    return std::tie(left.time, left.taken, left.activity) <
           std::tie(right.time, right.taken, right.activity);
  });
}

model::Setup SetupBetween(const model::Resource& resource, FamilyId from, FamilyId to) {
  if (!from.valid() || !to.valid()) return {};
  const auto listed = std::ranges::partition_point(resource.setups, [&](const model::Setup& setup) {
    return std::tie(setup.from, setup.to) < std::tie(from, to);
  });
  if (listed != resource.setups.end() && listed->from == from && listed->to == to) return *listed;
  if (from == to) return {};
  return {from, to, resource.default_setup_time, resource.default_setup_cost};
}

class ResourceChecker {
 public:
  ResourceChecker(const model::ScheduleProblem& problem, const model::Schedule& schedule,
                  model::ResourceId id, std::span<const Event> events, Budget& budget)
      : problem_(problem),
        schedule_(schedule),
        id_(id),
        resource_(problem.resources[id]),
        events_(events),
        budget_(budget) {}

  // Calls `visit(step, until)` for each stretch of time up to `makespan`, until it returns false.
  template <typename Visit>
  void Sweep(Time makespan, Visit visit) const {
    Amount held = 0;
    Amount held_through_breaks = 0;
    size_t next = 0;
    for (Time now = 0; now < makespan;) {
      budget_.Spend(4);
      for (; next < events_.size() && events_[next].time == now; ++next) {
        const Event& event = events_[next];
        held += event.taken;
        if (!problem_.activities[event.activity].pausable) held_through_breaks += event.taken;
      }
      const auto [capacity, change] = CapacityAt(resource_, now);
      const Time until = std::min(change, next < events_.size() ? events_[next].time : makespan);
      if (!visit(LoadStep{now, capacity == 0 ? held_through_breaks : held, capacity}, until))
        return;
      now = until;
    }
  }

  std::optional<ScheduleFailure> CheckCapacity(Time makespan, ResourceUse& use) const {
    std::optional<ScheduleFailure> failure;
    double used = 0;
    double available = 0;
    Sweep(makespan, [&](const LoadStep& step, Time until) {
      if (step.load > step.capacity) failure = Overload(step.start, step.load, step.capacity);
      use.peak = std::max(use.peak, step.load);
      used += static_cast<double>(step.load) * static_cast<double>(until - step.start);
      available += static_cast<double>(step.capacity) * static_cast<double>(until - step.start);
      return !failure.has_value();
    });
    use.utilization = available > 0 ? used / available : 0;
    return failure;
  }

  // The capacity must hold, so that the activities come one after another.
  std::optional<ScheduleFailure> CheckSetups(model::ScheduleCost& cost) const {
    FamilyId family = resource_.initial_family;
    Time free_from = 0;
    for (const Event& event : events_) {
      if (event.taken < 0) continue;
      budget_.Spend(8);
      const model::Activity& activity = problem_.activities[event.activity];
      const Placement& placement = schedule_.activities[event.activity];
      const FamilyId next_family = activity.modes[placement.mode].family;
      const model::Setup setup = SetupBetween(resource_, family, next_family);
      if (placement.start < free_from + setup.time) {
        return ScheduleFailure{
            {model::ScheduleConstraint::Kind::kSetup, id_},
            event.activity,
            absl::StrCat("'", activity.name, "' starts at ", placement.start,
                         ", but the set-up of '", resource_.name, "' from '",
                         problem_.families[family], "' to '", problem_.families[next_family],
                         "' lasts until ", free_from + setup.time)};
      }
      cost = SaturatingAdd(cost, setup.cost);
      family = next_family;
      free_from = placement.end;
    }
    return std::nullopt;
  }

 private:
  // Blames the last to start of the activities that count at `time`.
  ScheduleFailure Overload(Time time, Amount load, Amount capacity) const {
    ActivityId culprit;
    for (const Event& event : events_) {
      const bool runs = event.time <= time && time < schedule_.activities[event.activity].end;
      const bool paused = capacity == 0 && problem_.activities[event.activity].pausable;
      if (runs && !paused) culprit = event.activity;
    }
    return {{model::ScheduleConstraint::Kind::kCapacity, id_},
            culprit,
            absl::StrCat("'", problem_.activities[culprit].name, "' overloads '", resource_.name,
                         "' at ", time, ": the load is ", load, " and the capacity ", capacity)};
  }

  const model::ScheduleProblem& problem_;
  const model::Schedule& schedule_;
  const model::ResourceId id_;
  const model::Resource& resource_;
  const std::span<const Event> events_;
  Budget& budget_;
};

}  // namespace

std::optional<ScheduleFailure> CheckResources(const model::ScheduleProblem& problem,
                                              const model::Schedule& schedule, Budget& budget,
                                              ScheduleVerdict& verdict) {
  const Lists<Event> events = DemandEvents(problem, schedule);
  Array<Event> sorted;
  for (model::ResourceId id(0); id < problem.resources.size(); ++id) {
    SortInto(events[id], budget, sorted);
    const ResourceChecker checker(problem, schedule, id, sorted, budget);
    ResourceUse& use = verdict.resources.emplace_back();
    if (auto failure = checker.CheckCapacity(verdict.objective.makespan, use)) return failure;
    if (!problem.resources[id].has_setups()) continue;
    if (auto failure = checker.CheckSetups(verdict.objective.setup_cost)) return failure;
  }
  return std::nullopt;
}

std::optional<ScheduleFailure> CheckStocks(const model::ScheduleProblem& problem,
                                           const model::Schedule& schedule, Budget& budget,
                                           ScheduleVerdict& verdict) {
  if (problem.consumables.empty()) return std::nullopt;
  const Lists<Event> events = CollectEvents(
      problem, schedule, problem.consumables.size(),
      [](ActivityId id, const Placement& placement, const ActivityMode& mode, auto& emit) {
        for (const model::StockChange& change : mode.stock_changes) {
          emit(change.consumable, Event{placement.start, change.consumed, id});
          emit(change.consumable, Event{placement.end, -change.produced, id});
        }
      });
  Array<Event> sorted;
  for (model::ConsumableId id(0); id < problem.consumables.size(); ++id) {
    const model::Consumable& consumable = problem.consumables[id];
    SortInto(events[id], budget, sorted);
    StockUse use{.lowest = consumable.initial, .remaining = consumable.initial};
    for (const Event& event : sorted) {
      if (event.taken > use.remaining) {
        return ScheduleFailure{
            {model::ScheduleConstraint::Kind::kStock, id},
            event.activity,
            absl::StrCat("'", problem.activities[event.activity].name, "' needs ", event.taken,
                         " of '", consumable.name, "' at ", event.time, ", but the stock is ",
                         use.remaining)};
      }
      use.remaining -= event.taken;
      use.lowest = std::min(use.lowest, use.remaining);
    }
    verdict.consumables.push_back(use);
  }
  return std::nullopt;
}

Lists<LoadStep> LoadProfiles(const model::ScheduleProblem& problem, const model::Schedule& schedule,
                             Time makespan, Budget& budget) {
  const BudgetScope scope(budget);
  const Lists<Event> events = DemandEvents(problem, schedule);
  Lists<LoadStep> profiles;
  Array<Event> sorted;
  Array<LoadStep> steps;
  for (model::ResourceId id(0); id < problem.resources.size(); ++id) {
    SortInto(events[id], budget, sorted);
    steps.clear();
    ResourceChecker(problem, schedule, id, sorted, budget)
        .Sweep(makespan, [&](const LoadStep& step, Time /*until*/) {
          if (steps.empty() || steps.back().load != step.load ||
              steps.back().capacity != step.capacity) {
            steps.push_back(step);
          }
          return true;
        });
    profiles.push_back(steps);
  }
  return profiles;
}

}  // namespace planyard::validation
