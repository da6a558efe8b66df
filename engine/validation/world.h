#ifndef PLANYARD_ENGINE_VALIDATION_WORLD_H_
#define PLANYARD_ENGINE_VALIDATION_WORLD_H_

#include <span>

#include "engine/validation/compiled_task.h"
#include "engine/validation/evaluator.h"

namespace planyard::validation {

// A state with its derived atoms. A derived predicate is computed only when it is asked for, and
// again only after something that it depends on has changed. `task` must outlive it.
class World {
 public:
  enum class Logic {
    kExact,
    // Derives by Formulas::Relaxation: all that holds in any state within this one.
    kRelaxed,
  };

  // It starts as the task's initial state.
  World(CompiledTask& task, Logic logic);
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  const State& state() const { return state_; }
  Numbers& numbers() { return numbers_; }
  Evaluator& evaluator() { return evaluator_; }

  // For an atom that is not derived. Returns whether that is a change.
  bool Set(AtomId atom, bool holds);
  void Set(NumberId number, double value);
  // Brings these derived predicates, and those that they depend on, up to date.
  void Derive(std::span<const model::PredicateId> predicates);
  // For a derived atom that holds: it follows from atoms of its stratum that came in a lower turn.
  uint64_t TurnOf(AtomId atom) const { return turns_[atom]; }

 private:
  enum class Status { kStale, kDue, kFresh };

  struct Rule {
    model::PredicateId head;
    CompiledDerivation* derivation = nullptr;
    Query query;
  };
  struct Relation {
    Status status = Status::kStale;
    // Its derivations in full, and the queries that each new atom of it seeds.
    Vector<Rule> rules;
    Vector<Rule> triggers;
    Array<AtomId> atoms;
  };

  void MarkStale(std::span<const model::PredicateId> predicates);
  void CompileRules(model::PredicateId predicate);
  void DeriveStratum(std::span<const model::PredicateId> predicates);
  void Fire(const Rule& rule, AtomId seed);

  CompiledTask& task_;
  const Logic logic_;
  State state_;
  Numbers numbers_;
  Evaluator evaluator_;
  // By predicate.
  Vector<Relation> relations_;
  Array<model::PredicateId> pending_;
  Array<AtomId> new_atoms_;
  Array<uint64_t> turns_;
  uint64_t next_turn_ = 0;
};

}  // namespace planyard::validation

#endif  // PLANYARD_ENGINE_VALIDATION_WORLD_H_
