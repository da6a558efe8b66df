#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_PARTIAL_ORDER_SEARCH_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_PARTIAL_ORDER_SEARCH_H_

#include <memory>

#include "engine/classical/portfolio/search.h"

namespace planyard::classical {

// Best-first search over partial plans, guided by a relaxed plan for the open conditions that no
// step can support (Nguyen and Kambhampati 2001). It finds a plan if there is one, but can seldom
// prove that there is none. For problems as StripsProblem takes them.
std::unique_ptr<Search> MakePartialOrderSearch(const SearchContext& context);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_PARTIAL_ORDER_SEARCH_H_
