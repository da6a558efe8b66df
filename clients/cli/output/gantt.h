#ifndef PLANYARD_CLIENTS_CLI_OUTPUT_GANTT_H_
#define PLANYARD_CLIENTS_CLI_OUTPUT_GANTT_H_

#include <string>

#include "planyard/v1/scheduling.pb.h"

namespace planyard::cli {

// A page that stands alone, with a Gantt chart that marks the critical path, the pauses and the
// load of each resource if `response` has resource detail, and a table of the activities.
std::string RenderGantt(const v1::ScheduleResponse& response);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_OUTPUT_GANTT_H_
