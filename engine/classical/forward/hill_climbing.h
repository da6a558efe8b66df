#ifndef PLANYARD_ENGINE_CLASSICAL_FORWARD_HILL_CLIMBING_H_
#define PLANYARD_ENGINE_CLASSICAL_FORWARD_HILL_CLIMBING_H_

#include <memory>

#include "engine/classical/portfolio/search.h"
#include "engine/classical/satisficing/guidance.h"

namespace planyard::classical {

// FF's enforced hill-climbing (Hoffmann and Nebel 2001): breadth-first search over helpful actions
// to the nearest state with a shorter relaxed plan, and on from there. If it gets stuck, greedy
// best-first search starts over, which makes it complete.
std::unique_ptr<Search> MakeHillClimbing(const SearchContext& context, Guidance& guidance);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_FORWARD_HILL_CLIMBING_H_
