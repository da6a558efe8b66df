#ifndef PLANYARD_ENGINE_EXECUTION_REPAIR_TIMED_REPAIR_H_
#define PLANYARD_ENGINE_EXECUTION_REPAIR_TIMED_REPAIR_H_

#include <optional>

#include "engine/execution/repair/options.h"
#include "engine/execution/tracking/outlook.h"

namespace planyard::execution {

// For an outlook with time. Results are valid, and nullopt proves nothing. They throw LimitReached.

// The task without time: each action is taken whole, and every window is open. It is a guide only.
model::Task Compress(const model::Task& task);

// Keeps the order of the events that get in each other's way, and starts each step as early as that
// allows, but if possible not before its time in `plan`. The fixed steps come first.
std::optional<model::Plan> Retime(const Outlook& outlook, const model::Plan& plan, Budget& budget);

// By retiming alone if that is enough; else by repairing the steps as a sequence first.
std::optional<model::Plan> RepairTimed(const Outlook& outlook, const RepairOptions& options,
                                       Budget& budget);

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_REPAIR_TIMED_REPAIR_H_
