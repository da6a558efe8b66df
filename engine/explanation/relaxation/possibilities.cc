#include "engine/explanation/relaxation/possibilities.h"

#include "engine/grounding/datalog/clauses.h"
#include "engine/grounding/grounder.h"

namespace planyard::explanation {
namespace {

using model::Condition;
using model::PredicateId;

void Insert(std::span<const model::ObjectId> arguments, TupleSet& set) {
  const absl::InlinedVector<uint32_t, 8> row(arguments.begin(), arguments.end());
  set.Insert(row.data());
}

// A ground task does not name its derived facts. So for each derived predicate one new predicate
// records that an atom can be true, and the next that such an atom can be false. Returns the
// derived predicates in that order.
Array<PredicateId> AddWitnesses(model::Domain& domain) {
  Array<PredicateId> derived;
  for (PredicateId predicate(0); predicate < domain.predicates.size(); ++predicate) {
    if (domain.predicates[predicate].derived) derived.push_back(predicate);
  }
  for (const PredicateId predicate : derived) {
    const Vector<model::Variable> parameters(domain.predicates[predicate].parameters.size(),
                                             {"", {model::kRootType}});
    const model::Terms terms = model::TermsOf(model::FirstVariables(parameters.size()));
    const model::Atom can_hold{model::AddPredicate(domain, terms.size()), terms};
    const model::Atom can_fail{model::AddPredicate(domain, terms.size()), terms};
    const Condition holds = model::Holds({predicate, terms});
    domain.actions.push_back({"", parameters, terms.size(), holds, model::Set(can_hold)});
    domain.actions.push_back({"", parameters, terms.size(),
                              model::And({model::Holds(can_hold), model::Not(holds)}),
                              model::Set(can_fail)});
  }
  return derived;
}

}  // namespace

Possibilities::Possibilities(const RelaxedModel& model, Budget& budget)
    : model_(model), database_(model.task, budget) {
  for (const model::Predicate& predicate : model.task.domain->predicates) {
    can_be_true_.emplace_back(predicate.parameters.size());
    can_be_false_.emplace_back(predicate.parameters.size());
  }
  for (const model::Fact& fact : model.task.initial_facts) NoteTrue(fact.predicate, fact.arguments);
}

void Possibilities::NoteTrue(PredicateId predicate, std::span<const model::ObjectId> arguments) {
  database_.budget().Spend(20);
  Insert(arguments, can_be_true_[predicate]);
}

void Possibilities::NoteFalse(PredicateId predicate, std::span<const model::ObjectId> arguments) {
  Insert(arguments, can_be_false_[predicate]);
}

absl::Status Possibilities::Explore() {
  model::Task task = model_.task;
  const auto domain = std::make_shared<model::Domain>(*task.domain);
  task.domain = domain;
  const size_t first_witness = domain->predicates.size();
  const Array<PredicateId> derived = AddWitnesses(*domain);
  const absl::StatusOr<grounding::Grounding> grounded =
      grounding::Ground(task, database_.budget(), grounding::Reuse{model_.open_facts});
  if (!grounded.ok()) return grounded.status();

  // The ground task has just the atoms that can change.
  const grounding::GroundTask& ground = grounded->task;
  for (uint32_t atom = 0; atom < ground.atom_count; ++atom) {
    const PredicateId predicate = ground.fact_predicates[atom];
    const auto arguments = ground.fact_arguments[atom];
    if (predicate < first_witness) {
      NoteTrue(predicate, arguments);
      NoteFalse(predicate, arguments);
    } else if (const size_t witness = predicate - first_witness; witness % 2 == 0) {
      NoteTrue(derived[witness / 2], arguments);
    } else {
      NoteFalse(derived[witness / 2], arguments);
    }
  }
  return absl::OkStatus();
}

bool Possibilities::CanBe(bool truth, const model::Atom& atom, const Binding& binding) {
  const uint32_t* row = database_.Instantiate(atom.arguments, binding);
  if (can_be_true_[atom.predicate].Find(row) == TupleSet::kAbsent) return !truth;
  return truth || can_be_false_[atom.predicate].Find(row) != TupleSet::kAbsent;
}

bool Possibilities::CanBe(bool truth, const Condition& condition, Scope scope, Binding& binding) {
  database_.budget().Spend(6);
  const model::Terms& terms = condition.atom.arguments;
  if (condition.kind == Condition::Kind::kAtom) return CanBe(truth, condition.atom, binding);
  if (condition.kind == Condition::Kind::kEquals)
    return (grounding::ValueOf(terms[0], binding) == grounding::ValueOf(terms[1], binding)) ==
           truth;
  return PartsGive(
      truth, condition, scope, binding, database_,
      [&](const Condition& part, bool value) { return CanBe(value, part, scope, binding); });
}

}  // namespace planyard::explanation
