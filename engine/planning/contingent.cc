#include "engine/planning/contingent.h"

#include <algorithm>
#include <memory>
#include <string_view>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/deadlines.h"
#include "engine/belief/and_or/and_or_solver.h"
#include "engine/belief/policy/policy_solver.h"
#include "engine/belief/sampling/sampling_solver.h"
#include "engine/planning/phase_log.h"
#include "engine/planning/plan_check.h"
#include "engine/planning/support.h"
#include "engine/validation/graph/validate_graph.h"

namespace planyard::planning {
namespace {

using belief::Ending;
using belief::UncertainTask;

constexpr char kPolicy[] = "policy";
constexpr char kSampling[] = "sampling";
constexpr char kAndOr[] = "and-or";

constexpr size_t kFewNodes = 30;

// One call of PlanContingently().
class ContingentRun {
 public:
  ContingentRun(const model::Task& task, const ContingentOptions& options, Budget& budget)
      : task_(task), options_(options), budget_(budget) {}

  absl::StatusOr<ContingentResult> Execute() && {
    try {
      if (absl::Status status = GroundAndSearch(); !status.ok()) return status;
    } catch (const LimitReached& reached) {
      if (!result_.limit) result_.limit = reached.limit();
    }
    result_.phases = phases_.uses();
    return std::move(result_);
  }

 private:
  absl::StatusOr<UncertainTask> Ground() {
    Budget budget(&budget_);
    const PhaseLog::Span span(phases_, Phase::kGround, budget);
    return belief::GroundUncertain(task_, budget);
  }

  absl::Status GroundAndSearch() {
    const absl::StatusOr<UncertainTask> ground = Ground();
    if (!ground.ok()) return ground.status();
    if (!ground->unreachable_goals.empty()) {
      // With no world at all, nothing is reachable either.
      if (!task_.doubts.empty() &&
          validation::ValidateGraph(task_, {{{}}, {{model::GraphNode::Kind::kReplan}}}, budget_)
              .failure)
        return NoWorld();
      result_.unreachable_goals = ground->unreachable_goals;
      result_.algorithm = "reachability";
      return Refute(absl::StrCat("in no world does any run make the goal ",
                                 result_.unreachable_goals[0], " true"));
    }
    result_.totals.facts = ground->ground.fact_count;
    result_.totals.actions = ground->ground.action_count();
    // Checking a partial plan can take a good share of the time to find it.
    Budget budget(&budget_, DeadlineAfter(0.875, budget_));
    std::optional<belief::BeliefSpace> space;
    std::unique_ptr<belief::Solver> solver;
    absl::StatusOr<Ending> ending = Ending::kTooLarge;
    try {
      const BudgetScope scope(budget);
      const PhaseLog::Span span(phases_, Phase::kSearch, budget);
      ending = Search(*ground, space, solver, budget);
    } catch (const LimitReached& reached) {
      result_.limit = reached.limit();
    }
    if (!ending.ok() || solver == nullptr) return ending.status();
    result_.totals.evaluated_states = solver->evaluated;
    result_.totals.expanded_states = solver->expanded;
    if (*ending == Ending::kUnsolvable)
      return Refute(absl::StrCat("whatever ", IsAcyclic() ? "plan without loops" : "plan",
                                 " is followed, some world or outcome keeps it from the goal"));
    if (*ending == Ending::kGaveUp && !result_.reason.empty()) return absl::OkStatus();
    if (*ending == Ending::kGaveUp) {
      result_.reason = options_.algorithm.empty() || options_.algorithm == kAndOr
                           ? "there is no plan without loops, and a plan with loops would have to "
                             "act in two ways on the same knowledge"
                           : absl::StrCat("the algorithm '", options_.algorithm,
                                          "' cannot decide this task; leave it unset");
      return absl::OkStatus();
    }
    return result_.limit == Limit::kMemory ? absl::OkStatus() : Deliver(*solver, *ground);
  }

  bool IsAcyclic() const { return options_.acyclic || options_.minimize_cost; }

  Features FeaturesOf(const UncertainTask& task) const {
    const bool sees_all = task.observability == model::Observability::kFull;
    return (options_.minimize_cost ? kCheapestBranches : 0) | (sees_all ? kFullObservability : 0) |
           (sees_all && task_.doubts.empty() ? 0 : kHiddenFacts) |
           (task.is_deterministic ? 0 : kSeveralOutcomes);
  }

  // The specialist for the task, or else the complete search.
  std::string ChooseFirst(const UncertainTask& task) const {
    return std::ranges::find_if(ContingentAlgorithms(),
                                [&](const AlgorithmInfo& algorithm) {
                                  return (algorithm.lacks & FeaturesOf(task)) == 0;
                                })
        ->name;
  }

  absl::StatusOr<Ending> Search(const UncertainTask& task,
                                std::optional<belief::BeliefSpace>& space,
                                std::unique_ptr<belief::Solver>& solver, Budget& budget) {
    // A search builds nodes that end up unused, so it may overshoot before it is cut off.
    const size_t most_nodes =
        options_.most_nodes > 1 << 30 ? options_.most_nodes : 100 + 4 * options_.most_nodes;
    result_.algorithm = options_.algorithm.empty() ? ChooseFirst(task) : options_.algorithm;
    if (absl::Status status =
            CheckFeatures(ContingentAlgorithms(), result_.algorithm, FeaturesOf(task));
        !status.ok())
      return status;
    if (result_.algorithm != kPolicy && IsTooWide(task)) return Ending::kGaveUp;
    if (result_.algorithm != kPolicy && space.emplace(task, budget).initial() == Bdds::kFalse)
      return NoWorld();
    if (result_.algorithm != kAndOr) {
      solver = space ? belief::MakeSamplingSolver(task, *space, options_.seed, budget)
                     : belief::MakePolicySolver(task, options_.seed, budget);
      Ending ending = solver->Solve(most_nodes);
      if (ending != Ending::kUnsolvable && IsAcyclic() &&
          belief::HasCycle(solver->Sketch(), budget))
        ending = Ending::kGaveUp;
      if (ending != Ending::kGaveUp || !options_.algorithm.empty()) return ending;
    }
    if (IsTooWide(task)) return Ending::kGaveUp;
    solver.reset();
    result_.algorithm = kAndOr;
    if (!space) space.emplace(task, budget);
    using Aim = belief::AndOrAim;
    solver = belief::MakeAndOrSolver(task, *space,
                                     options_.minimize_cost ? Aim::kCheapest
                                     : IsAcyclic()          ? Aim::kAcyclic
                                                            : Aim::kAnyPlan,
                                     options_.seed, budget);
    return solver->Solve(most_nodes);
  }

  bool IsTooWide(const UncertainTask& task) {
    if (task.ground.atom_count <= Bdds::kMostVariables / 2) return false;
    result_.reason =
        absl::StrCat("the task has ", task.ground.atom_count,
                     " facts that can change or are uncertain, and beliefs span at most ",
                     Bdds::kMostVariables / 2);
    return true;
  }

  static absl::Status NoWorld() {
    return absl::InvalidArgumentError("no initial state satisfies the problem's 'oneof' and 'or'");
  }

  absl::Status Refute(std::string reason) {
    result_.outcome = Outcome::kUnsolvable;
    result_.reason = std::move(reason);
    return absl::OkStatus();
  }

  // If the whole plan cannot be proved in time, its beginning may still be.
  absl::Status Deliver(const belief::Solver& solver, const UncertainTask& task) {
    Budget unlimited = Budget::WithoutWorkLimit(&budget_);
    try {
      Budget budget(&unlimited, DeadlineAfter(0.8, budget_));
      return Deliver(solver, task, options_.most_nodes, budget);
    } catch (const LimitReached& reached) {
      if (!result_.limit) result_.limit = reached.limit();
    }
    Budget budget(&unlimited);
    return Deliver(solver, task, std::min(options_.most_nodes, kFewNodes), budget);
  }

  absl::Status Deliver(const belief::Solver& solver, const UncertainTask& task, size_t most_nodes,
                       Budget& budget) {
    const BudgetScope scope(budget);
    const PhaseLog::Span span(phases_, Phase::kValidate, budget);
    const belief::Draft draft = solver.Sketch();
    if (draft.entries.empty()) return absl::OkStatus();
    model::PlanGraph graph = belief::Finish(draft, task, most_nodes, budget);
    const validation::GraphVerdict verdict = validation::ValidateGraph(task_, graph, budget);
    if (verdict.failure) return FailedCheck(result_.algorithm, verdict.failure->message);
    const bool fits = !IsAcyclic() || verdict.guarantee != model::Guarantee::kStrongCyclic;
    if (!verdict.partial && fits) {
      result_.outcome = Outcome::kSolved;
      result_.guarantee = verdict.guarantee;
      result_.optimal = options_.minimize_cost && task.has_exact_costs;
      result_.limit.reset();
    }
    result_.reached_node_limit = verdict.partial && !result_.limit;
    const bool is_empty = graph.nodes.size() == 1 && verdict.partial;
    if (fits && !is_empty) result_.plan = std::move(graph);
    return absl::OkStatus();
  }

  const model::Task& task_;
  const ContingentOptions& options_;
  Budget& budget_;
  PhaseLog phases_;
  ContingentResult result_;
};

}  // namespace

std::span<const AlgorithmInfo> ContingentAlgorithms() {
  using enum Completeness;
  static const auto* const kTable = new std::vector<AlgorithmInfo>{
      {kPolicy, "Weak plans, joined into a policy", kDecides, false,
       kHiddenFacts | kCheapestBranches},
      {kSampling, "Classical plans for sampled worlds", kMayGiveUp, false,
       kSeveralOutcomes | kFullObservability | kCheapestBranches},
      {kAndOr, "AND-OR search over beliefs; it gives up only on some plans with loops", kMayGiveUp,
       true}};
  return *kTable;
}

absl::StatusOr<ContingentResult> PlanContingently(const model::Task& task,
                                                  const ContingentOptions& options,
                                                  Budget& budget) {
  if (absl::Status status = CheckSupport(task, /*as_graph=*/true); !status.ok()) return status;
  if (absl::Status status = CheckChoice(ContingentAlgorithms(), options.algorithm,
                                        /*must_prove=*/false, "an uncertain task");
      !status.ok())
    return status;
  Budget run_budget(&budget);
  const BudgetScope scope(run_budget);
  return ContingentRun(task, options, run_budget).Execute();
}

}  // namespace planyard::planning
