#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_GOAL_STACK_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_GOAL_STACK_H_

#include <memory>

#include "engine/classical/portfolio/search.h"

namespace planyard::classical {

// The planner of STRIPS (Fikes and Nilsson 1971): it reaches one goal after another, each by an
// action whose preconditions become goals in turn, and reaches again what it has undone. It never
// interleaves the steps for two goals, so its plans can be long and it can miss one. It proves
// nothing. For problems as StripsProblem takes them.
std::unique_ptr<Search> MakeGoalStackSearch(const SearchContext& context);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_GOAL_STACK_H_
