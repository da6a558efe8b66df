#include "engine/explanation/subsets.h"

#include <numeric>

namespace planyard::explanation {
namespace {

bool Extend(std::span<const Subset> sets, size_t size, Subset& chosen, Budget& budget) {
  const auto unmet = std::ranges::find_if(sets, [&](const Subset& set) {
    budget.Spend(2 + set.size() * chosen.size());
    return std::ranges::find_first_of(set, chosen) == set.end();
  });
  if (unmet == sets.end()) return true;
  if (chosen.size() == size) return false;
  for (const uint32_t member : *unmet) {
    chosen.push_back(member);
    if (Extend({unmet + 1, sets.end()}, size, chosen, budget)) return true;
    chosen.pop_back();
  }
  return false;
}

}  // namespace

Subset FirstIndexes(size_t count) {
  Subset indexes(count);
  std::iota(indexes.begin(), indexes.end(), 0);
  return indexes;
}

Subset Without(std::span<const uint32_t> set, std::span<const uint32_t> dropped) {
  Subset sorted(dropped);
  SortUnique(sorted);
  Subset rest(set);
  EraseIf(rest, [&](uint32_t member) { return std::ranges::binary_search(sorted, member); });
  return rest;
}

// From the end, so that what is listed first stays.
void Minimize(Subset& set, SubsetTest test) {
  for (size_t block = set.size(); block > 0; block = block == 1 ? 0 : (block + 1) / 2) {
    for (size_t end = set.size(); end > 0;) {
      const size_t count = std::min(block, end);
      end -= count;
      Subset rest = Without(set, std::span(set).subspan(end, count));
      if (test(rest)) set = std::move(rest);
    }
  }
}

std::optional<uint32_t> FindSingle(std::span<const uint32_t> set, SubsetTest test) {
  if (set.empty() || !test(set)) return std::nullopt;
  if (set.size() == 1) return set[0];
  const std::optional<uint32_t> first = FindSingle(set.first(set.size() / 2), test);
  return first ? first : FindSingle(set.subspan(set.size() / 2), test);
}

std::optional<Subset> FindHittingSet(std::span<const Subset> sets, size_t limit, Budget& budget) {
  Subset chosen;
  for (size_t size = 0; size < limit; ++size) {
    if (Extend(sets, size, chosen, budget)) return chosen;
  }
  return std::nullopt;
}

}  // namespace planyard::explanation
