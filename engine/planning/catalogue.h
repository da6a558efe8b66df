#ifndef PLANYARD_ENGINE_PLANNING_CATALOGUE_H_
#define PLANYARD_ENGINE_PLANNING_CATALOGUE_H_

#include <span>
#include <string_view>
#include <vector>

#include "engine/base/algorithm_table.h"

namespace planyard::planning {

struct AlgorithmFamily {
  // The tasks that it is for.
  std::string_view subject;
  std::span<const AlgorithmInfo> algorithms;
};

// The tables of all planners.
std::vector<AlgorithmFamily> Catalogue();

}  // namespace planyard::planning

#endif  // PLANYARD_ENGINE_PLANNING_CATALOGUE_H_
