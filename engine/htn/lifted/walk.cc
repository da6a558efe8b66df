#include "engine/htn/lifted/walk.h"

#include <algorithm>

#include "engine/htn/tree_builder.h"

namespace planyard::htn {
namespace {

constexpr uint32_t kLargeBatch = 256;

}  // namespace

Walk::Walk(LiftedModel& model, const WalkOptions& options)
    : model_(model),
      progression_(model.progression),
      options_(options),
      first_batch_(options.random != nullptr ? 32 : 4),
      states_(model.state, model.goals),
      loops_(states_, model.state) {
  stack_.push_back({{StateTree::kRoot, progression_.Start(), Trail::kEmpty}});
}

void Walk::Rewind() {
  states_.MoveTo(StateTree::kRoot);
  progression_.Reset();
}

bool Walk::Step() {
  Array<Entry>& source = stack_.empty() ? put_off_ : stack_;
  if (source.empty()) return false;
  const Entry entry = source.back();
  if (entry.kind == Entry::Kind::kLoop) {
    if (const std::optional<WalkNode> node = loops_.Pop(entry.count)) {
      Expand(*node, first_batch_);
      return true;
    }
  }
  source.pop_back();
  if (entry.kind == Entry::Kind::kResume) {
    Expand(entry.node, entry.count);
  } else if (entry.kind != Entry::Kind::kLoop) {
    Meet(entry);
  }
  return !solved();
}

bool Walk::IsNew(const WalkNode& node) {
  model_.budget.Spend(25);
  const uint32_t key[] = {states_.IdentityOf(node.state), node.frame};
  return met_.Insert(key).second;
}

void Walk::Meet(const Entry& entry) {
  const WalkNode& node = entry.node;
  const Progression::Kind kind = progression_.KindOf(node.frame);
  if ((kind != Progression::Kind::kPoint || entry.kind != Entry::Kind::kForced) && !IsNew(node))
    return;
  if (kind == Progression::Kind::kReturn) return ShareResult(node);
  states_.MoveTo(node.state);
  greatest_depth_ = std::max(greatest_depth_, states_.DepthOf(node.state));
  if (kind == Progression::Kind::kPoint) {
    MeetPoint(node);
  } else if (kind == Progression::Kind::kCall) {
    MeetCall(node, entry.recursion);
  } else if (model_.goals.unmet() == 0 && model_.MeetsGoal()) {
    solution_ = trail_.Unfold(node.trail, model_.budget);
  }
}

void Walk::MeetPoint(const WalkNode& node) {
  const Point& point = progression_.PointOf(node.frame);
  const bool is_initial = point.network == &*model_.task.network;
  if (is_initial && model_.goals.IsLost(point.position)) return;
  if (options_.looks_ahead &&
      (is_initial ? model_.goals.SeemsLost(point.position) : RobsACaller(node.frame)))
    return put_off_.push_back({node, first_batch_, Entry::Kind::kResume});
  if (is_initial) furthest_task_ = std::max(furthest_task_, point.position);
  Expand(node, first_batch_);
}

template <typename Found>
bool Walk::AnyCaller(Frame frame, Found found) {
  constexpr int kMostCallers = 256;
  for (int caller = 0; caller < kMostCallers; ++caller) {
    model_.budget.Spend(4);
    frame = progression_.NextOf(frame);
    if (frame == Progression::kDone) break;
    if (progression_.KindOf(frame) == Progression::Kind::kReturn)
      frame = tables_[progression_.ValuesOf(frame)[0]].continuation;
    if (found(frame)) return true;
  }
  return false;
}

// No proof of a dead end: the delete may be conditional, and a shared call has other callers.
bool Walk::RobsACaller(Frame frame) {
  absl::InlinedVector<uint32_t, 8> consumed;
  for (const model::Atom& atom : progression_.PointOf(frame).consumable.deleted)
    consumed.push_back(progression_.AtomAt(frame, atom));
  return !consumed.empty() && AnyCaller(frame, [&](Frame caller) {
    return std::ranges::any_of(progression_.PointOf(caller).consumable.needed,
                               [&](const model::Atom& atom) {
                                 return Contains(consumed, progression_.AtomAt(caller, atom));
                               });
  });
}

void Walk::MeetCall(const WalkNode& node, Recursion recursion) {
  if (recursion == Recursion::kFirst || recursion == Recursion::kInner)
    return ShareCall(node, recursion);
  const model::CompoundId task = progression_.TaskOf(node.frame);
  if (!task.valid() || !model_.graph.recursive[task]) return Expand(node, first_batch_);
  Enter(node,
        recursion == Recursion::kLast ? LoopOf(progression_.NextOf(node.frame), task) : kNone);
}

uint32_t& Walk::LoopOf(Frame next, model::CompoundId task) {
  model_.budget.Spend(10);
  const uint32_t key[] = {next, model_.graph.component[task]};
  const auto [index, fresh] = loop_keys_.Insert(key);
  if (fresh) loop_numbers_.push_back(kNone);
  return loop_numbers_[index];
}

// Calls a recursive task, as a further round of `loop` if that is still open.
void Walk::Enter(const WalkNode& node, uint32_t loop) {
  if (!options_.short_loops) return Expand(node, first_batch_);
  uint32_t& own = LoopOf(progression_.NextOf(node.frame), progression_.TaskOf(node.frame));
  if (loops_.IsOpen(loop)) {
    own = loop;
    return loops_.Push(loop, node, model_.goals.unmet());
  }
  own = loops_.Open();
  stack_.push_back({.count = own, .kind = Entry::Kind::kLoop});
  Expand(node, first_batch_);
}

void Walk::ShareCall(const WalkNode& node, Recursion recursion) {
  const WalkNode caller{node.state, progression_.NextOf(node.frame), node.trail};
  const uint32_t key[] = {progression_.WithNext(node.frame, Progression::kDone),
                          states_.IdentityOf(node.state)};
  const auto [table, fresh] = table_keys_.Insert(key);
  if (fresh) tables_.push_back({caller.frame});
  links_.push_back({caller, tables_[table].last_caller});
  tables_[table].last_caller = links_.size() - 1;
  for (uint32_t link = tables_[table].last_result; link != kNone; link = links_[link].previous)
    Continue(caller, links_[link].node);
  if (!fresh) return;
  const WalkNode call{node.state, progression_.WithNext(node.frame, progression_.Return(table)),
                      Trail::kEmpty};
  IsNew(call);
  Enter(call, recursion == Recursion::kFirst
                  ? LoopOf(progression_.NextOf(caller.frame), progression_.TaskOf(node.frame))
                  : kNone);
}

void Walk::ShareResult(const WalkNode& node) {
  Table& table = tables_[progression_.ValuesOf(node.frame)[0]];
  links_.push_back({node, table.last_result});
  table.last_result = links_.size() - 1;
  for (uint32_t link = table.last_caller; link != kNone; link = links_[link].previous)
    Continue(links_[link].node, node);
}

void Walk::Continue(const WalkNode& caller, const WalkNode& result) {
  model_.budget.Spend(15);
  stack_.push_back(
      {{result.state, caller.frame, trail_.Add({caller.trail, result.trail, Trail::Kind::kPath})}});
}

// A choice may have billions of bindings, so they come in growing batches. Each batch repeats the
// ones before, whose nodes have then been met.
void Walk::Expand(const WalkNode& node, uint32_t batch) {
  ++expansions_;
  states_.MoveTo(node.state);
  const size_t first = stack_.size();
  const bool complete =
      progression_.ForEachMove(node.frame, batch, [&](const Progression::Move& move) {
        model_.budget.Spend(15);
        const uint32_t state =
            move.action.valid() ? states_.Extend(model_.state.Flips()) : node.state;
        stack_.push_back({.node = {state, move.frame, trail_.Add(node.trail, move)},
                          .recursion = move.recursion});
      });
  const std::span children(stack_.begin() + first, stack_.end());
  if (complete && children.size() == 1 && batch == first_batch_)
    children[0].kind = Entry::Kind::kForced;
  const bool robs = children.size() > 1 && !Order(children, node);
  // A harmless binding may be in the next batch.
  if (robs && !complete && batch < kLargeBatch) stack_.resize(first);
  if (!complete) stack_.push_back({node, std::min(batch, 1U << 28) * 8, Entry::Kind::kResume});
  std::reverse(stack_.begin() + first, stack_.end());
}

// Returns whether each method has a binding that spares the callers.
bool Walk::Order(std::span<Entry> children, const WalkNode& parent) {
  bool spares = true;
  const auto method_of = [&](const Entry& entry) {
    const uint32_t event = entry.node.trail;
    return event != Trail::kEmpty && trail_[event].kind == Trail::Kind::kMethod ? trail_[event].id
                                                                                : kNone;
  };
  for (std::span rest = children; !rest.empty();) {
    size_t count = 1;
    while (count < rest.size() && method_of(rest[count]) == method_of(rest[0])) ++count;
    std::span bindings = rest.first(count);
    if (options_.random != nullptr) options_.random->Shuffle(bindings);
    if (options_.looks_ahead && count > 1 &&
        progression_.KindOf(parent.frame) == Progression::Kind::kCall)
      spares &= SpareCallers(bindings, parent);
    rest = rest.subspan(count);
  }
  return spares;
}

// What can be added again is no loss for certain, so the other bindings come right after.
bool Walk::SpareCallers(std::span<Entry> bindings, const WalkNode& parent) {
  const Frame first = bindings[0].node.frame;
  if (first == progression_.NextOf(parent.frame)) return true;
  const Vector<model::Atom>& deleted = progression_.PointOf(first).renewable.deleted;
  if (deleted.empty()) return true;
  absl::InlinedVector<uint32_t, 32> ready;
  AnyCaller(first, [&](Frame caller) {
    for (const model::Atom& atom : progression_.PointOf(caller).renewable.needed) {
      const uint32_t number = progression_.AtomAt(caller, atom);
      if (model_.state.IsTrue(number)) ready.push_back(number);
    }
    return false;
  });
  if (ready.empty()) return true;
  const auto robbers = std::ranges::stable_partition(bindings, [&](const Entry& entry) {
    return std::ranges::none_of(deleted, [&](const model::Atom& atom) {
      return Contains(ready, progression_.AtomAt(entry.node.frame, atom));
    });
  });
  return robbers.size() < bindings.size();
}

double Walk::Cost() const {
  double cost = 0;
  for (const uint32_t event : *solution_) cost += trail_[event].cost;
  return cost;
}

model::Plan Walk::BuildPlan() const {
  TreeBuilder tree(*model_.task.domain, model_.task.network->subtasks.size());
  for (const uint32_t index : *solution_) {
    model_.budget.Spend(30);
    model::Objects arguments = ObjectsOf(trail_.ValuesOf(index));
    if (trail_[index].kind == Trail::Kind::kMethod) {
      tree.RefineNext(model::MethodId(trail_[index].id), std::move(arguments));
    } else {
      tree.PlaceNext({model::SchemaId(trail_[index].id), std::move(arguments)});
    }
  }
  return std::move(tree).Finish();
}

}  // namespace planyard::htn
