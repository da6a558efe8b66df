#ifndef PLANYARD_ENGINE_GROUNDING_DATALOG_DATABASE_H_
#define PLANYARD_ENGINE_GROUNDING_DATALOG_DATABASE_H_

#include <memory>
#include <optional>
#include <span>

#include "engine/base/bit_set.h"
#include "engine/base/hash_map.h"
#include "engine/base/lists.h"
#include "engine/grounding/datalog/relation.h"
#include "engine/model/task.h"

namespace planyard::grounding {

// The object of each variable of one action, derivation or goal.
using Binding = Array<uint32_t>;
using Scope = std::span<const model::Variable>;

inline uint32_t ValueOf(model::Term term, const Binding& binding) {
  return term.is_variable ? binding[term.index] : term.index;
}

// The objects that a variable ranges over.
struct ObjectSet {
  Array<uint32_t> objects;
  BitSet members;
};

// A task's objects, facts and numbers as tables. Relations start as the initial state, and
// reachability adds to them. `task` and `budget` must outlive it.
class Database {
 public:
  Database(const model::Task& task, Budget& budget);

  const model::Task& task() const { return task_; }
  Budget& budget() const { return budget_; }

  // The predicates' relations come first, under the predicates' ids.
  Relation& relation(size_t id) { return relations_[id]; }
  size_t relation_count() const { return relations_.size(); }
  model::PredicateId AddRelation(size_t arity);

  // Treats `fact` as one that may be true or false at first, and returns its row.
  uint32_t LeaveOpen(const model::Fact& fact);

  // The rows below this number are the initial facts.
  uint32_t InitialRows(model::PredicateId predicate) const {
    return usage_[predicate].initial_rows;
  }
  bool IsDeleted(model::PredicateId predicate) const { return usage_[predicate].deleted; }
  bool IsStatic(model::PredicateId predicate) const {
    return !usage_[predicate].added && !usage_[predicate].deleted;
  }

  // The result lives as long as the database.
  const ObjectSet& RangeOf(const model::Variable& variable);

  // Returns TupleSet::kAbsent if the relation lacks the row.
  [[gnu::always_inline]] uint32_t FindRow(const model::Atom& atom, const Binding& binding) {
    Relation& relation = relations_[atom.predicate];
    if (!relation.has_grid()) return relation.Find(Instantiate(atom.arguments, binding));
    const model::Term* terms = atom.arguments.data();
    return relation.FindInGrid([&](size_t column) { return ValueOf(terms[column], binding); });
  }
  // Returns whether the row is new.
  bool AddRow(const model::Atom& atom, const Binding& binding) {
    Relation& relation = relations_[atom.predicate];
    if (relation.has_grid() && FindRow(atom, binding) != TupleSet::kAbsent) return false;
    return relation.Insert(Instantiate(atom.arguments, binding));
  }

  // Returns nullopt for an undefined number.
  std::optional<double> Evaluate(const model::Expression& expression, const Binding& binding);

  // The objects of `terms`, valid until the next call of any method.
  const uint32_t* Instantiate(std::span<const model::Term> terms, const Binding& binding) {
    if (row_.size() < terms.size()) row_.resize(terms.size());
    uint32_t* out = row_.data();
    for (const model::Term term : terms) *out++ = ValueOf(term, binding);
    return row_.data();
  }

 private:
  struct Usage {
    uint32_t initial_rows = 0;
    bool added = false;
    bool deleted = false;
  };
  struct FunctionTable {
    TupleSet arguments;
    Array<double> values;
  };

  void NoteUsage(const model::Effect& effect);
  const uint32_t* AsRow(const model::Objects& objects);

  const model::Task& task_;
  Budget& budget_;
  Vector<Relation> relations_;
  Array<Usage> usage_;
  Vector<FunctionTable> functions_;
  Lists<model::TypeId> subtypes_;
  Lists<uint32_t> objects_by_type_;
  HashMap<absl::InlinedVector<model::TypeId, 2>, std::unique_ptr<ObjectSet>> ranges_;
  Array<uint32_t> row_;
};

}  // namespace planyard::grounding

#endif  // PLANYARD_ENGINE_GROUNDING_DATALOG_DATABASE_H_
