#include "engine/scheduling/lower_bound.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/base/lists.h"
#include "engine/model/schedule_check.h"
#include "engine/scheduling/breaks.h"
#include "engine/scheduling/objective.h"
#include "engine/scheduling/sorting.h"

namespace planyard::scheduling {
namespace {

using model::Amount;
using model::ScheduleCost;
using model::Time;

// Demand times duration that an activity puts on a resource in whichever mode.
struct Load {
  uint32_t activity = 0;
  int64_t work = 0;
};

Time DivideUp(int64_t work, Amount rate) { return (work + rate - 1) / rate; }

Lists<Load> UnavoidableLoads(const model::ScheduleProblem& problem, Budget& budget) {
  Array<uint32_t> modes_using(problem.resources.size());
  Array<int64_t> least_work(problem.resources.size());
  return Lists<Load>::Grouped(problem.resources.size(), [&](auto emit) {
    for (uint32_t index = 0; index < problem.activities.size(); ++index) {
      if (problem.activities[index].optional) continue;
      const auto modes = AllowedModes(problem.activities[index]);
      for (const model::ActivityMode& mode : modes) {
        budget.Spend(10 + 4 * mode.demands.size());
        for (const auto [resource, amount] : mode.demands) {
          const int64_t work = amount * mode.duration;
          least_work[resource] =
              modes_using[resource]++ == 0 ? work : std::min(work, least_work[resource]);
        }
      }
      for (const model::ActivityMode& mode : modes) {
        for (const auto [resource, amount] : mode.demands) {
          if (std::exchange(modes_using[resource], 0) == modes.size() && least_work[resource] > 0)
            emit(resource, Load{index, least_work[resource]});
        }
      }
    }
  });
}

// For each set of the activities with the latest heads, or the longest tails: the least head, plus
// the time that their work takes, plus the least tail.
Time ResourceBound(const model::ScheduleProblem& problem, model::ResourceId resource,
                   std::span<const Load> loads, const TimeBounds& times, Budget& budget) {
  const Amount capacity = GreatestCapacity(problem.resources[resource]);
  if (capacity == 0 || loads.empty()) return 0;
  const Breaks breaks(problem, {&resource, 1}, budget);
  Array<uint32_t> order;
  for (uint32_t index = 0; index < loads.size(); ++index) order.push_back(index);
  Time bound = 0;
  for (const Array<Time>* key : {&times.earliest_start, &times.tail}) {
    StableSorter(budget).Sort(order,
                              [&](uint32_t index) { return -(*key)[loads[index].activity]; });
    Time head = kNever;
    Time tail = kNever;
    int64_t work = 0;
    for (const uint32_t index : order) {
      budget.Spend(10);
      head = std::min(head, times.earliest_start[loads[index].activity]);
      tail = std::min(tail, times.tail[loads[index].activity]);
      work += loads[index].work;
      bound = std::max(bound, breaks.End(head, DivideUp(work, capacity)) + tail);
    }
  }
  return bound;
}

// All resources as one, which is what tells when modes choose between them.
Time PooledBound(const model::ScheduleProblem& problem, Budget& budget) {
  __int128 capacity = 0;
  for (const model::Resource& resource : problem.resources) capacity += GreatestCapacity(resource);
  __int128 work = 0;
  for (const model::Activity& activity : problem.activities) {
    if (activity.optional) continue;
    __int128 least = std::numeric_limits<int64_t>::max();
    for (const model::ActivityMode& mode : AllowedModes(activity)) {
      budget.Spend(5 + mode.demands.size());
      __int128 mode_work = 0;
      for (const model::Demand& demand : mode.demands) mode_work += demand.amount * mode.duration;
      least = std::min(least, mode_work);
    }
    work += least;
  }
  return capacity == 0 ? 0 : std::min<__int128>(kNever, (work + capacity - 1) / capacity);
}

}  // namespace

Amount GreatestCapacity(const model::Resource& resource) {
  Amount capacity = resource.capacity;
  for (const auto& window : resource.calendar) capacity = std::max(capacity, window.capacity);
  return capacity;
}

ScheduleCost QuickLowerBound(const model::ScheduleProblem& problem, const TimeBounds& times,
                             Budget& budget) {
  const model::ObjectiveWeights& weights = problem.objective;
  // Only an infeasible problem has a bound beyond this, and its costs could overflow.
  const Time horizon = model::Horizon(problem);
  Time makespan = PooledBound(problem, budget);
  ScheduleCost bound = 0;
  Array<Time> job_ends(problem.jobs.size(), -1);
  for (size_t index = 0; index < problem.activities.size(); ++index) {
    const model::Activity& activity = problem.activities[index];
    budget.Spend(10 + activity.modes.size());
    const Time end = std::min(horizon, times.earliest_end[index]);
    const auto modes = AllowedModes(activity);
    const ScheduleCost cost =
        weights.tardiness * Tardiness(activity.due, end) +
        weights.mode_cost * std::ranges::min_element(modes, {}, &model::ActivityMode::cost)->cost;
    bound += activity.optional ? std::min(cost, activity.penalty) : cost;
    if (activity.optional) continue;
    makespan = std::max(makespan, end);
    if (activity.job.valid()) job_ends[activity.job] = std::max(job_ends[activity.job], end);
  }
  for (size_t job = 0; job < job_ends.size(); ++job) {
    if (job_ends[job] >= 0)
      bound += weights.tardiness * Tardiness(problem.jobs[job].due, job_ends[job]);
  }
  if (weights.makespan == 0) return bound;
  const Lists<Load> loads = UnavoidableLoads(problem, budget);
  for (model::ResourceId resource(0); resource < loads.size(); ++resource)
    makespan = std::max(makespan, ResourceBound(problem, resource, loads[resource], times, budget));
  return bound + weights.makespan * std::min(horizon, makespan);
}

std::vector<model::ScheduleConstraint> FindShortage(const model::ScheduleProblem& problem,
                                                    Budget& budget) {
  Array<Amount> capacities;
  for (const auto& resource : problem.resources) capacities.push_back(GreatestCapacity(resource));
  Array<Amount> balance;
  for (const model::Consumable& stock : problem.consumables) balance.push_back(stock.initial);
  Array<uint32_t> modes_changing(balance.size());
  Array<Amount> best_change(balance.size());
  std::vector<model::ScheduleConstraint> conflict;
  for (uint32_t index = 0; index < problem.activities.size(); ++index) {
    const model::Activity& activity = problem.activities[index];
    const auto modes = AllowedModes(activity);
    conflict.clear();
    for (const model::ActivityMode& mode : modes) {
      budget.Spend(10 + mode.demands.size() + 4 * mode.stock_changes.size());
      const auto excess = std::ranges::find_if(mode.demands, [&](const model::Demand& demand) {
        return mode.duration > 0 && demand.amount > capacities[demand.resource];
      });
      if (excess != mode.demands.end())
        conflict.push_back({model::ScheduleConstraint::Kind::kCapacity, excess->resource});
      for (const auto [stock, consumed, produced] : mode.stock_changes) {
        const Amount change = produced - consumed;
        best_change[stock] =
            modes_changing[stock]++ == 0 ? change : std::max(change, best_change[stock]);
      }
    }
    if (conflict.size() == modes.size() && !activity.optional) {
      conflict.push_back({model::ScheduleConstraint::Kind::kRequired, index});
      if (modes.size() < activity.modes.size())
        conflict.push_back({model::ScheduleConstraint::Kind::kPin, index});
      std::ranges::sort(conflict);
      conflict.erase(std::unique(conflict.begin(), conflict.end()), conflict.end());
      return conflict;
    }
    for (const model::ActivityMode& mode : modes) {
      for (const auto [stock, consumed, produced] : mode.stock_changes) {
        const uint32_t count = std::exchange(modes_changing[stock], 0);
        const bool avoidable = activity.optional || count < modes.size();
        if (count > 0 && (best_change[stock] > 0 || !avoidable))
          balance[stock] += best_change[stock];
      }
    }
  }
  for (uint32_t stock = 0; stock < balance.size(); ++stock) {
    if (balance[stock] < 0) return {{model::ScheduleConstraint::Kind::kStock, stock}};
  }
  return {};
}

}  // namespace planyard::scheduling
