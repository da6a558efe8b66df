#ifndef PLANYARD_ENGINE_PLANNING_PLAN_RUN_H_
#define PLANYARD_ENGINE_PLANNING_PLAN_RUN_H_

#include <mutex>
#include <string>

#include "engine/classical/planner.h"
#include "engine/planning/phase_log.h"
#include "engine/planning/solve.h"

namespace planyard::planning {

// One call of Solve(): what the runs of all kinds of planner have in common.
class PlanRun {
 public:
  PlanRun(const model::Task& task, const Options& options, Budget& budget, const Observer& observer)
      : task_(task), options_(options), budget_(budget), observer_(observer) {}
  virtual ~PlanRun() = default;

  absl::StatusOr<Result> Execute() &&;

 protected:
  // Fills `result_`, or sets `status_`. May throw LimitReached.
  virtual void Run() = 0;

  classical::Aim aim() const;
  // Leaves time to validate a plan that is found at the last moment.
  Clock::time_point SearchDeadline() const;
  double InitialCost() const;

  // Lower is better.
  virtual std::pair<double, double> Rank(const CheckedPlan& plan) const {
    return {plan.cost, plan.makespan};
  }

  // Has the plan checked, keeps it if it is the best, and returns its cost. A refused plan ends the
  // search the way a cancellation would.
  double Deliver(model::Plan plan, double claimed_cost, const std::string& algorithm);
  void Refute(std::string algorithm, std::string reason);
  void RefuteGoals(std::vector<std::string> unreachable_goals);
  // Ends the run with an error, from any thread.
  [[noreturn]] void Abort(absl::Status status);
  // Has SolveDirectly() plan for a task that stands in for this one. `on_plan` gets each better
  // plan, to turn into one for this task and Deliver() it. An error goes to `status_`.
  Result Delegate(const model::Task& task, Mode mode, Budget& budget,
                  const std::function<void(const CheckedPlan&)>& on_plan);
  // Takes over what such a run has proved, or why it has not.
  void Adopt(const Result& inner);
  void Announce(Phase phase);
  // From any thread of the search: if progress is due, calls `update_totals` and announces them.
  void ReportSearch(const std::function<void()>& update_totals);

  const model::Task& task_;
  const Options& options_;
  Budget& budget_;
  PhaseLog phases_;
  // While the planner's threads run, only the functions above may touch these.
  Result result_;
  absl::Status status_;

 private:
  void LearnMethod();

  const Observer& observer_;
  std::mutex mutex_;
  Clock::time_point next_progress_;
};

// These two have other tasks planned for, and finish the plans.
absl::StatusOr<Result> SolveScheduled(const model::Task& task, const Options& options,
                                      Budget& budget, const Observer& observer);
absl::StatusOr<Result> SolveJoint(const model::Task& task, const Options& options, Budget& budget,
                                  const Observer& observer);
// Chooses one of the three below.
absl::StatusOr<Result> SolveDirectly(const model::Task& task, const Options& options,
                                     Budget& budget, const Observer& observer);
absl::StatusOr<Result> SolveTemporal(const model::Task& task, const Options& options,
                                     Budget& budget, const Observer& observer);
absl::StatusOr<Result> SolveClassical(const model::Task& task, const Options& options,
                                      Budget& budget, const Observer& observer);
absl::StatusOr<Result> SolveHierarchical(const model::Task& task, const Options& options,
                                         Budget& budget, const Observer& observer);

}  // namespace planyard::planning

#endif  // PLANYARD_ENGINE_PLANNING_PLAN_RUN_H_
