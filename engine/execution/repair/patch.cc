#include "engine/execution/repair/patch.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/execution/repair/bridge.h"
#include "engine/execution/repair/helpers.h"
#include "engine/execution/terms.h"

namespace planyard::execution {
namespace {

using model::Condition;

using model::Step;

// The most old steps that one patch may replace.
constexpr size_t kWindow = 8;
// It takes in no step that would raise the objects concerned above so many.
constexpr size_t kMostConcerned = 2;
constexpr size_t kMostGoalsAtOnce = 4;
constexpr size_t kMostInvolved = 3;
// By Reach.
constexpr size_t kGlanceStates[] = {600, 150, 150, 150};
constexpr uint64_t kSearchWork[] = {5'000'000, 10'000'000, 50'000'000, 300'000'000};

class Patcher {
 public:
  Patcher(const Breakage& breakage, Budget& budget)
      : task_(breakage.task),
        steps_(breakage.steps),
        trace_(breakage.trace),
        failing_(breakage.failing),
        budget_(budget),
        is_movable_(breakage.is_movable) {
    for (size_t step = 0; step < failing_; ++step) trace_.Progress(step, state_);
    for (size_t step = steps_.size() + 1; step-- > failing_;) trace_.Regress(step, wanted_);
  }

  std::optional<Vector<Step>> Run(Reach reach, const RepairOptions& options) && {
    ChooseWindow();
    ChooseObjects(reach);
    if (reach == Reach::kNearestHelpers && !LeaveOutFarHelpers()) return std::nullopt;
    Pose(options.stability);
    auto [bridge, is_exhausted] =
        BridgeAtOnce(gap_, kGlanceStates[static_cast<int>(reach)], budget_);
    if (!bridge && !is_exhausted)
      bridge =
          BridgeByPlanning(std::move(gap_), kSearchWork[static_cast<int>(reach)], options, budget_);
    if (!bridge) return std::nullopt;
    const size_t point = bridge->point;
    Vector<Step> result(steps_.begin(), steps_.begin() + failing_);
    result.insert(result.end(), bridge->steps.begin(), bridge->steps.end());
    for (size_t step = failing_; step < steps_.size(); ++step) {
      if (step >= point || !Contains(window_, step)) result.push_back(steps_[step]);
    }
    return result;
  }

 private:
  template <typename Objects>
  void Concern(const Objects& objects) {
    for (const uint32_t object : objects) {
      if (is_movable_[object]) is_concerned_.Set(object);
    }
  }

  bool IsMet(Literal literal) const { return state_[literal.atom] == literal.holds; }

  // Those that are tied to a concerned object otherwise than the steps expect, like a parcel in the
  // wrong truck.
  void ConcernInvolved() {
    const BitSet culprits = is_concerned_;
    const size_t most = culprits.Count() + kMostInvolved;
    for (AtomId atom(0); atom < state_.size() && is_concerned_.Count() < most; ++atom) {
      if (state_[atom] == (wanted_[atom] > 0) || !trace_.IsFluent(trace_.atoms().PredicateOf(atom)))
        continue;
      const std::span<const uint32_t> objects = trace_.atoms().ArgumentsOf(atom);
      if (std::ranges::any_of(objects, [&](uint32_t object) { return culprits[object]; }))
        Concern(objects);
    }
  }

  // Steps about other objects lie in between. They stay, so the window ends where it would meet
  // them.
  void ChooseWindow() {
    if (failing_ == steps_.size()) {
      size_t count = 0;
      for (const Literal goal : trace_.NeedsOf(failing_)) {
        if (IsMet(goal) || count == kMostGoalsAtOnce) continue;
        Concern(trace_.atoms().ArgumentsOf(goal.atom));
        ++count;
      }
      wants_whole_goal_ = count == 0;
    } else {
      Concern(steps_[failing_].arguments);
    }
    ConcernInvolved();
    if (wants_whole_goal_ || is_concerned_.Count() == 0) is_concerned_ = is_movable_;
    BitSet is_passed(task_.objects.size());
    for (end_ = failing_; end_ < steps_.size(); ++end_) {
      const model::Objects& objects = steps_[end_].arguments;
      const auto has_any = [&](const BitSet& set) {
        return std::ranges::any_of(
            objects, [&](uint32_t object) { return is_movable_[object] && set[object]; });
      };
      if (!has_any(is_concerned_) && has_any(is_movable_)) {
        for (const uint32_t object : objects) is_passed.Set(object);
        continue;
      }
      const size_t newcomers = std::ranges::count_if(
          objects, [&](uint32_t object) { return is_movable_[object] && !is_concerned_[object]; });
      if (window_.size() == kWindow || has_any(is_passed) ||
          (newcomers > 0 && is_concerned_.Count() + newcomers > kMostConcerned))
        break;
      window_.push_back(end_);
      Concern(objects);
    }
  }

  void ChooseObjects(Reach reach) {
    BitSet is_left_out = reach == Reach::kConcerned ? is_movable_ : BitSet(task_.objects.size());
    if (reach == Reach::kNearestHelpers || reach == Reach::kHelpers) {
      for (const Literal goal : trace_.NeedsOf(trace_.size())) {
        for (const uint32_t object : trace_.atoms().ArgumentsOf(goal.atom)) {
          if (is_movable_[object]) is_left_out.Set(object);
        }
      }
    }
    is_concerned_.ForEach([&](uint32_t object) { is_left_out.Reset(object); });
    is_left_out_ = std::move(is_left_out);
  }

  // Returns false if that would not even halve them, and so is not worth a try.
  bool LeaveOutFarHelpers() {
    BitSet is_helper(task_.objects.size());
    is_movable_.ForEach([&](uint32_t object) {
      if (!is_left_out_[object] && !is_concerned_[object]) is_helper.Set(object);
    });
    // Where the objects concerned are, and where they are needed.
    Array<uint32_t> places;
    for (AtomId atom(0); atom < state_.size(); ++atom) {
      const std::span<const uint32_t> objects = trace_.atoms().ArgumentsOf(atom);
      if ((state_[atom] || wanted_[atom] > 0) &&
          trace_.IsFluent(trace_.atoms().PredicateOf(atom)) &&
          std::ranges::any_of(objects, [&](uint32_t object) { return is_concerned_[object]; }))
        places.append(objects);
    }
    for (const uint32_t step : window_) {
      for (const uint32_t object : steps_[step].arguments) places.push_back(object);
    }
    EraseIf(places, [&](uint32_t object) { return is_movable_[object]; });
    SortUnique(places);
    const BitSet is_chosen =
        ChooseHelpers(task_, trace_, state_, is_movable_, is_helper, places, budget_);
    is_helper.ForEach([&](uint32_t object) {
      if (!is_chosen[object]) is_left_out_.Set(object);
    });
    return is_chosen.Count() > 0 && 2 * is_chosen.Count() <= is_helper.Count();
  }

  // The state before the failing step, without the objects that are left out.
  void CopyState(model::Task& small) {
    small.objects.resize(task_.objects.size(), {.types = {model::kRootType}});
    for (size_t object = 0; object < task_.objects.size(); ++object) {
      if (!is_left_out_[object]) small.objects[object].types = task_.objects[object].types;
    }
    const validation::Atoms& atoms = trace_.atoms();
    budget_.Spend(4 * state_.size());
    for (AtomId atom(0); atom < state_.size(); ++atom) {
      if (state_[atom] && AreThere(atoms.ArgumentsOf(atom)))
        small.initial_facts.push_back(atoms.FactOf(atom));
    }
    small.values = task_.values;
    if (task_.domain->numeric) {
      Stage stage(task_, budget_);
      for (size_t step = 0; step < failing_; ++step) stage.Take(steps_[step]);
      small.values = stage.world().numbers().All();
    }
    std::erase_if(small.values,
                  [&](const model::FunctionValue& value) { return !AreThere(value.arguments); });
  }

  template <typename Objects>
  bool AreThere(const Objects& objects) const {
    return std::ranges::none_of(objects, [&](uint32_t object) { return is_left_out_[object]; });
  }

  bool IsConcerned(AtomId atom) {
    const std::span<const uint32_t> objects = trace_.atoms().ArgumentsOf(atom);
    return std::ranges::any_of(objects, [&](uint32_t object) { return is_concerned_[object]; }) ||
           std::ranges::none_of(objects, [&](uint32_t object) { return is_movable_[object]; });
  }

  Condition ConditionOf(Literal literal) {
    const Condition atom = model::Holds(AtomOf(trace_.atoms().FactOf(literal.atom)));
    return literal.holds ? atom : model::Not(atom);
  }

  Rejoin RejoinAt(size_t point, const Array<int8_t>& wanted, std::span<const AtomId> atoms) {
    Rejoin rejoin;
    if (point == steps_.size() && wants_whole_goal_) {
      rejoin = {.variables = task_.goal.variables, .condition = model::And({task_.goal.condition})};
    } else if (point < steps_.size() && (point == failing_ || !trace_.is_exact()) &&
               AreThere(steps_[point].arguments)) {
      const model::ActionSchema& action = task_.domain->actions[steps_[point].action];
      rejoin = {.variables = action.variables,
                .condition = model::And({model::And({action.precondition})})};
      ForEachTerm(rejoin.condition, [&](model::Term& term) {
        if (term.is_variable && term.index < action.parameter_count)
          term = model::Term::Of(steps_[point].arguments[term.index]);
      });
    }
    for (const AtomId atom : atoms) {
      if (wanted[atom] != 0 && IsConcerned(atom))
        rejoin.condition.parts.push_back(ConditionOf({atom, wanted[atom] > 0}));
    }
    rejoin.point = point;
    return rejoin;
  }

  // Regresses the goal through the old steps. A step that no patch can make applicable must go.
  void AddRejoins() {
    const double change_cost = gap_.change_cost;
    Array<AtomId> atoms;
    for (AtomId atom(0); atom < state_.size(); ++atom) {
      if (trace_.IsFluent(trace_.atoms().PredicateOf(atom)) &&
          AreThere(trace_.atoms().ArgumentsOf(atom)))
        atoms.push_back(atom);
    }
    Array<int8_t> wanted(state_.size());
    bool is_possible = true;
    double cost = change_cost * static_cast<double>(window_.size());
    for (size_t step = steps_.size() + 1; step-- > failing_;) {
      budget_.Spend(10);
      const bool is_own = Contains(window_, step);
      trace_.Regress(step, wanted);
      const auto is_hopeless = [&](Literal need) {
        return !IsMet(need) && !trace_.IsFluent(trace_.atoms().PredicateOf(need.atom));
      };
      if (is_own && std::ranges::any_of(trace_.NeedsOf(step), is_hopeless)) is_possible = false;
      if (is_own) cost += trace_.CostOf(step) - change_cost;
      if (!is_possible || (!is_own && step != end_)) continue;
      gap_.rejoins.emplace_back(RejoinAt(step, wanted, atoms)).cost = cost;
    }
    // What the other objects' steps rely on must stay.
    for (const AtomId atom : atoms) {
      if (wanted[atom] == 0 || IsConcerned(atom) || !IsMet({atom, wanted[atom] > 0})) continue;
      for (Rejoin& rejoin : gap_.rejoins)
        rejoin.condition.parts.push_back(ConditionOf({atom, wanted[atom] > 0}));
    }
  }

  // A step that is added or dropped costs more, by the weight of stability against cost.
  void Pose(double stability) {
    double total = 0;
    for (size_t step = 0; step < trace_.size(); ++step) total += trace_.CostOf(step);
    const double mean = total > 0 ? total / static_cast<double>(trace_.size()) : 1;
    gap_.change_cost = std::ceil(mean) * stability / std::max(1 - stability, 0.01);
    AddRejoins();
    model::Task& small = gap_.task;
    small.domain = task_.domain;
    if (task_.metric == model::Metric::kTotalCost) small.metric = task_.metric;
    CopyState(small);
    for (const model::Constraint& constraint : task_.constraints) {
      if (constraint.kind == model::Constraint::Kind::kAlways && !constraint.preference.valid())
        small.constraints.push_back(constraint);
    }
  }

  const model::Task& task_;
  const Vector<Step>& steps_;
  Trace& trace_;
  const size_t failing_;
  Budget& budget_;
  // By object.
  const BitSet& is_movable_;
  BitSet is_concerned_{task_.objects.size()};
  BitSet is_left_out_;
  // By atom of the trace, just before the failing step.
  Array<bool> state_ = trace_.initial();
  Array<int8_t> wanted_ = Array<int8_t>(state_.size());
  // The steps that the patch may replace. All are before `end_`.
  Array<uint32_t> window_;
  size_t end_ = 0;
  bool wants_whole_goal_ = false;
  Gap gap_;
};

}  // namespace

std::optional<Vector<Step>> Patch(const Breakage& breakage, Reach reach,
                                  const RepairOptions& options, Budget& budget) {
  return Patcher(breakage, budget).Run(reach, options);
}

}  // namespace planyard::execution
