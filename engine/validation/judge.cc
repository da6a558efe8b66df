#include "engine/validation/judge.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/model/describe.h"
#include "engine/model/features.h"
#include "engine/model/uncertainty.h"
#include "engine/validation/blame.h"
#include "engine/validation/hierarchy/promise_check.h"

namespace planyard::validation {
namespace {

std::string Mistyped(const model::Task& task, model::ObjectId object,
                     const model::Variable& parameter) {
  const auto name = [&](std::string* out, model::TypeId type) {
    absl::StrAppend(out, "'", task.domain->types[type].name, "'");
  };
  return absl::StrCat("has a wrong argument: '", task.objects[object].name, "' is not of type ",
                      absl::StrJoin(parameter.types, " or ", name), ", as ", parameter.name,
                      " must be");
}

Failure FailWhole(Failure::Kind kind, std::string message, std::string condition = "") {
  return {kind, std::nullopt, std::move(condition), std::move(message)};
}

}  // namespace

Judge::Judge(const model::Task& task, const model::Plan& plan, Budget& budget)
    : task_(task),
      plan_(plan),
      compiled_(task, budget),
      simulation_(compiled_),
      monitor_(compiled_, simulation_.world()),
      total_cost_(task.initial_cost) {
  if (task.metric == model::Metric::kTotalCost) verdict_.cost = task.initial_cost;
  verdict_.step_costs.reserve(plan.steps.size());
}

bool Judge::IsWellFormed(const model::Step& step) const {
  const model::Domain& domain = *task_.domain;
  const auto are_objects = [&](const model::Objects& objects, size_t count) {
    return objects.size() == count && std::ranges::all_of(objects, [&](uint32_t object) {
             return object < task_.objects.size();
           });
  };
  if (!step.promise)
    return step.action < domain.actions.size() &&
           are_objects(step.arguments, domain.actions[step.action].parameter_count);
  const auto is_fact = [&](const model::Fact& fact) {
    return fact.predicate < domain.predicates.size() &&
           !domain.predicates[fact.predicate].derived &&
           are_objects(fact.arguments, domain.predicates[fact.predicate].parameters.size());
  };
  const model::Promise& promise = *step.promise;
  return task_.network && !step.action.valid() && promise.task < domain.compounds.size() &&
         are_objects(step.arguments, domain.compounds[promise.task].parameters.size()) &&
         std::ranges::all_of(promise.adds, is_fact) &&
         std::ranges::all_of(promise.deletes, is_fact);
}

Fault Judge::CheckForm() const {
  if (model::IsUncertain(task_))
    return FailWhole(Failure::Kind::kArguments,
                     "the task is uncertain, so its plan must be checked as a graph");
  for (size_t index = 0; index < plan_.steps.size(); ++index) {
    compiled_.budget().Spend(4);
    if (IsWellFormed(plan_.steps[index])) continue;
    return Failure{
        Failure::Kind::kArguments, index, "",
        absl::StrCat("step ", index + 1,
                     " has an unknown action or object, or a wrong number of arguments")};
  }
  if (task_.network && (model::IsTemporal(task_) || model::IsJoint(task_)))
    return FailWhole(Failure::Kind::kDecomposition,
                     "a timed or joint plan cannot serve a task network");
  if (task_.network.has_value() != plan_.decomposition.has_value())
    return FailWhole(Failure::Kind::kDecomposition,
                     task_.network
                         ? "the problem has a task network, but the plan has no decomposition"
                         : "the plan has a decomposition, but the problem has no task network");
  if (plan_.times.size() != plan_.steps.size() &&
      (!plan_.times.empty() || model::IsTemporal(task_)))
    return FailWhole(Failure::Kind::kTiming, "every step needs a time");
  for (size_t index = 0; index < plan_.times.size(); ++index) {
    const model::StepTime& time = plan_.times[index];
    if (!model::IsTime(time.start) || !model::IsTime(time.duration) ||
        !model::IsTime(time.start + time.duration))
      return Fail(Failure::Kind::kTiming, index,
                  "is not within the times from 0 to " + model::Describe(model::kLatestTime));
  }
  return std::nullopt;
}

std::string Judge::Name(size_t index) const {
  return absl::StrCat("step ", index + 1, ", ", model::Describe(task_, plan_.steps[index]));
}

Failure Judge::Fail(Failure::Kind kind, size_t index, const std::string& why,
                    std::string condition) const {
  return {kind, index, std::move(condition), absl::StrCat(Name(index), ", ", why)};
}

Fault Judge::Require(size_t index, CompiledAction& action, Moment moment) {
  const model::Objects& arguments = plan_.steps[index].arguments;
  for (size_t at = 0; at < arguments.size(); ++at) {
    if (!action.scope.ranges[at]->contains[arguments[at]])
      return Fail(Failure::Kind::kArguments, index,
                  Mistyped(task_, arguments[at], action.scope.variables[at]));
  }
  Evaluator& evaluator = simulation_.world().evaluator();
  if (evaluator.Holds(*action.precondition, action.scope)) return std::nullopt;
  constexpr const char* kTroubles[] = {"is not applicable: ", "cannot go on: ", "cannot end: "};
  const Blame blame = FindBlame(task_, action, arguments.size(), evaluator);
  return Fail(
      moment == Moment::kThroughout ? Failure::Kind::kInvariant : Failure::Kind::kPrecondition,
      index,
      absl::StrCat(kTroubles[static_cast<int>(moment)], blame.condition, " is false",
                   blame.context),
      blame.condition);
}

Fault Judge::CheckNumbers(size_t index, const Transition& transition) {
  const std::string& missing = transition.missing_value;
  if (transition.spoiled.valid()) {
    const std::string number = simulation_.world().numbers().NameOf(transition.spoiled);
    return Fail(Failure::Kind::kPrecondition, index,
                missing.empty() ? "is not applicable: it gives " + number + " no value, or two"
                                : absl::StrCat("is not applicable: its change of ", number,
                                               " needs ", missing, ", which has no value"),
                missing);
  }
  const auto fail = [&](const std::string& why) {
    return Fail(Failure::Kind::kCost, index, why, missing);
  };
  if (!missing.empty())
    return fail("is not applicable: its cost needs " + missing + ", which has no value");
  if (std::isnan(transition.cost)) return fail("is not applicable: its cost is undefined");
  if (task_.metric == model::Metric::kPlanLength) return std::nullopt;
  if (transition.cost < 0) return fail(absl::StrCat("has the negative cost ", transition.cost));
  if (!std::isfinite(total_cost_ + transition.cost)) return fail("makes the total cost overflow");
  return std::nullopt;
}

Fault Judge::Commit(size_t index, const Transition& transition, Moment moment) {
  if (Fault fault = CheckNumbers(index, transition)) return fault;
  const bool has_objective = task_.metric == model::Metric::kObjective;
  const double before = has_objective ? Measure(task_.objective, /*is_final=*/false) : 0;
  const int steps = moment == Moment::kStart ? 1 : 0;
  double cost = task_.metric == model::Metric::kTotalCost ? transition.cost : steps;
  total_cost_ += transition.cost;
  step_count_ += steps;
  simulation_.Apply(transition);
  if (has_objective) cost = Measure(task_.objective, /*is_final=*/false) - before;
  if (!std::isfinite(cost)) cost = 0;
  verdict_.cost += cost;
  if (index >= verdict_.step_costs.size()) verdict_.step_costs.resize(index + 1);
  verdict_.step_costs[index] += cost;
  last_step_ = index;
  return std::nullopt;
}

Fault Judge::KeepPromiseOf(size_t index) {
  const std::optional<double> cost = KeepPromise(plan_.steps[index], compiled_, simulation_);
  if (!cost)
    return Fail(Failure::Kind::kPromise, index,
                "promises what no pessimistic description of its task vouches for");
  verdict_.cost += *cost;
  verdict_.step_costs.push_back(*cost);
  return std::nullopt;
}

Fault Judge::Observe(bool is_last) {
  const std::optional<std::string> broken = monitor_.Observe(is_last);
  if (!broken) return std::nullopt;
  const std::string when = is_last      ? "at the end"
                           : last_step_ ? "after " + Name(*last_step_)
                                        : "at the start";
  return Failure{Failure::Kind::kConstraint, is_last ? std::nullopt : last_step_, *broken,
                 absl::StrCat("the constraint ", *broken, " is broken ", when)};
}

Fault Judge::CheckGoal() {
  CompiledAction& goal = simulation_.PrepareGoal();
  Evaluator& evaluator = simulation_.world().evaluator();
  if (evaluator.Holds(*goal.precondition, goal.scope)) return std::nullopt;
  const Blame blame = FindBlame(task_, goal, 0, evaluator);
  return FailWhole(Failure::Kind::kGoal,
                   absl::StrCat("the plan does not reach the goal: ", blame.condition, " is false",
                                blame.context),
                   blame.condition);
}

// Until the end, time and broken preferences are no one step's cost.
double Judge::Measure(const model::Expression& objective, bool is_final) {
  using Form = model::Expression::Kind;
  if (objective.kind == Form::kMakespan) return is_final ? verdict_.makespan : 0;
  if (objective.kind == Form::kViolations)
    return is_final ? verdict_.violations[objective.preference] : 0;
  if (objective.kind == Form::kStepCount) return static_cast<double>(step_count_);
  if (objective.kind == Form::kTotalCost) return total_cost_;
  if (objective.operands.empty())
    return simulation_.world().numbers().Evaluate(objective, compiled_.Goal().scope);
  double value = Measure(objective.operands[0], is_final);
  for (const model::Expression& operand : std::span(objective.operands).subspan(1))
    value = model::Combine(objective.kind, value, Measure(operand, is_final));
  return value;
}

Verdict Judge::Finish(Fault fault) && {
  if (!fault) fault = CheckGoal();
  if (!fault) fault = Observe(/*is_last=*/true);
  verdict_.violations = monitor_.violations();
  if (!fault && task_.metric == model::Metric::kObjective) {
    verdict_.cost = Measure(task_.objective, /*is_final=*/true);
    if (!std::isfinite(verdict_.cost))
      fault = FailWhole(Failure::Kind::kCost, "the metric has no value at the end of the plan");
  }
  verdict_.failure = std::move(fault);
  return std::move(verdict_);
}

}  // namespace planyard::validation
