#include "engine/explanation/relaxation/relaxed_model.h"

#include "engine/explanation/relaxation/trends.h"
#include "engine/explanation/terms/bindings.h"
#include "engine/grounding/datalog/clauses.h"
#include "engine/model/describe.h"
#include "engine/model/features.h"
#include "engine/model/quantities.h"
#include "engine/model/terms.h"
#include "engine/model/uncertainty.h"

namespace planyard::explanation {
namespace {

using model::ActionSchema;
using model::Atom;
using model::Condition;
using model::Effect;
using model::Expression;
using model::PredicateId;
using Kind = Role::Kind;

// A comparison with more instances is taken to hold.
constexpr double kMostInstancesTested = 200'000;

Atom OverParameters(PredicateId predicate, size_t count) {
  return {predicate, model::TermsOf(model::FirstVariables(count))};
}

class Relaxer {
 public:
  Relaxer(const model::Task& task, Purpose purpose, Budget& budget)
      : task_(task),
        source_(*task.domain),
        purpose_(purpose),
        budget_(budget),
        database_(task, budget),
        trends_(task) {}

  RelaxedModel Run(Vector<Want> goals) && {
    DeclareOriginals();
    for (const ActionSchema& action : source_.actions) AddAction(action);
    for (const model::TimedEffect& timed : task_.timed_effects)
      domain_->actions.push_back({.effect = RelaxEffect(timed.effect, {})});
    for (model::Derivation derivation : source_.derivations) {
      // A derived atom may be needed true or false, so it can neither gain nor lose instances.
      model::ForEachPart(derivation.body, [&](Condition& part) {
        if (part.kind == Condition::Kind::kCompare) part = model::Holds(Unknown());
      });
      domain_->derivations.push_back(std::move(derivation));
    }
    model::ForEachConstraint(task_, [&](const model::Constraint& constraint) {
      const bool must_come = constraint.kind == model::Constraint::Kind::kSometime ||
                             constraint.kind == model::Constraint::Kind::kAtEnd;
      if (must_come && !constraint.preference.valid() && constraint.parameter_count == 0)
        goals.push_back(
            {model::Describe(task_, constraint, {}), constraint.variables, constraint.first});
    });
    for (Want& goal : goals) RelaxCondition(goal.condition, true, goal.variables);
    result_.wants = std::move(goals);
    if (task_.network) AddHierarchy();
    for (const model::Doubt& doubt : task_.doubts) {
      for (const Condition& part : doubt.parts)
        model::ForEachFact(part,
                           [&](const model::Fact& fact) { result_.open_facts.push_back(fact); });
    }
    return std::move(result_);
  }

 private:
  PredicateId Declare(size_t arity, std::string name, Role role) {
    result_.roles.push_back(std::move(role));
    return model::AddPredicate(*domain_, arity, std::move(name));
  }

  void DeclareOriginals() {
    result_.task = {.domain = domain_,
                    .objects = task_.objects,
                    .initial_facts = task_.initial_facts,
                    .values = task_.values};
    domain_->types = source_.types;
    domain_->predicates = source_.predicates;
    domain_->functions = source_.functions;
    for (const model::Predicate& predicate : source_.predicates)
      result_.roles.push_back({predicate.name.empty() ? Kind::kHidden
                               : predicate.derived    ? Kind::kDerived
                                                      : Kind::kFact});
    for (model::FunctionId function(0); function < source_.functions.size(); ++function) {
      const auto& [name, parameters] = source_.functions[function];
      values_.push_back(Declare(parameters.size(), name, {Kind::kValue, function}));
      lacks_.push_back(Declare(parameters.size(), name, {Kind::kLack, function}));
    }
    for (const model::FunctionValue& value : task_.values)
      result_.task.initial_facts.push_back({values_[value.function], value.arguments});
  }

  Atom Unknown() {
    const PredicateId predicate = Declare(0, "", {Kind::kHidden});
    result_.open_facts.push_back({predicate});
    return {predicate};
  }

  // Appends that each value in `expression` is there, unless an action can give it.
  void NeedValues(const Expression& expression, Vector<Condition>& needs) const {
    model::ForEachPart(expression, [&](const Expression& part) {
      if (part.kind == Expression::Kind::kFunction && !trends_.IsAssigned(part.function))
        needs.push_back(model::Holds({values_[part.function], part.arguments}));
    });
  }

  void RelaxCondition(Condition& condition, bool positive,
                      const Vector<model::Variable>& variables) {
    budget_.Spend(20);
    for (size_t part = 0; part < condition.parts.size(); ++part)
      RelaxCondition(condition.parts[part], grounding::PolarityOfPart(condition, part, positive),
                     variables);
    const auto as_wanted = [&] { return positive ? model::And({}) : model::Or({}); };
    if (condition.kind == Condition::Kind::kAtom &&
        source_.predicates[condition.atom.predicate].action.valid())
      condition = as_wanted();
    if (condition.kind != Condition::Kind::kCompare) return;
    Vector<Condition> needs;
    // A missing value makes a comparison false, so only one that is wanted true needs its values.
    for (const Expression& side : condition.sides) {
      if (positive) NeedValues(side, needs);
    }
    const std::optional<Atom> test =
        trends_.CanBecome(condition, positive) ? std::nullopt : AddTest(condition, variables);
    needs.push_back(test ? model::Holds(*test) : as_wanted());
    condition = model::And(std::move(needs));
  }

  std::optional<Atom> AddTest(Condition comparison, const Vector<model::Variable>& variables) {
    model::VariableIds tested;
    double instances = 1;
    model::ForEachTerm(comparison, [&](model::Term term) {
      if (!term.is_variable || Contains(tested, model::VariableId(term.index))) return;
      tested.emplace_back(term.index);
      instances *= static_cast<double>(database_.RangeOf(variables[term.index]).objects.size());
    });
    if (instances > kMostInstancesTested) return std::nullopt;
    Atom atom{Declare(tested.size(), "", {Kind::kTest, {}, comparison, variables, tested}),
              model::TermsOf(tested)};
    Binding binding = Unbound(variables);
    AnyBinding(tested, variables, binding, database_, [&] {
      budget_.Spend(30);
      const std::optional<double> left = database_.Evaluate(comparison.sides[0], binding);
      const std::optional<double> right = database_.Evaluate(comparison.sides[1], binding);
      const model::Fact fact{atom.predicate, ObjectsOf(atom.arguments, binding)};
      if (!left || !right) {
        // The missing value is to blame.
        result_.open_facts.push_back(fact);
      } else if (model::Compares(comparison.comparison, *left, *right)) {
        result_.task.initial_facts.push_back(fact);
      }
      return false;
    });
    return atom;
  }

  // `needs` gets the values without which the step cannot be taken.
  Effect RelaxEffect(Effect effect, const Vector<model::Variable>& variables,
                     Vector<Condition>* needs = nullptr) {
    budget_.Spend(20);
    if (effect.kind == Effect::Kind::kChange || effect.kind == Effect::Kind::kIncreaseCost) {
      if (needs != nullptr) NeedValues(effect.amount, *needs);
      if (needs != nullptr) NeedValues(effect.target, *needs);
      return {};
    }
    const bool is_doubtful = model::ComparesNumbers(effect.condition) ||
                             model::MentionsActions(source_, effect.condition);
    RelaxCondition(effect.condition, true, variables);
    for (Effect& part : effect.parts)
      part = RelaxEffect(std::move(part), variables,
                         effect.kind == Effect::Kind::kAnd ? needs : nullptr);
    if (effect.kind != Effect::Kind::kOneOf)
      return is_doubtful ? Perhaps(std::move(effect)) : effect;
    for (Effect& part : effect.parts) part = Perhaps(std::move(part));
    return model::All(std::move(effect.parts));
  }

  // An add that is sure to happen would hide a delete of the same atom.
  Effect Perhaps(Effect effect) { return model::When(model::Holds(Unknown()), std::move(effect)); }

  // A durative action is two: a start, and an end that needs it.
  void AddAction(const ActionSchema& original) {
    ActionSchema action{original.name, original.variables, original.parameter_count,
                        model::And({original.precondition})};
    Vector<Condition>& needs = action.precondition.parts;
    RelaxCondition(needs[0], true, action.variables);
    action.effect = RelaxEffect(original.effect, action.variables, &needs);
    if (const std::optional<model::Span>& span = original.span) {
      for (const model::DurationBound& bound : span->bounds) NeedValues(bound.value, needs);
      const Atom started = OverParameters(Declare(action.parameter_count, "", {Kind::kHidden}),
                                          action.parameter_count);
      action.effect = model::All({std::move(action.effect), model::Set(started)});
      Emit(action, model::And({span->invariant, span->end_condition}));
      needs = {model::Holds(started)};
      for (const Condition& later : {span->invariant, span->end_condition})
        RelaxCondition(needs.emplace_back(later), true, action.variables);
      action.effect = RelaxEffect(span->end_effect, action.variables, &needs);
    }
    action.effect = model::All({std::move(action.effect)});
    if (task_.network) {
      steps_.push_back(Declare(action.parameter_count, action.name, {Kind::kTask}));
      action.effect.parts.push_back(
          model::Set(OverParameters(steps_.back(), action.parameter_count)));
    }
    if (purpose_ == Purpose::kReview) {
      const Atom taken{Declare(0, "", {Kind::kHidden})};
      action.effect.parts.push_back(model::Set(taken));
      result_.actions.push_back({action.name, {}, model::Holds(taken)});
    }
    Emit(action);
  }

  // A review also gets a twin that does without values, and records those that it lacks. Of the
  // conditions that come `later`, it heeds the facts that never change.
  void Emit(const ActionSchema& action, const Condition& later = {}) {
    domain_->actions.push_back(action);
    if (purpose_ != Purpose::kReview) return;
    ActionSchema lenient{"", action.variables, action.parameter_count};
    model::ForEachConjunct(later, [&](const Condition& part) {
      if (part.kind == Condition::Kind::kAtom && database_.IsStatic(part.atom.predicate))
        lenient.precondition.parts.push_back(part);
    });
    model::ForEachConjunct(action.precondition, [&](const Condition& part) {
      if (part.kind != Condition::Kind::kAtom ||
          result_.roles[part.atom.predicate].kind != Kind::kValue) {
        lenient.precondition.parts.push_back(part);
        return;
      }
      const Atom lack{lacks_[result_.roles[part.atom.predicate].function], part.atom.arguments};
      lenient.effect.parts.push_back(model::When(model::Not(part), model::Set(lack)));
    });
    if (!lenient.effect.parts.empty()) domain_->actions.push_back(std::move(lenient));
  }

  // A method is an action that makes its task doable if its subtasks are.
  void AddHierarchy() {
    Array<PredicateId> compounds;
    for (const model::CompoundTask& compound : source_.compounds)
      compounds.push_back(Declare(compound.parameters.size(), compound.name, {Kind::kTask}));
    const auto can_do = [&](const model::Subtask& subtask) {
      return model::Holds(
          {subtask.action.valid() ? steps_[subtask.action] : compounds[subtask.compound],
           subtask.arguments});
    };
    for (const model::Method& method : source_.methods) {
      const model::Network& network = method.network;
      ActionSchema action{method.name, network.variables, network.parameter_count,
                          model::And({network.precondition}),
                          model::Set({compounds[method.task], method.task_arguments})};
      RelaxCondition(action.precondition, true, action.variables);
      std::ranges::transform(network.subtasks, std::back_inserter(action.precondition.parts),
                             can_do);
      domain_->actions.push_back(std::move(action));
    }
    // An abstract step needs no refinement.
    for (const model::Description& description : source_.descriptions) {
      if (!description.pessimistic) continue;
      ActionSchema action{source_.compounds[description.task].name, description.variables,
                          description.parameter_count, description.precondition};
      RelaxCondition(action.precondition, true, action.variables);
      action.effect = model::All({RelaxEffect(description.effect, action.variables),
                                  Perhaps(RelaxEffect(description.may, action.variables))});
      action.effect.parts.push_back(
          model::Set({compounds[description.task], description.task_arguments}));
      domain_->actions.push_back(std::move(action));
    }
    const Vector<model::Variable>& variables = task_.network->variables;
    for (const model::Subtask& subtask : task_.network->subtasks) {
      Condition some{.kind = Condition::Kind::kExists, .parts = {can_do(subtask)}};
      for (const model::Term term : subtask.arguments) {
        if (term.is_variable && !Contains(some.variables, model::VariableId(term.index)))
          some.variables.emplace_back(term.index);
      }
      result_.wants.push_back({model::Describe(result_.task, some.parts[0], variables), variables,
                               some.variables.empty() ? some.parts[0] : some});
    }
  }

  const model::Task& task_;
  const model::Domain& source_;
  const Purpose purpose_;
  Budget& budget_;
  Database database_;
  const Trends trends_;
  const std::shared_ptr<model::Domain> domain_ = std::make_shared<model::Domain>();
  RelaxedModel result_;
  // By function.
  Array<PredicateId> values_;
  Array<PredicateId> lacks_;
  // By action.
  Array<PredicateId> steps_;
};

}  // namespace

RelaxedModel Relax(const model::Task& task, Vector<Want> goals, Purpose purpose, Budget& budget) {
  return Relaxer(task, purpose, budget).Run(std::move(goals));
}

}  // namespace planyard::explanation
