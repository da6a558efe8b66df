#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_PARTIAL_PLAN_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_PARTIAL_PLAN_H_

#include "engine/classical/strips/strips_problem.h"

namespace planyard::classical {

// Steps, orderings between them, and causal links (McAllester and Rosenblitt 1991). Step 0 gives
// the initial facts and step 1 needs the goal. The problems must outlive it.
class PartialPlan {
 public:
  static constexpr uint32_t kStart = 0;
  static constexpr uint32_t kFinish = 1;

  // A precondition that no link supports yet.
  struct OpenCondition {
    FactId fact;
    uint32_t consumer;
  };
  struct Link {
    uint32_t producer;
    FactId fact;
    uint32_t consumer;
  };
  // The step could come between the link's ends, where its fact must hold.
  struct Threat {
    uint32_t step;
    Link link;
  };

  PartialPlan(const StripsProblem& strips, const Problem& problem);

  uint32_t step_count() const { return actions_.size(); }
  // Invalid for the first two steps.
  ActionId ActionOf(uint32_t step) const { return actions_[step]; }
  // The newest come last.
  std::span<const OpenCondition> open_conditions() const { return open_; }
  // Each can still be resolved by promotion as well as by demotion.
  std::span<const Threat> threats() const { return threats_; }
  size_t bytes() const {
    return 8 * later_.size() + 12 * (links_.size() + open_.size() + threats_.size());
  }

  // Whether a step adds the fact, can come first, and has no threat that is sure to come between.
  bool CanSupport(uint32_t producer, OpenCondition condition, Budget& budget) const;

  // The refinements resolve each threat that has one resolution left. They return false, and spoil
  // the plan, if one has none.
  bool LinkFromStep(uint32_t producer, size_t open_index, Budget& budget);
  bool LinkFromNewStep(ActionId action, size_t open_index, Budget& budget);
  bool Order(uint32_t before, uint32_t after, Budget& budget);

  Plan Linearize() const;

 private:
  bool Precedes(uint32_t before, uint32_t after) const {
    return (later_[before * width_ + after / 64] >> (after % 64) & 1) != 0;
  }
  uint32_t AddStep(ActionId action);
  void AddOrdering(uint32_t before, uint32_t after, Budget& budget);
  bool Endangers(uint32_t step, const Link& link) const;
  bool Propagate(Budget& budget);

  const StripsProblem* strips_;
  const State* initial_;
  Array<ActionId> actions_;
  // For each step, a row of `width_` words with all the steps that must follow it.
  Array<uint64_t> later_;
  size_t width_ = 1;
  Array<Link> links_;
  Array<OpenCondition> open_;
  Array<Threat> threats_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_PARTIAL_PLAN_H_
