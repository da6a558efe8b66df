#ifndef PLANYARD_ENGINE_GROUNDING_REACHABILITY_H_
#define PLANYARD_ENGINE_GROUNDING_REACHABILITY_H_

#include "engine/grounding/restrict.h"

namespace planyard::grounding {

// Narrows `keep` to what can be reached from the initial state by its actions if deletes are
// ignored, and leaves out the facts that are always true. Returns the reachable facts, those
// included. The `open` facts may be true or false at first. Linear in the size of the task.
BitSet KeepReachable(const GroundTask& task, Facts open, Selection& keep, Budget& budget);

// The second half of that, for a task without axioms in which all is known to be reachable.
void DropConstantFacts(const GroundTask& task, Facts open, Selection& keep, Budget& budget);

}  // namespace planyard::grounding

#endif  // PLANYARD_ENGINE_GROUNDING_REACHABILITY_H_
