#include "engine/classical/strips/partial_order_search.h"

#include "engine/classical/optimal/open_list.h"
#include "engine/classical/strips/backward_estimator.h"
#include "engine/classical/strips/partial_plan.h"

namespace planyard::classical {
namespace {

constexpr std::string_view kPopName = "pop";
constexpr Cost kPopEstimateWeight = 2;

class PartialOrderSearch : public Search {
 public:
  explicit PartialOrderSearch(const SearchContext& context)
      : context_(context),
        task_(context.problem.task()),
        strips_(context.problem, kStripsMutexWork, context.budget),
        estimator_(strips_, context.problem.initial, context.budget),
        state_count_(strips_.CountStates()),
        child_(strips_, context.problem),
        nearest_adders_(task_.fact_count) {
    const auto distance = [&](ActionId action) {
      return estimator_.Distance(task_.preconditions[action]);
    };
    for (FactId fact(0); fact < task_.fact_count; ++fact) {
      ActionId& nearest = nearest_adders_[fact];
      for (const ActionId action : strips_.adders[fact]) {
        context.budget.Spend(10);
        if (IsReachable(action) && (!nearest.valid() || distance(action) < distance(nearest)))
          nearest = action;
      }
    }
    expanded_.push_back(child_);
    if (!strips_.unsolvable()) Generate({.kind = Refinement::Kind::kNone});
  }

  bool Step() override {
    if (open_.empty()) {
      context_.board.RaiseLowerBound(kInfiniteCost, kPopName);
      return false;
    }
    const Refinement best = queued_[open_.Pop().node];
    Apply(best);
    if (child_.open_conditions().empty() && child_.threats().empty()) {
      context_.board.Offer(child_.Linearize(), kPopName);
      return false;
    }
    context_.board.CountExpanded();
    expanded_.push_back(child_);
    Expand(expanded_.size() - 1);
    return true;
  }

 private:
  // A partial plan that waits, as a change to one that was expanded.
  struct Refinement {
    enum class Kind : uint8_t { kNone, kOldStep, kNewStep, kOrder };
    uint32_t parent = 0;
    Kind kind;
    // A step or an action, and an open condition; or two steps.
    uint32_t first = 0;
    uint32_t second = 0;
  };

  bool IsReachable(ActionId action) const {
    return estimator_.IsReachable(task_.preconditions[action]);
  }

  // Threats wait until the end, since most are resolved on the way by orderings that are forced.
  void Expand(uint32_t id) {
    using Kind = Refinement::Kind;
    const PartialPlan& plan = expanded_[id];
    if (plan.open_conditions().empty()) {
      const auto [step, link] = plan.threats().back();
      Generate({id, Kind::kOrder, step, link.producer});
      Generate({id, Kind::kOrder, link.consumer, step});
      return;
    }
    const uint32_t index = ChooseOpenCondition(plan);
    const PartialPlan::OpenCondition condition = plan.open_conditions()[index];
    for (const ActionId action : strips_.adders[condition.fact]) {
      if (IsReachable(action) && plan.step_count() - 2 < state_count_)
        Generate({id, Kind::kNewStep, action, index});
    }
    for (uint32_t step = 0; step < plan.step_count(); ++step) {
      if (plan.CanSupport(step, condition, context_.budget))
        Generate({id, Kind::kOldStep, step, index});
    }
  }

  // The one that takes the most work, of the step that was added last (Younes and Simmons 2003).
  uint32_t ChooseOpenCondition(const PartialPlan& plan) const {
    const auto open = plan.open_conditions();
    const auto rank = [&](const PartialPlan::OpenCondition& condition) {
      return std::tuple(strips_.adders[condition.fact].empty(), condition.consumer,
                        estimator_.Distance({&condition.fact, 1}));
    };
    return std::ranges::max_element(open, {}, rank) - open.begin();
  }

  bool Apply(const Refinement& refinement) {
    child_ = expanded_[refinement.parent];
    Budget& budget = context_.budget;
    budget.Spend(30 + child_.bytes() / 32);
    switch (refinement.kind) {
      case Refinement::Kind::kOldStep:
        return child_.LinkFromStep(refinement.first, refinement.second, budget);
      case Refinement::Kind::kNewStep:
        return child_.LinkFromNewStep(ActionId(refinement.first), refinement.second, budget);
      case Refinement::Kind::kOrder:
        return child_.Order(refinement.first, refinement.second, budget);
      case Refinement::Kind::kNone:
        break;
    }
    return true;
  }

  void Generate(const Refinement& refinement) {
    if (!Apply(refinement)) return;
    context_.board.CountEvaluated();
    const std::optional<Cost> estimate = Estimate(child_);
    if (!estimate) return;
    const Cost flaws = static_cast<Cost>(child_.open_conditions().size());
    open_.Push({child_.step_count() + kPopEstimateWeight * *estimate, *estimate * 4 + flaws,
                static_cast<uint32_t>(queued_.size())});
    queued_.push_back(refinement);
  }

  std::optional<Cost> Estimate(const PartialPlan& plan) {
    estimator_.Clear();
    adders_.clear();
    for (const PartialPlan::OpenCondition condition : plan.open_conditions()) {
      uint32_t step = 0;
      while (step < plan.step_count() && !plan.CanSupport(step, condition, context_.budget)) ++step;
      context_.budget.Spend(2 * uint64_t{step});
      if (step < plan.step_count()) continue;
      if (!nearest_adders_[condition.fact].valid()) return std::nullopt;
      adders_.push_back(nearest_adders_[condition.fact]);
    }
    SortUnique(adders_);
    for (uint32_t step = PartialPlan::kFinish + 1; step < plan.step_count(); ++step) {
      for (const FactId fact : task_.adds[plan.ActionOf(step)]) estimator_.Grant(fact);
    }
    auto steps = static_cast<Cost>(adders_.size());
    for (const ActionId action : adders_) steps += estimator_.Support(task_.preconditions[action]);
    return steps;
  }

  const SearchContext context_;
  const GroundTask& task_;
  const StripsProblem strips_;
  BackwardEstimator estimator_;
  const int64_t state_count_;
  Vector<PartialPlan> expanded_;
  Array<Refinement> queued_;
  OpenList open_;

  PartialPlan child_;
  Array<ActionId> nearest_adders_;
  Array<ActionId> adders_;
};

}  // namespace

std::unique_ptr<Search> MakePartialOrderSearch(const SearchContext& context) {
  return std::make_unique<PartialOrderSearch>(context);
}

}  // namespace planyard::classical
