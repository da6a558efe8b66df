#include "engine/execution/repair/plan_repair.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/base/deadlines.h"
#include "engine/execution/repair/difference.h"
#include "engine/execution/repair/elimination.h"
#include "engine/execution/repair/past_task.h"
#include "engine/execution/repair/sequence_repair.h"
#include "engine/execution/repair/team_repair.h"
#include "engine/execution/repair/timed_repair.h"
#include "engine/execution/repair/tree_repair.h"
#include "engine/model/features.h"
#include "engine/model/quantities.h"
#include "engine/planning/joint_plan.h"
#include "engine/planning/phase_log.h"
#include "engine/planning/plan_check.h"
#include "engine/planning/plan_timing.h"
#include "engine/planning/stock_task.h"
#include "engine/validation/partial_order.h"

namespace planyard::execution {
namespace {

using model::Plan;
using planning::Mode;
using planning::Outcome;

// For a second opinion when there is a plan already, besides a multiple of the work so far.
constexpr uint64_t kSecondOpinionWork = 30'000'000;
constexpr uint64_t kSchedulingWork = 50'000'000;

struct Candidate {
  Plan plan;
  validation::Verdict verdict;
  std::string algorithm;
  // As Match() gives them for the outlook's plan.
  Array<uint32_t> origins;
  // The steps that it adds to the old plan, or drops though they were needed.
  size_t changes = 0;
};

class PlanRepair {
 public:
  PlanRepair(const Situation& situation, const RepairOptions& options, Budget& budget)
      : situation_(situation),
        options_(options),
        budget_(budget),
        outlook_(LookAhead(situation, budget)) {}

  absl::StatusOr<Repaired> Run() && {
    try {
      if (situation_.has_plan) Mend();
      if (status_.ok() && IsFreshPlanWanted()) PlanAfresh();
    } catch (const LimitReached& reached) {
      if (!best_) throw;
      repaired_.result.limit = reached.limit();
    }
    if (!status_.ok()) return status_;
    if (best_) Deliver();
    repaired_.result.phases = phases_.uses();
    return std::move(repaired_);
  }

 private:
  // In steps: what is changed against what it costs.
  double Score(const Candidate& candidate) const {
    const double stability = std::clamp(options_.stability, 1e-6, 1 - 1e-6);
    return (1 - stability) * candidate.verdict.cost / step_cost_ +
           stability * static_cast<double>(candidate.changes);
  }

  void Offer(Plan plan, validation::Verdict verdict, std::string algorithm) {
    Candidate candidate{std::move(plan), std::move(verdict), std::move(algorithm)};
    const Array<uint32_t>& origins = candidate.origins =
        Match(outlook_.plan.steps, candidate.plan.steps);
    const size_t added = std::ranges::count(origins, kNewStep);
    candidate.changes = added + needed_ - std::min(needed_, origins.size() - added);
    if (!best_) {
      double total = 0;
      for (const double cost : candidate.verdict.step_costs) total += cost;
      if (total <= 0) total = std::abs(candidate.verdict.makespan);
      if (total > 0 && !origins.empty()) step_cost_ = total / static_cast<double>(origins.size());
    }
    // Which soft goals are worth pursuing is for the metric alone to say.
    const bool has_other_goals = best_ && options_.stability < 1 &&
                                 candidate.verdict.violations != best_->verdict.violations;
    if (!best_ || (has_other_goals ? candidate.verdict.cost < best_->verdict.cost
                                   : Score(candidate) < Score(*best_)))
      best_ = std::move(candidate);
  }

  // Drops what a valid plan does not need.
  void Prune(ValidPlan& valid, Budget& budget) const {
    const Array<bool> is_needless = FindNeedless(outlook_, valid.plan, valid.verdict->cost, budget);
    if (!Contains(is_needless, true)) return;
    Plan pruned = Without(valid.plan, is_needless);
    validation::Verdict verdict = Assess(outlook_, pruned, budget);
    if (verdict.valid()) valid = {std::move(pruned), std::move(verdict)};
  }

  void Mend() {
    Budget budget(&budget_, DeadlineAfter(0.5, budget_));
    const planning::PhaseLog::Span span(phases_, planning::Phase::kSearch, budget);
    const validation::Verdict verdict = Assess(outlook_, outlook_.plan, budget_);
    repaired_.still_works = verdict.valid();
    std::optional<ValidPlan> found;
    if (verdict.valid()) {
      found = {outlook_.plan, verdict};
    } else {
      repaired_.failure = Retell(*verdict.failure, outlook_, situation_);
    }
    try {
      if (!found) found = FindRepair(*verdict.failure, budget);
      if (found && !found->verdict) found->verdict = Assess(outlook_, found->plan, budget);
      if (found && found->verdict->valid() && !found->is_pruned) Prune(*found, budget);
    } catch (const LimitReached& reached) {
      repaired_.result.limit = reached.limit();
    }
    if (!found || !found->verdict || !found->verdict->valid()) return;
    const bool is_unchanged = verdict.valid() && found->plan.steps.size() == needed_;
    if (verdict.valid()) needed_ = found->plan.steps.size();
    Offer(std::move(found->plan), *std::move(found->verdict),
          is_unchanged ? "unchanged" : "repair");
  }

  std::optional<ValidPlan> FindRepair(const validation::Failure& failure, Budget& budget) {
    const model::Task& task = outlook_.task;
    if (!task.network && !model::HasMakespan(task))
      return RepairSequence(task, outlook_.plan.steps, failure, options_, budget);
    std::optional<Plan> plan = FindRepairOfItsKind(budget);
    return plan ? std::optional(ValidPlan{*std::move(plan)}) : std::nullopt;
  }

  std::optional<Plan> FindRepairOfItsKind(Budget& budget) {
    const model::Task& task = outlook_.task;
    if (task.network) return RepairTree(outlook_, options_, budget);
    if (model::IsTemporal(task)) return RepairTimed(outlook_, options_, budget);
    if (model::IsConcurrent(task)) return RepairTeams(outlook_, options_, budget);

    const model::Task plain = planning::WithoutScheduling(task, planning::HasStocks(*task.domain));
    std::optional<ValidPlan> sequence =
        RepairSequence(plain, outlook_.plan.steps, std::nullopt, options_, budget);
    if (!sequence) return std::nullopt;
    if (!task.domain->scheduled) return planning::Compact(task, std::move(sequence->plan), budget);
    Budget search(&budget, Clock::time_point::max(), kSchedulingWork);
    absl::StatusOr<planning::TimedPlan> timed =
        planning::TimePlan(task, std::move(sequence->plan), options_.seed, budget, search);
    status_.Update(timed.status());
    if (!timed.ok() || !timed->misfit.empty()) return std::nullopt;
    return AfterRunningSteps(std::move(timed->plan));
  }

  // Steps that were scheduled from time 0 must leave the running ones their resources.
  Plan AfterRunningSteps(Plan plan) const {
    double origin = situation_.time;
    for (const LiveStep& step : situation_.steps) {
      if (step.has_begun()) origin = std::max(origin, step.time.start + step.time.duration);
    }
    for (model::StepTime& time : plan.times) time.start += origin;
    return plan;
  }

  bool WeighsSoftGoals() const {
    return !outlook_.task.preferences.empty() && (options_.reconsider || !repaired_.still_works);
  }

  bool IsFreshPlanWanted() const {
    if (!best_ || options_.mode == Mode::kAnytime || options_.stability < 0.5 || WeighsSoftGoals())
      return true;
    return options_.stability < 1 && 2 * best_->changes > best_->plan.steps.size() - outlook_.fixed;
  }

  void PlanAfresh() {
    const bool is_brief =
        best_ && options_.mode == Mode::kFirst && (options_.stability >= 0.5 || WeighsSoftGoals());
    Budget budget(&budget_, Clock::time_point::max(),
                  is_brief ? kSecondOpinionWork + 10 * budget_.work() : kUnlimitedWork);
    const planning::Options options{
        .mode = is_brief && WeighsSoftGoals() ? Mode::kAnytime : options_.mode,
        .seed = options_.seed};
    const model::Task& task = outlook_.task;
    absl::StatusOr<planning::Result> result =
        !task.network
            ? planning::Solve(task, options, budget)
            : DecomposeAfter(std::span(outlook_.plan.steps).first(outlook_.fixed), outlook_.past,
                             planning::WithoutScheduling(task, /*heeds_resources=*/false), options,
                             budget);
    status_ = result.status();
    if (!result.ok()) return;
    for (const planning::PhaseUse& use : result->phases) phases_.Add(use);
    if (best_ && (is_brief || !result->plan)) result->limit.reset();
    std::optional<planning::CheckedPlan> found = std::exchange(result->plan, std::nullopt);
    repaired_.result = *std::move(result);
    repaired_.result.optimal = false;
    repaired_.result.totals.lower_bound.reset();
    if (found) OfferFresh(*std::move(found));
  }

  void OfferFresh(planning::CheckedPlan found) {
    Budget budget = Budget::WithoutWorkLimit(&budget_);
    const model::Task& task = outlook_.task;
    Plan plan = std::move(found.plan);
    if (task.domain->scheduled && !task.network) plan = AfterRunningSteps(std::move(plan));
    if (model::IsTemporal(task) && outlook_.earliest > 0) {
      // They all start at 0, in any order.
      if (plan.steps.size() >= outlook_.fixed) SortFixedSteps(plan);
      if (std::optional<Plan> later = Retime(outlook_, plan, budget)) plan = *std::move(later);
    }
    validation::Verdict verdict = Assess(outlook_, plan, budget);
    if (verdict.valid())
      return Offer(std::move(plan), std::move(verdict), std::move(found.algorithm));
    if (!task.domain->scheduled && verdict.failure->kind != validation::Failure::Kind::kTiming)
      status_ = planning::FailedCheck(found.algorithm, verdict.failure->message);
    repaired_.result = {
        .reason = verdict.failure->kind == validation::Failure::Kind::kTiming
                      ? "the only plan that was found would have to put off a step that is running"
                      : "a plan was found, but " + verdict.failure->message};
  }

  void SortFixedSteps(Plan& plan) const {
    for (size_t step = 0; step < outlook_.fixed; ++step) {
      const size_t at =
          std::ranges::find(plan.steps, outlook_.plan.steps[step]) - plan.steps.begin();
      std::swap(plan.steps[step], plan.steps[at]);
      std::swap(plan.times[step], plan.times[at]);
    }
  }

  void Deliver() {
    // A checked plan is worth a moment past the deadline.
    Budget budget;
    const model::Task& task = outlook_.task;
    Candidate& best = *best_;
    const Array<uint32_t>& origins = best.origins;
    const size_t hidden = task.network ? 0 : outlook_.fixed;
    Array<bool> is_kept(outlook_.ids.size());
    for (size_t step = 0; step < origins.size(); ++step) {
      if (origins[step] != kNewStep) is_kept[origins[step]] = true;
      if (step >= hidden)
        repaired_.origins.push_back(origins[step] == kNewStep ? kNewStep
                                                              : outlook_.ids[origins[step]]);
    }
    for (size_t step = 0; step < is_kept.size(); ++step) {
      if (!is_kept[step]) repaired_.dropped.push_back(outlook_.ids[step]);
    }
    planning::CheckedPlan checked{std::move(best.plan),
                                  best.verdict.cost,
                                  std::move(best.verdict.step_costs),
                                  std::nullopt,
                                  best.algorithm,
                                  best.verdict.makespan,
                                  std::move(best.verdict.violations)};
    if (model::IsJoint(task) && !checked.plan.steps.empty())
      checked.actor_plans = planning::SplitByActor(task, checked.plan, budget);
    if (options_.partial_order && !task.network && !model::IsJoint(task) &&
        !model::IsTemporal(task))
      checked.partial_order = validation::FindPartialOrder(task, checked.plan, budget);
    for (size_t step = 0; step < outlook_.past.size(); ++step)
      checked.cost -= std::exchange(checked.step_costs[step], 0);
    if (model::IsTemporal(task)) ToCallersClock(checked);
    planning::Result& result = repaired_.result;
    result.outcome = Outcome::kSolved;
    result.algorithm = checked.algorithm;
    result.reason.clear();
    result.plan = std::move(checked);
    if (options_.mode == Mode::kFirst) result.limit.reset();
  }

  void ToCallersClock(planning::CheckedPlan& checked) const {
    const auto drop_fixed = [&](auto& list) {
      list.erase(list.begin(), list.begin() + outlook_.fixed);
    };
    drop_fixed(checked.plan.steps);
    drop_fixed(checked.plan.times);
    drop_fixed(checked.step_costs);
    const auto shift = [&](double& time) {
      time = model::ToTime(model::ToTicks(time + outlook_.origin));
    };
    for (model::StepTime& time : checked.plan.times) shift(time.start);
    shift(checked.makespan);
  }

  const Situation& situation_;
  const RepairOptions& options_;
  Budget& budget_;
  const Outlook outlook_;
  // The number of old steps, without those that turned out to be needless.
  size_t needed_ = outlook_.plan.steps.size();
  // What a step costs on average.
  double step_cost_ = 1;
  std::optional<Candidate> best_;
  planning::PhaseLog phases_;
  Repaired repaired_;
  absl::Status status_;
};

}  // namespace

Array<bool> FindNeedless(const Outlook& outlook, const Plan& plan, double cost, Budget& budget) {
  const model::Task& task = outlook.task;
  // A hierarchy asks for its steps, whatever they achieve.
  if (task.network) return Array<bool>(plan.steps.size());
  if (model::IsConcurrent(task)) return FindNeedlessTeams(outlook, plan, cost, budget);
  std::optional<model::Task> plain;
  if (model::IsTemporal(task)) {
    plain = Compress(task);
  } else if (model::IsJoint(task)) {
    plain = planning::WithoutScheduling(task, /*heeds_resources=*/false);
  }
  const Trace trace(plain ? *plain : task, plan.steps, budget);
  return FindNeedless(
      trace, outlook.fixed,
      [&](const Array<bool>& is_dropped) {
        if (trace.is_exact() && !model::IsTemporal(task) && !task.domain->scheduled) return true;
        const validation::Verdict verdict = Assess(outlook, Without(plan, is_dropped), budget);
        return verdict.valid() && verdict.cost <= cost;
      },
      budget);
}

absl::StatusOr<Repaired> RepairPlan(const Situation& situation, const RepairOptions& options,
                                    Budget& budget) {
  return PlanRepair(situation, options, budget).Run();
}

}  // namespace planyard::execution
