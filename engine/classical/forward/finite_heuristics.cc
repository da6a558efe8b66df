#include "engine/classical/forward/finite_heuristics.h"

#include "engine/classical/optimal/lm_cut.h"
#include "engine/classical/optimal/patterns/pattern_trainer.h"

namespace planyard::classical {
namespace {

class FiniteHeuristic : public Heuristic {
 public:
  FiniteHeuristic(const SearchContext& context, Measure measure)
      : budget_(context.budget),
        reduced_{MakeFiniteTask(context.problem, context.budget)},
        task_(reduced_.task),
        values_(task_.initial) {
    if (measure == Measure::kSteps) std::ranges::fill(reduced_.task.costs, 1);
  }

  Cost Evaluate(const State& state, StateId /*id*/, StateId /*parent*/) final {
    budget_.Spend(task_.value_count());
    for (uint32_t variable = 0; variable < task_.variable_count(); ++variable) {
      // The last value stands for none of the variable's facts.
      Value value = task_.first_value[variable];
      while (task_.facts[value].valid() && !state[task_.facts[value]]) ++value;
      values_[variable] = value;
    }
    return Estimate(values_.data());
  }

 protected:
  virtual Cost Estimate(const Value* state) = 0;

  Budget& budget_;
  ReducedTask reduced_;
  const FiniteTask& task_;

 private:
  Array<Value> values_;
};

class Max : public FiniteHeuristic {
 public:
  using FiniteHeuristic::FiniteHeuristic;

 private:
  Cost Estimate(const Value* state) override {
    exploration_.Reset();
    exploration_.Explore(state);
    const int32_t cost = exploration_.CostOf(exploration_.goal());
    return cost == MaxExploration::kUnreached ? kInfiniteCost : scale_.Unscale(cost);
  }

  const ScaledCosts scale_{task_.costs, MaxExploration::LargestCost(task_)};
  MaxExploration exploration_{task_, scale_.costs, budget_};
};

class Cuts : public FiniteHeuristic {
 public:
  using FiniteHeuristic::FiniteHeuristic;

 private:
  Cost Estimate(const Value* state) override { return lm_cut_.Evaluate(state); }

  LmCut lm_cut_{task_, budget_};
};

// The databases are built first and then stay the same, so that estimates can be compared.
class Patterns : public FiniteHeuristic {
 public:
  Patterns(const SearchContext& context, Measure measure) : FiniteHeuristic(context, measure) {
    const uint64_t work = std::min<uint64_t>(
        20 * uint64_t{task_.operator_count()} * task_.value_count() * task_.variable_count(),
        500'000'000);
    if (task_.Stored(task_.goal).empty()) return;
    const uint64_t start = budget_.work();
    for (PatternTrainer trainer(reduced_, patterns_, context.seed, budget_);
         budget_.work() - start < work; budget_.Spend(100))
      trainer.Step(task_.initial.data());
  }

 private:
  Cost Estimate(const Value* state) override { return patterns_.Evaluate(state); }

  PatternHeuristic patterns_{task_, budget_};
};

}  // namespace

std::unique_ptr<Heuristic> MakeMaxHeuristic(const SearchContext& context, Guidance& /*guidance*/,
                                            Measure measure) {
  return std::make_unique<Max>(context, measure);
}

std::unique_ptr<Heuristic> MakeLmCutHeuristic(const SearchContext& context, Guidance& /*guidance*/,
                                              Measure measure) {
  return std::make_unique<Cuts>(context, measure);
}

std::unique_ptr<Heuristic> MakePatternHeuristic(const SearchContext& context,
                                                Guidance& /*guidance*/, Measure measure) {
  return std::make_unique<Patterns>(context, measure);
}

}  // namespace planyard::classical
