#include "planyard/problem_builder.h"

namespace planyard::client {
namespace {

// No words give an empty name, which the server refuses with its place.
void Fill(const Words& words, std::string& name,
          google::protobuf::RepeatedPtrField<std::string>& arguments) {
  if (words.empty()) return;
  name = words[0];
  arguments.Add(words.begin() + 1, words.end());
}

void Fill(const Words& words, v1::Fact& fact) {
  Fill(words, *fact.mutable_predicate(), *fact.mutable_arguments());
}

void Fill(std::initializer_list<v1::Condition> conditions, v1::Condition::List& list) {
  list.mutable_conditions()->Add(conditions.begin(), conditions.end());
}

}  // namespace

v1::Fact MakeFact(const Words& words) {
  v1::Fact fact;
  Fill(words, fact);
  return fact;
}

v1::Condition Holds(const Words& fact) {
  v1::Condition condition;
  Fill(fact, *condition.mutable_fact());
  return condition;
}

v1::Condition Not(v1::Condition condition) {
  v1::Condition negation;
  *negation.mutable_negation() = std::move(condition);
  return negation;
}

v1::Condition AllOf(std::initializer_list<v1::Condition> conditions) {
  v1::Condition all;
  Fill(conditions, *all.mutable_all_of());
  return all;
}

v1::Condition AnyOf(std::initializer_list<v1::Condition> conditions) {
  v1::Condition any;
  Fill(conditions, *any.mutable_any_of());
  return any;
}

ProblemBuilder& ProblemBuilder::Objects(const std::string& type,
                                        const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    v1::Object& object = *problem_.add_objects();
    object.set_name(name);
    object.add_types(type);
  }
  return *this;
}

ProblemBuilder& ProblemBuilder::Fact(const Words& fact) {
  Fill(fact, *problem_.add_facts());
  return *this;
}

ProblemBuilder& ProblemBuilder::Number(const Words& term, double value) {
  v1::Number& number = *problem_.add_numbers();
  Fill(term, *number.mutable_function(), *number.mutable_arguments());
  number.set_value(value);
  return *this;
}

ProblemBuilder& ProblemBuilder::Goal(const Words& fact) {
  Fill(fact, *problem_.mutable_goal()->add_facts());
  return *this;
}

ProblemBuilder& ProblemBuilder::GoalThat(v1::Condition condition) {
  *problem_.mutable_goal()->add_conditions() = std::move(condition);
  return *this;
}

ProblemBuilder& ProblemBuilder::Minimize(v1::Metric metric) {
  problem_.set_metric(metric);
  return *this;
}

ProblemBuilder& ProblemBuilder::At(double time, const Words& fact, bool holds) {
  v1::TimedEffect& effect = *problem_.add_timed_effects();
  effect.set_time(time);
  Fill(fact, holds ? *effect.mutable_add() : *effect.mutable_remove());
  return *this;
}

ProblemBuilder& ProblemBuilder::Unknown(const Words& fact) {
  Fill(fact, *problem_.add_doubts()->mutable_unknown());
  return *this;
}

ProblemBuilder& ProblemBuilder::ExactlyOne(std::initializer_list<v1::Condition> conditions) {
  Fill(conditions, *problem_.add_doubts()->mutable_exactly_one());
  return *this;
}

ProblemBuilder& ProblemBuilder::Task(const Words& task) {
  v1::Task& added = *problem_.mutable_network()->add_tasks();
  Fill(task, *added.mutable_name(), *added.mutable_arguments());
  return *this;
}

ProblemBuilder& ProblemBuilder::Order(uint32_t before, uint32_t after) {
  v1::TaskNetwork::Ordering& ordering = *problem_.mutable_network()->add_orderings();
  ordering.set_before(before);
  ordering.set_after(after);
  return *this;
}

}  // namespace planyard::client
