#include "server/handlers/following/repair_messages.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/execution/repair/difference.h"
#include "engine/model/describe.h"
#include "server/handlers/explanation_messages.h"
#include "server/handlers/following/situation_records.h"
#include "server/handlers/graph_messages.h"
#include "server/handlers/plan_messages.h"
#include "server/handlers/run_messages.h"
#include "server/handlers/text.h"

namespace planyard::handlers {
namespace {

using execution::kNewStep;
using execution::LiveStep;
using execution::Situation;

// They go on from those that have begun, without gaps.
void RenumberJointSteps(const Situation& situation, planning::CheckedPlan& checked) {
  double round = -1;
  for (const LiveStep& step : situation.steps) {
    if (step.has_begun()) round = std::max(round, step.time.start);
  }
  double last = -1;
  for (model::StepTime& time : checked.plan.times) {
    round += std::exchange(last, time.start) != time.start ? 1 : 0;
    time.start = round;
  }
  checked.makespan = round + 1;
}

void WritePlan(const Situation& situation, execution::Repaired& repaired,
               v1::ReplanResponse& response) {
  if (model::IsJoint(situation.task)) RenumberJointSteps(situation, *repaired.result.plan);
  ToProto(situation.task, *repaired.result.plan, *response.mutable_plan());
  if (situation.task.network) {
    response.set_begun_steps(std::ranges::count_if(situation.steps, &LiveStep::has_begun));
    response.mutable_plan()->clear_makespan();
  }
  v1::Difference& difference = *response.mutable_difference();
  for (uint32_t index = 0; index < repaired.origins.size(); ++index) {
    const bool is_new = repaired.origins[index] == kNewStep;
    const uint32_t id =
        is_new ? situation.next_id + difference.added_size() : repaired.origins[index];
    response.mutable_plan()->mutable_steps(static_cast<int>(index))->set_id(id);
    if (index >= response.begun_steps())
      is_new ? difference.add_added(id) : difference.add_kept(id);
  }
}

void WriteGraph(const Situation& situation, const execution::Repaired& repaired,
                v1::ReplanResponse& response) {
  ToProto(situation.task, *repaired.graph, *response.mutable_graph());
  response.set_first_node_id(situation.next_id);
  response.set_partial(repaired.partial);
  if (!repaired.partial) response.set_guarantee(ToProto(repaired.guarantee));
  v1::Difference& difference = *response.mutable_difference();
  for (uint32_t node = 0; node < repaired.origins.size(); ++node) {
    if (repaired.graph->nodes[node].kind != model::GraphNode::Kind::kAction) continue;
    repaired.origins[node] == kNewStep ? difference.add_added(situation.next_id + node)
                                       : difference.add_kept(repaired.origins[node]);
  }
}

v1::Deviation Lucky(const Situation& situation, const Array<uint32_t>& needless) {
  v1::Deviation deviation;
  deviation.set_kind(v1::Deviation::KIND_LUCKY);
  deviation.mutable_steps()->Add(needless.begin(), needless.end());
  const std::string first = model::Describe(
      situation.task, std::ranges::find(situation.steps, needless[0], &LiveStep::id)->step);
  deviation.set_message(ValidUtf8(
      needless.size() == 1
          ? first + " is no longer needed"
          : absl::StrCat(first, " and ", needless.size() - 1, " more are no longer needed")));
  return deviation;
}

}  // namespace

void ToProto(const Situation& situation, execution::Repaired repaired,
             v1::ReplanResponse& response) {
  const planning::Result& result = repaired.result;
  if (result.plan) WritePlan(situation, repaired, response);
  if (repaired.graph) WriteGraph(situation, repaired, response);
  if (response.has_difference())
    response.mutable_difference()->mutable_dropped()->Add(repaired.dropped.begin(),
                                                          repaired.dropped.end());
  response.set_still_works(repaired.still_works);
  if (repaired.failure) ToProto(*repaired.failure, *response.mutable_failure());
  for (const std::string& goal : repaired.set_aside) response.add_set_aside_goals(ValidUtf8(goal));
  for (const std::string& warning : result.warnings)
    ToProto({.kind = Diagnostic::Kind::kWarning, .message = warning}, *response.add_warnings());
  if (result.outcome == planning::Outcome::kLimitReached) response.set_limit(v1::LIMIT_METHOD);
  if (result.outcome != planning::Outcome::kSolved && !result.reason.empty())
    ToProto(result.reason, result.unreachable_goals, *response.mutable_explanation());
  SetEnding(result, response);
}

Assessment ToAssessment(const Situation& situation, const execution::Finding& finding) {
  Assessment assessment;
  if (finding.failure) {
    v1::Deviation& deviation = assessment.deviation.emplace();
    deviation.set_kind(v1::Deviation::KIND_BROKEN);
    if (finding.failure->step) deviation.add_steps(*finding.failure->step);
    deviation.set_condition(ValidUtf8(finding.failure->condition));
    deviation.set_message(ValidUtf8(finding.failure->message));
  }
  if (!finding.needless.empty()) assessment.deviation = Lucky(situation, finding.needless);
  if (!finding.questions.empty()) assessment.question.emplace();
  for (const model::Fact& fact : finding.questions)
    ToProto(situation.task, fact, *assessment.question->add_facts());
  if (finding.is_finished) {
    v1::GoalReached& reached = assessment.goal_reached.emplace();
    for (const std::string& goal : situation.set_aside)
      reached.add_set_aside_goals(ValidUtf8(goal));
  }
  const model::Actors actors(situation.task);
  auto& steps = *assessment.due.mutable_steps();
  for (const uint32_t index : finding.due)
    ToProto(situation.task, actors, situation.steps[index], *steps.Add());
  std::stable_sort(
      steps.pointer_begin(), steps.pointer_end(),
      [](const v1::Step* one, const v1::Step* other) { return one->actor() < other->actor(); });
  return assessment;
}

}  // namespace planyard::handlers
