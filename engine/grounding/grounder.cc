#include "engine/grounding/grounder.h"

#include <optional>
#include <utility>

#include "engine/grounding/action_grounder.h"
#include "engine/grounding/axiom_grounder.h"
#include "engine/grounding/cost_scale.h"
#include "engine/grounding/exploration.h"
#include "engine/grounding/goal_grounder.h"
#include "engine/grounding/mutex_groups.h"
#include "engine/grounding/reachability.h"
#include "engine/grounding/relevance.h"
#include "engine/model/describe.h"

namespace planyard::grounding {
namespace {

// What instantiation gives besides the ground task.
struct Extras {
  GroundGoal goal;
  Array<double> costs;
  // With their negations.
  Array<FactId> open_facts;
  // Whether exploration has reached nothing that the ground actions do not.
  bool is_exact;
};

// Fills `ground` with everything that exploration finds, unpruned.
absl::StatusOr<Extras> Instantiate(const model::Task& task, std::span<const model::Fact> open_facts,
                                   GroundTask& ground, Budget& budget) {
  Database database(task, budget);
  Array<uint32_t> open_rows;
  for (const model::Fact& fact : open_facts) open_rows.push_back(database.LeaveOpen(fact));
  Vector<Vector<FlatEffect>> effects;
  for (const model::ActionSchema& action : task.domain->actions)
    effects.push_back(FlattenEffects(action.effect, budget));
  const Array<model::PredicateId> instances = Explore(effects, database);

  const FactTable facts(effects, database, ground);
  ConditionGrounder conditions(facts, database, ground);
  Array<double> costs;
  bool is_exact = true;
  for (model::SchemaId schema(0); schema < instances.size(); ++schema) {
    const TupleSet rows = std::move(database.relation(instances[schema]).rows());
    const size_t before = costs.size();
    const absl::StatusOr<bool> is_plain =
        GroundActions(schema, effects[schema], rows, facts, conditions, database, ground, costs);
    if (!is_plain.ok()) return is_plain.status();
    // An instance whose cost is undefined is left out.
    is_exact = is_exact && *is_plain &&
               (effects[schema][0].costs.empty() || costs.size() - before == rows.size());
  }
  GroundGoal goal(task, conditions);
  ground.goal = goal.AllFacts();
  GroundAxioms(facts, conditions, database, ground);
  ground.costs.resize(costs.size());
  Array<FactId> open;
  for (size_t at = 0; at < open_facts.size(); ++at) {
    open.push_back(facts.FactOf(open_facts[at].predicate, open_rows[at]));
    if (facts.Opposite(open.back()).valid()) open.push_back(facts.Opposite(open.back()));
  }
  return Extras{std::move(goal), std::move(costs), std::move(open),
                is_exact && ground.fact_count == ground.atom_count};
}

std::vector<std::string> FindConflictingGoals(const model::Task& task, const GroundTask& ground,
                                              Budget& budget) {
  BitSet is_goal(ground.fact_count);
  for (const FactId fact : ground.goal) is_goal.Set(fact);
  const auto describe = [&](FactId atom) {
    const auto arguments = ground.fact_arguments[atom];
    return model::Describe(
        task, model::Fact{ground.fact_predicates[atom], {arguments.begin(), arguments.end()}});
  };
  for (size_t group = 0; group < ground.mutex_groups.size(); ++group) {
    std::optional<FactId> first;
    budget.Spend(ground.mutex_groups[group].size());
    for (const FactId atom : ground.mutex_groups[group]) {
      if (!is_goal[atom]) continue;
      if (first) return {describe(*first), describe(atom)};
      first = atom;
    }
  }
  return {};
}

}  // namespace

absl::StatusOr<Grounding> Ground(const model::Task& task, Budget& budget,
                                 const std::optional<Reuse>& reuse) {
  const BudgetScope scope(budget);
  GroundTask unpruned;
  const absl::StatusOr<Extras> extras =
      Instantiate(task, reuse.value_or(Reuse()).open_facts, unpruned, budget);
  if (!extras.ok()) return extras.status();

  Selection keep(unpruned);
  BitSet possible = keep.actions;
  FindMutexGroups(unpruned, possible, budget);
  // Another initial state may break the groups.
  if (!reuse) keep.actions = std::move(possible);
  Grounding result;
  if (extras->is_exact && keep.IsAllOf(unpruned)) {
    result.unreachable_goals = extras->goal.Unreachable(keep.facts);
    DropConstantFacts(unpruned, extras->open_facts, keep, budget);
  } else {
    result.unreachable_goals =
        extras->goal.Unreachable(KeepReachable(unpruned, extras->open_facts, keep, budget));
  }
  if (!result.unreachable_goals.empty()) return result;
  if (!reuse) {
    result.conflicting_goals = FindConflictingGoals(task, unpruned, budget);
    if (!result.conflicting_goals.empty()) return result;
    KeepRelevant(unpruned, keep, budget);
  }
  result.task = Restrict(std::move(unpruned), keep, budget);
  Array<double> costs;
  costs.reserve(result.task.action_count());
  keep.actions.ForEach([&](uint32_t action) { costs.push_back(extras->costs[action]); });
  result.cost_tolerance = ScaleCosts(costs, result.task, budget);
  return result;
}

}  // namespace planyard::grounding
