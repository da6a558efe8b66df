#include "engine/grounding/effect_writer.h"

namespace planyard::grounding {
namespace {

bool Has(Facts sorted, FactId fact) {
  // Most lists are so short that a scan without branches is faster.
  if (sorted.size() <= 4) return std::count(sorted.begin(), sorted.end(), fact) != 0;
  return std::binary_search(sorted.begin(), sorted.end(), fact);
}

void Subtract(Array<FactId>& facts, Facts sorted) {
  EraseIf(facts, [&](FactId fact) { return Has(sorted, fact); });
}

}  // namespace

void EffectWriter::Reset() {
  always_.adds.clear();
  always_.deletes.clear();
  count_ = 0;
}

void EffectWriter::Add(Facts condition, Facts adds, Facts deletes) {
  if (condition.empty()) {
    always_.adds.append(adds);
    always_.deletes.append(deletes);
    return;
  }
  if (count_ == conditional_.size()) conditional_.emplace_back();
  Effect& effect = conditional_[count_++];
  effect.condition.assign(condition);
  effect.adds.assign(adds);
  effect.deletes.assign(deletes);
}

bool EffectWriter::Narrow(const Effect& effect, Facts precondition) {
  budget_.Spend(40);
  scratch_ = effect;
  Subtract(scratch_.condition, precondition);
  return std::none_of(effect.condition.begin(), effect.condition.end(),
                      [&](FactId fact) { return Has(precondition, facts_.Opposite(fact)); });
}

bool EffectWriter::IsUnconditional(const Effect& effect) const {
  // Deleting an atom if it holds is the same as deleting it.
  return effect.condition.empty() ||
         (effect.adds.empty() && effect.deletes.size() == 1 && effect.deletes == effect.condition);
}

void EffectWriter::AddNegations(Effect& effect) const {
  const size_t adds = effect.adds.size();
  const size_t deletes = effect.deletes.size();
  // Negations are numbered in the order of their atoms, so the lists stay sorted.
  for (size_t at = 0; at < adds; ++at) {
    if (const FactId negation = facts_.Opposite(effect.adds[at]); negation.valid())
      effect.deletes.push_back(negation);
  }
  for (size_t at = 0; at < deletes; ++at) {
    if (const FactId negation = facts_.Opposite(effect.deletes[at]); negation.valid())
      effect.adds.push_back(negation);
  }
}

bool EffectWriter::Write(Facts precondition) {
  budget_.Spend(40 + 4 * (always_.adds.size() + always_.deletes.size()));
  const std::span<const Effect> conditional(conditional_.data(), count_);
  merged_.adds = always_.adds;
  merged_.deletes = always_.deletes;
  for (const Effect& effect : conditional) {
    if (!Narrow(effect, precondition) || !IsUnconditional(scratch_)) continue;
    merged_.adds.append(effect.adds);
    merged_.deletes.append(effect.deletes);
  }
  SortUnique(merged_.adds);
  SortUnique(merged_.deletes);
  Subtract(merged_.deletes, merged_.adds);

  for (const Effect& effect : conditional) {
    if (!Narrow(effect, precondition) || IsUnconditional(scratch_)) continue;
    SortUnique(scratch_.adds);
    SortUnique(scratch_.deletes);
    Subtract(scratch_.deletes, scratch_.adds);
    Subtract(scratch_.deletes, merged_.adds);
    Subtract(scratch_.deletes, merged_.deletes);
    Subtract(scratch_.adds, merged_.adds);
    if (scratch_.adds.empty() && scratch_.deletes.empty()) continue;
    AddNegations(scratch_);
    task_.effect_conditions.push_back(scratch_.condition);
    task_.effect_adds.push_back(scratch_.adds);
    task_.effect_deletes.push_back(scratch_.deletes);
  }

  Subtract(merged_.adds, precondition);
  const bool has_conditional = task_.effect_conditions.size() > task_.first_effect.back();
  if (merged_.adds.empty() && merged_.deletes.empty() && !has_conditional) return false;
  AddNegations(merged_);
  task_.adds.push_back(merged_.adds);
  task_.deletes.push_back(merged_.deletes);
  task_.first_effect.push_back(task_.effect_conditions.size());
  return true;
}

}  // namespace planyard::grounding
