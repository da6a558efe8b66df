#include "server/handlers/following/repair_explanation.h"

#include "engine/execution/tracking/outlook.h"
#include "engine/model/describe.h"
#include "server/handlers/explanation_messages.h"

namespace planyard::handlers {

void ExplainRepair(execution::Situation situation, const FollowingOptions& options,
                   std::vector<std::string> unreachable_goals, Budget& budget,
                   v1::ReplanResponse& response) {
  model::Task& task = situation.task;
  situation.set_aside.clear();
  std::erase_if(task.goal.condition.parts, [&](const model::Condition& goal) {
    return Contains(response.set_aside_goals(), model::Describe(task, goal, task.goal.variables));
  });
  execution::Outlook outlook = execution::LookAhead(situation, budget);
  // The outlook of a task network starts in the past.
  if (task.network && outlook.fixed > 0)
    outlook.task = execution::TaskBefore(outlook, outlook.plan, outlook.fixed, budget);
  const auto solve = [&](model::Task variant, explanation::Quality quality,
                         Budget& own) -> explanation::Answer {
    execution::Situation changed = situation;
    changed.task = std::move(variant);
    execution::RepairOptions repair = options.repair;
    repair.set_goals_aside = false;
    if (quality == explanation::Quality::kAny) repair = {.stability = 1, .seed = repair.seed};
    absl::StatusOr<execution::Repaired> repaired = execution::Repair(changed, repair, own);
    if (!repaired.ok()) return {};
    return {repaired->result.outcome, std::move(repaired->result.plan), std::move(repaired->graph)};
  };
  Explain({task, outlook.task, std::move(unreachable_goals), solve}, options.explain, budget,
          *response.mutable_explanation(), *response.mutable_usage());
}

}  // namespace planyard::handlers
