#include "engine/classical/forward/best_first_search.h"

#include "engine/classical/optimal/open_list.h"

namespace planyard::classical {
namespace {

class BestFirstSearch : public Search {
 public:
  BestFirstSearch(const SearchContext& context, Guidance& guidance, Strategy strategy,
                  const HeuristicChoice& heuristic, std::string name)
      : context_(context),
        task_(context.problem.task()),
        name_(std::move(name)),
        is_greedy_(strategy == Strategy::kGreedy),
        proves_bounds_(!is_greedy_ && heuristic.admissible),
        heuristic_(
            heuristic.make(context, guidance, is_greedy_ ? Measure::kSteps : Measure::kCosts)),
        registry_(context.problem.space, context.budget),
        state_(context.problem.initial),
        child_(state_) {
    Reach(registry_.Insert(state_), {}, {}, 0);
    if (const Cost estimate = nodes_[0].estimate; estimate < kInfiniteCost)
      context.board.NoteFirstEstimate(static_cast<double>(estimate) *
                                      (is_greedy_ ? 1 : task_.cost_unit));
  }

  bool Step() override {
    if (open_.empty()) {
      context_.board.RaiseLowerBound(kInfiniteCost, name_);
      return false;
    }
    context_.budget.Spend(20);
    const OpenList::Entry entry = open_.Pop();
    const StateId id(entry.node);
    if (entry.f != EntryOf(id).f) return true;
    if (proves_bounds_ && entry.f > bound_) context_.board.RaiseLowerBound(bound_ = entry.f, name_);
    registry_.Load(id, state_);
    if (state_.ContainsAll(context_.problem.goal)) {
      context_.board.Offer(TracePlan(nodes_, id), name_);
      return false;
    }
    context_.board.CountExpanded();
    context_.problem.space.successors.Applicable(state_, applicable_, context_.budget);
    for (const ActionId action : applicable_) {
      const Cost cost =
          std::min(nodes_[id].cost + (is_greedy_ ? 1 : task_.costs[action]), kInfiniteCost - 1);
      Reach(registry_.InsertSuccessor(id, state_, action), id, action, cost);
    }
    return true;
  }

 private:
  struct Node {
    StateId parent;
    ActionId action;
    Cost cost;
    Cost estimate;
  };

  // Among equal estimates, greedy search takes the shallowest state.
  OpenList::Entry EntryOf(StateId id) const {
    const Node& node = nodes_[id];
    if (is_greedy_) return {node.estimate, node.cost, id};
    return {std::min(node.cost + node.estimate, kInfiniteCost - 1), node.estimate, id};
  }

  void Reach(std::pair<StateId, bool> inserted, StateId parent, ActionId action, Cost cost) {
    const auto [id, fresh] = inserted;
    if (fresh) {
      context_.board.CountEvaluated();
      registry_.Load(id, child_);
      nodes_.push_back({parent, action, cost, heuristic_->Evaluate(child_, id, parent)});
    } else if (!is_greedy_ && cost < nodes_[id].cost) {
      nodes_[id] = {parent, action, cost, nodes_[id].estimate};
    } else {
      return;
    }
    if (nodes_[id].estimate < kInfiniteCost) open_.Push(EntryOf(id));
  }

  const SearchContext context_;
  const GroundTask& task_;
  const std::string name_;
  const bool is_greedy_;
  const bool proves_bounds_;
  const std::unique_ptr<Heuristic> heuristic_;
  StateRegistry registry_;
  Array<Node> nodes_;
  OpenList open_;
  Cost bound_ = 0;

  State state_;
  State child_;
  Array<ActionId> applicable_;
};

}  // namespace

std::unique_ptr<Search> MakeBestFirstSearch(const SearchContext& context, Guidance& guidance,
                                            Strategy strategy, const HeuristicChoice& heuristic,
                                            std::string name) {
  return std::make_unique<BestFirstSearch>(context, guidance, strategy, heuristic, std::move(name));
}

}  // namespace planyard::classical
