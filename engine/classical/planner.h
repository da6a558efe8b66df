#ifndef PLANYARD_ENGINE_CLASSICAL_PLANNER_H_
#define PLANYARD_ENGINE_CLASSICAL_PLANNER_H_

#include <functional>
#include <string_view>

#include "absl/status/status.h"
#include "engine/classical/portfolio/search.h"

namespace planyard::classical {

enum class Aim { kAnyPlan, kEverCheaperPlans, kProvedOptimum };

// Fails if there is no algorithm of this name, or if it cannot serve `aim`. Empty is the default.
absl::Status CheckAlgorithm(std::string_view algorithm, Aim aim);

// Searches until `aim` is met or the board is settled, and leaves the results on the board.
// `algorithm` must pass CheckAlgorithm() and lack none of the task's features. `on_turn`, if given,
// is called every few milliseconds from any of the budget's threads. Re-entrant. Throws
// LimitReached.
void FindPlans(const SearchContext& context, Aim aim, std::string_view algorithm = {},
               const std::function<void()>& on_turn = {});

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_PLANNER_H_
