#include "engine/grounding/plain_schema.h"

namespace planyard::grounding {
namespace {

// Short enough for linear searches, and for exploration to have joined every condition.
constexpr size_t kMaxAtoms = 32;

[[gnu::always_inline]] inline void InsertSorted(Array<FactId>& facts, FactId fact) {
  for (const FactId known : facts) {
    if (known == fact) return;
  }
  facts.push_back(fact);
  for (FactId* at = facts.end() - 1; at != facts.begin() && at[-1] > fact; --at)
    std::swap(at[-1], at[0]);
}

[[gnu::always_inline]] inline void Subtract(Array<FactId>& facts, Facts others) {
  FactId* kept = facts.begin();
  for (const FactId fact : facts) {
    bool stays = true;
    for (const FactId other : others) stays &= other != fact;
    if (stays) *kept++ = fact;
  }
  facts.truncate(kept);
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
  precondition_.clear();
  adds_.clear();
  deletes_.clear();
  for (const Use& use : uses_) {
    const uint32_t row = database_->FindRow(*use.atom, binding);
    // Only an atom that is just deleted can be out of reach.
    if (row == TupleSet::kAbsent) continue;
    const FactId fact = facts_->FactOf(use.atom->predicate, row);
    if (use.needed && row >= use.constant_rows) InsertSorted(precondition_, fact);
    if (use.added) InsertSorted(adds_, fact);
    if (use.deleted) InsertSorted(deletes_, fact);
  }
  Subtract(deletes_, adds_);
  Subtract(adds_, precondition_);
  return !adds_.empty() || !deletes_.empty();
}

}  // namespace planyard::grounding
