#ifndef PLANYARD_ENGINE_GROUNDING_PLAIN_SCHEMA_H_
#define PLANYARD_ENGINE_GROUNDING_PLAIN_SCHEMA_H_

#include <array>
#include <optional>
#include <span>

#include "engine/grounding/datalog/database.h"
#include "engine/grounding/fact_table.h"
#include "engine/grounding/flat_effect.h"
#include "engine/grounding/ground_task.h"

namespace planyard::grounding {

// Grounds the conditions and effects of the commonest kind of schema, with less work than
// ConditionGrounder and EffectWriter and with the same result: it needs only atoms, none of them
// derived, and changes only atoms that no condition negates, without conditions.
// The arguments must outlive it.
class PlainSchema {
 public:
  // Returns nullopt for any other schema.
  static std::optional<PlainSchema> Of(const model::ActionSchema& action,
                                       std::span<const FlatEffect> effects, const FactTable& facts,
                                       Database& database);

  // For an instance that exploration found. Returns false if it changes nothing.
  bool Ground(const Binding& binding);

  // Of the last instance.
  Facts precondition() const { return {precondition_.data(), needed_}; }
  Facts adds() const { return {adds_.data(), added_}; }
  Facts deletes() const { return {deletes_.data(), deleted_}; }

 private:
  // Few enough for linear searches, and for exploration to have joined every condition.
  static constexpr size_t kMaxAtoms = 32;

  // An atom is looked up once, whatever its roles.
  struct Use {
    const model::Atom* atom;
    // The rows below this number hold for ever.
    uint32_t constant_rows;
    bool needed = false;
    bool added = false;
    bool deleted = false;
  };

  PlainSchema(const FactTable& facts, Database& database) : facts_(&facts), database_(&database) {}

  bool Need(const model::Condition& condition);
  Use& UseOf(const model::Atom& atom);

  const FactTable* facts_;
  Database* database_;
  size_t conditions_ = 0;
  Array<Use> uses_;
  std::array<FactId, kMaxAtoms> precondition_;
  std::array<FactId, kMaxAtoms> adds_;
  std::array<FactId, kMaxAtoms> deletes_;
  size_t needed_ = 0;
  size_t added_ = 0;
  size_t deleted_ = 0;
};

}  // namespace planyard::grounding

#endif  // PLANYARD_ENGINE_GROUNDING_PLAIN_SCHEMA_H_
