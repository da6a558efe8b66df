#ifndef PLANYARD_SERVER_TELEMETRY_CALL_RECORD_H_
#define PLANYARD_SERVER_TELEMETRY_CALL_RECORD_H_

#include <array>
#include <string>

#include "absl/status/status.h"
#include "engine/base/budget.h"
#include "planyard/v1/budget.pb.h"

namespace planyard::server {

// kRepair is what an execution plans by itself.
enum class Rpc {
  kPlan,
  kStreamPlan,
  kSchedule,
  kStreamSchedule,
  kContingentPlan,
  kReplan,
  kValidate,
  kStartExecution,
  kReport,
  kWatchExecution,
  kMonitor,
  kGetExecution,
  kListExecutions,
  kDeleteExecution,
  kWatchMetrics,
  kRepair
};
inline constexpr std::array kRpcNames = {
    "Plan",           "StreamPlan",      "Schedule",     "StreamSchedule",
    "ContingentPlan", "Replan",          "Validate",     "StartExecution",
    "Report",         "WatchExecution",  "Monitor",      "GetExecution",
    "ListExecutions", "DeleteExecution", "WatchMetrics", "Repair"};

inline const char* NameOf(Rpc rpc) { return kRpcNames[static_cast<size_t>(rpc)]; }

// What the log and the metrics learn about a call when it is answered.
struct CallRecord {
  Rpc rpc = Rpc::kPlan;
  std::string request_id;
  std::string peer;
  std::string traceparent;
  std::string tenant;
  std::string execution_id;
  absl::Status status;
  // The validator refused an answer of the planner.
  bool failed_check = false;
  // The name of the outcome or verdict. Empty after an error.
  std::string outcome;
  v1::Limit limit = v1::LIMIT_UNSPECIFIED;
  std::string algorithm;
  Clock::duration latency{};
  // Not owned, and never null.
  const v1::Usage* usage = &v1::Usage::default_instance();
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_TELEMETRY_CALL_RECORD_H_
