#include "server/handlers/explanation_messages.h"

#include "server/handlers/budgets.h"
#include "server/handlers/graph_messages.h"
#include "server/handlers/plan_messages.h"
#include "server/handlers/text.h"

namespace planyard::handlers {
namespace {

using explanation::Change;

void AddTexts(const std::vector<std::string>& texts,
              google::protobuf::RepeatedPtrField<std::string>& protos) {
  for (const std::string& text : texts) protos.Add(ValidUtf8(text));
}

void Fill(const explanation::UnreachableGoal& goal, v1::UnreachableGoal& proto) {
  proto.set_condition(ValidUtf8(goal.condition));
  proto.set_message(ValidUtf8(goal.message));
  for (const auto& [condition, needed_by] : goal.causes) {
    v1::Cause& cause = *proto.add_causes();
    cause.set_condition(ValidUtf8(condition));
    cause.set_needed_by(ValidUtf8(needed_by));
  }
}

void Fill(const model::Task& task, const explanation::Remedy& remedy, v1::Remedy& proto) {
  proto.set_smallest(remedy.smallest);
  for (const auto& [kind, fact, value] : remedy.changes) {
    if (kind != Change::Kind::kSet) {
      ToProto(task, fact, kind == Change::Kind::kAdd ? *proto.add_add() : *proto.add_remove());
      continue;
    }
    v1::Number& number = *proto.add_numbers();
    number.set_function(ValidUtf8(task.domain->functions[value.function].name));
    AddNames(task, value.arguments, *number.mutable_arguments());
    number.set_value(value.value);
  }
}

void Fill(const model::Task& task, const explanation::Compromise& compromise,
          v1::Compromise& proto) {
  AddTexts(compromise.dropped_goals, *proto.mutable_dropped_goals());
  proto.set_fewest(compromise.fewest);
  const explanation::Answer& answer = compromise.answer;
  proto.set_optimal(answer.optimal);
  if (answer.plan) ToProto(task, *answer.plan, *proto.mutable_plan());
  if (answer.graph) ToProto(task, *answer.graph, *proto.mutable_graph());
}

}  // namespace

void ToProto(const std::string& reason, const std::vector<std::string>& unreachable_goals,
             v1::Explanation& proto) {
  proto.set_reason(ValidUtf8(reason));
  for (const std::string& goal : unreachable_goals)
    Fill({goal, {}, "cannot reach " + goal}, *proto.add_unreachable_goals());
}

void Explain(explanation::Inquiry inquiry, const v1::ExplainOptions& options, Budget& budget,
             v1::Explanation& proto, v1::Usage& usage) {
  inquiry.wants_causes = !options.brief();
  inquiry.wants_compromise = options.include_compromise();
  if (!inquiry.wants_causes && !inquiry.wants_compromise) return;
  const PhaseTimer timer(v1::PHASE_EXPLAIN, budget, usage);
  const explanation::Explanation result = explanation::Explain(inquiry, budget);
  proto.clear_unreachable_goals();
  for (const explanation::UnreachableGoal& goal : result.unreachable_goals)
    Fill(goal, *proto.add_unreachable_goals());
  if (result.conflict) {
    AddTexts(result.conflict->goals, *proto.mutable_conflict()->mutable_goals());
    proto.mutable_conflict()->set_minimal(result.conflict->minimal);
  }
  if (result.remedy) Fill(inquiry.task, *result.remedy, *proto.mutable_remedy());
  if (result.compromise) Fill(inquiry.task, *result.compromise, *proto.mutable_compromise());
}

}  // namespace planyard::handlers
