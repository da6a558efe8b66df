#include <algorithm>
#include <atomic>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/htn/portfolio/planner.h"
#include "engine/planning/plan_run.h"
#include "engine/validation/validate.h"

namespace planyard::planning {
namespace {

// What writing out one node of a plan may take.
constexpr auto kTimePerNode = std::chrono::nanoseconds(1500);

class HierarchicalRun : public PlanRun {
 public:
  using PlanRun::PlanRun;

 private:
  void Run() override {
    htn::PlannerOptions options{
        aim(), options_.algorithm, {.stays_abstract = options_.abstract_plan}};
    if (options_.abstract_plan || options_.refine) status_ = ChooseAngelic(options);
    if (!status_.ok()) return;
    Announce(Phase::kSearch);
    try {
      const absl::Status status = Search(options);
      status_.Update(status);
    } catch (const LimitReached& reached) {
      result_.limit = reached.limit();
    }
    CopyCounts();
    if (!board_.settled()) return;
    if (result_.plan) {
      result_.optimal = true;
      result_.totals.lower_bound = result_.plan->cost;
    } else {
      Refute(board_.prover(), Reason());
    }
  }

  absl::Status ChooseAngelic(htn::PlannerOptions& options) {
    if (options_.mode != Mode::kFirst ||
        (!options.algorithm.empty() && options.algorithm != htn::kAngelic))
      return absl::InvalidArgumentError(
          "abstract plans are made and refined by angelic search, in mode first");
    options.algorithm = htn::kAngelic;
    if (!options_.refine) return absl::OkStatus();
    const auto& [plan, step] = *options_.refine;
    if (step >= plan.steps.size() || !plan.steps[step].promise)
      return absl::InvalidArgumentError(absl::StrCat(
          "the plan to refine has no abstract step at index ", step, ", counted from 0"));
    Budget budget(&budget_);
    const PhaseLog::Span span(phases_, Phase::kValidate, budget);
    const validation::Verdict verdict = validation::ValidatePlan(task_, plan, budget);
    if (!verdict.valid())
      return absl::InvalidArgumentError("the plan to refine is invalid: " +
                                        verdict.failure->message);
    options.angelic.refinement = {&plan, step, verdict.step_costs[step]};
    return absl::OkStatus();
  }

  absl::Status Search(const htn::PlannerOptions& options) {
    const Clock::time_point deadline = SearchDeadline();
    Budget budget(&budget_, deadline);
    const PhaseLog::Span span(phases_, Phase::kSearch, budget);
    return htn::FindPlans({task_, board_, budget, options_.seed}, options, [&] {
      if (Clock::now() + plan_nodes_.load() * kTimePerNode > deadline)
        throw LimitReached(Limit::kTime);
      ReportSearch([&] { CopyCounts(); });
    });
  }

  double Take(model::Plan plan, double cost, std::string_view algorithm) {
    plan_nodes_ = static_cast<int64_t>(NodeCount(plan));
    return Deliver(std::move(plan), InitialCost() + cost, std::string(algorithm)) - InitialCost();
  }

  void CopyCounts() {
    Progress& totals = result_.totals;
    totals = {totals.phase, board_.facts, board_.actions, board_.evaluated, board_.expanded};
    if (const double bound = board_.lower_bound(); bound > 0 && bound < htn::kInfinity)
      totals.lower_bound = InitialCost() + bound;
  }

  std::string Reason() const {
    if (board_.prover() == "reachability")
      return "no decomposition of the initial network has steps that can all be taken and meet the "
             "goal, even if nothing were ever deleted";
    const bool trusts =
        board_.prover() == htn::kAngelic &&
        std::ranges::any_of(task_.domain->descriptions, &model::Description::optimistic);
    return absl::StrCat(
        "every decomposition of the initial network was searched or proved a dead end",
        trusts ? ", given the domain's optimistic descriptions" : "");
  }

  htn::Board board_{[this](model::Plan plan, double cost, std::string_view algorithm) {
    return Take(std::move(plan), cost, algorithm);
  }};
  std::atomic<int64_t> plan_nodes_ = 0;
};

}  // namespace

absl::StatusOr<Result> SolveHierarchical(const model::Task& task, const Options& options,
                                         Budget& budget, const Observer& observer) {
  return HierarchicalRun(task, options, budget, observer).Execute();
}

}  // namespace planyard::planning
