#ifndef PLANYARD_ENGINE_BASE_DEADLINES_H_
#define PLANYARD_ENGINE_BASE_DEADLINES_H_

#include <algorithm>
#include <limits>

#include "engine/base/budget.h"

namespace planyard {

inline constexpr uint64_t kUnlimitedWork = std::numeric_limits<uint64_t>::max();

// When this share of the budget's remaining time will have passed.
inline Clock::time_point DeadlineAfter(double share, const Budget& budget) {
  const Clock::time_point deadline = budget.limits().deadline;
  if (deadline == Clock::time_point::max()) return deadline;
  const Clock::duration left = std::max(deadline - Clock::now(), Clock::duration::zero());
  return deadline - std::chrono::duration_cast<Clock::duration>((1 - share) * left);
}

}  // namespace planyard

#endif  // PLANYARD_ENGINE_BASE_DEADLINES_H_
