#include "engine/execution/repair/elimination.h"

#include <algorithm>
#include <utility>

namespace planyard::execution {
namespace {

constexpr uint64_t kMostWork = 3'000'000;
constexpr uint64_t kMostWorkPerStep = 3'000;

class Eliminator {
 public:
  Eliminator(const Trace& trace, Budget& budget)
      : trace_(trace), budget_(budget), is_dropped_(trace.size()) {
    Survey();
  }

  const Array<bool>& is_dropped() const { return is_dropped_; }

  void Rewind() { state_ = trace_.initial(); }

  void Pass(size_t step) {
    if (!is_dropped_[step]) trace_.Progress(step, state_);
  }

  // The state must be that before `step`, and is left so.
  bool Drop(size_t step, Approve approve) {
    const bool is_needless = RunWithout(step);
    for (; !undo_.empty(); undo_.pop_back()) state_[undo_.back().atom] = undo_.back().holds;
    if (!is_needless) return false;
    for (const uint32_t skipped : skipped_) is_dropped_[skipped] = true;
    if (!approve(is_dropped_)) {
      for (const uint32_t skipped : skipped_) is_dropped_[skipped] = false;
      return false;
    }
    Survey();
    return true;
  }

 private:
  // Notes which needs the plan meets as it stands, and which steps have the last word on a goal.
  void Survey() {
    Array<bool> state = trace_.initial();
    Array<uint32_t> last_setters(state.size(), trace_.size());
    Array<Literal> met;
    met_ = {};
    for (size_t step = 0; step <= trace_.size(); ++step) {
      budget_.Spend(10);
      met.assign(trace_.NeedsOf(step));
      EraseIf(met, [&](Literal need) { return state[need.atom] != need.holds; });
      met_.push_back(met);
      if (step == trace_.size() || is_dropped_[step]) continue;
      for (const auto [atom, holds] : trace_.EffectsOf(step)) {
        state[atom] = holds;
        last_setters[atom] = step;
      }
    }
    settled_ = Lists<Literal>::Grouped(trace_.size() + 1, [&](auto emit) {
      for (const Literal goal : met_[trace_.size()]) emit(last_setters[goal.atom], goal);
    });
  }

  bool Hold(std::span<const Literal> literals) const {
    return std::ranges::all_of(
        literals, [&](Literal literal) { return state_[literal.atom] == literal.holds; });
  }

  bool RunWithout(size_t first) {
    skipped_.clear();
    for (size_t step = first; step < trace_.size(); ++step) {
      if (is_dropped_[step]) continue;
      budget_.Spend(4);
      if (step == first || !Hold(met_[step])) {
        if (!Hold(settled_[step])) return false;
        skipped_.push_back(step);
        continue;
      }
      for (const auto [atom, holds] : trace_.EffectsOf(step))
        undo_.push_back({atom, std::exchange(state_[atom], holds)});
    }
    return Hold(met_[trace_.size()]);
  }

  const Trace& trace_;
  Budget& budget_;
  Array<bool> is_dropped_;
  // By step.
  Lists<Literal> met_;
  Lists<Literal> settled_;
  Array<bool> state_ = trace_.initial();
  Array<Literal> undo_;
  Array<uint32_t> skipped_;
};

}  // namespace

Array<bool> FindNeedless(const Trace& trace, size_t fixed, Approve approve, Budget& budget) {
  const uint64_t last_work = budget.work() + kMostWork + kMostWorkPerStep * trace.size();
  Eliminator eliminator(trace, budget);
  // Dropping a step can make earlier ones needless.
  for (bool dropped = true; std::exchange(dropped, false);) {
    eliminator.Rewind();
    for (size_t step = 0; step < trace.size() && budget.work() < last_work; ++step) {
      if (step >= fixed && !eliminator.is_dropped()[step])
        dropped |= eliminator.Drop(step, approve);
      eliminator.Pass(step);
    }
  }
  return eliminator.is_dropped();
}

std::optional<Array<bool>> TryWithout(const Trace& trace, size_t step, Approve approve,
                                      Budget& budget) {
  Eliminator eliminator(trace, budget);
  for (size_t earlier = 0; earlier < step; ++earlier) eliminator.Pass(earlier);
  if (!eliminator.Drop(step, approve)) return std::nullopt;
  return eliminator.is_dropped();
}

model::Plan Without(const model::Plan& plan, const Array<bool>& is_dropped) {
  model::Plan rest;
  for (size_t step = 0; step < plan.steps.size(); ++step) {
    if (is_dropped[step]) continue;
    rest.steps.push_back(plan.steps[step]);
    if (!plan.times.empty()) rest.times.push_back(plan.times[step]);
  }
  return rest;
}

}  // namespace planyard::execution
