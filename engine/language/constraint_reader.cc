#include "engine/language/constraint_reader.h"

#include <algorithm>
#include <utility>

#include "engine/language/text.h"
#include "engine/language/typed_list.h"
#include "engine/language/unsupported.h"
#include "engine/model/describe.h"

namespace planyard::language {

using ConstraintKind = model::Constraint::Kind;

model::PreferenceId FindPreference(const Vector<std::string>& preferences,
                                   std::string_view folded_name, Budget& budget) {
  for (model::PreferenceId preference(0); preference < preferences.size(); ++preference) {
    budget.Spend(10);
    if (Fold(preferences[preference]) == folded_name) return preference;
  }
  return {};
}

bool ConstraintReader::HasPreference(Node node) {
  const std::string_view head = node.head();
  for (const Node part : node.arguments()) {
    if (head == "preference" ? part.is_list()
                             : (head == "and" || head == "forall") && HasPreference(part))
      return true;
  }
  return false;
}

void ConstraintReader::ReadGoal(Node node) {
  in_goal_ = true;
  Read(node);
}

void ConstraintReader::Read(Node node) {
  Nodes rest = node.arguments();
  const std::string_view head = in_goal_ && !HasPreference(node) ? "" : node.head();
  if (vocabulary_.reporter().full() || (node.is_list() && node.items().empty())) return;
  if (head == "and") {
    for (const Node part : rest) Read(part);
  } else if (head == "forall" && rest.size() == 2 && rest.front().is_list()) {
    quantifiers_.push_back(rest.Take());
    Read(rest.front());
    quantifiers_.pop_back();
  } else if (head == "preference" && preferences_ != nullptr) {
    ReadPreference(node);
  } else {
    ReadRule(node, {});
  }
}

void ConstraintReader::ReadPreference(Node node) {
  Reporter& reporter = vocabulary_.reporter();
  Nodes rest = node.arguments();
  if (rest.empty() || rest.size() > 2)
    return reporter.Error(node.place(), "expected '(preference name condition)'");
  const std::optional<Node> name = rest.size() == 2 ? std::optional(rest.Take()) : std::nullopt;
  if (name && !ExpectName(*name, "preference", reporter)) return;
  model::PreferenceId preference =
      FindPreference(*preferences_, name ? name->word() : "", vocabulary_.budget());
  if (!preference.valid()) {
    preference = model::PreferenceId(preferences_->size());
    preferences_->emplace_back(name ? name->spelling() : "");
  }
  if (!in_goal_ && (rest.front().head() == "and" || rest.front().head() == "forall"))
    return reporter.Unsupported(rest.front().place(), "one preference for several constraints");
  ReadRule(rest.front(), preference);
}

void ConstraintReader::ReadRule(Node node, model::PreferenceId preference) {
  model::Constraint constraint{.preference = preference};
  FormulaReader formulas(vocabulary_, requirements_, constraint.variables);
  for (const Node list : quantifiers_) formulas.Bind(list.items());
  constraint.parameter_count = constraint.variables.size();
  Nodes rest = node.arguments();
  const auto* name = std::ranges::find(model::kConstraintNames, node.head());
  if (in_goal_) {
    constraint.first = formulas.ReadCondition(node);
  } else if (node.head() == "at" && rest.size() == 2 && rest.front().word() == "end") {
    rest.Take();
    constraint.first = formulas.ReadCondition(rest.front());
  } else if (name != model::kConstraintNames.end()) {
    constraint.kind = static_cast<ConstraintKind>(name - model::kConstraintNames.begin());
    if (!formulas.ExpectArguments(node, constraint.kind >= ConstraintKind::kSometimeBefore ? 2 : 1))
      return;
    if (constraint.kind == ConstraintKind::kAlways && !preference.valid()) formulas.AllowActions();
    constraint.first = formulas.ReadCondition(rest.Take());
    if (!rest.empty()) constraint.second = formulas.ReadCondition(rest.front());
  } else if (!ReportIfUnsupported(Context::kCondition, node.head(), node, vocabulary_.reporter())) {
    vocabulary_.reporter().Error(
        node.place(),
        "expected a constraint such as '(always ...)', '(sometime ...)' or '(at end ...)'");
  }
  constraints_.push_back(std::move(constraint));
}

}  // namespace planyard::language
