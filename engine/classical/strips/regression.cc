#include "engine/classical/strips/regression.h"

#include "engine/base/sequence_set.h"
#include "engine/classical/optimal/open_list.h"
#include "engine/classical/strips/backward_estimator.h"

namespace planyard::classical {
namespace {

constexpr std::string_view kRegressionName = "regression";
constexpr Cost kRegressionEstimateWeight = 5;

class RegressionSearch : public Search {
 public:
  explicit RegressionSearch(const SearchContext& context)
      : context_(context),
        task_(context.problem.task()),
        strips_(context.problem, kStripsMutexWork, context.budget),
        estimator_(strips_, context.problem.initial, context.budget) {
    facts_.assign(context.problem.goal);
    SortUnique(facts_);
    if (!strips_.unsolvable()) Generate({});
  }

  bool Step() override {
    if (open_.empty()) {
      context_.board.RaiseLowerBound(kInfiniteCost, kRegressionName);
      return false;
    }
    const uint32_t id = open_.Pop().node;
    needed_.clear();
    for (const uint32_t fact : subgoals_[id]) needed_.push_back(FactId(fact));
    if (context_.problem.initial.ContainsAll(needed_)) {
      Plan plan;
      for (uint32_t node = id; nodes_[node].action.valid(); node = nodes_[node].parent)
        plan.push_back(nodes_[node].action);
      context_.board.Offer(plan, kRegressionName);
      return false;
    }
    context_.board.CountExpanded();
    relevant_.clear();
    for (const FactId fact : needed_) relevant_.append(strips_.adders[fact]);
    SortUnique(relevant_);
    for (const ActionId action : relevant_) {
      if (Regress(action)) Generate({id, action, nodes_[id].depth + 1});
    }
    return true;
  }

 private:
  struct Node {
    uint32_t parent = 0;
    // It leads to the parent's facts. Invalid for the goal.
    ActionId action;
    uint32_t depth = 0;
  };

  // Sets `facts_` to what must hold before `action` for `needed_` to hold after it.
  bool Regress(ActionId action) {
    const Facts preconditions = task_.preconditions[action];
    context_.budget.Spend(10 + needed_.size() * (3 + preconditions.size()));
    facts_.clear();
    for (const FactId fact : needed_) {
      if (Contains(task_.adds[action], fact)) continue;
      if (Contains(task_.deletes[action], fact) || strips_.AreMutex(fact, preconditions))
        return false;
      facts_.push_back(fact);
    }
    facts_.append(preconditions);
    SortUnique(facts_);
    return true;
  }

  void Generate(const Node& node) {
    if (!estimator_.IsReachable(facts_)) return;
    key_.clear();
    for (const FactId fact : facts_) key_.push_back(fact);
    const auto [id, fresh] = subgoals_.Insert(key_);
    if (!fresh) return;
    nodes_.push_back(node);
    context_.board.CountEvaluated();
    estimator_.Clear();
    const Cost estimate = estimator_.Support(facts_);
    open_.Push({node.depth + kRegressionEstimateWeight * estimate, estimate, id});
  }

  const SearchContext context_;
  const GroundTask& task_;
  const StripsProblem strips_;
  BackwardEstimator estimator_;
  SequenceSet subgoals_;
  Array<Node> nodes_;
  OpenList open_;

  Array<FactId> needed_;
  Array<FactId> facts_;
  Array<uint32_t> key_;
  Array<ActionId> relevant_;
};

}  // namespace

std::unique_ptr<Search> MakeRegressionSearch(const SearchContext& context) {
  return std::make_unique<RegressionSearch>(context);
}

}  // namespace planyard::classical
