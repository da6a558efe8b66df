#include <limits>
#include <utility>

#include "engine/base/deadlines.h"
#include "engine/model/features.h"
#include "engine/multiactor/paced_task.h"
#include "engine/multiactor/serial_task.h"
#include "engine/planning/joint_plan.h"
#include "engine/planning/plan_run.h"

namespace planyard::planning {
namespace {

using multiactor::Teams;

// After so much, any step may join a team.
constexpr uint64_t kSociableWork = 1'500'000'000;

constexpr size_t kShortPlan = 30;
constexpr uint64_t kMomentsWork = 4'000'000;

class JointRun : public PlanRun {
 public:
  using PlanRun::PlanRun;

 private:
  // Then it is the joint steps that a caller wants few of.
  bool CountsSteps() const { return task_.metric == model::Metric::kPlanLength; }

  std::pair<double, double> Rank(const CheckedPlan& plan) const override {
    return CountsSteps() && options_.mode != Mode::kOptimal ? std::pair(plan.makespan, plan.cost)
                                                            : PlanRun::Rank(plan);
  }

  void Run() override {
    const bool improves = options_.mode == Mode::kAnytime && CountsSteps();
    const Result inner = Search(improves ? Mode::kFirst : options_.mode);
    Adopt(inner);
    if (!status_.ok() || !result_.plan || !CountsSteps() || !options_.algorithm.empty()) return;
    if (!improves) {
      // A first plan is worth a moment more only if it is short.
      if (result_.plan->makespan > 1 && result_.plan->plan.steps.size() <= kShortPlan)
        ShareWork(kMomentsWork, 1);
      return Adopt(inner);
    }
    ShareWork(budget_.limits().work / 2, 0.6);
    if (status_.ok()) Adopt(Search(Mode::kAnytime));
  }

  Result Search(Mode mode) {
    if (!model::IsConcurrent(task_)) return SearchInTurns(mode);
    if (mode != Mode::kOptimal) {
      Result inner = SearchInTeams(mode, Teams::kSociable, kSociableWork);
      if (!status_.ok() || (inner.plan && mode == Mode::kFirst))
        return {.algorithm = inner.algorithm, .totals = result_.totals};
      budget_.Check();
    }
    return SearchInTeams(mode, Teams::kAll, std::numeric_limits<uint64_t>::max());
  }

  // Looks for plans that spread the steps over more actors.
  void ShareWork(uint64_t work, double share_of_time) {
    const model::Task paced = multiactor::Pace(
        model::IsConcurrent(task_) ? multiactor::Serialize(task_, Teams::kNone, budget_).task
                                   : task_,
        multiactor::FindActorParameters(task_));
    Budget budget(&budget_, DeadlineAfter(share_of_time, budget_), work);
    Delegate(paced, Mode::kAnytime, budget,
             [&](const CheckedPlan& found) { DeliverCompacted({found.plan.steps}, found); });
  }

  // Without concurrency conditions, the steps of a joint step work one after another too. But a
  // constraint could then be broken in between, so that search proves nothing.
  Result SearchInTurns(Mode mode) {
    Budget budget(&budget_);
    Result inner = Delegate(task_, mode, budget,
                            [&](const CheckedPlan& found) { DeliverCompacted(found.plan, found); });
    bool has_path_constraints = false;
    model::ForEachConstraint(task_, [&](const model::Constraint& constraint) {
      has_path_constraints |= constraint.kind != model::Constraint::Kind::kAtEnd;
    });
    if (has_path_constraints && inner.unreachable_goals.empty()) {
      inner.totals.lower_bound.reset();
      if (inner.outcome == Outcome::kUnsolvable || inner.optimal) {
        inner.reason =
            "the search takes one step at a time, so it misses plans that keep a constraint only "
            "by simultaneous steps";
        inner.outcome = Outcome::kLimitReached;
        inner.optimal = false;
      }
    }
    return inner;
  }

  Result SearchInTeams(Mode mode, Teams teams, uint64_t work) {
    const multiactor::SerialTask serial = multiactor::Serialize(task_, teams, budget_);
    Budget budget(&budget_, Clock::time_point::max(), work);
    Result inner = Delegate(serial.task, mode, budget, [&](const CheckedPlan& found) {
      DeliverCompacted(serial.Restore(found.plan), found);
    });
    result_.totals = inner.totals;
    result_.totals.lower_bound.reset();
    return inner;
  }

  void DeliverCompacted(model::Plan plan, const CheckedPlan& found) {
    Budget budget = Budget::WithoutWorkLimit(&budget_);
    Deliver(Compact(task_, std::move(plan), budget), std::numeric_limits<double>::lowest(),
            found.algorithm);
  }
};

}  // namespace

absl::StatusOr<Result> SolveJoint(const model::Task& task, const Options& options, Budget& budget,
                                  const Observer& observer) {
  return JointRun(task, options, budget, observer).Execute();
}

}  // namespace planyard::planning
