#ifndef PLANYARD_ENGINE_HTN_PORTFOLIO_PLANNER_H_
#define PLANYARD_ENGINE_HTN_PORTFOLIO_PLANNER_H_

#include <functional>
#include <string_view>

#include "absl/status/status.h"
#include "engine/base/algorithm_table.h"
#include "engine/classical/planner.h"
#include "engine/htn/angelic/angelic_planner.h"
#include "engine/htn/board.h"

namespace planyard::htn {

inline constexpr std::string_view kAngelic = "angelic";

std::span<const AlgorithmInfo> Algorithms();

struct PlannerOptions {
  classical::Aim aim = classical::Aim::kAnyPlan;
  // Empty for the default.
  std::string_view algorithm;
  AngelicOptions angelic;
};

// Searches until the aim is met or the board is settled. `on_turn` is called every few
// milliseconds from any of the budget's threads. Re-entrant. Throws LimitReached.
// Errors: InvalidArgument for options that do not go together, and those of grounding and of
// PlanAngelically().
absl::Status FindPlans(const SearchContext& context, const PlannerOptions& options,
                       const std::function<void()>& on_turn);

}  // namespace planyard::htn

#endif  // PLANYARD_ENGINE_HTN_PORTFOLIO_PLANNER_H_
