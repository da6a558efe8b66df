
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/classical/algorithms.h"
#include "engine/classical/planner.h"
#include "engine/classical/satisficing/lifted_search.h"
#include "engine/classical/state/simulator.h"
#include "engine/grounding/grounder.h"
#include "engine/model/features.h"
#include "engine/multiactor/plan_apart.h"
#include "engine/planning/plan_run.h"

namespace planyard::planning {
namespace {

using classical::Scoreboard;
using grounding::GroundTask;

// Enough for about a million actions.
constexpr uint64_t kQuickGroundingWork = 200'000'000;
constexpr uint64_t kUngroundedSearchWork = 100'000'000;

class ClassicalRun : public PlanRun {
 public:
  using PlanRun::PlanRun;

 private:
  absl::StatusOr<grounding::Grounding> Ground(uint64_t work) {
    Announce(Phase::kGround);
    Budget budget(&budget_, Clock::time_point::max(), work);
    const PhaseLog::Span span(phases_, Phase::kGround, budget);
    budget.Check();
    return grounding::Ground(task_, budget);
  }

  // A task may be far too large to ground and still be easy. So a long grounding is broken off once
  // for a short search without it. Returns nullopt if that search has done the job.
  std::optional<absl::StatusOr<grounding::Grounding>> GroundUnlessNeedless() {
    if (options_.algorithm.empty()) {
      bool out_of_memory = false;
      try {
        return Ground(kQuickGroundingWork);
      } catch (const LimitReached& reached) {
        out_of_memory = reached.limit() == Limit::kMemory;
        budget_.Check();
      }
      SearchWithoutGrounding();
      if (result_.plan && options_.mode == Mode::kFirst) return std::nullopt;
      if (out_of_memory) throw LimitReached(Limit::kMemory);
    }
    return Ground(std::numeric_limits<uint64_t>::max());
  }

  void SearchWithoutGrounding() {
    std::optional<model::Plan> plan;
    try {
      Budget budget(&budget_, SearchDeadline(), kUngroundedSearchWork);
      const PhaseLog::Span span(phases_, Phase::kSearch, budget);
      plan = classical::SearchWithoutGrounding(task_, budget);
    } catch (const LimitReached&) {
      budget_.Check();
    }
    if (plan) Deliver(*std::move(plan), std::numeric_limits<double>::lowest(), "lifted");
  }

  void Run() override {
    status_ = classical::CheckAlgorithm(options_.algorithm, aim());
    if (!status_.ok()) return;
    const auto attempt = GroundUnlessNeedless();
    if (!attempt) return;
    const absl::StatusOr<grounding::Grounding>& grounded = *attempt;
    if (!grounded.ok()) {
      status_ = grounded.status();
    } else if (!grounded->unreachable_goals.empty()) {
      RefuteGoals(grounded->unreachable_goals);
    } else if (!grounded->conflicting_goals.empty()) {
      Refute("mutex-groups",
             absl::StrCat("the goals ", absl::StrJoin(grounded->conflicting_goals, " and "),
                          " can never hold together"));
    } else {
      cost_tolerance_ = grounded->cost_tolerance;
      Search(grounded->task);
    }
  }

  void Search(const GroundTask& ground) {
    Features features = classical::FeaturesOf(ground);
    if (task_.domain->derivations.empty()) features &= ~kDerivedPredicates;
    status_ = CheckFeatures(classical::Algorithms(), options_.algorithm, features);
    if (!status_.ok()) return;
    result_.totals.facts = ground.fact_count;
    result_.totals.actions = ground.action_count();
    Announce(Phase::kSearch);
    // The first plan is shortened before anyone sees it; later ones go out as they come.
    const bool streams = options_.mode != Mode::kFirst;
    Scoreboard board(ground, [&](const Scoreboard::Entry& entry) {
      if (streams) DeliverEntry(ground, entry);
    });
    try {
      RunPlanner(ground, board);
    } catch (const LimitReached& reached) {
      result_.limit = reached.limit();
    }
    CopyCounts(ground, board);
    result_.totals.first_estimate = board.first_estimate();
    if (!board.has_plan()) {
      if (board.settled()) {
        Refute(board.prover(),
               "every state that can be reached was searched or proved a dead end, and none meets "
               "the goal");
      } else if (!result_.limit) {
        result_.algorithm = options_.algorithm;
        result_.reason = absl::StrCat("the algorithm '", options_.algorithm,
                                      "' is incomplete, and has given up; leave it unset");
      }
      return;
    }
    if (!streams) {
      Announce(Phase::kValidate);
      DeliverEntry(ground, board.best());
    }
    if (board.settled()) ClaimOptimality();
  }

  void RunPlanner(const GroundTask& ground, Scoreboard& board) {
    Budget budget(&budget_, SearchDeadline());
    const BudgetScope scope(budget);
    const PhaseLog::Span span(phases_, Phase::kSearch, budget);
    if (model::HasActors(task_) && options_.algorithm.empty() && options_.mode != Mode::kOptimal) {
      if (const auto plan = multiactor::PlanApart(task_, ground, options_.seed, budget))
        board.Offer(*plan, "actors-apart");
      if (board.has_plan() && options_.mode == Mode::kFirst) return;
    }
    const classical::State initial = classical::Simulator(ground, budget).MakeState(ground.initial);
    const classical::StateSpace space(ground, initial, budget);
    classical::FindPlans({{space, initial, ground.goal}, board, budget, options_.seed}, aim(),
                         options_.algorithm,
                         [&] { ReportSearch([&] { CopyCounts(ground, board); }); });
  }

  void DeliverEntry(const GroundTask& ground, const Scoreboard::Entry& entry) {
    model::Plan plan;
    for (const grounding::ActionId action : entry.plan) plan.steps.push_back(ground.StepOf(action));
    Deliver(std::move(plan), RealCost(ground, entry.cost), entry.algorithm);
  }

  // The proof is about the planner's integer costs, so it holds only if rounding lost nothing.
  void ClaimOptimality() {
    if (!result_.plan) return;
    if (!cost_tolerance_) result_.totals.lower_bound = result_.plan->cost;
    result_.optimal =
        result_.plan->cost - *result_.totals.lower_bound <= cost_tolerance_.value_or(0);
    if (!result_.optimal && options_.mode == Mode::kOptimal) {
      status_ = absl::InvalidArgumentError(
          "the action costs together span more than twelve digits, too many to prove a plan "
          "optimal; round them");
    }
  }

  double RealCost(const GroundTask& ground, grounding::Cost cost) const {
    return InitialCost() + cost * ground.cost_unit;
  }

  void CopyCounts(const GroundTask& ground, const Scoreboard& board) {
    result_.totals.evaluated_states = board.evaluated();
    result_.totals.expanded_states = board.expanded();
    const grounding::Cost bound = board.lower_bound();
    const bool known = bound < grounding::kInfiniteCost && (bound > 0 || board.settled());
    result_.totals.lower_bound = known ? std::optional(RealCost(ground, bound)) : std::nullopt;
  }

  std::optional<double> cost_tolerance_;
};

}  // namespace

absl::StatusOr<Result> SolveClassical(const model::Task& task, const Options& options,
                                      Budget& budget, const Observer& observer) {
  return ClassicalRun(task, options, budget, observer).Execute();
}

}  // namespace planyard::planning
