#ifndef PLANYARD_ENGINE_CLASSICAL_FORWARD_FINITE_HEURISTICS_H_
#define PLANYARD_ENGINE_CLASSICAL_FORWARD_FINITE_HEURISTICS_H_

#include <memory>

#include "engine/classical/forward/heuristics.h"

namespace planyard::classical {

// The heuristics that work on a FiniteTask, for searches that do not. All are admissible.
std::unique_ptr<Heuristic> MakeMaxHeuristic(const SearchContext& context, Guidance& guidance,
                                            Measure measure);
std::unique_ptr<Heuristic> MakeLmCutHeuristic(const SearchContext& context, Guidance& guidance,
                                              Measure measure);
std::unique_ptr<Heuristic> MakePatternHeuristic(const SearchContext& context, Guidance& guidance,
                                                Measure measure);

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_FORWARD_FINITE_HEURISTICS_H_
