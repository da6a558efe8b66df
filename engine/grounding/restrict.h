#ifndef PLANYARD_ENGINE_GROUNDING_RESTRICT_H_
#define PLANYARD_ENGINE_GROUNDING_RESTRICT_H_

#include "engine/base/bit_set.h"
#include "engine/grounding/ground_task.h"

namespace planyard::grounding {

// The parts of a task to keep. Starts with all of them.
struct Selection {
  explicit Selection(const GroundTask& task);

  bool IsAllOf(const GroundTask& task) const;

  BitSet facts;
  BitSet actions;
  BitSet effects;
  BitSet axioms;
};

// Copies the selected parts of `task`, renumbered in the same order. A fact that is left out
// vanishes from every list, so in a condition it counts as true.
GroundTask Restrict(const GroundTask& task, const Selection& keep, Budget& budget);
// The same, but copies nothing if everything is selected.
GroundTask Restrict(GroundTask&& task, const Selection& keep, Budget& budget);

}  // namespace planyard::grounding

#endif  // PLANYARD_ENGINE_GROUNDING_RESTRICT_H_
