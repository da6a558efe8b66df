#include "engine/execution/stage.h"

#include <algorithm>

#include "engine/model/quantities.h"
#include "engine/validation/timing/joint_check.h"

namespace planyard::execution {

using validation::CompiledAction;
using validation::Transition;

Array<Event> OrderEvents(const model::Domain& domain, const model::Plan& plan) {
  Array<Event> events;
  for (uint32_t step = 0; step < plan.steps.size(); ++step) {
    events.push_back({step});
    if (domain.actions[plan.steps[step].action].span) events.push_back({step, Moment::kEnd});
  }
  if (!domain.temporal || plan.times.empty()) return events;
  std::ranges::stable_sort(events, {}, [&](Event event) {
    const model::StepTime& time = plan.times[event.step];
    return model::ToTicks(time.start + (event.moment == Moment::kEnd ? time.duration : 0));
  });
  return events;
}

AtomId Stage::AtomOf(const model::Fact& fact) {
  compiled_.budget().Spend(16);
  return compiled_.atoms().Intern(fact.predicate,
                                  validation::Tuple(fact.arguments.begin(), fact.arguments.end()));
}

validation::NumberId Stage::NumberOf(const model::FunctionValue& value) {
  return world().numbers().Intern(
      value.function, validation::Tuple(value.arguments.begin(), value.arguments.end()));
}

bool Stage::Holds(const model::Condition& condition, std::span<const model::Variable> variables,
                  std::span<const model::ObjectId> binding) {
  const auto test = compiled_.Compile(variables, condition);
  std::ranges::copy(binding, test->scope.binding.begin());
  world().Derive(test->derived);
  return world().evaluator().Holds(*test->precondition, test->scope);
}

const Transition& Stage::Take(const model::Step& step, Moment moment, double duration) {
  CompiledAction& action = simulation_.Prepare(step, moment, duration);
  const Transition& transition = simulation_.Apply(action);
  if (!compiled_.domain().scheduled) return transition;
  for (const model::ResourceNeed& need : compiled_.domain().actions[step.action].needs) {
    if (need.kind == model::ResourceNeed::Kind::kUse) continue;
    validation::Numbers& numbers = world().numbers();
    const validation::NumberId stock = numbers.Intern(need.resource, action.scope);
    const double sign = need.kind == model::ResourceNeed::Kind::kConsume ? -1 : 1;
    world().Set(stock, numbers.ValueOf(stock) + sign * numbers.Evaluate(need.amount, action.scope));
  }
  return transition;
}

Array<validation::Touch> Stage::TakeAndTell(const model::Step& step, Moment moment,
                                            double duration) {
  const model::ActionSchema& schema = compiled_.domain().actions[step.action];
  const Transition& transition = Take(step, moment, duration);
  validation::Scope& scope = compiled_.Action(step.action, moment).scope;
  Array<validation::Touch> touches(touches_.Of(schema, moment, scope, transition));
  if (schema.span)
    touches.append(touches_.Of(model::Constraint{.first = schema.span->invariant}, scope));
  return touches;
}

void Stage::TakeTogether(std::span<const model::Step> steps) {
  const auto set_taken = [&](bool taken) {
    for (const model::Step& step : steps)
      world().Set(validation::AtomOfStep(compiled_, step), taken);
  };
  set_taken(true);
  Vector<Transition> transitions;
  for (const model::Step& step : steps)
    transitions.push_back(simulation_.Foresee(simulation_.Prepare(step)));
  set_taken(false);
  for (const Transition& transition : transitions) simulation_.Apply(transition);
}

void Stage::Take(const model::TimedEffect& timed) {
  const model::Condition always;
  simulation_.Apply(*compiled_.Compile({}, always, &timed.effect));
}

void Stage::NoteChanges(const Transition& transition, Vector<model::FactLiteral>& changes) {
  for (const AtomId atom : transition.changed)
    changes.push_back({compiled_.atoms().FactOf(atom), world().state().Holds(atom)});
}

void Stage::Save(model::Task& task) {
  const validation::Atoms& atoms = compiled_.atoms();
  Vector<model::Fact> facts;
  facts.reserve(atoms.size());
  for (AtomId atom(0); atom < atoms.size(); ++atom) {
    compiled_.budget().Spend(8);
    if (world().state().Holds(atom) &&
        !compiled_.domain().predicates[atoms.PredicateOf(atom)].derived)
      facts.push_back(atoms.FactOf(atom));
  }
  task.values = world().numbers().All();
  task.initial_facts = std::move(facts);
}

}  // namespace planyard::execution
