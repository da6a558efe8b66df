#include "engine/classical/strips/partial_plan.h"

#include <numeric>

namespace planyard::classical {

PartialPlan::PartialPlan(const StripsProblem& strips, const Problem& problem)
    : strips_(&strips), initial_(&problem.initial), actions_(2), later_{uint64_t{1} << kFinish, 0} {
  for (const FactId fact : problem.goal) open_.push_back({fact, kFinish});
}

uint32_t PartialPlan::AddStep(ActionId action) {
  const uint32_t step = step_count();
  if (step == 64 * width_) {
    Array<uint64_t> wider;
    for (uint32_t row = 0; row < step; ++row) {
      wider.append(std::span(later_).subspan(row * width_, width_));
      wider.push_back(0);
    }
    later_ = std::move(wider);
    ++width_;
  }
  actions_.push_back(action);
  later_.resize(actions_.size() * width_);
  later_[step * width_] = uint64_t{1} << kFinish;
  later_[step / 64] |= uint64_t{1} << (step % 64);
  return step;
}

void PartialPlan::AddOrdering(uint32_t before, uint32_t after, Budget& budget) {
  if (Precedes(before, after)) return;
  budget.Spend(later_.size());
  for (uint32_t step = 0; step < step_count(); ++step) {
    if (step != before && !Precedes(step, before)) continue;
    for (size_t word = 0; word < width_; ++word)
      later_[step * width_ + word] |= later_[after * width_ + word];
    later_[step * width_ + after / 64] |= uint64_t{1} << (after % 64);
  }
}

// A step that needs or adds something mutex with the fact is as bad as one that deletes it (Nguyen
// and Kambhampati 2001).
bool PartialPlan::Endangers(uint32_t step, const Link& link) const {
  if (step <= kFinish || step == link.producer || step == link.consumer ||
      Precedes(step, link.producer) || Precedes(link.consumer, step))
    return false;
  const GroundTask& task = strips_->task;
  const ActionId action = actions_[step];
  return Contains(task.deletes[action], link.fact) ||
         strips_->AreMutex(link.fact, task.preconditions[action]) ||
         strips_->AreMutex(link.fact, task.adds[action]);
}

bool PartialPlan::CanSupport(uint32_t producer, OpenCondition condition, Budget& budget) const {
  const GroundTask& task = strips_->task;
  const auto [fact, consumer] = condition;
  if (producer == kFinish || producer == consumer || Precedes(consumer, producer) ||
      !(producer == kStart ? (*initial_)[fact] : Contains(task.adds[actions_[producer]], fact)))
    return false;
  budget.Spend(step_count() + links_.size() / 2);
  const Link link{producer, fact, consumer};
  for (uint32_t step = 0; step < step_count(); ++step) {
    if (Precedes(producer, step) && Precedes(step, consumer) && Endangers(step, link)) return false;
  }
  const auto uses_up = [&](uint32_t step) {
    return step == kFinish || Contains(task.deletes[actions_[step]], link.fact);
  };
  return !uses_up(consumer) || std::ranges::none_of(links_, [&](const Link& other) {
    return other.fact == link.fact && other.producer == producer &&
           other.consumer != link.consumer && uses_up(other.consumer);
  });
}

bool PartialPlan::LinkFromStep(uint32_t producer, size_t open_index, Budget& budget) {
  const Link link{producer, open_[open_index].fact, open_[open_index].consumer};
  std::copy(open_.begin() + open_index + 1, open_.end(), open_.begin() + open_index);
  open_.pop_back();
  links_.push_back(link);
  AddOrdering(producer, link.consumer, budget);
  budget.Spend(6 * uint64_t{step_count()});
  for (uint32_t step = 0; step < step_count(); ++step) {
    if (Endangers(step, link)) threats_.push_back({step, link});
  }
  return Propagate(budget);
}

bool PartialPlan::LinkFromNewStep(ActionId action, size_t open_index, Budget& budget) {
  const uint32_t step = AddStep(action);
  AddOrdering(step, open_[open_index].consumer, budget);
  for (const FactId fact : strips_->task.preconditions[action]) open_.push_back({fact, step});
  budget.Spend(6 * links_.size());
  for (const Link& link : links_) {
    if (Endangers(step, link)) threats_.push_back({step, link});
  }
  return LinkFromStep(step, open_index, budget);
}

bool PartialPlan::Order(uint32_t before, uint32_t after, Budget& budget) {
  AddOrdering(before, after, budget);
  return Propagate(budget);
}

bool PartialPlan::Propagate(Budget& budget) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    budget.Spend(3 * threats_.size());
    size_t kept = 0;
    for (const Threat threat : threats_) {
      const auto [step, link] = threat;
      if (Precedes(step, link.producer) || Precedes(link.consumer, step)) continue;
      const bool can_demote = !Precedes(link.producer, step);
      const bool can_promote = !Precedes(step, link.consumer);
      if (!can_demote && !can_promote) return false;
      if (can_demote && can_promote) {
        threats_[kept++] = threat;
        continue;
      }
      can_demote ? AddOrdering(step, link.producer, budget)
                 : AddOrdering(link.consumer, step, budget);
      has_changed = true;
    }
    threats_.resize(kept);
  }
  return true;
}

// A step has more successors than any of them has.
Plan PartialPlan::Linearize() const {
  Array<uint32_t> steps(step_count() - 2);
  std::iota(steps.begin(), steps.end(), 2);
  std::ranges::stable_sort(steps, std::greater(), [&](uint32_t step) {
    int successors = 0;
    for (size_t word = 0; word < width_; ++word)
      successors += std::popcount(later_[step * width_ + word]);
    return successors;
  });
  Plan plan;
  for (const uint32_t step : steps) plan.push_back(actions_[step]);
  return plan;
}

}  // namespace planyard::classical
