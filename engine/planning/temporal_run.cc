#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/planning/plan_run.h"
#include "engine/temporal/planner.h"

namespace planyard::planning {
namespace {

class TemporalRun : public PlanRun {
 public:
  using PlanRun::PlanRun;

 private:
  absl::StatusOr<temporal::SnapTask> Ground() {
    Announce(Phase::kGround);
    Budget budget(&budget_);
    const PhaseLog::Span span(phases_, Phase::kGround, budget);
    return temporal::GroundSnaps(task_, budget);
  }

  // A forgotten table makes a task unsolvable in a way that is hard to see.
  void WarnOfEmptyFunctions() {
    const model::Domain& domain = *task_.domain;
    BitSet has_value(domain.functions.size());
    for (const model::FunctionValue& value : task_.values) has_value.Set(value.function);
    const auto note = [&](const model::Effect& effect) {
      if (effect.kind == model::Effect::Kind::kChange &&
          effect.change == model::Effect::Change::kAssign)
        has_value.Set(effect.target.function);
    };
    for (const model::ActionSchema& action : domain.actions) model::ForEachEffect(action, note);
    for (const model::TimedEffect& timed : task_.timed_effects) note(timed.effect);
    for (size_t function = 0; function < domain.functions.size() && result_.warnings.size() < 10;
         ++function) {
      std::string warning = absl::StrCat("the function '", domain.functions[function].name,
                                         "' has no value, so no step that needs it is applicable");
      if (!has_value[function] && !Contains(result_.warnings, warning))
        result_.warnings.push_back(std::move(warning));
    }
  }

  void Run() override {
    if (!options_.algorithm.empty()) {
      status_ = absl::UnimplementedError(
          absl::StrCat("the algorithm '", options_.algorithm.substr(0, 100),
                       "' cannot take numbers, time or constraints; leave it unset"));
      return;
    }
    WarnOfEmptyFunctions();
    const absl::StatusOr<temporal::SnapTask> ground = Ground();
    status_ = ground.status();
    if (!ground.ok()) return;
    if (!ground->unreachable_goals.empty()) return RefuteGoals(ground->unreachable_goals);
    if (std::ranges::any_of(ground->programs[ground->objective],
                            [](const auto& operation) { return std::isnan(operation.constant); })) {
      status_ = absl::InvalidArgumentError(
          "the metric needs a number that has no value, or divides by zero");
      return;
    }
    result_.totals.facts = ground->ground.fact_count;
    result_.totals.actions = ground->ground.action_count();
    Announce(Phase::kSearch);
    try {
      Budget budget(&budget_, SearchDeadline());
      const PhaseLog::Span span(phases_, Phase::kSearch, budget);
      temporal::FindPlans(*ground, board_, aim(), options_.seed, budget,
                          [&] { ReportSearch([&] { CopyCounts(); }); });
    } catch (const LimitReached& reached) {
      result_.limit = reached.limit();
    }
    CopyCounts();
    Judge();
  }

  void Judge() {
    if (board_.settled() && result_.plan) {
      result_.optimal = std::abs(result_.plan->cost - board_.upper_bound()) <=
                        1e-6 * (1 + std::abs(result_.plan->cost));
      if (result_.optimal) result_.totals.lower_bound = result_.plan->cost;
    } else if (board_.settled()) {
      Refute(
          board_.prover(),
          board_.prover() == "relaxation"
              ? "the goal cannot be met within the task's rules, even if nothing were ever used up"
              : "every state that can be reached was searched or proved a dead "
                "end, and none meets the goal");
    } else if (!result_.limit) {
      result_.reason = absl::StrCat(
          "the search has no ", result_.plan ? "better " : "",
          "plan to offer, but that is no proof, since it does not try every way to time the steps");
    }
  }

  void CopyCounts() {
    result_.totals.evaluated_states = board_.evaluated;
    result_.totals.expanded_states = board_.expanded;
    if (std::isfinite(board_.lower_bound())) result_.totals.lower_bound = board_.lower_bound();
  }

  temporal::Board board_{[this](model::Plan plan, double /*cost*/, std::string_view algorithm) {
    Deliver(std::move(plan), std::numeric_limits<double>::lowest(), std::string(algorithm));
  }};
};

}  // namespace

absl::StatusOr<Result> SolveTemporal(const model::Task& task, const Options& options,
                                     Budget& budget, const Observer& observer) {
  return TemporalRun(task, options, budget, observer).Execute();
}

}  // namespace planyard::planning
