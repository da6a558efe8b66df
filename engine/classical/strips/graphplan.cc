#include "engine/classical/strips/graphplan.h"

#include "engine/classical/strips/no_goods.h"
#include "engine/classical/strips/planning_graph.h"

namespace planyard::classical {
namespace {

constexpr std::string_view kGraphplanName = "graphplan";

class Graphplan : public Search {
 public:
  explicit Graphplan(const SearchContext& context)
      : context_(context),
        task_(context.problem.task()),
        strips_(context.problem, /*mutex_work=*/0, context.budget),
        graph_(strips_, context.budget),
        goal_(context.problem.goal),
        members_(task_.fact_count) {
    SortUnique(goal_);
    graph_.Reset(context.problem.initial);
  }

  bool Step() override {
    const bool has_goal = graph_.LevelOf(goal_) != PlanningGraph::kNever;
    if (has_goal && Extract(goal_, depth_)) {
      Plan plan;
      for (int level = 1; level <= depth_; ++level) {
        for (const Choice& choice : layers_[level].choices) {
          if (choice.action.valid() && !choice.is_shared) plan.push_back(choice.action);
        }
      }
      context_.board.Offer(plan, kGraphplanName);
      return false;
    }
    if (has_levelled_off_ && (!has_goal || HaveNoGoodsLevelledOff())) {
      context_.board.RaiseLowerBound(kInfiniteCost, kGraphplanName);
      return false;
    }
    has_levelled_off_ = has_levelled_off_ || !graph_.Grow();
    layers_.emplace_back();
    ++depth_;
    return true;
  }

 private:
  // How one goal of a level is supported.
  struct Choice {
    FactId goal;
    // Invalid for the goal's no-op.
    ActionId action;
    // An earlier choice adds the goal too, so this one was no choice.
    bool is_shared = false;
    // The next supporter to try: 0 is the no-op, then come the adders.
    uint32_t next = 0;
  };

  struct Layer {
    NoGoods no_goods;
    // The no-goods before this one are known to fail at the next level too.
    size_t lifted = 0;
    Array<Choice> choices;
    // For each choice, the choices that its failures so far depend on.
    Vector<BitSet> culprits;
  };

  // Once the graph has levelled off, all levels have the same actions. If then the no-goods of one
  // level all fail at the next, with no new no-good to show for it, they fail at every level; and
  // the goal includes one of them.
  bool HaveNoGoodsLevelledOff() {
    const int level = std::max<int>(graph_.last_level(), 1);
    for (int lower = level; lower < depth_; ++lower) {
      if (IsClosed(lower)) return true;
    }
    return false;
  }

  bool IsClosed(int level) {
    Layer& layer = layers_[level];
    if (layer.no_goods.size() == 0) return false;
    for (; layer.lifted < layer.no_goods.size(); ++layer.lifted) {
      if (Extract(Array<FactId>(layer.no_goods[layer.lifted]), level + 1)) return false;
    }
    return FindNoGood(goal_, level);
  }

  bool FindNoGood(Facts goals, int level) {
    members_.Clear();
    for (const FactId fact : goals) members_.Set(fact);
    blamed_.assign(layers_[level].no_goods.FindWithin(members_, context_.budget));
    return !blamed_.empty();
  }

  // Finds choices for this level and all below, or else sets `blamed_` to goals that have none.
  // The goals are at this level without a mutex. Levels are a loop, since there can be thousands.
  bool Extract(Facts goals, int top) {
    if (top == 0) return true;
    if (FindNoGood(goals, top)) return false;
    Begin(goals, top);
    size_t at = 0;
    for (int level = top; level <= top;) {
      if (Choose(level, at)) {
        if (level == 1) return true;
        ListNeeds(layers_[level]);
        if (!FindNoGood(needs_, --level)) {
          Begin(needs_, level);
          at = 0;
          continue;
        }
      } else {
        layers_[level].no_goods.Add(blamed_);
      }
      if (++level <= top) at = JumpBack(layers_[level], CulpritsOfNeeds(layers_[level]));
    }
    return false;
  }

  // The goals that appeared last are the hardest, and go first.
  void Begin(Facts goals, int level) {
    context_.board.CountExpanded();
    context_.budget.Spend(40 * goals.size());
    Layer& layer = layers_[level];
    layer.choices.clear();
    for (const FactId goal : goals) layer.choices.push_back({goal});
    std::ranges::stable_sort(layer.choices, std::greater(),
                             [&](const Choice& choice) { return graph_.LevelOf(choice.goal); });
    layer.culprits.assign(goals.size(), BitSet(goals.size()));
  }

  // Goes on from choice `at` to the next full set of choices. If there is none, sets `blamed_`.
  bool Choose(int level, size_t at) {
    Layer& layer = layers_[level];
    while (at < layer.choices.size()) {
      if (Advance(layer, at, level - 1)) {
        if (++at == layer.choices.size()) break;
        layer.choices[at].next = 0;
        layer.culprits[at].Clear();
        continue;
      }
      BitSet culprits = layer.culprits[at];
      culprits.Set(at);
      at = JumpBack(layer, culprits, at);
      if (at < layer.choices.size()) continue;
      blamed_.clear();
      culprits.ForEach([&](uint32_t index) { blamed_.push_back(layer.choices[index].goal); });
      SortUnique(blamed_);
      return false;
    }
    return true;
  }

  // Hands the blame to the last culprit before `end`, and returns it; or the number of choices.
  static size_t JumpBack(Layer& layer, const BitSet& culprits, size_t end = SIZE_MAX) {
    size_t last = layer.choices.size();
    culprits.ForEach([&](uint32_t index) { last = index < end ? index : last; });
    if (last < layer.choices.size())
      culprits.ForEach([&](uint32_t index) { layer.culprits[last].Set(index); });
    return last;
  }

  // Takes the next supporter that is mutex with no earlier choice.
  bool Advance(Layer& layer, size_t at, int action_level) {
    Choice& choice = layer.choices[at];
    const auto earlier = std::span(layer.choices).first(at);
    context_.budget.Spend(10 + 2 * at);
    choice.is_shared = std::ranges::any_of(earlier, [&](const Choice& other) {
      return other.action.valid() && !other.is_shared &&
             Contains(task_.adds[other.action], choice.goal);
    });
    if (choice.is_shared) return true;
    const std::span<const ActionId> adders = strips_.adders[choice.goal];
    for (; choice.next <= adders.size(); ++choice.next) {
      choice.action = choice.next == 0 ? ActionId() : adders[choice.next - 1];
      if ((choice.action.valid() ? graph_.LevelOf(choice.action) : graph_.LevelOf(choice.goal)) >
          action_level)
        continue;
      const auto clash = std::ranges::find_if(earlier, [&](const Choice& other) {
        return !other.is_shared && AreMutex(choice, other, action_level);
      });
      context_.budget.Spend(4 + 5 * (clash - earlier.begin()));
      if (clash == earlier.end()) break;
      layer.culprits[at].Set(clash - earlier.begin());
    }
    return choice.next++ <= adders.size();
  }

  bool AreMutex(const Choice& first, const Choice& second, int level) const {
    if (!first.action.valid())
      return second.action.valid() ? graph_.AreMutex(second.action, first.goal, level)
                                   : graph_.LevelOf(first.goal, second.goal) > level;
    return second.action.valid() ? graph_.AreMutex(first.action, second.action, level)
                                 : graph_.AreMutex(first.action, second.goal, level);
  }

  Facts NeedsOf(const Choice& choice) const {
    if (choice.is_shared) return {};
    return choice.action.valid() ? task_.preconditions[choice.action] : Facts(&choice.goal, 1);
  }

  void ListNeeds(const Layer& layer) {
    needs_.clear();
    for (const Choice& choice : layer.choices) needs_.append(NeedsOf(choice));
    SortUnique(needs_);
  }

  // The first choice that needs each of the `blamed_` facts.
  BitSet CulpritsOfNeeds(const Layer& layer) {
    BitSet culprits(layer.choices.size());
    members_.Clear();
    for (const FactId fact : blamed_) members_.Set(fact);
    for (size_t index = 0; index < layer.choices.size(); ++index) {
      for (const FactId fact : NeedsOf(layer.choices[index])) {
        if (members_[fact]) culprits.Set(index);
        members_.Reset(fact);
      }
    }
    return culprits;
  }

  const SearchContext context_;
  const GroundTask& task_;
  const StripsProblem strips_;
  PlanningGraph graph_;
  Array<FactId> goal_;
  bool has_levelled_off_ = false;
  int depth_ = 0;
  // By level.
  Vector<Layer> layers_ = Vector<Layer>(1);

  Array<FactId> blamed_;
  Array<FactId> needs_;
  BitSet members_;
};

}  // namespace

std::unique_ptr<Search> MakeGraphplan(const SearchContext& context) {
  return std::make_unique<Graphplan>(context);
}

}  // namespace planyard::classical
