#ifndef PLANYARD_ENGINE_EXPLANATION_REMEDY_SEARCH_H_
#define PLANYARD_ENGINE_EXPLANATION_REMEDY_SEARCH_H_

#include <optional>

#include "engine/explanation/needs/need_graph.h"
#include "engine/explanation/solver.h"

namespace planyard::explanation {

// All that these nodes stand for.
Changes ChangesOf(const NeedGraph& graph, std::span<const uint32_t> nodes,
                  const Plausibility& plausibility);

// Looks for changes that give `task` a plan, where no goal is plainly out of reach or `base` has
// seen to those. `graph` has what the goals need and the initial state lacks.
//
// It makes all changes of one kind at once, such as every road, and if that helps narrows them down
// by halving. `best` is a tested remedy at all times, so it can be used after LimitReached.
void SearchForRemedy(const model::Task& task, const Changes& base, const NeedGraph& graph,
                     const Plausibility& plausibility, const Prober& prober,
                     std::optional<Changes>& best);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_REMEDY_SEARCH_H_
