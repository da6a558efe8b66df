#include "engine/language/task_builder.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/language/text.h"
#include "engine/model/build.h"
#include "engine/model/quantities.h"

namespace planyard::language {

TaskBuilder::TaskBuilder(std::shared_ptr<const model::Domain> domain, Budget& budget,
                         Reporter& reporter)
    : task_{.domain = std::move(domain)},
      vocabulary_(*task_.domain, task_.objects, budget, reporter),
      cost_use_(FindCostUse(*task_.domain, budget)) {
  task_.objects.reserve(task_.domain->constants.size());
  for (const model::Object& constant : task_.domain->constants) {
    budget.Spend(8);
    task_.objects.push_back(constant);
  }
  tables_.reserve(task_.domain->functions.size());
  for (const model::Function& function : task_.domain->functions) {
    budget.Spend(8);
    tables_.push_back({TupleSet(function.parameters.size())});
  }
}

TaskBuilder::Fault TaskBuilder::AddFact(model::Fact fact) {
  const model::Predicate& predicate = task_.domain->predicates[fact.predicate];
  if (predicate.derived) {
    return Quote(predicate.name) + " is derived, so it cannot be an initial fact";
  }
  task_.initial_facts.push_back(std::move(fact));
  return std::nullopt;
}

TaskBuilder::Fault TaskBuilder::AddDoubt(model::Doubt doubt) {
  if (doubt.parts.empty()) return "expected at least one fact";
  Array<const model::Condition*> pending;
  for (const model::Condition& part : doubt.parts) pending.push_back(&part);
  while (!pending.empty()) {
    const model::Condition& condition = *pending.back();
    pending.pop_back();
    if (!condition.variables.empty())
      return "what is uncertain at first must be listed fact by fact, without quantifiers";
    if (condition.kind == model::Condition::Kind::kCompare)
      return "only facts can be uncertain, not numbers";
    if (condition.atom.predicate.valid() &&
        task_.domain->predicates[condition.atom.predicate].derived)
      return "a derived fact cannot be uncertain at first; those that it follows from can";
    for (const model::Condition& part : condition.parts) pending.push_back(&part);
  }
  task_.doubts.push_back(std::move(doubt));
  return std::nullopt;
}

TaskBuilder::Fault TaskBuilder::AddQuestion(model::Fact fact) {
  if (task_.domain->predicates[fact.predicate].derived)
    return "a goal of knowing whether needs a fact that is not derived";
  task_.goal.know_whether.push_back(std::move(fact));
  return std::nullopt;
}

TaskBuilder::Fault TaskBuilder::AddValue(model::FunctionValue value) {
  if (!std::isfinite(value.value)) return "a value must be a finite number";
  if (cost_use_.functions[value.function]) {
    if (Fault fault = CostFault(value.value)) return fault;
  }
  Table& table = tables_[value.function];
  const auto [index, is_new] = table.keys.Insert(TupleOf(value.arguments).data());
  if (is_new) {
    table.values.push_back(value.value);
    task_.values.push_back(std::move(value));
  } else if (table.values[index] != value.value) {
    return absl::StrCat(Quote(task_.domain->functions[value.function].name),
                        " already has the value ", table.values[index], " for these arguments");
  }
  return std::nullopt;
}

TaskBuilder::Fault TaskBuilder::AddTimedFact(double time, const model::Fact& fact, bool holds) {
  const model::Predicate& predicate = task_.domain->predicates[fact.predicate];
  if (predicate.derived) return Quote(predicate.name) + " is derived, so no time can change it";
  Array<uint32_t> subject = {2 * fact.predicate};
  subject.append(TupleOf(fact.arguments));
  return AddTimedEffect(time, std::move(subject), holds ? 1 : 0,
                        model::Set({fact.predicate, model::TermsOf(fact.arguments)}, holds));
}

TaskBuilder::Fault TaskBuilder::AddTimedValue(double time, const model::FunctionValue& value) {
  if (!std::isfinite(value.value)) return "a value must be a finite number";
  Array<uint32_t> subject = {2 * value.function + 1};
  subject.append(TupleOf(value.arguments));
  return AddTimedEffect(
      time, std::move(subject), value.value,
      model::Change(model::Effect::Change::kAssign,
                    model::ValueOf(value.function, model::TermsOf(value.arguments)),
                    {.number = value.value}));
}

TaskBuilder::Fault TaskBuilder::AddTimedEffect(double time, Array<uint32_t> subject, double value,
                                               model::Effect effect) {
  if (!model::IsTime(time)) return absl::StrCat("a time must be from 0 to ", model::kLatestTime);
  subject.push_back(model::ToTicks(time) >> 32);
  subject.push_back(model::ToTicks(time));
  const auto [index, is_new] = timed_keys_.Insert(subject);
  if (is_new) {
    timed_values_.push_back(value);
    task_.timed_effects.push_back({time, std::move(effect)});
  }
  if (timed_values_[index] != value)
    return "the same fact or number already gets another value at this time";
  return std::nullopt;
}

TaskBuilder::Fault TaskBuilder::SetInitialCost(double cost) {
  if (Fault fault = CostFault(cost)) return fault;
  if (has_initial_cost_ && task_.initial_cost != cost) {
    return absl::StrCat("'total-cost' already has the value ", task_.initial_cost);
  }
  has_initial_cost_ = true;
  task_.initial_cost = cost;
  return std::nullopt;
}

std::optional<model::Task> TaskBuilder::Finish() && {
  if (vocabulary_.reporter().failed()) return std::nullopt;
  if (task_.metric == model::Metric::kPlanLength) task_.initial_cost = 0;
  return std::move(task_);
}

model::Objects ObjectsOf(const model::Terms& terms) {
  model::Objects objects;
  for (const model::Term term : terms) objects.emplace_back(term.index);
  return objects;
}

absl::InlinedVector<uint32_t, 8> TupleOf(const model::Objects& objects) {
  return {objects.begin(), objects.end()};
}

}  // namespace planyard::language
