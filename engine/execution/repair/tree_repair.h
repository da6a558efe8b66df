#ifndef PLANYARD_ENGINE_EXECUTION_REPAIR_TREE_REPAIR_H_
#define PLANYARD_ENGINE_EXECUTION_REPAIR_TREE_REPAIR_H_

#include <optional>

#include "engine/execution/repair/options.h"
#include "engine/execution/tracking/outlook.h"

namespace planyard::execution {

// Makes the outlook's decomposition valid by refining anew the lowest task above each failure that
// gets past it, and the tasks that were added. Nullopt proves nothing. Throws LimitReached.
std::optional<model::Plan> RepairTree(const Outlook& outlook, const RepairOptions& options,
                                      Budget& budget);

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_REPAIR_TREE_REPAIR_H_
