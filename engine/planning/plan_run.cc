#include "engine/planning/plan_run.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/htn/method_learner.h"
#include "engine/planning/plan_check.h"

namespace planyard::planning {

absl::StatusOr<Result> PlanRun::Execute() && {
  try {
    Run();
  } catch (const LimitReached& reached) {
    result_.limit = reached.limit();
  }
  if (!status_.ok()) return status_;
  if (result_.plan) {
    result_.algorithm = result_.plan->algorithm;
    if (result_.optimal || options_.mode != Mode::kOptimal) result_.outcome = Outcome::kSolved;
    if (result_.optimal || options_.mode == Mode::kFirst) result_.limit.reset();
    if (!options_.learn_method.empty()) LearnMethod();
  }
  result_.phases = phases_.uses();
  return std::move(result_);
}

void PlanRun::LearnMethod() {
  absl::StatusOr<std::string> method = absl::FailedPreconditionError("the budget ran out");
  try {
    Budget budget = Budget::WithoutWorkLimit(&budget_);
    method = htn::LearnMethod(task_, result_.plan->plan, options_.learn_method, budget);
  } catch (const LimitReached& reached) {
    if (!result_.limit) result_.limit = reached.limit();
  }
  if (method.ok()) {
    result_.learned_method = *std::move(method);
  } else {
    result_.warnings.push_back(absl::StrCat("no method was learned: ", method.status().message()));
  }
}

classical::Aim PlanRun::aim() const {
  if (options_.mode == Mode::kFirst) return classical::Aim::kAnyPlan;
  return options_.mode == Mode::kAnytime ? classical::Aim::kEverCheaperPlans
                                         : classical::Aim::kProvedOptimum;
}

Clock::time_point PlanRun::SearchDeadline() const {
  const Clock::time_point deadline = budget_.limits().deadline;
  const Clock::duration left = std::max(deadline - Clock::now(), Clock::duration::zero());
  return deadline - std::min<Clock::duration>(left / 50, std::chrono::milliseconds(250));
}

double PlanRun::InitialCost() const {
  return task_.metric == model::Metric::kTotalCost ? task_.initial_cost : 0;
}

double PlanRun::Deliver(model::Plan plan, double claimed_cost, const std::string& algorithm) {
  Budget budget = Budget::WithoutWorkLimit(&budget_);
  const PhaseLog::Span span(phases_, Phase::kValidate, budget);
  absl::StatusOr<CheckedPlan> checked =
      CheckPlan(task_, std::move(plan), claimed_cost, algorithm, options_.partial_order, budget);
  if (!checked.ok()) Abort(checked.status());
  const std::lock_guard lock(mutex_);
  if (result_.plan && Rank(*result_.plan) <= Rank(*checked)) return checked->cost;
  result_.plan = *std::move(checked);
  if (observer_.on_plan) observer_.on_plan(*result_.plan);
  return result_.plan->cost;
}

void PlanRun::Refute(std::string algorithm, std::string reason) {
  result_.outcome = Outcome::kUnsolvable;
  result_.algorithm = std::move(algorithm);
  result_.reason = std::move(reason);
  result_.limit.reset();
}

void PlanRun::RefuteGoals(std::vector<std::string> unreachable_goals) {
  Refute("reachability",
         absl::StrCat("no sequence of actions makes the goal ", unreachable_goals[0], " true",
                      unreachable_goals.size() > 1 ? ", and it is not the only such goal" : ""));
  result_.unreachable_goals = std::move(unreachable_goals);
}

void PlanRun::Abort(absl::Status status) {
  const std::lock_guard lock(mutex_);
  status_ = std::move(status);
  budget_.Cancel();
  throw LimitReached(Limit::kCancelled);
}

Result PlanRun::Delegate(const model::Task& task, Mode mode, Budget& budget,
                         const std::function<void(const CheckedPlan&)>& on_plan) {
  Options options = options_;
  options.mode = mode;
  options.partial_order = false;
  options.learn_method.clear();
  absl::StatusOr<Result> inner =
      SolveDirectly(task, options, budget, {observer_.on_progress, on_plan});
  status_.Update(inner.status());
  if (!inner.ok()) return {};
  for (const PhaseUse& use : inner->phases) phases_.Add(use);
  return *std::move(inner);
}

void PlanRun::Adopt(const Result& inner) {
  result_.totals = inner.totals;
  result_.limit = inner.limit;
  result_.algorithm = inner.algorithm;
  result_.reason = inner.reason;
  result_.warnings = inner.warnings;
  result_.unreachable_goals = inner.unreachable_goals;
  if (inner.outcome == Outcome::kUnsolvable) result_.outcome = inner.outcome;
  result_.optimal = inner.optimal && inner.plan && result_.plan &&
                    NearlyEqual(result_.plan->cost, inner.plan->cost);
  // The budget ended while its plan was being finished.
  if (inner.plan && !result_.plan && !inner.limit) budget_.Check();
}

void PlanRun::Announce(Phase phase) {
  result_.totals.phase = phase;
  next_progress_ = Clock::now() + kProgressInterval;
  if (observer_.on_progress) observer_.on_progress(result_.totals);
}

void PlanRun::ReportSearch(const std::function<void()>& update_totals) {
  const std::lock_guard lock(mutex_);
  if (!observer_.on_progress || Clock::now() < next_progress_) return;
  update_totals();
  Announce(Phase::kSearch);
}

}  // namespace planyard::planning
