#ifndef PLANYARD_ENGINE_EXPLANATION_RELAXATION_POSSIBILITIES_H_
#define PLANYARD_ENGINE_EXPLANATION_RELAXATION_POSSIBILITIES_H_

#include "absl/status/statusor.h"
#include "engine/explanation/relaxation/relaxed_model.h"
#include "engine/explanation/terms/bindings.h"

namespace planyard::explanation {

// Which atoms of a RelaxedModel may be true, and which false, each by itself. The model and the
// budget must outlive it.
class Possibilities {
 public:
  // At first: a derived atom counts as false.
  Possibilities(const RelaxedModel& model, Budget& budget);

  // Widens them to all that can come about if deletes are ignored. Errors are the grounder's.
  absl::Status Explore();

  const RelaxedModel& model() const { return model_; }
  Database& database() { return database_; }
  // No action changes its atoms.
  bool IsRigid(model::PredicateId predicate) const {
    return database_.IsStatic(predicate) && model_.roles[predicate].kind == Role::Kind::kFact;
  }

  // Quantifiers overwrite their variables in `binding`.
  bool CanBe(bool truth, const model::Condition& condition, Scope scope, Binding& binding);
  bool CanMeet(const Want& want) {
    Binding binding = Unbound(want.variables);
    return CanBe(true, want.condition, want.variables, binding);
  }
  // Those that may be true.
  const TupleSet& AtomsOf(model::PredicateId predicate) const { return can_be_true_[predicate]; }

 private:
  void NoteTrue(model::PredicateId predicate, std::span<const model::ObjectId> arguments);
  void NoteFalse(model::PredicateId predicate, std::span<const model::ObjectId> arguments);
  bool CanBe(bool truth, const model::Atom& atom, const Binding& binding);

  const RelaxedModel& model_;
  Database database_;
  // By predicate. The second says which of the first may be false too.
  Vector<TupleSet> can_be_true_;
  Vector<TupleSet> can_be_false_;
};

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_RELAXATION_POSSIBILITIES_H_
