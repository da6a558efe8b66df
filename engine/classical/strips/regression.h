#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_REGRESSION_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_REGRESSION_H_

#include <memory>

#include "engine/classical/portfolio/search.h"

namespace planyard::classical {

// Best-first search backward from the goal, over sets of facts that are still needed. Sets with a
// mutex are pruned (Bonet and Geffner 2001). Complete. For problems as StripsProblem takes them.
std::unique_ptr<Search> MakeRegressionSearch(const SearchContext& context);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_REGRESSION_H_
