#include "engine/classical/relaxation/relaxed_task.h"

namespace planyard::classical {
namespace {

void AddRule(RelaxedTask& relaxed, Facts body, Facts heads, ActionId action) {
  if (heads.empty()) return;
  if (body.size() > RelaxedTask::kMaxBody) {
    Array<FactId> pieces;
    while (!body.empty()) {
      const size_t size = std::min(body.size(), RelaxedTask::kMaxBody);
      pieces.push_back(FactId(relaxed.node_count++));
      AddRule(relaxed, body.first(size), {&pieces.back(), 1}, ActionId());
      body = body.subspan(size);
    }
    return AddRule(relaxed, pieces, heads, action);
  }
  if (body.empty()) relaxed.rules_without_body.push_back(relaxed.rule_count());
  relaxed.bodies.push_back(body);
  relaxed.heads.push_back(heads);
  relaxed.actions.push_back(action);
}

bool HasOneRuleForEachAction(const GroundTask& task) {
  for (ActionId action(0); action < task.action_count(); ++action) {
    if (task.adds[action].empty() || task.preconditions[action].size() > RelaxedTask::kMaxBody)
      return false;
  }
  return !task.has_conditional_effects();
}

void AddActions(RelaxedTask& relaxed, const GroundTask& task, const BitSet* usable,
                Budget& budget) {
  Array<FactId> body;
  Cost last_cost = 0;
  for (ActionId action(0); action < task.action_count(); ++action) {
    if (usable != nullptr && !(*usable)[action]) continue;
    budget.Spend(15);
    relaxed.uniform_costs &= relaxed.actions.empty() || task.costs[action] == last_cost;
    last_cost = task.costs[action];
    AddRule(relaxed, task.preconditions[action], task.adds[action], action);
    for (uint32_t effect = task.EffectsBegin(action); effect < task.EffectsEnd(action); ++effect) {
      body.assign(task.preconditions[action]);
      body.append(task.effect_conditions[effect]);
      budget.Spend(15 + 4 * body.size());
      SortUnique(body);
      AddRule(relaxed, body, task.effect_adds[effect], action);
    }
  }
}

void PadHeads(RelaxedTask& relaxed, Budget& budget) {
  uint32_t wide = 0;
  for (uint32_t rule = 0; rule < relaxed.rule_count(); ++rule)
    wide += relaxed.heads[rule].size() > 2 ? 1 : 0;
  const size_t stride = relaxed.head_stride = wide > relaxed.rule_count() / 16 ? 4 : 2;
  relaxed.padded_heads.resize(stride * relaxed.rule_count(), relaxed.node_count);
  for (uint32_t rule = 0; rule < relaxed.rule_count(); ++rule) {
    budget.Spend(3);
    const Facts heads = relaxed.heads[rule];
    for (size_t at = 0; at < stride && heads.size() <= stride; ++at) {
      relaxed.padded_heads[stride * rule + at] = heads[std::min(at, heads.size() - 1)];
    }
  }
}

}  // namespace

RelaxedTask::RelaxedTask(const GroundTask& task, const BitSet* usable, Budget& budget)
    : fact_count(task.fact_count), node_count(task.fact_count) {
  if (usable == nullptr && HasOneRuleForEachAction(task)) {
    budget.Spend(5 * uint64_t{task.action_count()});
    bodies = task.preconditions;
    heads = task.adds;
    actions.resize(task.action_count());
    for (ActionId action(0); action < task.action_count(); ++action) {
      actions[action] = action;
      uniform_costs &= task.costs[action] == task.costs[0];
      if (bodies[action].empty()) rules_without_body.push_back(action);
    }
  } else {
    AddActions(*this, task, usable, budget);
  }
  for (size_t axiom = 0; axiom < task.axiom_heads.size(); ++axiom) {
    budget.Spend(15);
    AddRule(*this, task.axiom_bodies[axiom], {&task.axiom_heads[axiom], 1}, ActionId());
  }
  for (const auto& negation : task.derived_negations)
    AddRule(*this, {}, {&negation.fact, 1}, ActionId());
  rules_by_body = Invert<uint32_t>(bodies, node_count);
  rules_by_head = Invert<uint32_t>(heads, node_count);
  PadHeads(*this, budget);
}

}  // namespace planyard::classical
