#include "engine/htn/portfolio/planner.h"

#include <string>
#include <utility>
#include <vector>

#include "engine/htn/ground/ground_team.h"
#include "engine/htn/insertion.h"
#include "engine/htn/lifted/lifted_search.h"

namespace planyard::htn {
namespace {

using classical::Aim;
using Guide = ProgressionOptions::Guide;
using Members = std::vector<PortfolioMember>;

constexpr std::string_view kDepthFirst = "depth-first";
constexpr std::string_view kProgression = "progression";
constexpr std::string_view kBreadthFirst = "breadth-first";
constexpr std::string_view kAStar = "astar";

constexpr uint64_t kWorkWithoutInsertion = 50'000'000;

absl::Status CheckOptions(const model::Task& task, const PlannerOptions& options) {
  absl::Status status = CheckChoice(Algorithms(), options.algorithm,
                                    options.aim == Aim::kProvedOptimum, "a task network");
  status.Update(CheckFeatures(Algorithms(), options.algorithm,
                              (task.task_insertion ? kInsertedSteps : 0) |
                                  (task.domain->derivations.empty() ? 0 : kDerivedPredicates)));
  return status;
}

// Chooses the searches for one task, and their shares.
class Planner {
 public:
  Planner(SearchContext context, const std::function<void()>& on_turn)
      : context_(std::move(context)),
        board_(context_.board),
        on_turn_(on_turn),
        can_stay_lifted_(context_.task.domain->derivations.empty()) {}

  // Most hierarchies guide so well that the first member is done before the others are set up.
  void FindFirst(std::string_view algorithm) {
    Members members;
    if (can_stay_lifted_ && (algorithm.empty() || algorithm == kDepthFirst)) {
      members.push_back(Lifted(WalkStyle::kNearest, 1, 0));
      // The others would insert steps at random.
      if (!context_.translate) {
        members.push_back(Lifted(WalkStyle::kAsWritten, 1, 1'000'000));
        members.push_back(Lifted(WalkStyle::kRestarting, 1, 1'000'000));
      }
    }
    if (algorithm == kBreadthFirst) {
      members.push_back(Ground({{{kBreadthFirst, Guide::kNone}}}, 1, 0));
    } else if (algorithm == kAStar) {
      members.push_back(Ground({{{kAStar, Guide::kLeastCost, 1, true}}}, 1, 0));
    } else if (algorithm != kDepthFirst) {
      members.push_back(
          Ground({{{kProgression, Guide::kAdditive, 10}}, {{kProgression, Guide::kRelaxedPlan, 3}}},
                 2, 5'000'000));
    }
    Run(members, [&] { return board_.has_plan(); });
  }

  void Improve(bool must_prove) {
    Members members = {Ground({{{kAStar, Guide::kLeastCost, 1, true}, must_prove ? 6.0 : 1.0},
                               {{kProgression, Guide::kAdditive, 3, true}},
                               {{kProgression, Guide::kRelaxedPlan, 2, true}}},
                              must_prove ? 10 : 2, 0)};
    if (can_stay_lifted_) members.push_back(Lifted(WalkStyle::kRestartingNearest, 1, 0));
    members.back().auxiliary = must_prove && can_stay_lifted_;
    Run(members, [&] { return must_prove && attempts_.has_inexact_costs; });
  }

  // Why a search that was not cut short has not met its aim.
  absl::Status Excuse() const {
    if (!attempts_.status.ok()) return attempts_.status;
    if (board_.has_plan()) {
      return absl::InvalidArgumentError(
          "the action costs together span too many digits to prove a plan optimal; round them");
    }
    return absl::UnimplementedError(
        "depth-first search keeps unordered subtasks in the order written, and there is no such "
        "plan; leave the algorithm unset");
  }

 private:
  SearchContext ContextFor(Budget& budget, uint64_t seed) const {
    return {context_.task, board_, budget, seed, context_.translate, context_.has_every_plan};
  }

  PortfolioMember Lifted(WalkStyle style, double share, uint64_t delay) {
    return {[this, style](Budget& budget, uint64_t seed) {
              return MakeLiftedSearch(ContextFor(budget, seed), style);
            },
            share, delay};
  }

  PortfolioMember Ground(const std::vector<GroundMember>& team, double share, uint64_t delay) {
    return {[this, team](Budget& budget, uint64_t seed) {
              return MakeGroundTeam(ContextFor(budget, seed), attempts_, team);
            },
            share, delay};
  }

  void Run(const Members& members, const std::function<bool()>& enough) {
    RunPortfolio(
        members, context_.budget, context_.seed, [&] { return board_.settled() || enough(); },
        on_turn_);
  }

  const SearchContext context_;
  Board& board_;
  const std::function<void()>& on_turn_;
  const bool can_stay_lifted_;
  GroundingAttempts attempts_;
};

absl::Status Search(const SearchContext& context, const PlannerOptions& options,
                    const std::function<void()>& on_turn) {
  const Board& board = context.board;
  Planner planner(context, on_turn);
  if (!board.has_plan() && !board.settled()) planner.FindFirst(options.algorithm);
  if (board.has_plan() && !board.settled() && options.aim != Aim::kAnyPlan)
    planner.Improve(options.aim == Aim::kProvedOptimum);
  return board.settled() || (board.has_plan() && options.aim != Aim::kProvedOptimum)
             ? absl::OkStatus()
             : planner.Excuse();
}

// A plan that needs no inserted step is better than one that has some without need.
void TryWithoutInsertion(const SearchContext& context, std::string_view algorithm,
                         const std::function<void()>& on_turn) {
  try {
    Budget budget(&context.budget, Clock::time_point::max(), kWorkWithoutInsertion);
    Planner({context.task, context.board, budget, context.seed, {}, /*has_every_plan=*/false},
            on_turn)
        .FindFirst(algorithm);
  } catch (const LimitReached&) {
    context.budget.Check();
  }
}

}  // namespace

std::span<const AlgorithmInfo> Algorithms() {
  using enum Completeness;
  static const auto* const kTable = new std::vector<AlgorithmInfo>{
      {std::string(kDepthFirst), "Refines tasks in the order written, without grounding",
       kMayGiveUp, false, kDerivedPredicates},
      {std::string(kProgression), "Best-first search on the ground hierarchy", kFindsAnswers},
      {std::string(kBreadthFirst), "The same without a heuristic", kFindsAnswers},
      {std::string(kAngelic), "Proves abstract plans by their descriptions", kFindsAnswers, false,
       kInsertedSteps | kDerivedPredicates},
      {std::string(kAStar), "A* on the ground hierarchy", kFindsAnswers, true}};
  return *kTable;
}

absl::Status FindPlans(const SearchContext& context, const PlannerOptions& options,
                       const std::function<void()>& on_turn) {
  const BudgetScope scope(context.budget);
  if (absl::Status status = CheckOptions(context.task, options); !status.ok()) return status;
  if (options.algorithm == kAngelic) {
    if (absl::Status status = PlanAngelically(context, options.angelic, on_turn); !status.ok())
      return status;
  }
  if (!context.task.task_insertion) return Search(context, options, on_turn);
  TryWithoutInsertion(context, options.algorithm, on_turn);
  const model::Task open = AllowInsertion(context.task, context.budget);
  const auto translate = [&](model::Plan& plan) { DropInsertionTasks(context.task, plan); };
  return Search({open, context.board, context.budget, context.seed, translate}, options, on_turn);
}

}  // namespace planyard::htn
