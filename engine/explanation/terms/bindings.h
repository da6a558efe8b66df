#ifndef PLANYARD_ENGINE_EXPLANATION_TERMS_BINDINGS_H_
#define PLANYARD_ENGINE_EXPLANATION_TERMS_BINDINGS_H_

#include "absl/functional/function_ref.h"
#include "engine/grounding/datalog/clauses.h"
#include "engine/grounding/datalog/database.h"
#include "engine/model/build.h"

namespace planyard::explanation {

using grounding::Binding;
using grounding::Database;
using grounding::Scope;

// Tries each way to bind `variables`, until `test` holds for one. Returns whether it did.
inline bool AnyBinding(std::span<const model::VariableId> variables, Scope scope, Binding& binding,
                       Database& database, absl::FunctionRef<bool()> test) {
  database.budget().Spend(5);
  if (variables.empty()) return test();
  return std::ranges::any_of(database.RangeOf(scope[variables[0]]).objects, [&](uint32_t object) {
    binding[variables[0]] = object;
    return AnyBinding(variables.subspan(1), scope, binding, database, test);
  });
}

// Whether a condition with parts has the value `truth`, given `has(part, truth)`.
inline bool PartsGive(bool truth, const model::Condition& condition, Scope scope, Binding& binding,
                      Database& database,
                      absl::FunctionRef<bool(const model::Condition&, bool)> has) {
  const bool needs_all = grounding::IsConjunctive(condition, truth);
  const bool is_decided = AnyBinding(condition.variables, scope, binding, database, [&] {
    for (size_t part = 0; part < condition.parts.size(); ++part) {
      if (has(condition.parts[part], grounding::PolarityOfPart(condition, part, truth)) !=
          needs_all)
        return true;
    }
    return false;
  });
  return is_decided != needs_all;
}

inline model::Objects ObjectsOf(const model::Terms& terms, const Binding& binding) {
  model::Objects objects;
  for (const model::Term term : terms) objects.emplace_back(grounding::ValueOf(term, binding));
  return objects;
}

// A binding in which no variable stands for anything yet.
inline Binding Unbound(Scope scope) { return Binding(scope.size(), model::ObjectId()); }

inline bool IsQuantifier(const model::Condition& condition) {
  return condition.kind == model::Condition::Kind::kExists ||
         condition.kind == model::Condition::Kind::kForall;
}

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_TERMS_BINDINGS_H_
