#ifndef PLANYARD_CLIENTS_CLI_BACKEND_H_
#define PLANYARD_CLIENTS_CLI_BACKEND_H_

#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "engine/base/budget.h"
#include "server/handlers/contingent_handler.h"
#include "server/handlers/plan_handler.h"
#include "server/handlers/replan_handler.h"
#include "server/handlers/schedule_handler.h"
#include "server/handlers/validate_handler.h"

namespace planyard::cli {

// Where the one request of a run is answered. Ctrl-C makes it return the best answer so far.
// It is meant to live until the process ends.
class Backend {
 public:
  virtual ~Backend() = default;

  // A `sink` may be empty.
  virtual absl::Status Plan(v1::PlanRequest&& request, const handlers::PlanEventSink& sink,
                            v1::PlanResponse& response) = 0;
  virtual absl::Status Schedule(v1::ScheduleRequest&& request,
                                const handlers::ScheduleEventSink& sink,
                                v1::ScheduleResponse& response) = 0;
  virtual absl::Status ContingentPlan(v1::ContingentPlanRequest&& request,
                                      v1::ContingentPlanResponse& response) = 0;
  virtual absl::Status Replan(v1::ReplanRequest&& request, v1::ReplanResponse& response) = 0;
  virtual absl::Status Validate(v1::ValidateRequest&& request, v1::ValidateResponse& response) = 0;
};

// Runs the server's handlers in this process.
std::unique_ptr<Backend> MakeEmbeddedBackend(Clock::time_point start, Clock::time_point deadline);

struct Connection;

// Without a `deadline` the server's default time limit applies.
std::unique_ptr<Backend> MakeRemoteBackend(const Connection& server,
                                           std::optional<Clock::time_point> deadline);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_BACKEND_H_
