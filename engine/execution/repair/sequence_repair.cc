#include "engine/execution/repair/sequence_repair.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/execution/repair/elimination.h"
#include "engine/execution/repair/patch.h"
#include "engine/execution/repair/scenery.h"

namespace planyard::execution {
namespace {

using validation::Failure;

// So many changes in a row may leave the plan no nearer to working.
constexpr int kMostStalls = 6;

// What a trace shows of a plan's faults.
struct Faults {
  // The index of a step, or the trace's size for the goal.
  std::optional<size_t> first;
  size_t open_goals = 0;
};

Faults FindFaults(const Trace& trace) {
  Faults faults;
  Array<bool> state = trace.initial();
  for (size_t step = 0; step <= trace.size(); ++step) {
    faults.open_goals = std::ranges::count_if(
        trace.NeedsOf(step), [&](Literal need) { return state[need.atom] != need.holds; });
    if (faults.open_goals > 0 && !faults.first) faults.first = step;
    if (step == trace.size()) break;
    trace.Progress(step, state);
  }
  return faults;
}

// By step: the failing one, and those that cannot be taken without it.
Array<bool> FindStranded(const Trace& trace, size_t failing) {
  Array<bool> state = trace.initial();
  Array<bool> is_stranded(trace.size());
  for (size_t step = 0; step < trace.size(); ++step) {
    is_stranded[step] =
        step == failing || std::ranges::any_of(trace.NeedsOf(step), [&](Literal need) {
          return state[need.atom] != need.holds;
        });
    if (!is_stranded[step]) trace.Progress(step, state);
  }
  return is_stranded;
}

class SequenceRepair {
 public:
  SequenceRepair(const model::Task& task, Vector<model::Step> steps, const RepairOptions& options,
                 Budget& budget)
      : task_(task), plan_{std::move(steps)}, options_(options), budget_(budget) {}

  std::optional<ValidPlan> Run(std::optional<Failure> failure) && {
    std::pair<size_t, size_t> least_left(std::numeric_limits<size_t>::max(), 0);
    std::optional<Trace> drawn;
    for (int stalls = 0; stalls < kMostStalls; ++stalls) {
      if (drawn && drawn->is_exact()) {
        drawn->Replace(plan_.steps);
      } else {
        drawn.emplace(task_, plan_.steps, budget_);
      }
      Trace& trace = *drawn;
      Faults faults = FindFaults(trace);
      if (!failure && !(trace.is_exact() && faults.first)) {
        ValidPlan checked = Check(trace);
        if (checked.verdict->valid()) return checked;
        failure = checked.verdict->failure;
        if (checked.plan.steps.size() < plan_.steps.size()) {
          plan_ = std::move(checked.plan);
          continue;
        }
      }
      if (failure && !failure->step && failure->kind != Failure::Kind::kGoal) break;
      const size_t failing = failure
                                 ? std::exchange(failure, std::nullopt)->step.value_or(trace.size())
                                 : *faults.first;
      if (const std::pair left(trace.size() - failing, faults.open_goals); left < least_left) {
        least_left = left;
        stalls = 0;
      }
      if (!Mend(trace, failing)) break;
    }
    return std::nullopt;
  }

 private:
  ValidPlan Check(const Trace& trace) const {
    const auto approve = [](const Array<bool>& /*is_dropped*/) { return true; };
    ValidPlan checked{
        trace.is_exact() ? Without(plan_, FindNeedless(trace, 0, approve, budget_)) : plan_,
        std::nullopt, trace.is_exact()};
    checked.verdict = validation::ValidatePlan(task_, checked.plan, budget_);
    return checked;
  }

  bool Mend(Trace& trace, size_t failing) {
    const bool is_step = failing < trace.size();
    const auto approve = [&](const Array<bool>& is_dropped) {
      return trace.is_exact() ||
             validation::ValidatePlan(task_, Without(plan_, is_dropped), budget_).valid();
    };
    if (const auto is_dropped =
            is_step ? TryWithout(trace, failing, approve, budget_) : std::nullopt) {
      plan_ = Without(plan_, *is_dropped);
      return true;
    }
    if (!is_movable_)
      is_movable_ = FindMovables(
          task_, [&](model::PredicateId predicate) { return trace.IsFluent(predicate); }, budget_);
    const auto patch = [&](Reach reach) {
      std::optional<Vector<model::Step>> patched =
          Patch({task_, plan_.steps, trace, failing, *is_movable_}, reach, options_, budget_);
      if (!patched || *patched == plan_.steps) return false;
      plan_.steps = *std::move(patched);
      return true;
    };
    if (patch(Reach::kConcerned) || patch(Reach::kNearestHelpers) || patch(Reach::kHelpers))
      return true;
    // With a truck that is lost, nothing leads back. Its goals are then planned for at the end.
    if (is_step) plan_ = Without(plan_, FindStranded(trace, failing));
    return is_step || patch(Reach::kAll);
  }

  const model::Task& task_;
  model::Plan plan_;
  const RepairOptions& options_;
  Budget& budget_;
  std::optional<BitSet> is_movable_;
};

}  // namespace

std::optional<ValidPlan> RepairSequence(const model::Task& task, Vector<model::Step> steps,
                                        std::optional<Failure> failure,
                                        const RepairOptions& options, Budget& budget) {
  return SequenceRepair(task, std::move(steps), options, budget).Run(std::move(failure));
}

}  // namespace planyard::execution
