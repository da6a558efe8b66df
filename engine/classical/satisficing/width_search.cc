#include "engine/classical/satisficing/width_search.h"

#include <array>
#include <string_view>

#include "engine/classical/relaxation/relaxed_plan_heuristic.h"
#include "engine/classical/satisficing/novelty_table.h"
#include "engine/classical/satisficing/open_lists.h"

namespace planyard::classical {
namespace {

constexpr std::string_view kName = "width";
constexpr size_t kWidthTableBytes = 48 << 20;

class WidthSearch : public Search {
 public:
  WidthSearch(const SearchContext& context, Guidance& guidance)
      : context_(context),
        problem_(context_.problem),
        task_(problem_.task()),
        guidance_(guidance),
        relaxed_(guidance.Relaxed(context.budget)),
        registry_(problem_.space, context.budget),
        relaxed_plan_(task_, relaxed_, Weighting::kUnit, context.budget),
        novelty_(task_, kWidthTableBytes, context.budget),
        is_goal_(task_.fact_count),
        is_wanted_(task_.fact_count),
        state_(problem_.initial) {
    for (const FactId fact : problem_.goal) is_goal_.Set(fact);
    goal_count_ = is_goal_.Count();
    nodes_.push_back({.open_goals = OpenGoals(state_)});
    queues_[0].Push(0, registry_.Insert(state_).first);
  }

  bool Step() override {
    for (BucketQueue& queue : queues_) {
      if (queue.empty()) continue;
      const StateId id = queue.Top();
      queue.Pop();
      return Expand(id);
    }
    context_.board.RaiseLowerBound(kInfiniteCost, kName);
    return false;
  }

  bool IsAdvancing() const override { return fewest_open_.IsRecent(context_.budget); }

 private:
  struct Node {
    StateId parent;
    ActionId action;
    uint32_t open_goals = 0;
    // Once expanded: the relaxed plan's facts that its path has yet to reach, in `wanted_lists_`,
    // and how many it has reached.
    uint32_t wanted = 0;
    uint32_t reached = 0;
  };

  uint32_t OpenGoals(const State& state) const {
    uint32_t open = goal_count_;
    for (size_t word = 0; word < state.words().size(); ++word) {
      if (const uint64_t held = state.words()[word] & is_goal_.words()[word]; held != 0)
        open -= std::popcount(held);
    }
    return open;
  }

  // Returns false for a dead end.
  bool UpdateWanted(Node& node) {
    wanted_.clear();
    if (node.parent.valid() && node.open_goals >= nodes_[node.parent].open_goals) {
      const Node& parent = nodes_[node.parent];
      wanted_.assign(wanted_lists_[parent.wanted]);
      EraseIf(wanted_, [&](FactId fact) { return state_[fact]; });
      node.reached = parent.reached + wanted_lists_[parent.wanted].size() - wanted_.size();
      node.wanted = parent.wanted;
      if (node.reached == parent.reached) return true;
    } else {
      if (!relaxed_plan_.Evaluate(state_, problem_.goal)) return false;
      for (const uint32_t rule : relaxed_plan_.rules()) {
        wanted_.append(relaxed_.bodies[rule]);
        wanted_.append(relaxed_.heads[rule]);
      }
      EraseIf(wanted_, [&](FactId fact) { return fact >= task_.fact_count || state_[fact]; });
      context_.budget.Spend(10 * wanted_.size());
      SortUnique(wanted_);
    }
    node.wanted = wanted_lists_.size();
    wanted_lists_.push_back(wanted_);
    return true;
  }

  bool Expand(StateId id) {
    if (nodes_[id].open_goals == 0) return Finish(id);
    registry_.Load(id, state_);
    if (!UpdateWanted(nodes_[id])) return true;
    context_.board.CountExpanded();
    const Node node = nodes_[id];
    fewest_open_.Note(node.open_goals, context_.budget);
    const uint64_t own_partition = uint64_t{node.open_goals} << 32 | node.reached;
    is_wanted_.Clear();
    for (const FactId fact : wanted_) is_wanted_.Set(fact);
    context_.budget.Spend(20 + 2 * wanted_.size());

    problem_.space.successors.Applicable(state_, applicable_, context_.budget);
    const uint32_t known_states = registry_.size();
    for (const ActionId action : applicable_) {
      if (!guidance_.IsUsable(action)) continue;
      const auto [child, fresh] = registry_.InsertSuccessor(id, state_, action);
      if (!fresh) continue;
      child_ = state_;
      registry_.simulator().Apply(action, child_);
      context_.budget.Spend(15 + child_.words().size());
      const uint32_t open_goals = OpenGoals(child_);
      nodes_.push_back({id, action, open_goals});
      if (open_goals == 0) return Finish(child);
      const uint64_t partition =
          uint64_t{open_goals} << 32 |
          (open_goals < node.open_goals ? 0 : node.reached + CountWanted(child_));
      const bool same = partition == own_partition && node.parent.valid();
      queues_[novelty_.Record(partition, child_, same ? &state_ : nullptr) - 1].Push(open_goals,
                                                                                     child);
    }
    context_.board.CountEvaluated(registry_.size() - known_states);
    return true;
  }

  uint32_t CountWanted(const State& state) const {
    uint32_t count = 0;
    for (size_t word = 0; word < state.words().size(); ++word) {
      if (const uint64_t held = state.words()[word] & is_wanted_.words()[word]; held != 0)
        count += std::popcount(held);
    }
    return count;
  }

  bool Finish(StateId goal) {
    context_.board.Offer(TracePlan(nodes_, goal), kName);
    return false;
  }

  const SearchContext context_;
  const Problem& problem_;
  const GroundTask& task_;
  const Guidance& guidance_;
  const RelaxedTask& relaxed_;
  StateRegistry registry_;
  RelaxedPlanHeuristic relaxed_plan_;
  NoveltyTable novelty_;
  BitSet is_goal_;
  uint32_t goal_count_ = 0;
  BestEstimate fewest_open_;

  Array<Node> nodes_;
  Lists<FactId> wanted_lists_;
  std::array<BucketQueue, NoveltyTable::kStale> queues_;

  BitSet is_wanted_;
  Array<FactId> wanted_;
  State state_;
  State child_;
  Array<ActionId> applicable_;
};

}  // namespace

std::unique_ptr<Search> MakeWidthSearch(const SearchContext& context, Guidance& guidance) {
  return std::make_unique<WidthSearch>(context, guidance);
}

}  // namespace planyard::classical
