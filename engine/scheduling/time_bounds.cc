#include "engine/scheduling/time_bounds.h"

#include <algorithm>
#include <utility>

#include "engine/base/lists.h"
#include "engine/base/postorder.h"
#include "engine/scheduling/breaks.h"

namespace planyard::scheduling {
namespace {

using model::ScheduleConstraint;
using model::Time;
using Kind = ScheduleConstraint::Kind;

// time(to) >= time(from) + lag, between starts, ends and time 0.
struct LagArc {
  uint32_t from = 0;
  uint32_t to = 0;
  Time lag = 0;
  ScheduleConstraint reason;
};

uint32_t NodeOf(uint32_t activity, model::Endpoint point) {
  return 2 * activity + (point == model::Endpoint::kEnd ? 1 : 0);
}

Array<LagArc> ArcsOf(const model::ScheduleProblem& problem, Budget& budget) {
  const uint32_t origin = 2 * problem.activities.size();
  Array<LagArc> arcs;
  for (uint32_t index = 0; index < problem.activities.size(); ++index) {
    const model::Activity& activity = problem.activities[index];
    budget.Spend(20 + activity.modes.size());
    const uint32_t start = 2 * index;
    const uint32_t end = start + 1;
    const auto modes = AllowedModes(activity);
    const ScheduleConstraint length{
        modes.size() < activity.modes.size() ? Kind::kPin : Kind::kDuration, index};
    const auto [shortest, longest] =
        std::ranges::minmax_element(modes, {}, &model::ActivityMode::duration);
    arcs.push_back({start, end, shortest->duration, length});
    if (!activity.pausable) arcs.push_back({end, start, -longest->duration, length});
    arcs.push_back({origin, start, activity.release, {Kind::kRelease, index}});
    if (activity.deadline && !activity.optional)
      arcs.push_back({end, origin, -*activity.deadline, {Kind::kDeadline, index}});
    if (activity.pinned_start) {
      arcs.push_back({origin, start, *activity.pinned_start, {Kind::kPin, index}});
      arcs.push_back({start, origin, -*activity.pinned_start, {Kind::kPin, index}});
    }
  }
  for (uint32_t index = 0; index < problem.precedences.size(); ++index) {
    budget.Spend(10);
    const model::Precedence& link = problem.precedences[index];
    if (problem.activities[link.from].optional || problem.activities[link.to].optional) continue;
    const uint32_t from = NodeOf(link.from, link.from_point);
    const uint32_t to = NodeOf(link.to, link.to_point);
    arcs.push_back({from, to, link.min_lag, {Kind::kPrecedence, index}});
    if (link.max_lag) arcs.push_back({to, from, -*link.max_lag, {Kind::kPrecedence, index}});
  }
  return arcs;
}

// A cycle among the arcs that last raised each node. Any such cycle has a positive length.
Array<const LagArc*> FindCycle(const Array<const LagArc*>& raised_by, Budget& budget) {
  budget.Spend(3 * raised_by.size());
  Array<uint32_t> walk_of(raised_by.size(), ~0U);
  Array<const LagArc*> cycle;
  for (uint32_t walk = 0; walk < raised_by.size() && cycle.empty(); ++walk) {
    uint32_t node = walk;
    for (; walk_of[node] == ~0U && raised_by[node] != nullptr; node = raised_by[node]->from)
      walk_of[node] = walk;
    if (walk_of[node] != walk) continue;
    do {
      cycle.push_back(raised_by[cycle.empty() ? node : cycle.back()->from]);
    } while (cycle.back()->from != node);
  }
  std::reverse(cycle.begin(), cycle.end());
  return cycle;
}

// Raises `times` until all arcs hold, or returns a cycle that forbids it.
Array<const LagArc*> Propagate(const Lists<LagArc>& arcs, Array<Time>& times, Budget& budget) {
  Array<uint32_t> round =
      ReversePostorder(arcs, [](uint32_t, const LagArc& arc) { return arc.lag >= 0; }, budget);
  Array<uint32_t> next_round;
  Array<bool> queued(times.size(), true);
  Array<const LagArc*> raised_by(times.size());
  size_t raises = 0;
  for (; !round.empty(); round.swap(next_round), next_round.clear()) {
    for (const uint32_t node : round) {
      queued[node] = false;
      for (const LagArc& arc : arcs[node]) {
        budget.Spend(4);
        if (times[node] + arc.lag <= times[arc.to]) continue;
        times[arc.to] = times[node] + arc.lag;
        raised_by[arc.to] = &arc;
        if (!std::exchange(queued[arc.to], true)) next_round.push_back(arc.to);
        // No path without a cycle is as long as kNever.
        if (++raises % (2 * times.size()) != 0 && times[arc.to] < kNever) continue;
        if (Array<const LagArc*> cycle = FindCycle(raised_by, budget); !cycle.empty()) return cycle;
      }
    }
  }
  return {};
}

// Durations go without saying, and so does a release at 0.
std::vector<ScheduleConstraint> ReasonsFor(const Array<const LagArc*>& cycle) {
  std::vector<ScheduleConstraint> reasons;
  for (const LagArc* arc : cycle) {
    const Kind kind = arc->reason.kind;
    if (kind == Kind::kDuration || (kind == Kind::kRelease && arc->lag == 0)) continue;
    if (reasons.empty() || reasons.back() != arc->reason) reasons.push_back(arc->reason);
  }
  // Begin where time does, or else with the first precedence of the input.
  auto first = std::ranges::find(reasons, Kind::kRelease, &ScheduleConstraint::kind);
  if (first == reasons.end()) first = std::ranges::min_element(reasons);
  std::ranges::rotate(reasons, first);
  return reasons;
}

}  // namespace

TimeBounds FindTimeBounds(const model::ScheduleProblem& problem, Budget& budget) {
  const uint32_t origin = 2 * problem.activities.size();
  const Array<LagArc> arcs = ArcsOf(problem, budget);
  TimeBounds bounds;
  Array<Time> times(origin + 1, -kNever);
  {
    const auto forward = Lists<LagArc>::Grouped(origin + 1, [&](auto emit) {
      for (const LagArc& arc : arcs) emit(arc.from, arc);
    });
    times[origin] = 0;
    const Array<const LagArc*> cycle = Propagate(forward, times, budget);
    if (!cycle.empty()) return {.cycle = ReasonsFor(cycle)};
  }
  const auto backward = Lists<LagArc>::Grouped(origin + 1, [&](auto emit) {
    for (const LagArc& arc : arcs) {
      if (arc.from != origin && arc.to != origin) emit(arc.to, LagArc{arc.to, arc.from, arc.lag});
    }
  });
  Array<Time> tails(origin + 1, 0);
  Propagate(backward, tails, budget);
  for (uint32_t start = 0; start < origin; start += 2) {
    bounds.earliest_start.push_back(times[start]);
    bounds.earliest_end.push_back(times[start + 1]);
    bounds.tail.push_back(tails[start + 1]);
  }
  return bounds;
}

}  // namespace planyard::scheduling
