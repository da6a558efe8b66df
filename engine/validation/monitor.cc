#include "engine/validation/monitor.h"

#include "engine/model/build.h"
#include "engine/model/describe.h"
#include "engine/model/features.h"

namespace planyard::validation {

using ConstraintKind = model::Constraint::Kind;

Monitor::Monitor(CompiledTask& task, World& world)
    : task_(task), world_(world), violations_(task.task().preferences.size()) {
  model::ForEachConstraint(task.task(), [&](const model::Constraint& constraint) {
    rules_.push_back({&constraint, task.Compile(constraint.variables, constraint.first),
                      task.Compile(constraint.variables, constraint.second),
                      model::MentionsActions(task.domain(), constraint.first)});
  });
}

void Monitor::Advance(Rule& rule, History& history) {
  const bool first = world_.evaluator().Holds(*rule.first->precondition, rule.first->scope);
  const bool second = world_.evaluator().Holds(*rule.second->precondition, rule.first->scope);
  switch (rule.source->kind) {
    case ConstraintKind::kAtEnd:
    case ConstraintKind::kAlways:
      history.broken = history.broken || !first;
      break;
    case ConstraintKind::kSometime:
      history.seen = history.seen || first;
      history.broken = !history.seen;
      break;
    case ConstraintKind::kAtMostOnce:
      history.broken = history.broken || (history.ceased && first);
      history.ceased = history.ceased || (history.seen && !first);
      history.seen = history.seen || first;
      break;
    case ConstraintKind::kSometimeBefore:
      history.broken = history.broken || (first && !history.seen);
      history.seen = history.seen || second;
      break;
    case ConstraintKind::kSometimeAfter:
      history.broken = (history.broken || first) && !second;
      break;
  }
}

std::optional<std::string> Monitor::Observe(bool is_last) {
  std::optional<std::string> broken;
  for (Rule& rule : rules_) {
    const model::Constraint& source = *rule.source;
    if (is_last ? rule.concerns_steps : source.kind == ConstraintKind::kAtEnd) continue;
    world_.Derive(rule.first->derived);
    world_.Derive(rule.second->derived);
    const bool is_final = is_last || (source.kind != ConstraintKind::kSometime &&
                                      source.kind != ConstraintKind::kSometimeAfter);
    Scope& scope = rule.first->scope;
    size_t instance = 0;
    scope.ForEachBinding(model::FirstVariables(source.parameter_count), task_.budget(), [&] {
      if (instance == rule.histories.size()) rule.histories.push_back({});
      History& history = rule.histories[instance++];
      Advance(rule, history);
      if (!history.broken || !is_final) return;
      if (source.preference.valid()) {
        violations_[source.preference] += is_last ? 1 : 0;
      } else if (!broken) {
        broken = model::Describe(task_.task(), source,
                                 std::span(scope.binding).first(source.parameter_count));
      }
    });
  }
  return broken;
}

}  // namespace planyard::validation
