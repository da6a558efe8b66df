#include "engine/validation/world.h"

#include <algorithm>

#include "engine/validation/triggers.h"

namespace planyard::validation {

using model::PredicateId;

World::World(CompiledTask& task, Logic logic)
    : task_(task),
      logic_(logic),
      state_(task.atoms(), task.domain().predicates.size(), task.budget()),
      numbers_(task.task(), task.budget()),
      evaluator_(task.atoms(), state_, numbers_, task.formulas(), task.budget()),
      relations_(task.domain().predicates.size()) {
  for (const model::Fact& fact : task.task().initial_facts) {
    task.budget().Spend(16);
    const Tuple arguments(fact.arguments.begin(), fact.arguments.end());
    state_.Set(task.atoms().Intern(fact.predicate, arguments), true);
  }
}

bool World::Set(AtomId atom, bool holds) {
  if (!state_.Set(atom, holds)) return false;
  MarkStale(task_.dependencies().users[task_.atoms().PredicateOf(atom)]);
  return true;
}

void World::Set(NumberId number, double value) {
  numbers_.Set(number, value);
  MarkStale(task_.dependencies().comparing);
}

void World::MarkStale(std::span<const PredicateId> predicates) {
  pending_.assign(predicates);
  while (!pending_.empty()) {
    task_.budget().Spend();
    const PredicateId user = pending_.back();
    pending_.pop_back();
    if (relations_[user].status == Status::kStale) continue;
    relations_[user].status = Status::kStale;
    pending_.append(task_.dependencies().users[user]);
  }
}

void World::Derive(std::span<const PredicateId> predicates) {
  const Vector<model::Predicate>& declared = task_.domain().predicates;
  pending_.clear();
  const auto require = [&](std::span<const PredicateId> required) {
    for (const PredicateId predicate : required) {
      task_.budget().Spend();
      if (!declared[predicate].derived || relations_[predicate].status != Status::kStale) continue;
      relations_[predicate].status = Status::kDue;
      pending_.push_back(predicate);
    }
  };
  require(predicates);
  for (size_t next = 0; next < pending_.size(); ++next) {
    require(task_.dependencies().inputs[pending_[next]]);
  }

  const auto stratum = [&](PredicateId predicate) { return declared[predicate].stratum; };
  std::ranges::sort(pending_, {}, stratum);
  for (PredicateId* first = pending_.begin(); first != pending_.end();) {
    PredicateId* last = std::ranges::upper_bound(pending_, stratum(*first), {}, stratum);
    DeriveStratum({first, last});
    first = last;
  }
}

void World::CompileRules(PredicateId predicate) {
  for (const uint32_t index : task_.dependencies().derivations[predicate]) {
    CompiledDerivation& derivation = task_.Derivation(index);
    const auto rule = [&](const QuerySpec& spec) {
      return Rule{predicate, &derivation, PlanQuery(spec, task_.atoms(), task_.budget())};
    };
    Formula& body =
        logic_ == Logic::kExact ? *derivation.body : task_.formulas().Relaxation(*derivation.body);
    relations_[predicate].rules.push_back(rule({{&body}, derivation.head}));
    ForEachTrigger(task_, derivation.head, body, task_.domain().predicates[predicate].stratum,
                   [&](const QuerySpec& spec) {
                     relations_[spec.seed->atom().predicate].triggers.push_back(rule(spec));
                   });
  }
}

void World::DeriveStratum(std::span<const PredicateId> predicates) {
  for (const PredicateId predicate : predicates) {
    Relation& relation = relations_[predicate];
    if (relation.rules.empty()) CompileRules(predicate);
    for (const AtomId atom : relation.atoms) state_.Set(atom, false);
    relation.atoms.clear();
  }
  for (const PredicateId predicate : predicates) {
    for (const Rule& rule : relations_[predicate].rules) Fire(rule, {});
  }
  while (!new_atoms_.empty()) {
    const AtomId atom = new_atoms_.back();
    new_atoms_.pop_back();
    for (const Rule& trigger : relations_[task_.atoms().PredicateOf(atom)].triggers) {
      task_.budget().Spend();
      if (relations_[trigger.head].status == Status::kDue) Fire(trigger, atom);
    }
  }
  for (const PredicateId predicate : predicates) relations_[predicate].status = Status::kFresh;
}

void World::Fire(const Rule& rule, AtomId seed) {
  Scope& scope = rule.derivation->scope;
  evaluator_.Run(rule.query, scope, seed, [&] {
    const Tuple head(scope.binding.begin(), scope.binding.begin() + rule.derivation->head.size());
    const AtomId atom = task_.atoms().Intern(rule.head, head);
    if (state_.Set(atom, true)) {
      relations_[rule.head].atoms.push_back(atom);
      new_atoms_.push_back(atom);
      if (atom >= turns_.size()) turns_.resize(atom + 1);
      turns_[atom] = next_turn_++;
    }
    return false;
  });
}

}  // namespace planyard::validation
