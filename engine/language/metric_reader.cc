#include "engine/language/metric_reader.h"

#include <array>
#include <utility>

#include "engine/language/constraint_reader.h"
#include "engine/language/costs.h"
#include "engine/language/definition.h"
#include "engine/language/text.h"
#include "engine/model/build.h"
#include "engine/model/features.h"

namespace planyard::language {
namespace {

using model::Expression;

Expression ReadMeasure(Node node, FormulaReader& formulas, const model::Task& task) {
  Vocabulary& vocabulary = formulas.vocabulary();
  if (IsNullary(node, kTotalCost)) return {.kind = Expression::Kind::kTotalCost};
  if (IsNullary(node, "total-time")) return TotalTime(task);
  const Nodes operands = node.arguments();
  if (node.head() == "is-violated" && formulas.ExpectArguments(node, 1)) {
    const Node name = operands.front();
    const model::PreferenceId preference =
        FindPreference(task.preferences, name.word(), vocabulary.budget());
    if (!preference.valid())
      vocabulary.reporter().Error(name.place(), "unknown preference " + Quote(name.spelling()));
    return {.kind = Expression::Kind::kViolations, .preference = preference};
  }
  const std::optional<Expression::Kind> operation = OperationOf(node.head());
  if (!operation || operands.empty()) return formulas.ReadExpression(node);
  vocabulary.CountFormula([&] { return node.place(); });
  Expression expression{.kind = *operation};
  if (operation == Expression::Kind::kSubtract && operands.size() == 1)
    expression.operands.emplace_back();
  for (const Node operand : operands)
    expression.operands.push_back(ReadMeasure(operand, formulas, task));
  return expression;
}

Expression ReadObjective(Node section, FormulaReader& formulas, const model::Task& task) {
  constexpr auto kDirections = std::to_array<std::string_view>({"minimize", "maximize"});
  if (!formulas.ExpectArguments(section, 2)) return {};
  Nodes rest = section.arguments();
  const Node direction = rest.Take();
  if (!Contains(kDirections, direction.word()))
    ReportUnknownKeyword(direction, "direction", kDirections, formulas.vocabulary().budget(),
                         formulas.vocabulary().reporter());
  Expression measure = ReadMeasure(rest.front(), formulas, task);
  if (direction.word() != "maximize") return measure;
  return {.kind = Expression::Kind::kSubtract, .operands = {{}, std::move(measure)}};
}

}  // namespace

Expression TotalTime(const model::Task& task) {
  return {.kind =
              model::IsTemporal(task) ? Expression::Kind::kMakespan : Expression::Kind::kStepCount};
}

void ReadMetric(std::optional<Node> section, Node name, FormulaReader& formulas,
                TaskBuilder& builder) {
  model::Task& task = builder.task();
  Reporter& reporter = builder.vocabulary().reporter();
  task.objective = section ? ReadObjective(*section, formulas, task) : TotalTime(task);
  if (reporter.failed()) return;
  task.metric = task.objective.kind == Expression::Kind::kStepCount   ? model::Metric::kPlanLength
                : task.objective.kind == Expression::Kind::kTotalCost ? model::Metric::kTotalCost
                                                                      : model::Metric::kObjective;
  bool counts_cost = false;
  bool counts_steps = false;
  BitSet is_counted(task.preferences.size());
  model::ForEachPart(task.objective, [&](const Expression& part) {
    counts_cost = counts_cost || part.kind == Expression::Kind::kTotalCost;
    if (part.kind == Expression::Kind::kViolations) is_counted.Set(part.preference);
    counts_steps = counts_steps || part.kind == Expression::Kind::kStepCount;
  });
  const Place place = section.value_or(name).place();
  if (section && counts_steps && task.domain->scheduled) reporter.Warning(place, kTimeCountsSteps);
  for (size_t preference = 0; preference < task.preferences.size(); ++preference) {
    if (!is_counted[preference])
      reporter.Warning(place, "the preference " + Quote(task.preferences[preference]) +
                                  " is not in the metric, so breaking it costs nothing");
  }
  if (task.metric == model::Metric::kPlanLength && builder.has_action_costs()) {
    reporter.Warning(place,
                     "the domain's action costs are ignored without '(:metric minimize "
                     "(total-cost))'; each step counts 1");
  } else if (counts_cost && !builder.has_action_costs()) {
    reporter.Warning(place, "no action increases 'total-cost', so every step costs 0");
  } else if (counts_cost && !builder.has_initial_cost()) {
    reporter.Warning(place, "'total-cost' has no initial value; it starts at 0");
  }
}

}  // namespace planyard::language
