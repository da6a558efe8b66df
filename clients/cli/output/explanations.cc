#include "clients/cli/output/explanations.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "clients/cli/output/phrases.h"

namespace planyard::cli {
namespace {

std::string ShowConflict(const v1::GoalConflict& conflict) {
  if (conflict.goals().empty())
    return "  no goal is to blame: the tasks or constraints alone allow no plan\n";
  return absl::StrCat(
      conflict.goals_size() == 1 ? "  no plan meets the goal " : "  these goals conflict: ",
      absl::StrJoin(conflict.goals(), " "), conflict.minimal() ? "" : "; not proved minimal", "\n");
}

std::string ShowRemedy(const v1::Remedy& remedy) {
  std::vector<std::string> changes;
  for (const v1::Fact& fact : remedy.remove()) changes.push_back("remove " + Show(fact));
  for (const v1::Fact& fact : remedy.add()) changes.push_back("add " + Show(fact));
  for (const v1::Number& number : remedy.numbers()) {
    v1::Fact term;
    term.set_predicate(number.function());
    *term.mutable_arguments() = number.arguments();
    changes.push_back(absl::StrCat("set ", Show(term), " to ", ShowCost(number.value())));
  }
  return absl::StrCat("  there is a plan if you ", absl::StrJoin(changes, ", "),
                      remedy.smallest() ? "" : "; not proved the smallest change", "\n");
}

}  // namespace

std::string ShowExplanation(const v1::Explanation& explanation) {
  std::string text;
  for (const v1::UnreachableGoal& goal : explanation.unreachable_goals())
    absl::StrAppend(&text, "  ", goal.message(), "\n");
  if (explanation.has_conflict()) text += ShowConflict(explanation.conflict());
  if (explanation.has_remedy()) text += ShowRemedy(explanation.remedy());
  if (!explanation.has_compromise()) return text;
  const v1::Compromise& compromise = explanation.compromise();
  return absl::StrCat(text, compromise.optimal() ? "  the best" : "  a", " plan without ",
                      absl::StrJoin(compromise.dropped_goals(), " "),
                      compromise.fewest() ? "" : ", not proved the fewest to give up", ":\n");
}

std::string ShowAnswers(const v1::ValidateResponse& response) {
  std::string text;
  for (const v1::QueryAnswer& answer : response.answers()) {
    if (answer.findings().empty()) text += "nothing matches\n";
    for (const v1::Finding& finding : answer.findings()) {
      for (const v1::Ground& ground : finding.grounds())
        absl::StrAppend(&text, std::string(size_t{2} * ground.depth(), ' '), ground.text(), "\n");
    }
    if (answer.omitted_findings() > 0)
      absl::StrAppend(&text, "... and ", answer.omitted_findings(), " more\n");
  }
  return text;
}

}  // namespace planyard::cli
