#include "engine/classical/strips/planning_graph.h"

namespace planyard::classical {

PlanningGraph::PlanningGraph(const StripsProblem& strips, Budget& budget)
    : strips_(strips), task_(strips.task), budget_(budget) {}

void PlanningGraph::Reset(const State& state) {
  pair_levels_.assign(Index(task_.fact_count, 0), kNever);
  budget_.Spend(20 + pair_levels_.size() / 16);
  action_levels_.assign(task_.action_count(), kNever);
  next_pairs_ = PairSet(task_.fact_count);
  last_level_ = 0;
  state.ForEach([&](uint32_t first) {
    state.ForEach([&](uint32_t second) { Pair(FactId(first), FactId(second)); });
  });
  facts_ = state;
  pairs_ = next_pairs_;
}

void PlanningGraph::Pair(FactId first, FactId second) {
  budget_.Spend(2);
  if (next_pairs_.Has(first, second)) return;
  next_pairs_.Add(first, second);
  pair_levels_[Index(first, second)] = pair_levels_[Index(second, first)] = last_level_;
  has_grown_ = true;
}

bool PlanningGraph::Grow() {
  if (last_level_ + 1 == kNever) throw LimitReached(Limit::kMemory);
  next_facts_ = facts_;
  strips_.usable().ForEach([&](uint32_t action) {
    budget_.Spend(4);
    if (action_levels_[action] != kNever || LevelOf(task_.preconditions[action]) == kNever) return;
    action_levels_[action] = last_level_;
    for (const FactId fact : task_.adds[action]) next_facts_.Set(fact);
  });
  ++last_level_;
  has_grown_ = false;
  strips_.usable().ForEach([&](uint32_t action) {
    if (action_levels_[action] != kNever) PairEffects(ActionId(action));
  });
  if (!has_grown_) --last_level_;
  facts_ = next_facts_;
  pairs_ = next_pairs_;
  return has_grown_;
}

void PlanningGraph::PairEffects(ActionId action) {
  budget_.Spend(10 +
                pairs_.width() * (task_.preconditions[action].size() + task_.adds[action].size()));
  kept_ = facts_;
  for (const FactId fact : task_.preconditions[action]) pairs_.Filter(fact, kept_);
  for (const FactId fact : task_.deletes[action]) kept_.Reset(fact);
  for (const FactId added : task_.adds[action]) {
    for (const FactId other : task_.adds[action]) Pair(added, other);
    for (size_t word = 0; word < pairs_.width(); ++word) {
      for (uint64_t open = next_facts_.words()[word] & ~next_pairs_.Row(added)[word]; open != 0;
           open &= open - 1) {
        const FactId other(word * 64 + std::countr_zero(open));
        if (kept_[other] || HasCompanion(action, other)) Pair(added, other);
      }
    }
  }
}

// Whether an action that adds `fact` can run beside this one.
bool PlanningGraph::HasCompanion(ActionId action, FactId fact) const {
  budget_.Spend(2 + 2 * strips_.adders[fact].size());
  return std::ranges::any_of(strips_.adders[fact], [&](ActionId other) {
    return action_levels_[other] != kNever && kept_.ContainsAll(task_.preconditions[other]) &&
           !Undoes(action, other) && !Undoes(other, action);
  });
}

PlanningGraph::Level PlanningGraph::LevelOf(Facts facts) const {
  Level level = 0;
  for (size_t first = 0; first < facts.size() && level != kNever; ++first) {
    for (const FactId second : facts.subspan(first))
      level = std::max(level, LevelOf(facts[first], second));
  }
  return level;
}

bool PlanningGraph::Undoes(ActionId action, ActionId other) const {
  return std::ranges::any_of(task_.deletes[action], [&](FactId fact) {
    return Contains(task_.preconditions[other], fact) || Contains(task_.adds[other], fact);
  });
}

bool PlanningGraph::AreMutex(ActionId first, ActionId second, int level) const {
  if (first == second) return false;
  return Undoes(second, first) || Undoes(first, second) ||
         std::ranges::any_of(task_.preconditions[second],
                             [&](FactId fact) { return AreMutex(first, fact, level); });
}

bool PlanningGraph::AreMutex(ActionId action, FactId kept, int level) const {
  return Contains(task_.deletes[action], kept) ||
         std::ranges::any_of(task_.preconditions[action],
                             [&](FactId fact) { return LevelOf(kept, fact) > level; });
}

std::optional<uint32_t> MeasureLevels(LevelMeasure measure, const State& state, Facts goal,
                                      PlanningGraph& graph) {
  const auto highest = [&] {
    if (measure == LevelMeasure::kSet) return graph.LevelOf(goal);
    PlanningGraph::Level level = 0;
    for (const FactId fact : goal) level = std::max(level, graph.LevelOf(fact));
    return level;
  };
  for (graph.Reset(state); highest() == PlanningGraph::kNever;) {
    if (!graph.Grow()) return std::nullopt;
  }
  if (measure != LevelMeasure::kSum) return highest();
  uint32_t sum = 0;
  for (const FactId fact : goal) sum += graph.LevelOf(fact);
  return sum;
}

}  // namespace planyard::classical
