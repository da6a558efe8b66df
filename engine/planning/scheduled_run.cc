#include <limits>
#include <utility>

#include "engine/base/deadlines.h"
#include "engine/planning/plan_run.h"
#include "engine/planning/plan_timing.h"
#include "engine/planning/stock_task.h"

namespace planyard::planning {
namespace {

constexpr uint64_t kUnlimited = std::numeric_limits<uint64_t>::max();
// For each plan as it is found.
constexpr uint64_t kQuickWork = 50'000'000;

class ScheduledRun : public PlanRun {
 public:
  using PlanRun::PlanRun;

 private:
  // Most plans fit their resources anyway, and the classical planner is the stronger one.
  void Run() override {
    const bool heeds_at_once = !task_.network && HasStocks(*task_.domain);
    Result inner = FindPlans(heeds_at_once);
    if (!misfit_.empty() && !heeds_at_once && !task_.network && status_.ok())
      inner = FindPlans(/*heeds_resources=*/true);
    if (!misfit_.empty())
      inner = {.reason = "a plan was found, but it has no schedule: " + misfit_,
               .algorithm = inner.algorithm,
               .totals = inner.totals};
    Adopt(inner);
    if (status_.ok() && result_.plan && options_.mode != Mode::kFirst) {
      const CheckedPlan best = *result_.plan;
      ScheduleAndDeliver(best, kUnlimited);
    }
  }

  Result FindPlans(bool heeds_resources) {
    misfit_.clear();
    const model::Task plain = WithoutScheduling(task_, heeds_resources);
    Budget budget(&budget_, DeadlineAfter(options_.mode == Mode::kFirst ? 1 : 0.7, budget_));
    return Delegate(plain, options_.mode, budget, [&](const CheckedPlan& found) {
      if (!ScheduleAndDeliver(found, kQuickWork + 20'000 * found.plan.steps.size()))
        budget.Cancel();
    });
  }

  // Returns false if the plan has no schedule.
  bool ScheduleAndDeliver(const CheckedPlan& found, uint64_t work) {
    Budget budget = Budget::WithoutWorkLimit(&budget_);
    const BudgetScope scope(budget);
    Budget search(work == kUnlimited ? &budget_ : &budget, SearchDeadline(), work);
    absl::StatusOr<TimedPlan> timed = [&] {
      const PhaseLog::Span span(phases_, Phase::kSearch, search);
      return TimePlan(task_, found.plan, options_.seed, budget, search);
    }();
    if (!timed.ok()) Abort(timed.status());
    if (!timed->misfit.empty()) {
      misfit_ = timed->misfit;
      return false;
    }
    Deliver(std::move(timed->plan), std::numeric_limits<double>::lowest(), found.algorithm);
    return true;
  }

  // Why the last plan has no schedule, or empty.
  std::string misfit_;
};

}  // namespace

absl::StatusOr<Result> SolveScheduled(const model::Task& task, const Options& options,
                                      Budget& budget, const Observer& observer) {
  return ScheduledRun(task, options, budget, observer).Execute();
}

}  // namespace planyard::planning
