#include "engine/classical/planner.h"

#include <utility>
#include <vector>

#include "engine/classical/algorithms.h"
#include "engine/classical/improvement/block_search.h"
#include "engine/classical/improvement/neighbourhood_search.h"
#include "engine/classical/improvement/restarting_search.h"
#include "engine/classical/optimal/optimal_search.h"
#include "engine/classical/pruning/mutex_pruning.h"
#include "engine/classical/sat/satplan.h"
#include "engine/classical/satisficing/agenda_search.h"
#include "engine/classical/satisficing/alternation_search.h"
#include "engine/classical/satisficing/step_elimination.h"
#include "engine/classical/satisficing/width_search.h"

namespace planyard::classical {
namespace {

using Members = std::vector<PortfolioMember>;

constexpr uint64_t kMaxPruningWork = 60'000'000;
constexpr uint32_t kMostActionsForOthers = 40'000;
constexpr uint64_t kWorkBeforeOthers = 20'000'000;

// About the work of one relaxed plan.
uint64_t EvaluationWork(const GroundTask& task) {
  return 3 * (uint64_t{task.action_count()} + task.effect_conditions.size() +
              task.axiom_heads.size()) +
         10 * uint64_t{task.fact_count};
}

MakeSearch AlternationMaker(const AlternationOptions& options) {
  return [options](const SearchContext& context, Guidance& guidance) {
    return MakeAlternationSearch(context, guidance, options);
  };
}

PortfolioMember Auxiliary(PortfolioMember member) {
  member.auxiliary = true;
  return member;
}

// Gives a search its turns for as long as a condition holds.
class While : public Search {
 public:
  While(std::function<bool()> condition, std::unique_ptr<Search> search)
      : condition_(std::move(condition)), search_(std::move(search)) {}

  bool Step() override { return condition_() && search_->Step(); }

  bool IsAdvancing() const override { return search_ != nullptr && search_->IsAdvancing(); }

 private:
  std::function<bool()> condition_;
  std::unique_ptr<Search> search_;
};

// Ends a search whose steps can be long after so much work, rather than let it keep the others
// waiting.
class Briefly : public Search {
 public:
  Briefly(const MakeSearch& make, const SearchContext& context, Guidance& guidance, uint64_t work)
      : make_([=, this, &guidance] {
          return make({context.problem, context.board, budget_, context.seed}, guidance);
        }),
        outer_(context.budget),
        budget_(&outer_, Clock::time_point::max(), work) {}

  bool Step() override {
    try {
      if (search_ == nullptr) search_ = make_();
      const bool more = search_->Step();
      budget_.Check();
      return more;
    } catch (const LimitReached&) {
      outer_.Check();
      return false;
    }
  }

 private:
  const std::function<std::unique_ptr<Search>()> make_;
  Budget& outer_;
  Budget budget_;
  std::unique_ptr<Search> search_;
};

MakeSearch ForSomeWork(std::string_view algorithm, uint64_t work) {
  return [algorithm, work](const SearchContext& context, Guidance& guidance) {
    return std::make_unique<Briefly>(FindAlgorithm(algorithm)->make, context, guidance, work);
  };
}

// Chooses the searches for one problem, and their shares.
class Planner {
 public:
  Planner(const SearchContext& context, const std::function<void()>& on_turn)
      : context_(context),
        board_(context.board),
        on_turn_(on_turn),
        evaluation_(EvaluationWork(context.problem.task())),
        pruning_(EstimateMutexWork(context.problem)),
        plain_(context.problem),
        pruned_(context.problem, kMaxPruningWork) {}

  void FindFirst(const Algorithm* named) {
    const uint64_t start = context_.budget.work();
    Run(named != nullptr ? Members{Member(named->make, plain_)} : FirstPlanMembers(),
        /*until_plan=*/named == nullptr || !named->optimal);
    if (board_.settled() || !board_.has_plan() || (named != nullptr && !named->is_shortened))
      return;
    const Scoreboard::Entry first = board_.best();
    const uint64_t effort = 2'000'000 + (context_.budget.work() - start) / 8;
    board_.Offer(EliminateSteps(context_.problem, first.plan, effort, context_.budget),
                 first.algorithm);
  }

  void Improve() {
    Run({Member(Unguided(MakeBlockSearch), plain_, 6),
         Member(Unguided(MakeNeighbourhoodSearch), plain_, 1),
         Member(MakeRestartingSearch, Pruned(), 1), Member(MakeAgendaSearch, Pruned(), 1.5),
         Member(Unguided(MakeOptimalSearch), plain_, 1)});
  }

  // The other searches only see to it that there is a good plan to show if time runs out.
  void Prove(const Algorithm* named) {
    constexpr double kProverShare = 30;
    Members members = FirstPlanMembers();
    for (PortfolioMember& member : members) {
      member.share *= 10;
      member.delay /= 10;
      member.make = [this, make = std::move(member.make)](Budget& budget, uint64_t seed) {
        return std::make_unique<While>([this] { return !board_.has_plan(); },
                                       board_.has_plan() ? nullptr : make(budget, seed));
      };
    }
    // On a large task, its set-up alone takes longer than a first plan.
    members.insert(members.begin() + 1,
                   Member(named != nullptr ? named->make : Unguided(MakeOptimalSearch), plain_,
                          kProverShare, 20 * evaluation_));
    members.push_back(Auxiliary(Member(Unguided(MakeBlockSearch), plain_, 1, 1'000'000)));
    Run(members);
  }

 private:
  // Most tasks fall to the first member within a few evaluations, before the others are set up.
  Members FirstPlanMembers() {
    const uint64_t soon = 40 * evaluation_;
    const uint64_t later = 3 * soon + (&Pruned() == &plain_ ? 0 : pruning_ / 4);
    Members members = {
        Member(FindAlgorithm("lookahead")->make, plain_, 0.2),
        Member(AlternationMaker({.name = "lookahead", .lookahead = Lookahead::Manner::kBold}),
               plain_, 0.6, soon),
        Member(FindAlgorithm("alternation")->make, Pruned(), 1.5, later),
        Auxiliary(Member(MakeAgendaSearch, Pruned(), 1, later)),
        Member(MakeWidthSearch, Pruned(), 1, later),
        Member(AlternationMaker({.exploration = true, .shuffle = true}), Pruned(), 0.5, 4 * later)};
    const uint64_t last = later + kWorkBeforeOthers;
    // Where relaxed plans mislead, landmarks alone may not; and they are far cheaper to count.
    members.push_back(
        Auxiliary(Member(FindAlgorithm("greedy-landmarks")->make, plain_, 1.5, last)));
    // Pruning changes the estimates, and not always for the better.
    if (&Pruned() != &plain_)
      members.push_back(
          Auxiliary(Member(ForSomeWork("alternation", 100'000'000), plain_, 1, last)));
    const GroundTask& task = context_.problem.task();
    if (FeaturesOf(task) != 0 || task.action_count() > kMostActionsForOthers) return members;
    // These work from the goal, and so avoid dead ends that relaxed plans do not show, such as a
    // stock that is used up too early.
    members.push_back(Auxiliary(Member(ForSomeWork("graphplan", 30'000'000), plain_, 1, last)));
    members.push_back(Auxiliary(Member(Unguided(MakeModestSatplan), plain_, 1, last)));
    members.push_back(
        Auxiliary(Member(ForSomeWork("goal-stack", 40'000'000), plain_, 1, 2 * last)));
    return members;
  }

  Guidance& Pruned() { return pruning_ <= 4 * kMaxPruningWork ? pruned_ : plain_; }

  PortfolioMember Member(MakeSearch make, Guidance& guidance, double share = 1,
                         uint64_t delay = 0) {
    return {[this, make = std::move(make), &guidance](Budget& budget, uint64_t seed) {
              return make({context_.problem, board_, budget, seed}, guidance);
            },
            share, delay};
  }

  void Run(const Members& members, bool until_plan = false) {
    RunPortfolio(
        members, context_.budget, context_.seed,
        [&] { return board_.settled() || (until_plan && board_.has_plan()); }, on_turn_);
  }

  const SearchContext& context_;
  Scoreboard& board_;
  const std::function<void()>& on_turn_;
  const uint64_t evaluation_;
  const uint64_t pruning_;
  Guidance plain_;
  Guidance pruned_;
};

}  // namespace

absl::Status CheckAlgorithm(std::string_view algorithm, Aim aim) {
  return CheckChoice(Algorithms(), algorithm, aim == Aim::kProvedOptimum, "a classical task");
}

void FindPlans(const SearchContext& context, Aim aim, std::string_view algorithm,
               const std::function<void()>& on_turn) {
  const BudgetScope scope(context.budget);
  Planner planner(context, on_turn);
  if (aim == Aim::kProvedOptimum) return planner.Prove(FindAlgorithm(algorithm));
  planner.FindFirst(FindAlgorithm(algorithm));
  if (aim == Aim::kEverCheaperPlans && context.board.has_plan() && !context.board.settled())
    planner.Improve();
}

}  // namespace planyard::classical
