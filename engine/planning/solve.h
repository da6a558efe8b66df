#ifndef PLANYARD_ENGINE_PLANNING_SOLVE_H_
#define PLANYARD_ENGINE_PLANNING_SOLVE_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/algorithm_table.h"
#include "engine/base/budget.h"
#include "engine/model/plan.h"

namespace planyard::planning {

enum class Mode { kFirst, kAnytime, kOptimal };
enum class Outcome { kSolved, kUnsolvable, kLimitReached };

// An abstract step of a plan, by its index.
struct Refinement {
  model::Plan plan;
  uint32_t step = 0;
};

struct Options {
  Mode mode = Mode::kFirst;
  // Empty: chosen from the task's features.
  std::string algorithm;
  uint64_t seed = 0;
  bool partial_order = false;
  // For a task with a network: steps that descriptions vouch for stay unrefined.
  bool abstract_plan = false;
  // For a task with a network: the result is this plan with this step refined.
  std::optional<Refinement> refine;
  // If not empty, the plan also comes as an HDDL method of this name.
  std::string learn_method;
};

// A plan that the validator has accepted, with the validator's own costs.
struct CheckedPlan {
  model::Plan plan;
  double cost = 0;
  std::vector<double> step_costs;
  // If Options asked for it.
  std::optional<model::PartialOrder> partial_order;
  std::string algorithm;
  // As in validation::Verdict.
  double makespan = 0;
  std::vector<uint32_t> violations;
  // For a joint plan.
  Vector<model::ActorPlan> actor_plans;
};

enum class Phase { kGround, kSearch, kValidate };

struct PhaseUse {
  Phase phase = Phase::kGround;
  Clock::duration time{};
  uint64_t work = 0;
};

struct Progress {
  Phase phase = Phase::kGround;
  uint64_t facts = 0;
  uint64_t actions = 0;
  uint64_t evaluated_states = 0;
  uint64_t expanded_states = 0;
  // No plan is cheaper.
  std::optional<double> lower_bound;
  // For a search with one heuristic: its value at the start.
  std::optional<double> first_estimate;
};

struct Result {
  Outcome outcome = Outcome::kLimitReached;
  // With kSolved. In mode kOptimal also with kLimitReached, as the best plan so far.
  std::optional<CheckedPlan> plan;
  bool optimal = false;
  // What ended the run early. Also set when it ended a solved run in mode kAnytime.
  std::optional<Limit> limit;
  // With kUnsolvable: the kind of proof as a sentence, and any goals that cannot be reached.
  // With kLimitReached and no `limit`: why the method cannot tell.
  std::string reason;
  std::vector<std::string> unreachable_goals;
  std::string algorithm;
  Progress totals;
  std::vector<PhaseUse> phases;
  std::string learned_method;
  std::vector<std::string> warnings;
};

// Calls come one at a time, from any thread of the request. Either function may be empty.
struct Observer {
  // At each new phase, and at most ten times a second within one.
  std::function<void(const Progress&)> on_progress;
  // For each plan that is better than all before it.
  std::function<void(const CheckedPlan&)> on_plan;
};

// Chooses a planner for `task`, runs it, and has the validator check what it finds. Re-entrant.
// Running out of budget is a Result; the search stops early enough to validate before the deadline.
// Errors: InvalidArgument for options that do not fit the task, a negative or overflowing cost or a
// false description; Unimplemented for a task that the chosen algorithm cannot take; Internal if a
// plan fails validation.
absl::StatusOr<Result> Solve(const model::Task& task, const Options& options, Budget& budget,
                             const Observer& observer = {});

// The steps and refined tasks of a plan.
size_t NodeCount(const model::Plan& plan);

// Whether an error from Solve() is the validator's refusal of a plan.
bool IsFailedCheck(const absl::Status& status);

}  // namespace planyard::planning

#endif  // PLANYARD_ENGINE_PLANNING_SOLVE_H_
