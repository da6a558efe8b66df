#ifndef PLANYARD_ENGINE_EXECUTION_REPAIR_PLAN_REPAIR_H_
#define PLANYARD_ENGINE_EXECUTION_REPAIR_PLAN_REPAIR_H_

#include "engine/execution/repair/repair.h"
#include "engine/execution/tracking/outlook.h"

namespace planyard::execution {

// Repair() for a situation whose plans are not graphs. Throws LimitReached if it has nothing yet.
absl::StatusOr<Repaired> RepairPlan(const Situation& situation, const RepairOptions& options,
                                    Budget& budget);

// By step of a valid plan for the outlook: whether it can go, at no loss.
Array<bool> FindNeedless(const Outlook& outlook, const model::Plan& plan, double cost,
                         Budget& budget);

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_REPAIR_PLAN_REPAIR_H_
