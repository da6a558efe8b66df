#ifndef PLANYARD_ENGINE_CLASSICAL_ALGORITHMS_H_
#define PLANYARD_ENGINE_CLASSICAL_ALGORITHMS_H_

#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include "engine/base/algorithm_table.h"
#include "engine/classical/portfolio/search.h"
#include "engine/classical/satisficing/guidance.h"

namespace planyard::classical {

using MakeSearch = std::function<std::unique_ptr<Search>(const SearchContext&, Guidance&)>;

// A search that callers can ask for by name.
struct Algorithm : AlgorithmInfo {
  MakeSearch make;
  // Whether needless steps are taken out of its plan.
  bool is_shortened = true;
};

std::span<const AlgorithmInfo> Algorithms();

// Returns null if there is none of this name.
const Algorithm* FindAlgorithm(std::string_view name);

// Those that some algorithm lacks. A ground task has derived facts for disjunctions too, and does
// not tell them apart.
Features FeaturesOf(const GroundTask& task);

// For a search that needs no Guidance.
MakeSearch Unguided(std::unique_ptr<Search> (*make)(const SearchContext&));

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_ALGORITHMS_H_
