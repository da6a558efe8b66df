#ifndef PLANYARD_ENGINE_MODEL_TERMS_H_
#define PLANYARD_ENGINE_MODEL_TERMS_H_

#include <algorithm>

#include "engine/model/build.h"
#include "engine/model/plan.h"

namespace planyard::model {

// Calls `visit` for each term of a formula, which it may replace.
template <typename Visit>
void ForEachTerm(Expression& expression, const Visit& visit) {
  ForEachPart(expression, [&](Expression& part) { std::ranges::for_each(part.arguments, visit); });
}

template <typename Visit>
void ForEachTerm(Condition& condition, const Visit& visit) {
  ForEachPart(condition, [&](Condition& part) {
    std::ranges::for_each(part.atom.arguments, visit);
    for (Expression& side : part.sides) ForEachTerm(side, visit);
  });
}

template <typename Visit>
void ForEachTerm(Effect& effect, const Visit& visit) {
  ForEachPart(effect, [&](Effect& part) {
    std::ranges::for_each(part.atom.arguments, visit);
    ForEachTerm(part.condition, visit);
    ForEachTerm(part.amount, visit);
    ForEachTerm(part.target, visit);
  });
}

// For hashing and sorting facts, steps and numbers.
using Key = absl::InlinedVector<uint32_t, 8>;

inline Key KeyOf(uint32_t head, const Objects& arguments) {
  Key key = {head};
  key.insert(key.end(), arguments.begin(), arguments.end());
  return key;
}

inline Key KeyOf(const Fact& fact) { return KeyOf(fact.predicate, fact.arguments); }
inline Key KeyOf(const Step& step) { return KeyOf(step.action, step.arguments); }

}  // namespace planyard::model

#endif  // PLANYARD_ENGINE_MODEL_TERMS_H_
