#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_GRAPHPLAN_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_GRAPHPLAN_H_

#include <memory>

#include "engine/classical/portfolio/search.h"

namespace planyard::classical {

// Graphplan (Blum and Furst 1997): grows a planning graph and searches it backward, for a plan with
// the fewest parallel steps. A failed set of goals is remembered by the part of it that was to
// blame, and the search jumps back over choices that were not (Kambhampati 2000). Complete.
// For problems as StripsProblem takes them.
std::unique_ptr<Search> MakeGraphplan(const SearchContext& context);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_GRAPHPLAN_H_
