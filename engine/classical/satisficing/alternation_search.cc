#include "engine/classical/satisficing/alternation_search.h"

#include <array>
#include <limits>
#include <optional>

#include "engine/classical/landmarks/landmark_heuristic.h"
#include "engine/classical/relaxation/lookahead.h"
#include "engine/classical/satisficing/novelty_table.h"
#include "engine/classical/satisficing/open_lists.h"

namespace planyard::classical {
namespace {

constexpr size_t kNoveltyBytes = 8 << 20;
// With more, so many states have a new pair of facts that it tells little.
constexpr size_t kMaxVariablesForPairs = 100;

// All successors of a state have its keys, so the queues hold each state once, and the state
// hands out its actions one by one: the preferred ones first, the rest only if it comes to them.
class AlternationSearch : public Search {
 public:
  AlternationSearch(const SearchContext& context, Guidance& guidance,
                    const AlternationOptions& options)
      : context_(context),
        problem_(context_.problem),
        guidance_(guidance),
        options_(options),
        random_(context.seed),
        registry_(problem_.space, context.budget),
        relaxed_plan_(problem_.task(), guidance.Relaxed(context.budget), options.weighting,
                      context.budget, options.shuffle ? &random_ : nullptr),
        state_(problem_.initial) {
    if (options.landmarks) landmarks_.emplace(guidance.Landmarks(context.budget), context.budget);
    if (options.novelty)
      novelty_.emplace(problem_.task(),
                       problem_.space.variables.size() <= kMaxVariablesForPairs ? kNoveltyBytes : 0,
                       context.budget);
    if (options.lookahead)
      lookahead_.emplace(problem_.space, guidance.Relaxed(context.budget), *options.lookahead,
                         registry_.simulator(), context.budget);
    pending_ = registry_.Insert(state_).first;
    nodes_.push_back({});
  }

  bool Step() override {
    if (pending_.valid()) return Visit(std::exchange(pending_, StateId()));
    const std::optional<Arrival> next = NextArrival();
    if (!next) {
      context_.board.RaiseLowerBound(kInfiniteCost, options_.name);
      return false;
    }
    const StateId id = Register(*next, registry_.InsertSuccessor(next->parent, next->action));
    if (nodes_[id].stage != Stage::kUnvisited) return true;
    registry_.Load(id, state_);
    return Visit(id);
  }

  bool IsAdvancing() const override {
    // A long leap can use up a turn before its gain has been evaluated.
    if (pending_.valid() && leap_ > best_estimate_.value() / 4) return true;
    return best_estimate_.IsRecent(context_.budget) || best_count_.IsRecent(context_.budget);
  }

 private:
  enum class Stage : uint8_t { kUnvisited, kPreferred, kOthers };
  enum QueueId {
    kRelaxedPreferred,
    kLandmarkPreferred,
    kRelaxed,
    kLandmark,
    kNovelty,
    kRandom,
    kQueueCount
  };

  struct Node {
    StateId parent;
    ActionId action;
    // Its untried actions of this stage, in `actions_`.
    uint32_t next = 0;
    uint32_t end = 0;
    uint16_t depth = 0;
    Stage stage = Stage::kUnvisited;
  };

  StateId Register(Arrival arrival, std::pair<StateId, bool> inserted) {
    if (inserted.second) {
      nodes_.push_back({.parent = arrival.parent,
                        .action = arrival.action,
                        .depth = static_cast<uint16_t>(nodes_[arrival.parent].depth + 1)});
    }
    return inserted.first;
  }

  // `state_` is the state. Returns false if it is a goal.
  bool Visit(StateId id) {
    if (state_.ContainsAll(problem_.goal)) {
      context_.board.Offer(TracePlan(nodes_, id), options_.name);
      return false;
    }
    context_.board.CountEvaluated();
    nodes_[id].stage = Stage::kOthers;
    const std::optional<uint32_t> estimate = relaxed_plan_.Evaluate(state_, problem_.goal);
    if (!estimate) return true;
    context_.board.CountExpanded();
    context_.budget.Spend(60);
    SetActions(id, Stage::kPreferred, relaxed_plan_.preferred());

    bool progress = Enqueue(kRelaxed, kRelaxedPreferred, *estimate, id, best_estimate_);
    uint32_t partition = *estimate;
    if (landmarks_) {
      landmarks_->Reach(id, nodes_[id].parent, state_);
      partition = landmarks_->Count();
      progress |= Enqueue(kLandmark, kLandmarkPreferred, partition, id, best_count_);
    }
    if (novelty_) novel_[novelty_->Record(partition, state_) - 1].Push(partition, id);
    if (options_.exploration) types_.Push(*estimate, nodes_[id].depth, id);

    if (progress) {
      turns_[kRelaxedPreferred] -= options_.boost;
      turns_[kLandmarkPreferred] -= options_.boost;
    }
    return !lookahead_ || LookAhead(id);
  }

  // Returns whether the key is the best so far.
  bool Enqueue(QueueId all, QueueId preferred, uint32_t key, StateId id, BestEstimate& best) {
    queues_[all].Push(key, id);
    if (HasPreferred(id)) queues_[preferred].Push(key, id);
    return best.Note(key, context_.budget);
  }

  // The states on the way are registered but not visited, so the search stays complete.
  // Returns false if it reaches the goal.
  bool LookAhead(StateId id) {
    const std::span<const ActionId> path = lookahead_->Follow(state_, problem_.goal, relaxed_plan_);
    if (path.empty()) return true;
    if (lookahead_->end().ContainsAll(problem_.goal)) {
      Plan plan = TracePlan(nodes_, id);
      plan.append(path);
      context_.board.Offer(plan, options_.name);
      return false;
    }
    leap_ = path.size();
    for (const ActionId action : path) {
      const auto inserted = registry_.InsertSuccessor(id, state_, action);
      const StateId parent = std::exchange(id, Register({id, action}, inserted));
      registry_.simulator().Apply(action, state_);
      if (landmarks_ && inserted.second) landmarks_->Reach(id, parent, state_);
    }
    if (nodes_[id].stage == Stage::kUnvisited) pending_ = id;
    return true;
  }

  void SetActions(StateId id, Stage stage, std::span<const ActionId> actions) {
    if (actions_.size() + actions.size() > std::numeric_limits<uint32_t>::max())
      throw LimitReached(Limit::kMemory);
    Node& node = nodes_[id];
    node.stage = stage;
    node.next = actions_.size();
    actions_.append(actions);
    node.end = actions_.size();
    std::span<ActionId> added(actions_.data() + node.next, actions.size());
    if (options_.shuffle) random_.Shuffle(added);
  }

  bool HasPreferred(StateId id) const {
    return nodes_[id].stage == Stage::kPreferred && nodes_[id].next < nodes_[id].end;
  }

  bool HasAction(StateId id) {
    if (nodes_[id].stage == Stage::kPreferred && !HasPreferred(id)) {
      registry_.Load(id, state_);
      problem_.space.successors.Applicable(state_, applicable_, context_.budget);
      EraseIf(applicable_, [&](ActionId action) { return !guidance_.IsUsable(action); });
      SetActions(id, Stage::kOthers, applicable_);
    }
    return nodes_[id].next < nodes_[id].end;
  }

  StateId FirstOpen(BucketQueue& queue, bool preferred) {
    for (; !queue.empty(); queue.Pop()) {
      context_.budget.Spend(5);
      if (preferred ? HasPreferred(queue.Top()) : HasAction(queue.Top())) return queue.Top();
    }
    return {};
  }

  StateId Candidate(QueueId queue) {
    if (queue == kRandom) return types_.Draw(random_, [&](StateId id) { return HasAction(id); });
    if (queue != kNovelty) return FirstOpen(queues_[queue], queue < kRelaxed);
    for (BucketQueue& level : novel_) {
      if (const StateId id = FirstOpen(level, false); id.valid()) return id;
    }
    return {};
  }

  // Asks the queue that has had the fewest turns and is not empty.
  std::optional<Arrival> NextArrival() {
    std::array<bool, kQueueCount> empty = {false,       !landmarks_, false,
                                           !landmarks_, !novelty_,   !options_.exploration};
    while (!empty[kRelaxed]) {
      QueueId chosen = kRelaxed;
      for (int queue = 0; queue < kQueueCount; ++queue) {
        if (!empty[queue] && turns_[queue] < turns_[chosen]) chosen = static_cast<QueueId>(queue);
      }
      if (const StateId id = Candidate(chosen); id.valid()) {
        ++turns_[chosen];
        return Arrival{id, actions_[nodes_[id].next++]};
      }
      empty[chosen] = true;
    }
    return std::nullopt;
  }

  const SearchContext context_;
  const Problem& problem_;
  const Guidance& guidance_;
  const AlternationOptions options_;
  Random random_;
  StateRegistry registry_;
  RelaxedPlanHeuristic relaxed_plan_;
  std::optional<LandmarkHeuristic> landmarks_;
  std::optional<NoveltyTable> novelty_;
  std::optional<Lookahead> lookahead_;

  Array<Node> nodes_;
  Array<ActionId> actions_;
  std::array<BucketQueue, kNovelty> queues_;
  std::array<BucketQueue, NoveltyTable::kStale> novel_;
  TypeBuckets types_;
  std::array<int64_t, kQueueCount> turns_ = {};
  BestEstimate best_estimate_;
  BestEstimate best_count_;

  State state_;
  // Is in `state_`, and is visited next.
  StateId pending_;
  size_t leap_ = 0;
  Array<ActionId> applicable_;
};

}  // namespace

std::unique_ptr<Search> MakeAlternationSearch(const SearchContext& context, Guidance& guidance,
                                              const AlternationOptions& options) {
  return std::make_unique<AlternationSearch>(context, guidance, options);
}

}  // namespace planyard::classical
