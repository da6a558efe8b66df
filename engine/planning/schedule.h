#ifndef PLANYARD_ENGINE_PLANNING_SCHEDULE_H_
#define PLANYARD_ENGINE_PLANNING_SCHEDULE_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/budget.h"
#include "engine/model/schedule.h"
#include "engine/planning/solve.h"
#include "engine/validation/validate_schedule.h"

namespace planyard::planning {

std::span<const AlgorithmInfo> ScheduleAlgorithms();

struct ScheduleOptions {
  // kFirst stops at the first schedule. kAnytime improves it until it is proved optimal or the
  // budget ends. kOptimal does the same, but only a proved optimum is kSolved.
  Mode mode = Mode::kAnytime;
  // Empty: the portfolio. "critical-path" ignores resources and consumables, and its schedule is
  // checked against the problem without them. "minimum-slack" is the greedy rule.
  std::string algorithm;
  uint64_t seed = 0;
};

// A schedule that the validator has accepted, with the validator's own figures.
struct CheckedSchedule {
  model::Schedule schedule;
  validation::ObjectiveValue objective;
  // By ResourceId and ConsumableId. Empty if the algorithm ignores them.
  Vector<validation::ResourceUse> resources;
  Vector<validation::StockUse> consumables;
  std::string algorithm;
};

// How far an activity can move while the modes, the order on each resource and the makespan stay.
struct StartWindow {
  model::Time slack() const { return latest - earliest; }

  model::Time earliest = 0;
  model::Time latest = 0;
};

struct ScheduleProgress {
  // kGround is the preparation before the search.
  Phase phase = Phase::kGround;
  // Of the best schedule so far.
  std::optional<model::ScheduleCost> objective;
  model::ScheduleCost lower_bound = 0;
};

struct ScheduleResult {
  Outcome outcome = Outcome::kLimitReached;
  // With kSolved. In mode kOptimal also with kLimitReached, as the best schedule so far.
  std::optional<CheckedSchedule> schedule;
  // No schedule has a smaller objective. Equal to the objective if `optimal`.
  model::ScheduleCost lower_bound = 0;
  bool optimal = false;
  // What ended the run early, whether or not it has a schedule.
  std::optional<Limit> limit;

  // For `schedule`, by ActivityId; meaningless for activities left out. Empty if the budget ran
  // out.
  Vector<StartWindow> windows;
  // A chain of activities without slack that leads to the makespan, in order of time.
  Vector<model::ActivityId> critical_path;

  // With kUnsolvable: the kind of proof as a sentence, and constraints that cannot all hold (a
  // cycle of precedences in its order). model::Describe() puts each in the caller's names.
  std::string reason;
  std::vector<model::ScheduleConstraint> conflict;

  std::string algorithm;
  std::vector<PhaseUse> phases;
};

// Calls come one at a time, from any thread of the request. Either function may be empty.
struct ScheduleObserver {
  // At each new phase, and at most ten times a second within one.
  std::function<void(const ScheduleProgress&)> on_progress;
  // For schedules that are better than all before them. Some may be skipped when they come fast.
  std::function<void(const CheckedSchedule&)> on_schedule;
};

// Chooses solvers for `problem`, which must pass model::FindFault(), runs them, and has the
// validator check what they find. Re-entrant. Running out of budget is a ScheduleResult; the search
// stops early enough to validate and analyse before the deadline.
// Errors: InvalidArgument for an unknown algorithm; Unimplemented for a problem that the chosen
// algorithm cannot take; Internal, for which IsFailedCheck() holds, if a schedule fails validation.
absl::StatusOr<ScheduleResult> Schedule(const model::ScheduleProblem& problem,
                                        const ScheduleOptions& options, Budget& budget,
                                        const ScheduleObserver& observer = {});

}  // namespace planyard::planning

#endif  // PLANYARD_ENGINE_PLANNING_SCHEDULE_H_
