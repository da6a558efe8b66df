#ifndef PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PATTERN_REFINER_H_
#define PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PATTERN_REFINER_H_

#include <cstdint>
#include <optional>
#include <span>

#include "engine/base/random.h"
#include "engine/classical/optimal/patterns/projector.h"

namespace planyard::classical {

// Grows a pattern from a random goal variable by counterexample-guided refinement (Rovner, Sievers
// and Helmert 2019): it tries the projection's cheapest plan in the task, and adds a variable on
// which that plan fails. The arguments must outlive it.
class PatternRefiner {
 public:
  enum class Until { kFirstCost, kLargest };

  PatternRefiner(const FiniteTask& task, Projector& projector, Random& random, Budget& budget);

  // Returns the first, or the largest, projection in which reaching the goal from `state` is not
  // free under `costs`, if it finds one. The goal must have a stored variable.
  std::optional<Projection> Refine(const Value* state, std::span<const int32_t> costs,
                                   size_t largest_size, Until until);

 private:
  struct Exit {
    uint32_t label;
    uint32_t target;
  };

  // Returns whether the plan has a cost, or there is none.
  bool FindPlan(const Projection& projection, uint32_t start, std::span<const int32_t> costs);
  void FindFlaws(const Projection& projection, const Value* state, std::span<const int32_t> costs);
  size_t CountFlaws(Values conditions) const;
  void ReportFlaws(Values conditions);

  const FiniteTask& task_;
  Projector& projector_;
  Random& random_;
  Budget& budget_;
  // The variables that are in the pattern, or would make it too large.
  BitSet settled_;
  Array<int32_t> label_costs_;
  Array<uint32_t> distances_;
  Array<Exit> exits_;
  DijkstraQueue queue_;
  // Labels.
  Array<uint32_t> plan_;
  Array<Value> state_;
  Array<Value> before_;
  Array<uint32_t> flaws_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PATTERN_REFINER_H_
