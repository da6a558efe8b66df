#ifndef PLANYARD_ENGINE_BASE_ALGORITHM_TABLE_H_
#define PLANYARD_ENGINE_BASE_ALGORITHM_TABLE_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace planyard {

// Things that a task or a request may have and that not every algorithm can take. A bit each.
using Features = uint32_t;
inline constexpr Features kConditionalEffects = 1 << 0;
inline constexpr Features kDerivedPredicates = 1 << 1;
inline constexpr Features kDisjunctions = 1 << 2;
inline constexpr Features kInsertedSteps = 1 << 3;
inline constexpr Features kHiddenFacts = 1 << 4;
inline constexpr Features kSeveralOutcomes = 1 << 5;
inline constexpr Features kFullObservability = 1 << 6;
inline constexpr Features kCheapestBranches = 1 << 7;
inline constexpr Features kBeyondStrips = kConditionalEffects | kDerivedPredicates | kDisjunctions;

std::vector<std::string> NamesOf(Features features);

// What an algorithm does if it is given enough time and memory.
enum class Completeness {
  // It may give up on a task that has an answer.
  kMayGiveUp,
  // It finds an answer if there is one, but may never prove that there is none.
  kFindsAnswers,
  kDecides,
};

// An algorithm that callers can ask for by name. Each planner has a table of these, which it checks
// requests against and which `planyard algorithms` prints.
struct AlgorithmInfo {
  std::string name;
  std::string summary;
  Completeness completeness = Completeness::kDecides;
  // Whether it can prove an answer optimal.
  bool optimal = false;
  Features lacks = 0;
};

// InvalidArgument, with the choices, unless `name` is empty or names an entry that fits. `subject`
// is what the table is for, such as "a task network".
absl::Status CheckChoice(std::span<const AlgorithmInfo> table, std::string_view name,
                         bool must_prove, std::string_view subject);

// Unimplemented if the entry of this name lacks one of the features.
absl::Status CheckFeatures(std::span<const AlgorithmInfo> table, std::string_view name,
                           Features present);

}  // namespace planyard

#endif  // PLANYARD_ENGINE_BASE_ALGORITHM_TABLE_H_
