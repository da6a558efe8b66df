#include "clients/cli/output/algorithm_list.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "engine/planning/catalogue.h"

namespace planyard::cli {
namespace {

const char* NameOf(Completeness completeness) {
  if (completeness == Completeness::kDecides) return "complete";
  return completeness == Completeness::kFindsAnswers ? "semi-complete" : "incomplete";
}

// No entry has a character that JSON would escape.
std::string AsJson(std::string_view subject, const AlgorithmInfo& algorithm) {
  const auto quote = [](std::string* out, const std::string& name) {
    absl::StrAppend(out, "\"", name, "\"");
  };
  return absl::StrFormat(
      R"({"name": "%s", "subject": "%s", "summary": "%s", "completeness": "%s", "optimal": %s, "cannotTake": [%s]})",
      algorithm.name, std::string(subject), algorithm.summary, NameOf(algorithm.completeness),
      algorithm.optimal ? "true" : "false", absl::StrJoin(NamesOf(algorithm.lacks), ", ", quote));
}

std::string AsText(const AlgorithmInfo& algorithm) {
  std::string text =
      absl::StrFormat("  %-18s %-13s %-7s  %s\n", algorithm.name, NameOf(algorithm.completeness),
                      algorithm.optimal ? "optimal" : "", algorithm.summary);
  if (algorithm.lacks != 0)
    absl::StrAppendFormat(&text, "%44s  no %s\n", "",
                          absl::StrJoin(NamesOf(algorithm.lacks), ", "));
  return text;
}

}  // namespace

std::string ListAlgorithms(bool as_json) {
  std::vector<std::string> items;
  for (const auto& [subject, algorithms] : planning::Catalogue()) {
    if (!as_json) items.push_back(absl::StrCat("For ", std::string(subject), ":\n"));
    for (const AlgorithmInfo& algorithm : algorithms)
      items.push_back(as_json ? AsJson(subject, algorithm) : AsText(algorithm));
  }
  if (as_json) return absl::StrCat("{\"algorithms\": [\n ", absl::StrJoin(items, ",\n "), "\n]}\n");
  return absl::StrCat(
      absl::StrJoin(items, ""),
      "\nGiven the budget, a complete algorithm finds an answer or proves that there is none. A\n"
      "semi-complete one finds an answer if there is one. An incomplete one may give up.\n"
      "Numbers, time and constraints take no name. Leaving the name out is best.\n");
}

}  // namespace planyard::cli
