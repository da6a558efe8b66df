#ifndef PLANYARD_ENGINE_CLASSICAL_OPTIMAL_COSTS_SCALED_COSTS_H_
#define PLANYARD_ENGINE_CLASSICAL_OPTIMAL_COSTS_SCALED_COSTS_H_

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>

#include "engine/classical/state/state.h"

namespace planyard::classical {

// Costs in a coarser unit, so that a heuristic can work in narrow integers. They are exact where
// a common divisor is enough, and otherwise rounded down, which keeps estimates admissible.
struct ScaledCosts {
  ScaledCosts(std::span<const Cost> exact, int32_t largest_allowed) {
    Cost largest = 0;
    for (const Cost cost : exact) {
      if (unit != 1) unit = std::gcd(unit, cost);
      largest = std::max(largest, cost);
    }
    unit = std::max({unit, (largest + largest_allowed - 1) / largest_allowed, Cost{1}});
    costs.reserve(exact.size());
    for (const Cost cost : exact) costs.push_back(static_cast<int32_t>(cost / unit));
  }

  // Always finite.
  Cost Unscale(int64_t scaled) const {
    Cost cost = 0;
    return __builtin_mul_overflow(scaled, unit, &cost) ? kInfiniteCost - 1
                                                       : std::min(cost, kInfiniteCost - 1);
  }

  Cost unit = 0;
  Array<int32_t> costs;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_OPTIMAL_COSTS_SCALED_COSTS_H_
