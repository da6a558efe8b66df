#ifndef PLANYARD_ENGINE_EXPLANATION_SUBSETS_H_
#define PLANYARD_ENGINE_EXPLANATION_SUBSETS_H_

#include <optional>
#include <span>

#include "absl/functional/function_ref.h"
#include "engine/base/array.h"

namespace planyard::explanation {

// Sets of indexes. A test is expected to hold for every superset of a set that it holds for.
using Subset = Array<uint32_t>;
using SubsetTest = absl::FunctionRef<bool(std::span<const uint32_t>)>;

Subset FirstIndexes(size_t count);
Subset Without(std::span<const uint32_t> set, std::span<const uint32_t> dropped);

// Drops from `set`, for which `test` holds, all that can go; large blocks first, so that finding k
// of n takes about k log n tests. The test holds for `set` at all times, also after an exception.
void Minimize(Subset& set, SubsetTest test);

// One member for which `test` holds alone, found by halving.
std::optional<uint32_t> FindSingle(std::span<const uint32_t> set, SubsetTest test);

// A smallest set that meets each of `sets`, if there is one of fewer than `limit` members.
std::optional<Subset> FindHittingSet(std::span<const Subset> sets, size_t limit, Budget& budget);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_SUBSETS_H_
