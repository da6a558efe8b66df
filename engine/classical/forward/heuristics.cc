#include "engine/classical/forward/heuristics.h"

#include <array>

#include "engine/base/saturating.h"
#include "engine/classical/forward/finite_heuristics.h"
#include "engine/classical/landmarks/landmark_heuristic.h"
#include "engine/classical/relaxation/relaxed_plan_heuristic.h"
#include "engine/classical/strips/planning_graph.h"

namespace planyard::classical {
namespace {

// For heuristics that count steps. As a cost, each is that of the cheapest action.
class Counting : public Heuristic {
 public:
  Counting(const SearchContext& context, Measure measure) : context_(context) {
    const Array<Cost>& costs = context.problem.task().costs;
    if (measure == Measure::kCosts && !costs.empty()) step_cost_ = std::ranges::min(costs);
  }

 protected:
  Cost Price(std::optional<uint32_t> steps) const {
    return steps ? std::min(SaturatingMultiply(*steps, step_cost_), kInfiniteCost - 1)
                 : kInfiniteCost;
  }

  const SearchContext context_;

 private:
  Cost step_cost_ = 1;
};

class GoalCount : public Counting {
 public:
  GoalCount(const SearchContext& context, Guidance& /*guidance*/, Measure measure)
      : Counting(context, measure) {}

  Cost Evaluate(const State& state, StateId /*id*/, StateId /*parent*/) override {
    context_.budget.Spend(context_.problem.goal.size());
    return Price(
        std::ranges::count_if(context_.problem.goal, [&](FactId fact) { return !state[fact]; }));
  }
};

class LandmarkCount : public Counting {
 public:
  LandmarkCount(const SearchContext& context, Guidance& guidance, Measure measure)
      : Counting(context, measure),
        landmarks_(guidance.Landmarks(context.budget), context.budget) {}

  Cost Evaluate(const State& state, StateId id, StateId parent) override {
    landmarks_.Reach(id, parent, state);
    return Price(landmarks_.Count());
  }

 private:
  LandmarkHeuristic landmarks_;
};

template <LevelMeasure kMeasure>
class Levels : public Counting {
 public:
  Levels(const SearchContext& context, Guidance& /*guidance*/, Measure measure)
      : Counting(context, measure),
        strips_(context.problem, /*mutex_work=*/0, context.budget),
        graph_(strips_, context.budget) {}

  Cost Evaluate(const State& state, StateId /*id*/, StateId /*parent*/) override {
    return Price(MeasureLevels(kMeasure, state, context_.problem.goal, graph_));
  }

 private:
  const StripsProblem strips_;
  PlanningGraph graph_;
};

// The additive heuristic counts a step of the relaxed plan once for each use, and FF once.
template <bool kIsAdditive>
class Relaxed : public Heuristic {
 public:
  Relaxed(const SearchContext& context, Guidance& guidance, Measure measure)
      : problem_(context.problem),
        measure_(measure),
        relaxed_(guidance.Relaxed(context.budget)),
        heuristic_(problem_.task(), relaxed_,
                   measure == Measure::kSteps ? Weighting::kUnit : Weighting::kCost,
                   context.budget),
        rule_costs_(kIsAdditive ? relaxed_.rule_count() : 0) {}

  Cost Evaluate(const State& state, StateId /*id*/, StateId /*parent*/) override {
    const std::optional<uint32_t> steps = heuristic_.Evaluate(state, problem_.goal);
    if (!steps) return kInfiniteCost;
    if (!kIsAdditive)
      return measure_ == Measure::kSteps ? *steps
                                         : std::min(heuristic_.CostEstimate(), kInfiniteCost - 1);
    for (const uint32_t rule : heuristic_.rules()) {
      const ActionId action = relaxed_.actions[rule];
      const Cost own = !action.valid()               ? 0
                       : measure_ == Measure::kSteps ? 1
                                                     : problem_.task().costs[action];
      rule_costs_[rule] = Sum(own, relaxed_.bodies[rule], state);
    }
    return Sum(0, problem_.goal, state);
  }

 private:
  Cost Sum(Cost sum, Facts nodes, const State& state) const {
    for (const FactId node : nodes) {
      if (node >= relaxed_.fact_count || !state[node])
        sum = std::min(sum + rule_costs_[heuristic_.Supporter(node)], kInfiniteCost - 1);
    }
    return sum;
  }

  const Problem problem_;
  const Measure measure_;
  const RelaxedTask& relaxed_;
  RelaxedPlanHeuristic heuristic_;
  Array<Cost> rule_costs_;
};

template <typename Kind>
std::unique_ptr<Heuristic> Make(const SearchContext& context, Guidance& guidance, Measure measure) {
  return std::make_unique<Kind>(context, guidance, measure);
}

constexpr std::array kHeuristics = {
    HeuristicChoice{"goal-count", "the goals that do not hold", false, 0, Make<GoalCount>},
    HeuristicChoice{"max", "the dearest goal, deletes ignored", true, 0, MakeMaxHeuristic},
    HeuristicChoice{"add", "the sum over the goals, deletes ignored", false, 0,
                    Make<Relaxed<true>>},
    HeuristicChoice{"ff", "a relaxed plan", false, 0, Make<Relaxed<false>>},
    HeuristicChoice{"landmarks", "the landmarks still to reach", false, 0, Make<LandmarkCount>},
    HeuristicChoice{"lmcut", "landmark cuts", true, 0, MakeLmCutHeuristic},
    HeuristicChoice{"patterns", "pattern databases", true, 0, MakePatternHeuristic},
    HeuristicChoice{"max-level", "the last goal's level in a planning graph", true, kBeyondStrips,
                    Make<Levels<LevelMeasure::kMax>>},
    HeuristicChoice{"level-sum", "the sum of the goals' levels", false, kBeyondStrips,
                    Make<Levels<LevelMeasure::kSum>>},
    HeuristicChoice{"set-level", "the level with all goals and no mutex", true, kBeyondStrips,
                    Make<Levels<LevelMeasure::kSet>>},
};

}  // namespace

std::span<const HeuristicChoice> Heuristics() { return kHeuristics; }

}  // namespace planyard::classical
