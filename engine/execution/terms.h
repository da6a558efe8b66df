#ifndef PLANYARD_ENGINE_EXECUTION_TERMS_H_
#define PLANYARD_ENGINE_EXECUTION_TERMS_H_

#include <algorithm>
#include <span>

#include "absl/container/inlined_vector.h"
#include "engine/model/build.h"
#include "engine/model/terms.h"

namespace planyard::execution {

using model::ForEachTerm;
using model::Key;
using model::KeyOf;

// Holds where the first variables stand for these objects.
inline model::Condition StandFor(std::span<const model::ObjectId> objects) {
  model::Condition all;
  for (model::VariableId variable(0); variable < objects.size(); ++variable)
    all.parts.push_back(
        model::Equals(model::Term::Of(variable), model::Term::Of(objects[variable])));
  return all;
}

inline model::Atom AtomOf(const model::Fact& fact) {
  return {fact.predicate, model::TermsOf(fact.arguments)};
}

// Puts `value` for each `?duration` in the conditions and effects of `action`.
inline void SubstituteDuration(const model::Expression& value, model::ActionSchema& action) {
  const auto in_expression = [&](model::Expression& expression) {
    model::ForEachPart(expression, [&](model::Expression& part) {
      if (part.kind == model::Expression::Kind::kDuration) part = value;
    });
  };
  model::ForEachEffect(action, [&](model::Effect& effect) { in_expression(effect.amount); });
  model::ForEachCondition(action, [&](model::Condition& condition) {
    model::ForEachPart(condition, [&](model::Condition& part) {
      std::ranges::for_each(part.sides, in_expression);
    });
  });
}

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_TERMS_H_
