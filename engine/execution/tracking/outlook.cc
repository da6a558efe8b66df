#include "engine/execution/tracking/outlook.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/execution/stage.h"
#include "engine/execution/terms.h"
#include "engine/execution/tracking/constraints.h"
#include "engine/model/describe.h"
#include "engine/model/features.h"
#include "engine/model/quantities.h"
#include "engine/validation/past.h"

namespace planyard::execution {
namespace {

using model::Condition;
using validation::Failure;

constexpr double kGap = model::kSeparation / model::kTicksPerUnit;

void Require(Condition condition, Condition& whole) {
  if (whole.kind != Condition::Kind::kAnd) whole = model::And({whole});
  whole.parts.push_back(std::move(condition));
}

model::Domain& OwnDomain(model::Task& task) {
  auto domain = std::make_shared<model::Domain>(*task.domain);
  task.domain = domain;
  return *domain;
}

void ForbidAvoided(const Situation& situation, model::Task& task) {
  if (std::ranges::none_of(situation.setbacks, &Setback::avoided)) return;
  model::Domain& domain = OwnDomain(task);
  for (const auto& [step, failures, avoided] : situation.setbacks) {
    if (avoided)
      Require(model::Not(StandFor(step.arguments)), domain.actions[step.action].precondition);
  }
}

// An action that takes as long as a step has left, and then ends as that does. The stage is taken
// past that end.
model::ActionSchema Remainder(const model::ActionSchema& action, const LiveStep& step, double left,
                              Stage& stage) {
  model::ActionSchema remainder{action.name, action.variables, action.parameter_count};
  model::Span& span = remainder.span.emplace(*action.span);
  span.bounds = {{.value = {.number = left}}};
  // What is broken, or will be by a running step that ends sooner, is not the plan's to keep.
  if (!stage.Holds(span.invariant, action.variables, step.step.arguments)) span.invariant = {};
  stage.Take(step.step, Moment::kEnd, step.time.duration);
  SubstituteDuration({.number = step.time.duration}, remainder);
  remainder.has_actor = action.has_actor;
  return remainder;
}

// No other step can start until the remainders have, so planners put those at time 0.
void AddRemainders(const Situation& situation, std::span<const LiveStep* const> running,
                   Stage& stage, Outlook& outlook) {
  model::Task& task = outlook.task;
  model::Domain& domain = OwnDomain(task);
  const size_t action_count = domain.actions.size();
  for (const LiveStep* step : running) {
    const double end = std::max(step->time.start + step->time.duration, situation.time + kGap);
    const double left = model::ToTime(model::ToTicks(end - outlook.origin));
    model::ActionSchema remainder =
        Remainder(domain.actions[step->step.action], *step, left, stage);
    const model::Fact due{model::AddPredicate(domain, step->step.arguments.size()),
                          step->step.arguments};
    const model::Atom resumed{model::AddPredicate(domain, 0)};
    const model::Atom own{due.predicate,
                          model::TermsOf(model::FirstVariables(due.arguments.size()))};
    task.initial_facts.push_back(due);
    remainder.precondition = model::Holds(own);
    remainder.effect = model::All({model::Set(own, false), model::Set(resumed)});
    Require(model::Holds(resumed), task.goal.condition);
    for (size_t action = 0; action < action_count; ++action)
      Require(model::Holds(resumed), domain.actions[action].precondition);
    outlook.plan.steps.push_back({model::SchemaId(domain.actions.size()), step->step.arguments});
    outlook.plan.times.push_back({0, left});
    outlook.ids.push_back(step->id);
    domain.actions.push_back(std::move(remainder));
  }
  outlook.fixed = running.size();
}

void AddOpenStep(const LiveStep& step, Outlook& outlook) {
  outlook.plan.steps.push_back(step.step);
  outlook.ids.push_back(step.id);
  if (!model::HasMakespan(outlook.task) || outlook.task.network) return;
  const double start = model::ToTime(model::ToTicks(step.time.start - outlook.origin));
  outlook.plan.times.push_back({start, step.time.duration});
}

void LookAheadInTree(const Situation& situation, Stage& stage, Outlook& outlook) {
  for (const LiveStep& step : situation.steps) {
    AddOpenStep(step, outlook);
    if (!step.has_begun()) continue;
    Vector<model::FactLiteral>& changes = outlook.past.emplace_back(step.changes);
    if (step.state != LiveStep::State::kFinished) stage.NoteChanges(stage.Take(step.step), changes);
  }
  outlook.fixed = outlook.past.size();
  outlook.plan.decomposition = situation.decomposition;
  for (size_t index = outlook.fixed; index-- > 0;) {
    for (const auto& [fact, holds] : outlook.past[index])
      stage.world().Set(stage.AtomOf(fact), !holds);
  }
  stage.Save(outlook.task);
}

// A joint step that has begun is taken whole.
void LookAheadInTeams(const Situation& situation, Stage& stage, Outlook& outlook) {
  const Vector<LiveStep>& steps = situation.steps;
  for (auto first = steps.begin(); first != steps.end();) {
    const auto end = std::find_if(first, steps.end(), [&](const LiveStep& step) {
      return step.time.start != first->time.start;
    });
    const bool has_begun = std::any_of(first, end, std::mem_fn(&LiveStep::has_begun));
    Vector<model::Step> team;
    for (; first != end; ++first)
      has_begun ? team.push_back(first->step) : AddOpenStep(*first, outlook);
    if (has_begun) PassState(stage, outlook.task.constraints, [&] { stage.TakeTogether(team); });
  }
  stage.Save(outlook.task);
}

std::string WithoutNumbers(std::string message) {
  if (absl::StartsWith(message, "at time ")) message.erase(0, message.find(", ") + 2);
  for (size_t at = message.find("step "); at != std::string::npos;
       at = message.find("step ", at + 1)) {
    const size_t end = message.find_first_not_of("0123456789", at + 5);
    if (end == at + 5 || end == std::string::npos || message.compare(end, 3, ", (") != 0) continue;
    message.erase(at, end + 2 - at);
    if (const size_t close = message.find("), ", at); close != std::string::npos)
      message.erase(close + 1, 1);
  }
  return message;
}

}  // namespace

Outlook LookAhead(const Situation& situation, Budget& budget) {
  Outlook outlook{situation.task};
  ForbidAvoided(situation, outlook.task);
  std::erase_if(outlook.task.goal.condition.parts, [&](const Condition& goal) {
    return !situation.set_aside.empty() &&
           Contains(situation.set_aside,
                    model::Describe(situation.task, goal, situation.task.goal.variables));
  });
  if (situation.branches) return outlook;
  std::optional<Stage> stage;
  if (std::ranges::any_of(situation.steps, &LiveStep::has_begun))
    stage.emplace(situation.task, budget);
  if (stage && (situation.task.network || model::IsConcurrent(situation.task))) {
    (situation.task.network ? LookAheadInTree : LookAheadInTeams)(situation, *stage, outlook);
    return outlook;
  }
  Array<const LiveStep*> running;
  for (const LiveStep& step : situation.steps) {
    if (!step.has_begun()) continue;
    if (situation.task.domain->actions[step.step.action].span) {
      running.push_back(&step);
    } else {
      PassState(*stage, outlook.task.constraints, [&] { stage->Take(step.step); });
    }
  }
  if (stage) stage->Save(outlook.task);
  if (model::IsTemporal(situation.task)) {
    outlook.origin = situation.time - (running.empty() ? 0 : kGap);
    outlook.earliest = situation.time - outlook.origin + (situation.time > 0 ? kGap : 0);
    for (model::TimedEffect& timed : outlook.task.timed_effects) timed.time -= outlook.origin;
    std::ranges::stable_sort(
        running, {}, [](const LiveStep* step) { return step->time.start + step->time.duration; });
    if (!running.empty()) AddRemainders(situation, running, *stage, outlook);
  }
  for (const LiveStep& step : situation.steps) {
    if (!step.has_begun()) AddOpenStep(step, outlook);
  }
  outlook.plan.decomposition = situation.decomposition;
  return outlook;
}

validation::Verdict Assess(const Outlook& outlook, const model::Plan& plan, Budget& budget) {
  if (!model::IsTemporal(outlook.task))
    return validation::ValidateAfter(outlook.past, outlook.task, plan, budget);
  const model::Ticks now = outlook.fixed > 0 ? model::kSeparation : 0;
  for (size_t step = 0; step < plan.times.size(); ++step) {
    const model::Ticks start = model::ToTicks(plan.times[step].start);
    if (step < outlook.fixed ? start == 0 : start >= now) continue;
    return {
        Failure{Failure::Kind::kTiming, step, "",
                absl::StrCat(model::Describe(outlook.task, plan.steps[step]), " was to start at ",
                             model::Describe(outlook.origin + plan.times[step].start),
                             ", which has passed")}};
  }
  return validation::ValidatePlan(outlook.task, plan, budget);
}

model::Task TaskBefore(const Outlook& outlook, const model::Plan& plan, size_t step,
                       Budget& budget) {
  model::Task task = outlook.task;
  task.network.reset();
  Stage stage(outlook.task, budget);
  for (size_t index = 0; index < step; ++index) {
    if (index >= outlook.past.size()) {
      stage.Take(plan.steps[index]);
      continue;
    }
    for (const auto& [fact, holds] : outlook.past[index])
      stage.world().Set(stage.AtomOf(fact), holds);
  }
  stage.Save(task);
  return task;
}

Failure Retell(Failure failure, const Outlook& outlook, const Situation& situation) {
  failure.message = WithoutNumbers(std::move(failure.message));
  if (!failure.step) return failure;
  const model::Step& step = outlook.plan.steps[*failure.step];
  const auto setback = std::ranges::find(situation.setbacks, step, &Setback::step);
  if (failure.kind == Failure::Kind::kPrecondition && setback != situation.setbacks.end() &&
      setback->avoided) {
    failure.condition.clear();
    failure.message = model::Describe(outlook.task, step) + " is avoided";
  }
  failure.step = outlook.ids[*failure.step];
  return failure;
}

}  // namespace planyard::execution
