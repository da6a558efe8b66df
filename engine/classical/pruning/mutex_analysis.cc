#include "engine/classical/pruning/mutex_analysis.h"

#include <bit>
#include <utility>

namespace planyard::classical {
namespace {

constexpr uint64_t kStepWork = 50'000;

BitSet FullSet(size_t size) {
  BitSet set(size);
  std::ranges::fill(set.words(), ~uint64_t{0});
  ResetRange(set, size, set.words().size() * 64);
  return set;
}

}  // namespace

MutexAnalysis::MutexAnalysis(const Problem& problem, const FiniteTask& task, Budget& budget)
    : task_(task),
      budget_(budget),
      compatible_(task.stored_value_count()),
      alive_(FullSet(task.stored_value_count())),
      operators_(FullSet(task.operator_count())),
      conditional_effects_(FullSet(task.conditional_values.size())),
      disambiguator_(task, compatible_, alive_, budget) {
  ExcludeKnownMutexes(problem);
}

void MutexAnalysis::ExcludeKnownMutexes(const Problem& problem) {
  const GroundTask& ground = problem.task();
  Array<Value> value_of(ground.stored_count);
  for (Value value = 0; value < compatible_.size(); ++value) {
    budget_.Spend(4 + compatible_.width());
    const uint32_t variable = task_.variable_of[value];
    partners_ = alive_;
    ResetRange(partners_, task_.first_value[variable], task_.first_value[variable + 1]);
    partners_.Set(value);
    std::ranges::copy(partners_.words(), compatible_.Row(value).begin());
    if (task_.facts[value].valid()) value_of[task_.facts[value]] = value;
  }
  // The state space has no larger variables if the initial state voids the groups.
  if (task_.stored_variable_count == ground.stored_count) return;
  for (size_t group = 0; group < ground.mutex_groups.size(); ++group) {
    partners_ = alive_;
    for (const FactId fact : ground.mutex_groups[group]) partners_.Reset(value_of[fact]);
    for (const FactId fact : ground.mutex_groups[group]) {
      budget_.Spend(2 + compatible_.width() / 2);
      const std::span<uint64_t> row = compatible_.Row(value_of[fact]);
      for (size_t word = 0; word < row.size(); ++word) row[word] &= partners_.words()[word];
      compatible_.Add(value_of[fact], value_of[fact]);
    }
  }
}

void MutexAnalysis::Run(uint64_t work) {
  const uint64_t start = budget_.work();
  while (budget_.work() - start < work && Step()) {
  }
}

BitSet MutexAnalysis::Actions(uint32_t action_count) const {
  BitSet actions(action_count);
  operators_.ForEach([&](uint32_t op) { actions.Set(task_.actions[op]); });
  return actions;
}

bool MutexAnalysis::Step() {
  const uint64_t stop = budget_.work() + kStepWork;
  while (phase_ != Phase::kDone && budget_.work() < stop) {
    if (next_operator_ < task_.operator_count()) {
      if (phase_ == Phase::kDisambiguate) {
        Disambiguate(next_operator_);
      } else {
        // Operators tend to come in the order in which they are reached.
        Visit(forward() ? next_operator_ : task_.operator_count() - 1 - next_operator_);
      }
      ++next_operator_;
      continue;
    }
    next_operator_ = 0;
    if (phase_ == Phase::kDisambiguate) {
      StartPass();
    } else if (last_growth_ <= sweep_start_) {
      FinishPass();
    }
    sweep_start_ = clock_;
  }
  return phase_ != Phase::kDone;
}

void MutexAnalysis::Disambiguate(uint32_t op) {
  // Before the first pass there is too little to infer from.
  if (operators_[op] && !disambiguator_.AnalyzeOperator(op, /*infer=*/pass_ > 0)) {
    operators_.Reset(op);
  }
  before_.push_back(operators_[op] ? disambiguator_.before() : Values());
  after_.push_back(operators_[op] ? disambiguator_.after() : Values());
}

void MutexAnalysis::StartPass() {
  const size_t size = compatible_.size();
  reached_ = PairSet();
  reached_ = PairSet(size);
  applied_ = BitSet(task_.operator_count());
  fired_ = BitSet(task_.conditional_values.size());
  clock_ = last_growth_ = 1;
  grown_at_.assign(size, clock_);
  visited_at_.assign(task_.operator_count(), 0);
  if (forward()) {
    reached_values_ = BitSet(size);
    for (const Value value : task_.Stored(task_.initial)) reached_values_.Set(value);
  } else {
    disambiguator_.AnalyzeGoal();
    reached_values_ = disambiguator_.possible();
  }
  reached_values_.ForEach([&](Value value) {
    budget_.Spend(4 + compatible_.width());
    partners_ = reached_values_;
    compatible_.Filter(value, partners_);
    std::ranges::copy(partners_.words(), reached_.Row(value).begin());
  });
  phase_ = Phase::kSweep;
}

void MutexAnalysis::Visit(uint32_t op) {
  const Values needed = forward() ? before_[op] : after_[op];
  budget_.Spend(2 + needed.size() / 2);
  if (!operators_[op]) return;
  uint64_t grown_at = needed.empty() ? last_growth_ : 0;
  for (const Value value : needed) {
    if (!reached_values_[value]) return;
    grown_at = std::max(grown_at, grown_at_[value]);
  }
  if (grown_at < visited_at_[op]) return;
  visited_at_[op] = ++clock_;

  const uint64_t row_work = 2 + compatible_.width() / 5;
  budget_.Spend((needed.size() + 1) * row_work);
  partners_ = reached_values_;
  for (const Value value : needed) reached_.Filter(value, partners_);
  if (!partners_.ContainsAll(needed)) return;
  applied_.Set(op);

  given_.clear();
  forward() ? CollectForward(op) : CollectBackward(op);
  // What lasts is already compatible with the values that are known on both sides.
  const Values known = forward() ? after_[op] : before_[op];
  for (const Value value : known) {
    if (!partners_[value]) compatible_.Filter(value, partners_);
  }
  budget_.Spend(given_.size() * (2 * row_work + known.size() / 4));
  for (const Value value : given_) {
    if (std::ranges::all_of(known, [&](Value other) { return compatible_.Has(value, other); }))
      partners_.Set(value);
  }
  for (const Value value : given_) {
    if (partners_[value]) Reach(value, partners_);
  }
}

void MutexAnalysis::CollectForward(uint32_t op) {
  const uint32_t begin = task_.first_conditional[op];
  const uint32_t end = task_.first_conditional[op + 1];
  budget_.Spend(6 * (end - begin));
  for (uint32_t effect = begin; effect < end; ++effect) {
    if (!partners_.ContainsAll(task_.Stored(task_.conditions[effect]))) continue;
    fired_.Set(effect);
    given_.push_back(task_.conditional_values[effect]);
  }
  for (uint32_t effect = begin; effect < end; ++effect) {
    // A value does not last if it is enough to trigger a change of its own variable.
    const Values conditions = task_.conditions[effect];
    if (conditions.size() == 1 &&
        task_.variable_of[conditions[0]] == task_.variable_of[task_.conditional_values[effect]]) {
      partners_.Reset(conditions[0]);
    }
  }
  for (const Value value : task_.effects[op]) {
    const uint32_t variable = task_.variable_of[value];
    ResetRange(partners_, task_.first_value[variable], task_.first_value[variable + 1]);
    given_.push_back(value);
  }
}

void MutexAnalysis::CollectBackward(uint32_t op) {
  const auto undo = [&](Value effect) {
    const uint32_t variable = task_.variable_of[effect];
    const Value begin = task_.first_value[variable];
    const Value end = task_.first_value[variable + 1];
    ResetRange(partners_, begin, end);
    budget_.Spend(2 + before_[op].size() / 2);
    if (const Value known = task_.ValueIn(before_[op], variable); known != FiniteTask::kNoValue) {
      given_.push_back(known);
      return;
    }
    for (Value value = begin; value < end; ++value) {
      if (alive_[value]) given_.push_back(value);
    }
  };
  for (const Value value : task_.effects[op]) undo(value);
  for (uint32_t effect = task_.first_conditional[op]; effect < task_.first_conditional[op + 1];
       ++effect) {
    if (conditional_effects_[effect]) undo(task_.conditional_values[effect]);
  }
}

void MutexAnalysis::Reach(Value value, const BitSet& partners) {
  const std::span<const uint64_t> allowed = std::as_const(compatible_).Row(value);
  const uint64_t* row = reached_.Row(value).data();
  const uint64_t* words = partners.words().data();
  for (size_t word = 0; word < allowed.size(); ++word) {
    uint64_t fresh = words[word] & allowed[word] & ~row[word];
    if (fresh == 0) continue;
    reached_values_.Set(value);
    last_growth_ = grown_at_[value] = clock_;
    for (; fresh != 0; fresh &= fresh - 1) {
      const Value partner = word * 64 + std::countr_zero(fresh);
      reached_.Add(value, partner);
      grown_at_[partner] = clock_;
      budget_.Spend(2);
    }
  }
}

void MutexAnalysis::FinishPass() {
  bool learned = applied_ != operators_;
  for (Value value = 0; value < compatible_.size() && !learned; ++value) {
    budget_.Spend(2 + compatible_.width() / 4);
    learned = !std::ranges::equal(reached_.Row(value), compatible_.Row(value));
  }
  std::swap(compatible_, reached_);
  alive_ = reached_values_;
  operators_ = applied_;
  // Later passes see only the states on plans.
  if (pass_ == 0) conditional_effects_ = fired_;

  const Values initial = task_.Stored(task_.initial);
  partners_ = alive_;
  budget_.Spend(initial.size() * (2 + compatible_.width() / 3));
  for (const Value value : initial) compatible_.Filter(value, partners_);
  unsolvable_ = !partners_.ContainsAll(initial) || !disambiguator_.AnalyzeGoal();
  phase_ = unsolvable_ || (pass_ > 0 && !learned) ? Phase::kDone : Phase::kDisambiguate;
  ++pass_;
  before_ = {};
  after_ = {};
}

}  // namespace planyard::classical
