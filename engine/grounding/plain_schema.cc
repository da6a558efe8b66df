#include "engine/grounding/plain_schema.h"

namespace planyard::grounding {
namespace {

// These take the end of a sorted list, and return its new end.
FactId* Insert(FactId fact, FactId* begin, FactId* end) {
  FactId* at = end;
  while (at != begin && at[-1] > fact) --at;
  if (at != begin && at[-1] == fact) return end;
  for (; at != end; ++at) std::swap(*at, fact);
  *end = fact;
  return end + 1;
}

FactId* Subtract(Facts others, FactId* begin, const FactId* end) {
  FactId* kept = begin;
  for (const FactId fact : Facts(begin, end)) {
    bool stays = true;
    for (const FactId other : others) stays &= other != fact;
    if (stays) *kept++ = fact;
  }
  return kept;
}

}  // namespace

std::optional<PlainSchema> PlainSchema::Of(const model::ActionSchema& action,
                                           std::span<const FlatEffect> effects,
                                           const FactTable& facts, Database& database) {
  if (effects.size() > 1 || effects[0].adds.size() + effects[0].deletes.size() > kMaxAtoms)
    return std::nullopt;
  PlainSchema schema(facts, database);
  if (!schema.Need(action.precondition)) return std::nullopt;
  for (const model::Atom* atom : effects[0].adds) schema.UseOf(*atom).added = true;
  for (const model::Atom* atom : effects[0].deletes) schema.UseOf(*atom).deleted = true;
  for (const Use& use : schema.uses_) {
    if ((use.added || use.deleted) && facts.HasNegations(use.atom->predicate)) return std::nullopt;
  }
  return schema;
}

bool PlainSchema::Need(const model::Condition& condition) {
  using Kind = model::Condition::Kind;
  database_->budget().Spend(8);
  if (condition.kind == Kind::kAnd)
    return std::ranges::all_of(condition.parts, [&](const auto& part) { return Need(part); });
  if (condition.kind != Kind::kAtom || ++conditions_ > kMaxAtoms) return false;
  const model::PredicateId predicate = condition.atom.predicate;
  if (database_->task().domain->predicates[predicate].derived) return false;
  // Exploration has already seen to a static atom.
  if (!database_->IsStatic(predicate)) UseOf(condition.atom).needed = true;
  return true;
}

PlainSchema::Use& PlainSchema::UseOf(const model::Atom& atom) {
  for (Use& use : uses_) {
    if (use.atom->predicate == atom.predicate && use.atom->arguments == atom.arguments) return use;
  }
  uses_.push_back(
      {&atom, database_->IsDeleted(atom.predicate) ? 0 : database_->InitialRows(atom.predicate)});
  return uses_.back();
}

bool PlainSchema::Ground(const Binding& binding) {
  database_->budget().Spend(20 + 8 * uses_.size());
  FactId* needed = precondition_.data();
  FactId* added = adds_.data();
  FactId* deleted = deletes_.data();
  for (const Use& use : uses_) {
    const uint32_t row = database_->FindRow(*use.atom, binding);
    // Only an atom that is just deleted can be out of reach.
    if (row == TupleSet::kAbsent) continue;
    const FactId fact = facts_->FactOf(use.atom->predicate, row);
    if (use.needed && row >= use.constant_rows) needed = Insert(fact, precondition_.data(), needed);
    if (use.added) added = Insert(fact, adds_.data(), added);
    if (use.deleted) deleted = Insert(fact, deletes_.data(), deleted);
  }
  needed_ = needed - precondition_.data();
  deleted_ = Subtract({adds_.data(), added}, deletes_.data(), deleted) - deletes_.data();
  added_ = Subtract(precondition(), adds_.data(), added) - adds_.data();
  return added_ + deleted_ > 0;
}

}  // namespace planyard::grounding
