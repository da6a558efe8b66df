#ifndef PLANYARD_ENGINE_CLASSICAL_SAT_SATPLAN_H_
#define PLANYARD_ENGINE_CLASSICAL_SAT_SATPLAN_H_

#include <memory>

#include "engine/classical/portfolio/search.h"

namespace planyard::classical {

// Planning as satisfiability (Kautz and Selman 1996), on one incremental solver: the goal is an
// assumption, and the horizon grows by adding steps. A horizon that resists is left undecided,
// since a longer one is often far easier (Rintanen 2004). It finds a plan if there is one, but can
// seldom prove that there is none. For problems as StripsProblem takes them.
std::unique_ptr<Search> MakeSatplan(const SearchContext& context);

// The same, but it gives up rather than take hundreds of megabytes from other searches.
std::unique_ptr<Search> MakeModestSatplan(const SearchContext& context);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_SAT_SATPLAN_H_
