#include "engine/explanation/relaxation/trends.h"

#include "engine/model/build.h"

namespace planyard::explanation {

using model::Effect;
using ExpressionKind = model::Expression::Kind;

namespace {

// Whether the action cannot be taken while `target` has no value.
bool Needs(const model::ActionSchema& action, const model::Expression& target) {
  bool needs = false;
  const auto read = [&](const model::Expression& whole) {
    model::ForEachPart(whole, [&](const model::Expression& part) {
      needs |= part.kind == ExpressionKind::kFunction && part.function == target.function &&
               part.arguments == target.arguments;
    });
  };
  model::ForEachConjunct(action.precondition, [&](const model::Condition& part) {
    std::ranges::for_each(part.sides, read);
  });
  if (action.span) std::ranges::for_each(action.span->bounds, read, &model::DurationBound::value);
  return needs;
}

}  // namespace

Trends::Trends(const model::Task& task) : functions_(task.domain->functions.size()) {
  Array<const Effect*> changes;
  const auto note = [&](const Effect& effect, const model::ActionSchema& action) {
    if (effect.kind != Effect::Kind::kChange) return;
    changes.push_back(&effect);
    functions_[effect.target.function].is_changed = true;
    functions_[effect.target.function].is_assigned |=
        effect.change == Effect::Change::kAssign && !Needs(action, effect.target);
  };
  for (const model::ActionSchema& action : task.domain->actions)
    model::ForEachEffect(action, [&](const Effect& effect) { note(effect, action); });
  for (const model::TimedEffect& timed : task.timed_effects) note(timed.effect, {});
  for (const model::FunctionValue& value : task.values)
    functions_[value.function].has_negative_value |= value.value < 0;
  for (const Effect* effect : changes) {
    Function& function = functions_[effect->target.function];
    const bool has_sign = IsNeverNegative(effect->amount);

    function.trend.rises |= !has_sign || effect->change != Effect::Change::kDecrease;
    function.trend.falls |= !has_sign || effect->change != Effect::Change::kIncrease;
  }
}

bool Trends::IsNeverNegative(const model::Expression& expression) const {
  if (expression.kind == ExpressionKind::kFunction)
    return !functions_[expression.function].is_changed &&
           !functions_[expression.function].has_negative_value;
  return expression.kind != ExpressionKind::kSubtract && expression.number >= 0 &&
         std::ranges::all_of(expression.operands,
                             [&](const auto& operand) { return IsNeverNegative(operand); });
}

Trends::Trend Trends::TrendOf(const model::Expression& expression) const {
  if (expression.kind == ExpressionKind::kFunction) return functions_[expression.function].trend;
  if (expression.kind >= ExpressionKind::kDuration) return {true, true};
  Trend trend;
  for (size_t index = 0; index < expression.operands.size(); ++index) {
    Trend part = TrendOf(expression.operands[index]);
    if (expression.kind == ExpressionKind::kSubtract && index > 0)
      std::swap(part.rises, part.falls);
    if (expression.kind >= ExpressionKind::kMultiply && (part.rises || part.falls))
      return {true, true};
    trend = {trend.rises || part.rises, trend.falls || part.falls};
  }
  return trend;
}

bool Trends::CanBecome(const model::Condition& comparison, bool truth) const {
  const Trend left = TrendOf(comparison.sides[0]);
  const Trend right = TrendOf(comparison.sides[1]);
  const bool rises = left.rises || right.falls;
  const bool falls = left.falls || right.rises;
  if (comparison.comparison == model::Comparison::kEqual) return rises || falls;
  return (comparison.comparison > model::Comparison::kEqual) == truth ? rises : falls;
}

}  // namespace planyard::explanation
