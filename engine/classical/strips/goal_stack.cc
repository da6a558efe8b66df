#include "engine/classical/strips/goal_stack.h"

#include "engine/classical/relaxation/relaxed_plan_heuristic.h"
#include "engine/classical/state/state_registry.h"
#include "engine/classical/strips/strips_problem.h"

namespace planyard::classical {
namespace {

// The goal stack is the call stack.
constexpr size_t kDeepestStack = 500;

class GoalStackSearch : public Search {
 public:
  explicit GoalStackSearch(const SearchContext& context)
      : context_(context),
        task_(context.problem.task()),
        strips_(context.problem, /*mutex_work=*/0, context.budget),
        relaxed_(task_, nullptr, context.budget),
        heuristic_(task_, relaxed_, Weighting::kUnit, context.budget),
        registry_(context.problem.space, context.budget),
        state_(context.problem.initial) {}

  bool Step() override {
    if (ReachAll(context_.problem.goal)) context_.board.Offer(plan_, "goal-stack");
    return false;
  }

 private:
  struct Mark {
    StateId state;
    size_t steps;
  };
  Mark Here() { return {registry_.Insert(state_).first, plan_.size()}; }
  void ReturnTo(Mark mark) {
    registry_.Load(mark.state, state_);
    plan_.resize(mark.steps);
  }

  // If one order of the goals fails, each of the others gets a turn at coming first.
  bool ReachAll(Facts goals) {
    const Mark start = Here();
    Array<FactId> order(goals);
    for (size_t turn = 0; !state_.ContainsAll(goals); ++turn) {
      if (turn == order.size()) return false;
      if (!state_[order[0]] && !ReachInOrder(order)) ReturnTo(start);
      std::rotate(order.begin(), order.begin() + 1, order.end());
    }
    return true;
  }

  bool ReachInOrder(Facts goals) {
    Array<StateId> seen;
    while (!state_.ContainsAll(goals)) {
      const StateId state = Here().state;
      context_.budget.Spend(seen.size());
      if (Contains(seen, state)) return false;
      seen.push_back(state);
      if (!std::ranges::all_of(goals, [&](FactId goal) { return state_[goal] || Reach(goal); }))
        return false;
    }
    return true;
  }

  bool Reach(FactId goal) {
    if (stack_.size() == kDeepestStack) return false;
    context_.board.CountExpanded();
    const Mark start = Here();
    stack_.push_back(goal);
    for (const auto [distance, deletes, action] : RankAchievers(goal)) {
      if (ReachAll(task_.preconditions[action])) {
        registry_.simulator().Apply(action, state_);
        plan_.push_back(action);
        break;
      }
      ReturnTo(start);
    }
    stack_.pop_back();
    return state_[goal];
  }

  struct Achiever {
    uint64_t distance;
    size_t deletes;
    ActionId action;
  };

  // Nearest first, then the least destructive; and without those that need a goal which is waiting
  // for this one.
  Array<Achiever> RankAchievers(FactId goal) {
    context_.board.CountEvaluated();
    Array<FactId> needed;
    for (const ActionId action : strips_.adders[goal]) needed.append(task_.preconditions[action]);
    heuristic_.Evaluate(state_, needed);
    const auto is_hopeless = [&](FactId fact) {
      return !heuristic_.IsReachable(fact) || (!state_[fact] && Contains(stack_, fact));
    };
    Array<Achiever> achievers;
    for (const ActionId action : strips_.adders[goal]) {
      if (std::ranges::any_of(task_.preconditions[action], is_hopeless)) continue;
      achievers.push_back({0, task_.deletes[action].size(), action});
      for (const FactId fact : task_.preconditions[action])
        achievers.back().distance += heuristic_.Distance(fact);
    }
    std::ranges::stable_sort(
        achievers, {}, [](const Achiever& one) { return std::pair(one.distance, one.deletes); });
    return achievers;
  }

  const SearchContext context_;
  const GroundTask& task_;
  const StripsProblem strips_;
  const RelaxedTask relaxed_;
  RelaxedPlanHeuristic heuristic_;
  StateRegistry registry_;
  State state_;
  Plan plan_;
  Array<FactId> stack_;
};

}  // namespace

std::unique_ptr<Search> MakeGoalStackSearch(const SearchContext& context) {
  return std::make_unique<GoalStackSearch>(context);
}

}  // namespace planyard::classical
