#include "engine/grounding/cost_scale.h"

#include <cmath>
#include <numeric>

namespace planyard::grounding {
namespace {

// The nearest integer if only floating-point error separates them, else the one below.
double RoundDown(double value) { return std::floor(value * (1 + 1e-14)); }

bool IsWhole(double value) { return value - RoundDown(value) <= value * 1e-14; }

}  // namespace

std::optional<double> ScaleCosts(std::span<const double> costs, GroundTask& task, Budget& budget) {
  if (std::ranges::all_of(costs, [](double cost) { return cost == 1; })) {
    budget.Spend(costs.size());
    task.costs.assign(costs.size(), 1);
    task.cost_unit = 1;
    return std::nullopt;
  }
  const double largest = costs.empty() ? 0 : *std::max_element(costs.begin(), costs.end());
  double scale = 1;
  for (const double cost : costs) {
    budget.Spend(3);
    while (!IsWhole(cost * scale) && largest * scale * 10 <= kMaxActionCost && scale < 1e300)
      scale *= 10;
  }
  Cost divisor = 0;
  bool exact = true;
  double smallest = largest;
  task.costs.clear();
  for (const double cost : costs) {
    budget.Spend(3);
    task.costs.push_back(static_cast<Cost>(RoundDown(cost * scale)));
    exact = exact && IsWhole(cost * scale);
    if (cost > 0) smallest = std::min(smallest, cost);
    if (divisor != 1) divisor = std::gcd(divisor, task.costs.back());
  }
  if (divisor > 1) {
    for (Cost& cost : task.costs) cost /= divisor;
  }
  task.cost_unit = static_cast<double>(std::max<Cost>(divisor, 1)) / scale;
  return exact ? std::nullopt : std::optional(smallest / 10'000);
}

}  // namespace planyard::grounding
