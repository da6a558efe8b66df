#ifndef PLANYARD_ENGINE_EXECUTION_TERMS_H_
#define PLANYARD_ENGINE_EXECUTION_TERMS_H_

#include <span>

#include "absl/container/inlined_vector.h"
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

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_TERMS_H_
