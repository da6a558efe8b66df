#ifndef PLANYARD_ENGINE_EXECUTION_REPAIR_TEAM_REPAIR_H_
#define PLANYARD_ENGINE_EXECUTION_REPAIR_TEAM_REPAIR_H_

#include <optional>

#include "engine/execution/repair/options.h"
#include "engine/execution/tracking/outlook.h"

namespace planyard::execution {

// For an outlook with concurrency conditions, whose joint steps must stay whole. They throw
// LimitReached.

// Plans a way from the first joint step that fails to that one or a later one, and takes the
// shortest whole. Nullopt proves nothing.
std::optional<model::Plan> RepairTeams(const Outlook& outlook, const RepairOptions& options,
                                       Budget& budget);

// By step of a valid plan: whether it is among the first joint steps, which can all go at no loss.
Array<bool> FindNeedlessTeams(const Outlook& outlook, const model::Plan& plan, double cost,
                              Budget& budget);

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_REPAIR_TEAM_REPAIR_H_
