#include "engine/execution/repair/timed_repair.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "engine/base/hash_map.h"
#include "engine/execution/repair/difference.h"
#include "engine/execution/repair/sequence_repair.h"
#include "engine/execution/stage.h"
#include "engine/execution/terms.h"
#include "engine/model/build.h"
#include "engine/model/quantities.h"
#include "engine/model/uncertainty.h"

namespace planyard::execution {
namespace {

using model::Condition;
using model::Effect;
using model::Ticks;
using validation::Touch;

constexpr int kMostPasses = 50;
constexpr int kMostWaits = 200;
constexpr size_t kMostDelays = 4;

bool Sets(const Effect& effect, const model::Atom& atom, Effect::Kind kind) {
  if (effect.kind == Effect::Kind::kAnd)
    return std::ranges::any_of(effect.parts,
                               [&](const Effect& part) { return Sets(part, atom, kind); });
  return effect.kind == kind && effect.atom.predicate == atom.predicate &&
         effect.atom.arguments == atom.arguments;
}

void Compress(model::ActionSchema& action) {
  const model::Span span = *std::exchange(action.span, std::nullopt);
  action.precondition = model::And({action.precondition});
  for (const Condition* later : {&span.invariant, &span.end_condition}) {
    model::ForEachConjunct(*later, [&](const Condition& part) {
      const bool is_negated = part.kind == Condition::Kind::kNot;
      if (!Sets(action.effect, (is_negated ? part.parts[0] : part).atom,
                is_negated ? Effect::Kind::kDelete : Effect::Kind::kAdd))
        action.precondition.parts.push_back(part);
    });
  }
  model::ForEachPart(action.effect, [&](Effect& part) {
    if (part.kind == Effect::Kind::kAdd && Sets(span.end_effect, part.atom, Effect::Kind::kDelete))
      part = {};
  });
  action.effect = model::All({action.effect, span.end_effect});
  SubstituteDuration(span.bounds.empty() ? model::Expression{.number = 1} : span.bounds[0].value,
                     action);
  // A step whose duration has no value cannot be taken.
  for (const model::DurationBound& bound : span.bounds) {
    if (bound.value.kind != model::Expression::Kind::kNumber)
      action.effect.parts.push_back(
          {.kind = Effect::Kind::kIncreaseCost,
           .amount = {.kind = model::Expression::Kind::kMultiply, .operands = {{}, bound.value}}});
  }
}

// The times of steps whose events come in a given order.
class Timer {
 public:
  Timer(const Outlook& outlook, model::Plan plan, Array<Event> events, Budget& budget)
      : outlook_(outlook), plan_(std::move(plan)), events_(std::move(events)), budget_(budget) {
    Stage stage(outlook.task, budget);
    for (const Event event : events_) {
      const model::Step& step = plan_.steps[event.step];
      double& duration = plan_.times[event.step].duration;
      if (event.moment == Moment::kStart) duration = FitDuration(stage, step, duration);
      touches_.push_back(stage.TakeAndTell(step, event.moment, duration));
    }
  }

  std::optional<model::Plan> Run(bool keeps_starts) {
    starts_.clear();
    for (size_t step = 0; step < plan_.steps.size(); ++step)
      starts_.push_back(step < outlook_.fixed
                            ? 0
                            : model::ToTicks(std::max(outlook_.earliest,
                                                      keeps_starts ? plan_.times[step].start : 0)));
    model::Plan plan = plan_;
    for (int waits = 0; waits < kMostWaits && Settle(); ++waits) {
      for (size_t step = 0; step < starts_.size(); ++step)
        plan.times[step] = {model::ToTime(starts_[step]), plan_.times[step].duration};
      const validation::Verdict verdict = Assess(outlook_, plan, budget_);
      if (verdict.valid()) return InOrderOfStarts(plan);
      if (!verdict.failure->step || !WaitForWindow(*verdict.failure->step)) break;
    }
    return std::nullopt;
  }

 private:
  double FitDuration(Stage& stage, const model::Step& step, double duration) const {
    const std::optional<model::Span>& span = outlook_.task.domain->actions[step.action].span;
    if (!span) return 0;
    const validation::Scope& scope = stage.simulation().Prepare(step).scope;
    duration = std::max(duration, model::ToTime(model::kSeparation));
    for (const auto& [comparison, expression] : span->bounds) {
      const double value = stage.simulation().Evaluate(expression, scope);
      if (model::IsTime(value) && !model::Compares(comparison, duration, value))
        duration = model::ToTime(model::ToTicks(value));
    }
    return duration;
  }

  // An end that must wait takes its start with it, which calls for another pass.
  bool Settle() {
    for (int pass = 0; pass < kMostPasses; ++pass) {
      // By subject and mode: when a touch that clashes with the last such may come.
      HashMap<uint32_t, std::array<Ticks, Touch::kModeCount>> free_at;
      bool is_settled = true;
      for (size_t index = 0; index < events_.size(); ++index) {
        const auto [step, moment] = events_[index];
        const Ticks offset =
            moment == Moment::kEnd ? model::ToTicks(plan_.times[step].duration) : 0;
        Ticks time = starts_[step] + offset;
        for (const Touch touch : touches_[index]) {
          budget_.Spend(10);
          const auto& times = free_at[touch.subject];
          for (int mode = 0; mode < Touch::kModeCount; ++mode) {
            if (step >= outlook_.fixed && Touch::Clash(touch.mode, static_cast<Touch::Mode>(mode)))
              time = std::max(time, times[mode]);
          }
        }
        is_settled = is_settled && (moment == Moment::kStart || time == starts_[step] + offset);
        starts_[step] = time - offset;
        for (const Touch touch : touches_[index]) {
          Ticks& free = free_at[touch.subject][static_cast<int>(touch.mode)];
          free = std::max(free, time + model::kSeparation);
        }
      }
      if (is_settled) return true;
    }
    return false;
  }

  // Moves a step past the next timed effect.
  bool WaitForWindow(size_t step) {
    Ticks next = std::numeric_limits<Ticks>::max();
    for (const model::TimedEffect& timed : outlook_.task.timed_effects) {
      const Ticks after = model::ToTicks(timed.time) + model::kSeparation;
      if (after > starts_[step]) next = std::min(next, after);
    }
    starts_[step] = next;
    return step >= outlook_.fixed && next < std::numeric_limits<Ticks>::max();
  }

  static model::Plan InOrderOfStarts(const model::Plan& plan) {
    Array<uint32_t> order(plan.steps.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](uint32_t step) { return plan.times[step].start; });
    model::Plan sorted;
    for (const uint32_t step : order) {
      sorted.steps.push_back(plan.steps[step]);
      sorted.times.push_back(plan.times[step]);
    }
    return sorted;
  }

  const Outlook& outlook_;
  model::Plan plan_;
  const Array<Event> events_;
  Budget& budget_;
  // By event.
  Lists<Touch> touches_;
  Array<Ticks> starts_;
};

// The events come in the order that they have in `pattern`.
std::optional<model::Plan> Time(const Outlook& outlook, const model::Plan& plan,
                                const model::Plan& pattern, Budget& budget) {
  Array<Event> events = OrderEvents(*outlook.task.domain, pattern);
  // A step that is overdue seems to start before the fixed ones.
  std::stable_partition(events.begin(), events.end(), [&](Event event) {
    return event.step < outlook.fixed && event.moment == Moment::kStart;
  });
  Timer timer(outlook, plan, std::move(events), budget);
  std::optional<model::Plan> timed = timer.Run(/*keeps_starts=*/true);
  return timed ? timed : timer.Run(/*keeps_starts=*/false);
}

// Gives the steps their old times and puts the fixed ones first.
model::Plan WithOldTimes(const Outlook& outlook, const Vector<model::Step>& steps) {
  const model::Plan& old = outlook.plan;
  model::Plan plan{{old.steps.begin(), old.steps.begin() + outlook.fixed},
                   {},
                   {old.times.begin(), old.times.begin() + outlook.fixed}};
  const Array<uint32_t> origins = Match(old.steps, steps);
  for (size_t step = 0; step < steps.size(); ++step) {
    if (origins[step] < outlook.fixed) continue;
    plan.steps.push_back(steps[step]);
    plan.times.push_back(origins[step] == kNewStep ? model::StepTime() : old.times[origins[step]]);
  }
  return plan;
}

}  // namespace

model::Task Compress(const model::Task& task) {
  model::Task compressed = task;
  auto domain = std::make_shared<model::Domain>(*task.domain);
  domain->temporal = domain->has_actors = false;
  for (model::ActionSchema& action : domain->actions) {
    if (action.span) Compress(action);
  }
  compressed.domain = std::move(domain);
  compressed.actor_types.clear();
  compressed.timed_effects.clear();
  for (const model::TimedEffect& timed : task.timed_effects) {
    if (timed.effect.kind == Effect::Kind::kAdd)
      model::ForEachFact(model::Holds(timed.effect.atom), [&](const model::Fact& fact) {
        compressed.initial_facts.push_back(fact);
      });
  }
  if (task.preferences.empty()) compressed.metric = model::Metric::kPlanLength;
  model::ForEachPart(compressed.objective, [](model::Expression& part) {
    if (part.kind == model::Expression::Kind::kMakespan)
      part.kind = model::Expression::Kind::kStepCount;
  });
  return compressed;
}

std::optional<model::Plan> Retime(const Outlook& outlook, const model::Plan& plan, Budget& budget) {
  std::optional<model::Plan> timed = Time(outlook, plan, plan, budget);
  if (timed || plan.steps.size() == outlook.fixed) return timed;
  // A step that runs late now ends after steps that were to follow it.
  const double first =
      std::ranges::min(std::span(plan.times).subspan(outlook.fixed), {}, &model::StepTime::start)
          .start;
  Array<double> delays;
  for (size_t step = 0; step < outlook.fixed; ++step) {
    if (plan.times[step].duration > first)
      delays.push_back(plan.times[step].duration - first + model::ToTime(model::kSeparation));
  }
  SortUnique(delays);
  for (size_t index = 0; index < std::min(delays.size(), kMostDelays) && !timed; ++index) {
    model::Plan later = plan;
    for (model::StepTime& time : std::span(later.times).subspan(outlook.fixed))
      time.start += delays[index];
    timed = Time(outlook, plan, later, budget);
  }
  return timed;
}

std::optional<model::Plan> RepairTimed(const Outlook& outlook, const RepairOptions& options,
                                       Budget& budget) {
  if (std::optional<model::Plan> plan = Retime(outlook, outlook.plan, budget)) return plan;
  const std::optional<ValidPlan> sequence =
      RepairSequence(Compress(outlook.task), outlook.plan.steps, std::nullopt, options, budget);
  if (!sequence) return std::nullopt;
  const model::Plan plan = WithOldTimes(outlook, sequence->plan.steps);
  return Time(outlook, plan, {plan.steps}, budget);
}

}  // namespace planyard::execution
