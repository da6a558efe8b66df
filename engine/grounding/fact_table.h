#ifndef PLANYARD_ENGINE_GROUNDING_FACT_TABLE_H_
#define PLANYARD_ENGINE_GROUNDING_FACT_TABLE_H_

#include <span>

#include "engine/grounding/datalog/database.h"
#include "engine/grounding/flat_effect.h"
#include "engine/grounding/ground_task.h"

namespace planyard::grounding {

// Gives a fact to each row of each changing or derived predicate, and to its negation where some
// condition negates that predicate.
class FactTable {
 public:
  // Fills in the facts and the initial state of `task`. `database` must be fully explored.
  FactTable(std::span<const Vector<FlatEffect>> effects, Database& database, GroundTask& task);

  FactId FactOf(model::PredicateId predicate, uint32_t row, bool positive = true) const {
    return FactId((positive ? first_facts_ : first_negations_)[predicate] + row);
  }

  bool HasNegations(model::PredicateId predicate) const {
    return first_negations_[predicate].valid();
  }
  // The negation of an atom or the atom of a negation; invalid if there is none.
  FactId Opposite(FactId fact) const {
    return fact < opposites_.size() ? opposites_[fact] : FactId();
  }

  // Whether sorted `facts` hold an atom together with its negation.
  bool IsContradictory(Facts facts) const;

 private:
  Array<FactId> first_facts_;
  Array<FactId> first_negations_;
  Array<FactId> opposites_;
  uint32_t atom_count_ = 0;
};

}  // namespace planyard::grounding

#endif  // PLANYARD_ENGINE_GROUNDING_FACT_TABLE_H_
