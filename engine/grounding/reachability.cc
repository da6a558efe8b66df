#include "engine/grounding/reachability.h"

namespace planyard::grounding {
namespace {

// Actions, effects and axioms as rules under one numbering, in that order.
class Rules {
 public:
  Rules(const GroundTask& task, Budget& budget)
      : task_(task),
        budget_(budget),
        first_effect_(task.action_count()),
        first_axiom_(first_effect_ + task.effect_conditions.size()),
        count_(first_axiom_ + task.axiom_heads.size()) {
    waiting_ = Lists<uint32_t>::Grouped(task.fact_count, [&](auto emit) {
      for (uint32_t rule = 0; rule < count_; ++rule) {
        for (const FactId fact : Body(rule)) emit(fact, rule);
      }
    });
  }

  // Adds to `facts` what follows by the `enabled` actions and the axioms. Narrows `enabled` to the
  // rules that fire.
  void Close(BitSet& facts, Selection& enabled) {
    missing_.resize(count_);
    for (uint32_t rule = 0; rule < count_; ++rule) {
      budget_.Spend();
      // An effect also waits for its action, and a disabled action waits for ever.
      const bool held = rule < first_effect_ ? !enabled.actions[rule] : rule < first_axiom_;
      missing_[rule] = Body(rule).size() + (held ? 1 : 0);
      if (missing_[rule] == 0) ready_.push_back(rule);
    }
    facts.ForEach([&](uint32_t fact) { Reach(fact); });
    enabled.actions.Clear();
    enabled.effects.Clear();
    enabled.axioms.Clear();
    while (!ready_.empty()) {
      const uint32_t rule = ready_.back();
      ready_.pop_back();
      budget_.Spend(6);
      for (const FactId fact : Fire(rule, enabled)) {
        if (facts.Insert(fact)) Reach(fact);
      }
    }
  }

 private:
  Facts Body(uint32_t rule) const {
    if (rule < first_effect_) return task_.preconditions[rule];
    return rule < first_axiom_ ? task_.effect_conditions[rule - first_effect_]
                               : task_.axiom_bodies[rule - first_axiom_];
  }

  Facts Fire(uint32_t rule, Selection& fired) {
    if (rule >= first_axiom_) {
      fired.axioms.Set(rule - first_axiom_);
      return {&task_.axiom_heads[rule - first_axiom_], 1};
    }
    if (rule >= first_effect_) {
      fired.effects.Set(rule - first_effect_);
      return task_.effect_adds[rule - first_effect_];
    }
    const ActionId action(rule);
    fired.actions.Set(action);
    for (uint32_t effect = task_.EffectsBegin(action); effect < task_.EffectsEnd(action);
         ++effect) {
      Release(first_effect_ + effect);
    }
    return task_.adds[action];
  }

  void Release(uint32_t rule) {
    budget_.Spend();
    if (--missing_[rule] == 0) ready_.push_back(rule);
  }

  void Reach(uint32_t fact) {
    for (const uint32_t rule : waiting_[fact]) Release(rule);
  }

  const GroundTask& task_;
  Budget& budget_;
  const uint32_t first_effect_;
  const uint32_t first_axiom_;
  const uint32_t count_;
  Lists<uint32_t> waiting_;
  Array<uint32_t> missing_;
  Array<uint32_t> ready_;
};

// The initial facts that nothing in `keep` deletes.
BitSet ConstantFacts(const GroundTask& task, Facts open, const Selection& keep, Budget& budget) {
  BitSet constant(task.fact_count);
  for (const FactId fact : task.initial) constant.Set(fact);
  const auto note_changes = [&](Facts facts) {
    budget.Spend(2 + facts.size());
    for (const FactId fact : facts) constant.Reset(fact);
  };
  note_changes(open);
  keep.actions.ForEach([&](uint32_t action) { note_changes(task.deletes[action]); });
  keep.effects.ForEach([&](uint32_t effect) { note_changes(task.effect_deletes[effect]); });
  return constant;
}

}  // namespace

void DropConstantFacts(const GroundTask& task, Facts open, Selection& keep, Budget& budget) {
  ConstantFacts(task, open, keep, budget).ForEach([&](uint32_t fact) { keep.facts.Reset(fact); });
}

BitSet KeepReachable(const GroundTask& task, Facts open, Selection& keep, Budget& budget) {
  Rules rules(task, budget);
  BitSet reached(task.fact_count);
  for (const FactId fact : task.initial) reached.Set(fact);
  for (const FactId fact : open) reached.Set(fact);
  for (const DerivedNegation& negation : task.derived_negations) reached.Set(negation.fact);
  rules.Close(reached, keep);

  BitSet constant = ConstantFacts(task, open, keep, budget);
  if (task.has_axioms()) {
    Selection axioms_only = keep;
    axioms_only.actions.Clear();
    rules.Close(constant, axioms_only);
  }

  keep.facts = reached;
  constant.ForEach([&](uint32_t fact) { keep.facts.Reset(fact); });
  for (const DerivedNegation& negation : task.derived_negations) keep.facts.Set(negation.of);
  return reached;
}

}  // namespace planyard::grounding
