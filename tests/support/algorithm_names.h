#ifndef PLANYARD_TESTS_SUPPORT_ALGORITHM_NAMES_H_
#define PLANYARD_TESTS_SUPPORT_ALGORITHM_NAMES_H_

#include <span>
#include <string>
#include <vector>

#include "engine/base/algorithm_table.h"

namespace planyard::test_support {

inline std::vector<std::string> AlgorithmNames(std::span<const AlgorithmInfo> table) {
  std::vector<std::string> names;
  for (const AlgorithmInfo& entry : table) names.push_back(entry.name);
  return names;
}

}  // namespace planyard::test_support

#endif  // PLANYARD_TESTS_SUPPORT_ALGORITHM_NAMES_H_
