#ifndef PLANYARD_CLIENTS_CPP_PLANYARD_CLIENT_H_
#define PLANYARD_CLIENTS_CPP_PLANYARD_CLIENT_H_

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "planyard/options.h"
#include "planyard/v1/contingent.pb.h"
#include "planyard/v1/execution.pb.h"
#include "planyard/v1/metrics.pb.h"
#include "planyard/v1/planning.pb.h"
#include "planyard/v1/replanning.pb.h"
#include "planyard/v1/scheduling.pb.h"
#include "planyard/v1/validation.pb.h"
#include "wire/error_details.h"

namespace planyard::client {

// The diagnostics and the request id of an error.
using wire::DetailOf;

// What the listener of a monitor says in return.
struct Replies {
  // They go out in order, each when the one before is answered. The execution's id can be left out.
  std::deque<v1::ReportRequest> reports;
  // Once set, the monitor ends when all reports are answered and all updates are in.
  bool is_done = false;

  void Report(v1::News news) { *reports.emplace_back().mutable_news() = std::move(news); }
};

// Calls a Planyard server, and repeats a call where that is safe and may help. Thread-safe; copies
// share the connection. Calls block, and listeners run on the caller's thread.
class Client {
 public:
  // Return false to end the call.
  template <typename Event>
  using Listener = std::function<bool(const Event&)>;

  // Errors are those of OpenChannel(). It does not wait for the server.
  static absl::StatusOr<Client> Connect(ClientOptions options = {});

  // Finding no plan is no error: look at the outcome.
  absl::StatusOr<v1::PlanResponse> Plan(const v1::PlanRequest& request,
                                        const CallOptions& call = {}) const;
  absl::StatusOr<v1::ScheduleResponse> Schedule(const v1::ScheduleRequest& request,
                                                const CallOptions& call = {}) const;
  absl::StatusOr<v1::ContingentPlanResponse> ContingentPlan(
      const v1::ContingentPlanRequest& request, const CallOptions& call = {}) const;
  absl::StatusOr<v1::ReplanResponse> Replan(const v1::ReplanRequest& request,
                                            const CallOptions& call = {}) const;
  absl::StatusOr<v1::ValidateResponse> Validate(const v1::ValidateRequest& request,
                                                const CallOptions& call = {}) const;

  // The listener hears of progress and of each better answer, whole; ending the call gives
  // Cancelled. A broken stream searches afresh, and the result is never worse than what was heard.
  absl::StatusOr<v1::PlanResponse> StreamPlan(const v1::PlanRequest& request,
                                              const Listener<v1::StreamPlanResponse>& listener,
                                              const CallOptions& call = {}) const;
  absl::StatusOr<v1::ScheduleResponse> StreamSchedule(
      const v1::ScheduleRequest& request, const Listener<v1::StreamScheduleResponse>& listener,
      const CallOptions& call = {}) const;

  // These two get an id if they have none, which makes them safe to repeat.
  absl::StatusOr<v1::StartExecutionResponse> StartExecution(v1::StartExecutionRequest request,
                                                            const CallOptions& call = {}) const;
  absl::StatusOr<v1::ReportResponse> Report(v1::ReportRequest request,
                                            const CallOptions& call = {}) const;
  absl::StatusOr<v1::GetExecutionResponse> GetExecution(const v1::GetExecutionRequest& request,
                                                        const CallOptions& call = {}) const;
  absl::StatusOr<v1::ListExecutionsResponse> ListExecutions(
      const v1::ListExecutionsRequest& request, const CallOptions& call = {}) const;
  // Every page from the request's on.
  absl::StatusOr<std::vector<v1::Execution>> ListAllExecutions(
      v1::ListExecutionsRequest request = {}, const CallOptions& call = {}) const;
  absl::Status DeleteExecution(const std::string& execution_id, const CallOptions& call = {}) const;

  // These resume by themselves, with no update lost or doubled. Ending the call gives OK.
  absl::Status WatchExecution(v1::WatchExecutionRequest request,
                              const Listener<v1::Update>& listener,
                              const CallOptions& call = {}) const;
  // `first` starts or watches an execution. `replies` may have reports to begin with.
  absl::Status Monitor(v1::MonitorRequest first,
                       const std::function<void(const v1::MonitorResponse&, Replies&)>& listener,
                       Replies replies = {}, const CallOptions& call = {}) const;
  // After a break, calls in the gap go uncounted, and none counts twice.
  absl::Status WatchMetrics(const v1::WatchMetricsRequest& request,
                            const Listener<v1::WatchMetricsResponse>& listener,
                            const CallOptions& call = {}) const;

  // OK if the server says that it is serving. It needs no token.
  absl::Status CheckHealth(const CallOptions& call = {}) const;

 private:
  struct Connection;
  explicit Client(std::shared_ptr<Connection> connection) : connection_(std::move(connection)) {}

  std::shared_ptr<Connection> connection_;
};

}  // namespace planyard::client

#endif  // PLANYARD_CLIENTS_CPP_PLANYARD_CLIENT_H_
