#include "engine/execution/monitoring/monitor.h"

#include <algorithm>
#include <utility>

#include "engine/execution/monitoring/dispatch.h"
#include "engine/execution/repair/elimination.h"
#include "engine/execution/repair/graph_repair.h"
#include "engine/execution/repair/plan_repair.h"
#include "engine/execution/tracking/outlook.h"
#include "engine/execution/tracking/position.h"
#include "engine/model/features.h"

namespace planyard::execution {
namespace {

using validation::Failure;

Finding MonitorGraph(const Situation& situation, Level level, Occasion occasion, Budget& budget) {
  if (!situation.steps.empty() && situation.steps[0].has_begun()) return {};
  const model::Task task = LookAhead(situation, budget).task;
  const bool is_at_step = !situation.steps.empty();
  if ((level != Level::kAction || !is_at_step) && MeetsGoal(task, budget)) {
    if (!is_at_step) return {.is_finished = true};
    return {.needless = {situation.steps[0].id}};
  }
  if (!situation.has_plan)
    return {Failure{Failure::Kind::kGoal, std::nullopt, "",
                    "the plan has no branch for what was reported"}};
  if (!is_at_step) {
    Situation located = situation;
    if (Vector<model::Fact> questions = Locate(located, budget); !questions.empty())
      return {.questions = std::move(questions)};
  }
  const bool next_step_only = level == Level::kAction || !occasion.may_be_stale;
  if (std::optional<Failure> failure = CheckGraph(situation, task, next_step_only, budget))
    return {std::move(failure)};
  return {.due = FindDueSteps(situation, budget)};
}

// Why the steps that are due cannot be taken.
std::optional<Failure> CheckDueSteps(const Situation& situation, Outlook outlook,
                                     const Array<uint32_t>& due, Budget& budget) {
  if (outlook.task.network) {
    outlook.task = TaskBefore(outlook, outlook.plan, outlook.fixed, budget);
    outlook.past.clear();
  }
  Array<bool> is_later(outlook.ids.size(), true);
  Array<uint32_t> ids;
  for (size_t step = 0; step < outlook.ids.size(); ++step) {
    const bool runs = step < outlook.fixed && model::IsTemporal(outlook.task);
    is_later[step] = !runs && std::ranges::none_of(due, [&](uint32_t index) {
      return situation.steps[index].id == outlook.ids[step];
    });
    if (!is_later[step]) ids.push_back(outlook.ids[step]);
  }
  outlook.plan = Without(outlook.plan, is_later);
  outlook.ids = std::move(ids);
  const std::optional<Failure> failure = Assess(outlook, outlook.plan, budget).failure;
  if (!failure || !failure->step) return std::nullopt;
  return Retell(*failure, outlook, situation);
}

}  // namespace

Finding Monitor(const Situation& situation, Level level, Occasion occasion, Budget& budget) {
  const BudgetScope scope(budget);
  if (situation.branches) return MonitorGraph(situation, level, occasion, budget);
  if (!situation.has_plan)
    return {Failure{Failure::Kind::kGoal, std::nullopt, "",
                    "the plan has no place for what was reported"}};
  const bool is_over = std::ranges::all_of(situation.steps, [](const LiveStep& step) {
    return step.state == LiveStep::State::kFinished;
  });
  Finding finding{.due = FindDueSteps(situation, budget)};
  if (!is_over && level != Level::kAction && !occasion.may_be_broken &&
      !model::IsTemporal(situation.task))
    return finding;

  const Outlook outlook = LookAhead(situation, budget);
  const validation::Verdict verdict = Assess(outlook, outlook.plan, budget);
  if (!verdict.valid()) {
    std::optional<Failure> failure = level == Level::kAction && !is_over
                                         ? CheckDueSteps(situation, outlook, finding.due, budget)
                                         : Retell(*verdict.failure, outlook, situation);
    return failure ? Finding{std::move(failure)} : finding;
  }
  if (is_over) return {.is_finished = true};
  if (level == Level::kAction || !occasion.may_be_lucky) return finding;
  const Array<bool> is_needless = FindNeedless(outlook, outlook.plan, verdict.cost, budget);
  for (size_t step = 0; step < is_needless.size(); ++step) {
    if (is_needless[step]) finding.needless.push_back(outlook.ids[step]);
  }
  if (!finding.needless.empty()) finding.due.clear();
  return finding;
}

}  // namespace planyard::execution
