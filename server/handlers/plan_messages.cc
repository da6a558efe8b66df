#include "server/handlers/plan_messages.h"

#include <span>
#include <string>
#include <vector>

#include "engine/model/features.h"
#include "server/handlers/explanation_messages.h"
#include "server/handlers/run_messages.h"
#include "server/handlers/text.h"

namespace planyard::handlers {
namespace {

void Fill(const model::Task& task, const model::Step& step, v1::Step& proto) {
  const model::Domain& domain = *task.domain;
  proto.set_action(ValidUtf8(step.promise ? domain.compounds[step.promise->task].name
                                          : domain.actions[step.action].name));
  AddNames(task, step.arguments, *proto.mutable_arguments());
  if (!step.promise) return;
  v1::Promise& promise = *proto.mutable_promise();
  for (const model::Fact& fact : step.promise->adds) ToProto(task, fact, *promise.add_adds());
  for (const model::Fact& fact : step.promise->deletes) ToProto(task, fact, *promise.add_deletes());
}

void Fill(const model::Task& task, const model::ActorPlan& own, v1::ActorPlan& proto) {
  if (own.actor.valid()) proto.set_actor(ValidUtf8(task.objects[own.actor].name));
  for (const model::ActorStep& step : own.steps) {
    v1::ActorStep& added = *proto.add_steps();
    added.set_step(step.step);
    added.mutable_waits_for()->Add(step.waits_for.begin(), step.waits_for.end());
    added.mutable_together_with()->Add(step.together_with.begin(), step.together_with.end());
    added.mutable_signals()->Add(step.signals.begin(), step.signals.end());
  }
}

// `proto` has its steps.
void AddTimesAndActors(const model::Task& task, const planning::CheckedPlan& plan,
                       v1::Plan& proto) {
  const model::Actors actors(task);
  const bool is_joint = model::IsJoint(task);
  proto.set_makespan(plan.makespan);
  for (size_t index = 0; index < plan.plan.times.size(); ++index) {
    v1::Step& step = *proto.mutable_steps(static_cast<int>(index));
    const auto [start, duration, slack] = plan.plan.times[index];
    is_joint ? step.set_joint_step(static_cast<uint32_t>(start)) : step.set_start(start);
    step.set_duration(duration);
    step.set_slack(slack);
    if (const model::ObjectId actor = actors.Of(plan.plan.steps[index].arguments); actor.valid())
      step.set_actor(ValidUtf8(task.objects[actor].name));
  }
  for (const model::ActorPlan& own : plan.actor_plans) Fill(task, own, *proto.add_actor_plans());
}

// `plan` has its steps.
void Fill(const model::Task& task, const model::Decomposition& tree, v1::Plan& plan) {
  std::vector<bool> is_child(plan.steps_size() + tree.tasks.size());
  const auto add_nodes = [&](std::span<const uint32_t> nodes,
                             google::protobuf::RepeatedField<uint32_t>& field) {
    field.Add(nodes.begin(), nodes.end());
    for (const uint32_t node : nodes) is_child[node] = true;
  };
  v1::Decomposition& proto = *plan.mutable_decomposition();
  add_nodes(tree.roots, *proto.mutable_roots());
  proto.mutable_tasks()->Reserve(static_cast<int>(tree.tasks.size()));
  for (const model::TaskNode& node : tree.tasks) {
    v1::TaskNode& added = *proto.add_tasks();
    added.set_name(ValidUtf8(task.domain->compounds[node.task].name));
    AddNames(task, node.arguments, *added.mutable_arguments());
    added.set_method(ValidUtf8(task.domain->methods[node.method].name));
    add_nodes(tree.ChildrenOf(node), *added.mutable_children());
  }
  for (int index = 0; index < plan.steps_size(); ++index)
    plan.mutable_steps(index)->set_inserted(!is_child[index]);
}

void Fill(const model::Task& task, const model::PartialOrder& order, v1::PartialOrder& proto) {
  for (const model::Ordering& ordering : order.orderings) {
    v1::Ordering& added = *proto.add_orderings();
    added.set_before(ordering.before);
    added.set_after(ordering.after);
  }
  for (const model::CausalLink& link : order.links) {
    v1::CausalLink& added = *proto.add_causal_links();
    if (link.producer.has_value()) added.set_producer(*link.producer);
    if (link.consumer.has_value()) added.set_consumer(*link.consumer);
    added.set_negated(!link.holds);
    ToProto(task, link.fact, *added.mutable_fact());
  }
}

v1::PlanFailure::Kind ProtoKindOf(validation::Failure::Kind kind) {
  switch (kind) {
    case validation::Failure::Kind::kArguments:
      return v1::PlanFailure::KIND_ARGUMENTS;
    case validation::Failure::Kind::kPrecondition:
      return v1::PlanFailure::KIND_PRECONDITION;
    case validation::Failure::Kind::kCost:
      return v1::PlanFailure::KIND_COST;
    case validation::Failure::Kind::kGoal:
      return v1::PlanFailure::KIND_GOAL;
    case validation::Failure::Kind::kDecomposition:
      return v1::PlanFailure::KIND_DECOMPOSITION;
    case validation::Failure::Kind::kPromise:
      return v1::PlanFailure::KIND_PROMISE;
    case validation::Failure::Kind::kTiming:
      return v1::PlanFailure::KIND_TIMING;
    case validation::Failure::Kind::kInvariant:
      return v1::PlanFailure::KIND_INVARIANT;
    case validation::Failure::Kind::kInterference:
      return v1::PlanFailure::KIND_INTERFERENCE;
    case validation::Failure::Kind::kConstraint:
      return v1::PlanFailure::KIND_CONSTRAINT;
    case validation::Failure::Kind::kResource:
      return v1::PlanFailure::KIND_RESOURCE;
  }
  return v1::PlanFailure::KIND_UNSPECIFIED;
}

}  // namespace

void ToProto(const validation::Failure& failure, v1::PlanFailure& proto) {
  proto.set_kind(ProtoKindOf(failure.kind));
  if (failure.step.has_value()) proto.set_step(*failure.step);
  proto.set_condition(ValidUtf8(failure.condition));
  proto.set_message(ValidUtf8(failure.message));
}

void AddNames(const model::Task& task, const model::Objects& objects,
              google::protobuf::RepeatedPtrField<std::string>& names) {
  names.Reserve(static_cast<int>(objects.size()));
  for (const model::ObjectId object : objects) names.Add(ValidUtf8(task.objects[object].name));
}

void ToProto(const model::Task& task, const model::Fact& fact, v1::Fact& proto) {
  proto.set_predicate(ValidUtf8(task.domain->predicates[fact.predicate].name));
  AddNames(task, fact.arguments, *proto.mutable_arguments());
}

void ToProto(const planning::Progress& progress, v1::SearchStatistics& proto) {
  proto.set_facts(progress.facts);
  proto.set_actions(progress.actions);
  proto.set_evaluated_states(progress.evaluated_states);
  proto.set_expanded_states(progress.expanded_states);
  if (progress.first_estimate) proto.set_first_estimate(*progress.first_estimate);
}

void AddViolations(const model::Task& task, const std::vector<uint32_t>& counts,
                   google::protobuf::RepeatedPtrField<v1::Violation>& violations) {
  for (size_t preference = 0; preference < counts.size(); ++preference) {
    if (counts[preference] == 0) continue;
    v1::Violation& violation = *violations.Add();
    violation.set_preference(ValidUtf8(task.preferences[preference]));
    violation.set_count(counts[preference]);
  }
}

void ToProto(const model::Task& task, const planning::CheckedPlan& plan, v1::Plan& proto) {
  const Vector<model::Step>& steps = plan.plan.steps;
  proto.mutable_steps()->Reserve(static_cast<int>(steps.size()));
  for (size_t index = 0; index < steps.size(); ++index) {
    v1::Step& step = *proto.add_steps();
    Fill(task, steps[index], step);
    if (step.has_promise()) proto.set_proved_abstract(true);
    step.set_cost(plan.step_costs[index]);
  }
  proto.set_cost(plan.cost);
  if (model::HasMakespan(task)) AddTimesAndActors(task, plan, proto);
  AddViolations(task, plan.violations, *proto.mutable_violations());
  if (plan.plan.decomposition.has_value()) Fill(task, *plan.plan.decomposition, proto);
  if (plan.partial_order.has_value()) {
    Fill(task, *plan.partial_order, *proto.mutable_partial_order());
  }
}

void ToProto(const model::Task& task, const planning::Result& result, v1::PlanResponse& response) {
  if (result.plan.has_value()) ToProto(task, *result.plan, *response.mutable_plan());
  response.set_optimal(result.optimal);
  response.set_learned_method(ValidUtf8(result.learned_method));
  if (result.totals.lower_bound.has_value()) response.set_lower_bound(*result.totals.lower_bound);
  const bool gave_up =
      result.outcome == planning::Outcome::kLimitReached && !result.limit.has_value();
  if (gave_up) response.set_limit(v1::LIMIT_METHOD);
  if (gave_up || result.outcome == planning::Outcome::kUnsolvable)
    ToProto(result.reason, result.unreachable_goals, *response.mutable_explanation());
  ToProto(result.totals, *response.mutable_statistics());
  SetEnding(result, response);
}

void ToProto(const planning::Progress& progress, v1::Progress& proto) {
  ToProto(progress, *proto.mutable_statistics());
  if (progress.lower_bound.has_value()) proto.set_lower_bound(*progress.lower_bound);
}

}  // namespace planyard::handlers
