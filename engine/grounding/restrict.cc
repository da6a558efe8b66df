#include "engine/grounding/restrict.h"

#include <utility>

namespace planyard::grounding {
namespace {

BitSet Everything(size_t count) {
  BitSet all(count);
  std::ranges::fill(all.words().first(count / 64), ~uint64_t{0});
  for (size_t bit = count / 64 * 64; bit < count; ++bit) all.Set(bit);
  return all;
}

class Restrictor {
 public:
  Restrictor(const GroundTask& task, const Selection& keep, Budget& budget)
      : task_(task), keep_(keep), budget_(budget), new_ids_(task.fact_count) {}

  GroundTask Run() && {
    CopyFacts();
    keep_.actions.ForEach([&](uint32_t action) { CopyAction(ActionId(action)); });
    CopyAxioms();
    result_.initial.assign(Kept(task_.initial));
    result_.goal.assign(Kept(task_.goal));
    for (size_t group = 0; group < task_.mutex_groups.size(); ++group) {
      if (const Facts kept = Kept(task_.mutex_groups[group]); kept.size() > 1) {
        result_.mutex_groups.push_back(kept);
      }
    }
    result_.cost_unit = task_.cost_unit;
    return std::move(result_);
  }

 private:
  // Valid until the next call.
  Facts Kept(Facts facts) {
    budget_.Spend(4 + facts.size());
    kept_.clear();
    for (const FactId fact : facts) {
      if (new_ids_[fact].valid()) kept_.push_back(new_ids_[fact]);
    }
    return kept_;
  }

  void CopyFacts() {
    keep_.facts.ForEach([&](uint32_t fact) {
      budget_.Spend(4);
      new_ids_[fact] = FactId(result_.fact_count++);
      if (fact < task_.atom_count) ++result_.atom_count;
      if (fact >= task_.stored_count) return;
      ++result_.stored_count;
      result_.fact_predicates.push_back(task_.fact_predicates[fact]);
      result_.fact_arguments.push_back(task_.fact_arguments[fact]);
    });
  }

  void CopyAction(ActionId action) {
    result_.preconditions.push_back(Kept(task_.preconditions[action]));
    result_.costs.push_back(task_.costs[action]);
    result_.schemas.push_back(task_.schemas[action]);
    result_.arguments.push_back(task_.arguments[action]);
    result_.adds.push_back(Kept(task_.adds[action]));
    result_.deletes.push_back(Kept(task_.deletes[action]));
    for (uint32_t effect = task_.EffectsBegin(action); effect < task_.EffectsEnd(action);
         ++effect) {
      if (!keep_.effects[effect]) continue;
      result_.effect_conditions.push_back(Kept(task_.effect_conditions[effect]));
      result_.effect_adds.push_back(Kept(task_.effect_adds[effect]));
      result_.effect_deletes.push_back(Kept(task_.effect_deletes[effect]));
    }
    result_.first_effect.push_back(result_.effect_conditions.size());
  }

  void CopyAxioms() {
    keep_.axioms.ForEach([&](uint32_t axiom) {
      const FactId head = new_ids_[task_.axiom_heads[axiom]];
      if (!head.valid()) return;
      result_.axiom_heads.push_back(head);
      result_.axiom_bodies.push_back(Kept(task_.axiom_bodies[axiom]));
    });
    for (const auto [fact, of] : task_.derived_negations) {
      if (new_ids_[fact].valid())
        result_.derived_negations.push_back({new_ids_[fact], new_ids_[of]});
    }
  }

  const GroundTask& task_;
  const Selection& keep_;
  Budget& budget_;
  Array<FactId> new_ids_;
  Array<FactId> kept_;
  GroundTask result_;
};

}  // namespace

Selection::Selection(const GroundTask& task)
    : facts(Everything(task.fact_count)),
      actions(Everything(task.action_count())),
      effects(Everything(task.effect_conditions.size())),
      axioms(Everything(task.axiom_heads.size())) {}

bool Selection::IsAllOf(const GroundTask& task) const {
  return facts.Count() == task.fact_count && actions.Count() == task.action_count() &&
         effects.Count() == task.effect_conditions.size() &&
         axioms.Count() == task.axiom_heads.size();
}

GroundTask Restrict(const GroundTask& task, const Selection& keep, Budget& budget) {
  return Restrictor(task, keep, budget).Run();
}

GroundTask Restrict(GroundTask&& task, const Selection& keep, Budget& budget) {
  if (keep.IsAllOf(task)) return std::move(task);
  return Restrictor(task, keep, budget).Run();
}

}  // namespace planyard::grounding
