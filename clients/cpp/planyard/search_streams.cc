// The calls of Client that stream the answers of one search.

#include "planyard/attempts.h"
#include "planyard/connection.h"
#include "wire/plan_chunks.h"

namespace planyard::client {
namespace {

// The best answer of all attempts, in the shape of a result.
struct BestPlan {
  using Event = v1::StreamPlanResponse;

  static std::pair<double, double> Rank(const v1::Plan& plan) {
    return {plan.cost(), plan.makespan()};
  }

  // Whether the listener is to hear of it.
  bool Note(Event& event) {
    if (!joiner.Join(event)) return false;
    if (!event.has_plan()) return true;
    if (plan && Rank(*plan) <= Rank(event.plan())) return false;
    plan = event.plan();
    return true;
  }
  void Restart() { joiner = {}; }
  // Returns whether `result` was worse.
  bool Improve(v1::PlanResponse& result) const {
    if (!plan || (result.has_plan() && Rank(result.plan()) <= Rank(*plan))) return false;
    *result.mutable_plan() = *plan;
    return true;
  }

  wire::ChunkJoiner joiner;
  std::optional<v1::Plan> plan;
};

struct BestSchedule {
  using Event = v1::StreamScheduleResponse;

  bool Note(const Event& event) {
    if (!event.has_schedule()) return true;
    if (schedule && schedule->objective() <= event.schedule().objective()) return false;
    schedule = event.schedule();
    return true;
  }
  void Restart() {}
  bool Improve(v1::ScheduleResponse& result) const {
    if (!schedule || (result.has_makespan() && result.objective() <= schedule->objective()))
      return false;
    const v1::ScheduleResponse ending = std::exchange(result, *schedule);
    result.set_limit(ending.limit());
    result.set_lower_bound(ending.lower_bound());
    result.set_request_id(ending.request_id());
    return true;
  }

  std::optional<v1::ScheduleResponse> schedule;
};

template <typename Best, typename Response, typename Wrapper, typename Request>
absl::StatusOr<Response> Stream(Attempts attempts, v1::PlanningService::Stub& stub,
                                std::unique_ptr<grpc::ClientReader<typename Best::Event>> (
                                    v1::PlanningService::Stub::*method)(grpc::ClientContext*,
                                                                        const Wrapper&),
                                const Request& request,
                                const Client::Listener<typename Best::Event>& listener) {
  Wrapper wrapper;
  *wrapper.mutable_request() = request;
  Best best;
  Response result;
  bool is_ended = false;
  absl::Status status = attempts.Run([&](grpc::ClientContext& context) {
    best.Restart();
    const auto stream = (stub.*method)(&context, wrapper);
    for (typename Best::Event event; !is_ended && stream->Read(&event);) {
      if (!best.Note(event)) continue;
      if (event.has_result()) {
        result.Swap(event.mutable_result());
      } else if (listener && !listener(event)) {
        is_ended = true;
        context.TryCancel();
      }
    }
    const grpc::Status ending = stream->Finish();
    if (is_ended) return grpc::Status::OK;
    return ending.ok() && IsCutShort(result) ? CutShort() : ending;
  });
  if (is_ended) return absl::CancelledError("the listener ended the call");
  if (!status.ok()) return status;
  if (best.Improve(result))
    result.set_outcome(request.mode() == v1::MODE_OPTIMAL ? v1::OUTCOME_LIMIT_REACHED
                                                          : v1::OUTCOME_SOLVED);
  return result;
}

}  // namespace

absl::StatusOr<v1::PlanResponse> Client::StreamPlan(
    const v1::PlanRequest& request, const Listener<v1::StreamPlanResponse>& listener,
    const CallOptions& call) const {
  return Stream<BestPlan, v1::PlanResponse>({connection_->options, call}, connection_->planning,
                                            &v1::PlanningService::Stub::StreamPlan, request,
                                            listener);
}

absl::StatusOr<v1::ScheduleResponse> Client::StreamSchedule(
    const v1::ScheduleRequest& request, const Listener<v1::StreamScheduleResponse>& listener,
    const CallOptions& call) const {
  return Stream<BestSchedule, v1::ScheduleResponse>(
      {connection_->options, call}, connection_->planning,
      &v1::PlanningService::Stub::StreamSchedule, request, listener);
}

}  // namespace planyard::client
