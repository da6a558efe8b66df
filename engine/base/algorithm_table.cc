#include "engine/base/algorithm_table.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace planyard {

std::vector<std::string> NamesOf(Features features) {
  static constexpr std::array kNames = {
      "conditional effects",     "derived predicates", "disjunctions",       "inserted steps",
      "unknown or hidden facts", "several outcomes",   "full observability", "minimizing cost"};
  std::vector<std::string> names;
  for (size_t bit = 0; bit < kNames.size(); ++bit) {
    if ((features >> bit & 1) != 0) names.emplace_back(kNames[bit]);
  }
  return names;
}

absl::Status CheckChoice(std::span<const AlgorithmInfo> table, std::string_view name,
                         bool must_prove, std::string_view subject) {
  const auto fits = [&](const AlgorithmInfo& entry) { return entry.optimal || !must_prove; };
  const auto named = std::ranges::find(table, name, &AlgorithmInfo::name);
  if (name.empty() || (named != table.end() && fits(*named))) return absl::OkStatus();
  std::string message =
      named == table.end()
          ? absl::StrCat("unknown algorithm '", std::string(name.substr(0, 100)), "' for ",
                         std::string(subject))
          : absl::StrCat("the algorithm '", named->name, "' cannot prove an answer optimal");
  message += "; leave it out, or choose from:";
  for (const AlgorithmInfo& entry : table) {
    if (fits(entry)) absl::StrAppend(&message, " ", entry.name);
  }
  return absl::InvalidArgumentError(message);
}

absl::Status CheckFeatures(std::span<const AlgorithmInfo> table, std::string_view name,
                           Features present) {
  const auto named = std::ranges::find(table, name, &AlgorithmInfo::name);
  if (named == table.end() || (named->lacks & present) == 0) return absl::OkStatus();
  return absl::UnimplementedError(
      absl::StrCat("the algorithm '", named->name, "' cannot take ",
                   absl::StrJoin(NamesOf(named->lacks & present), " or "), "; leave it unset"));
}

}  // namespace planyard
