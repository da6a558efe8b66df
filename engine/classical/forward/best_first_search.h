#ifndef PLANYARD_ENGINE_CLASSICAL_FORWARD_BEST_FIRST_SEARCH_H_
#define PLANYARD_ENGINE_CLASSICAL_FORWARD_BEST_FIRST_SEARCH_H_

#include <memory>
#include <string>

#include "engine/classical/forward/heuristics.h"

namespace planyard::classical {

enum class Strategy {
  // By cost so far plus estimate, with reopening. Optimal if the heuristic is admissible.
  kAStar,
  // By the estimate of the steps alone.
  kGreedy,
};

// Forward search with one heuristic and nothing else. Complete.
std::unique_ptr<Search> MakeBestFirstSearch(const SearchContext& context, Guidance& guidance,
                                            Strategy strategy, const HeuristicChoice& heuristic,
                                            std::string name);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_FORWARD_BEST_FIRST_SEARCH_H_
