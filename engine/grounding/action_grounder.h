#ifndef PLANYARD_ENGINE_GROUNDING_ACTION_GROUNDER_H_
#define PLANYARD_ENGINE_GROUNDING_ACTION_GROUNDER_H_

#include <span>

#include "absl/status/statusor.h"
#include "engine/grounding/condition_grounder.h"

namespace planyard::grounding {

// Adds to `task` the actions of one schema, one or more for each row of `instances`, and their
// costs to `costs`. An action whose cost depends on the state is split into one for each case.
// Returns whether a PlainSchema grounded every row, as it trivially does if there are none.
// Fails on a negative or huge cost, and on too many such cases.
absl::StatusOr<bool> GroundActions(model::SchemaId schema, std::span<const FlatEffect> effects,
                                   const TupleSet& instances, const FactTable& facts,
                                   ConditionGrounder& conditions, Database& database,
                                   GroundTask& task, Array<double>& costs);

}  // namespace planyard::grounding

#endif  // PLANYARD_ENGINE_GROUNDING_ACTION_GROUNDER_H_
