#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <thread>
#include <type_traits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/synchronization/notification.h"
#include "clients/cli/backend.h"
#include "clients/cli/connection.h"
#include "clients/cli/interrupt.h"
#include "planyard/v1/planning_service.grpc.pb.h"
#include "wire/plan_chunks.h"

namespace planyard::cli {
namespace {

// Cancels a call at Ctrl-C, which the signal handler itself may not do.
class InterruptWatch {
 public:
  explicit InterruptWatch(grpc::ClientContext& context)
      : thread_([this, &context] {
          while (!done_.WaitForNotificationWithTimeout(absl::Milliseconds(20))) {
            if (Interrupted()) context.TryCancel();
          }
        }) {
    CatchInterrupt();
  }

  ~InterruptWatch() {
    done_.Notify();
    thread_.join();
  }

 private:
  absl::Notification done_;
  std::thread thread_;
};

// Keeps what the stream has told so far, in case its result never comes.
void Absorb(v1::StreamPlanResponse& event, v1::PlanResponse& response) {
  if (event.has_result()) {
    response.Swap(event.mutable_result());
  } else if (event.has_plan()) {
    response.mutable_plan()->Swap(event.mutable_plan());
  } else if (event.has_progress()) {
    *response.mutable_statistics() = event.progress().statistics();
    if (event.progress().has_lower_bound())
      response.set_lower_bound(event.progress().lower_bound());
  }
}

void Absorb(v1::StreamScheduleResponse& event, v1::ScheduleResponse& response) {
  if (event.has_result()) {
    response.Swap(event.mutable_result());
  } else if (event.has_schedule()) {
    event.mutable_schedule()->set_lower_bound(response.lower_bound());
    response.Swap(event.mutable_schedule());
  } else if (event.has_progress()) {
    response.set_lower_bound(static_cast<int64_t>(event.progress().lower_bound()));
  }
}

bool HasAnswer(const v1::PlanResponse& response) { return response.has_plan(); }
bool HasAnswer(const v1::ScheduleResponse& response) { return response.has_makespan(); }

class RemoteBackend final : public Backend {
 public:
  RemoteBackend(const Connection& server, std::optional<Clock::time_point> deadline)
      : address_(server.options.address),
        deadline_(deadline),
        channel_(server.channel),
        stub_(channel_) {
    client::AddToken(server.options, context_);
  }

  absl::Status Plan(v1::PlanRequest&& request, const handlers::PlanEventSink& sink,
                    v1::PlanResponse& response) override {
    return Stream(&Stub::StreamPlan, std::move(request), sink, response);
  }

  absl::Status Schedule(v1::ScheduleRequest&& request, const handlers::ScheduleEventSink& sink,
                        v1::ScheduleResponse& response) override {
    return Stream(&Stub::StreamSchedule, std::move(request), sink, response);
  }

  absl::Status ContingentPlan(v1::ContingentPlanRequest&& request,
                              v1::ContingentPlanResponse& response) override {
    response.set_outcome(v1::OUTCOME_LIMIT_REACHED);
    return Call(&Stub::ContingentPlan, request, response);
  }

  absl::Status Replan(v1::ReplanRequest&& request, v1::ReplanResponse& response) override {
    response.set_outcome(v1::OUTCOME_LIMIT_REACHED);
    return Call(&Stub::Replan, request, response);
  }

  absl::Status Validate(v1::ValidateRequest&& request, v1::ValidateResponse& response) override {
    response.set_verdict(v1::VERDICT_LIMIT_REACHED);
    return Call(&Stub::Validate, request, response);
  }

 private:
  using Stub = v1::PlanningService::Stub;

  // `response` keeps what it has if a limit on this side ends the call.
  template <typename Request, typename Response>
  absl::Status Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                    Request& request, Response& response) {
    SetDeadline(*request.mutable_budget());
    const InterruptWatch watch(context_);
    Response answer;
    const grpc::Status status = (stub_.*method)(&context_, request, &answer);
    if (status.ok()) {
      response.Swap(&answer);
      return absl::OkStatus();
    }
    response.set_limit(OwnLimit(status));
    return response.limit() == v1::LIMIT_UNSPECIFIED ? FromGrpc(status, address_)
                                                     : absl::OkStatus();
  }

  template <typename Wrapper, typename Event, typename Request, typename Response>
  absl::Status Stream(std::unique_ptr<grpc::ClientReader<Event>> (Stub::*method)(
                          grpc::ClientContext*, const Wrapper&),
                      Request request, const std::function<void(Event)>& sink, Response& response) {
    const bool must_be_optimal = request.mode() == v1::MODE_OPTIMAL;
    SetDeadline(*request.mutable_budget());
    Wrapper wrapper;
    *wrapper.mutable_request() = std::move(request);
    const InterruptWatch watch(context_);
    const auto stream = (stub_.*method)(&context_, wrapper);
    [[maybe_unused]] wire::ChunkJoiner joiner;
    for (Event event; stream->Read(&event);) {
      if constexpr (std::is_same_v<Event, v1::StreamPlanResponse>) {
        if (!joiner.Join(event)) continue;
      }
      if (sink && !event.has_result()) sink(event);
      Absorb(event, response);
    }
    const grpc::Status status = stream->Finish();
    if (response.outcome() != v1::OUTCOME_UNSPECIFIED) return absl::OkStatus();
    response.set_limit(OwnLimit(status));
    if (response.limit() == v1::LIMIT_UNSPECIFIED) return FromGrpc(status, address_);
    response.set_outcome(HasAnswer(response) && !must_be_optimal ? v1::OUTCOME_SOLVED
                                                                 : v1::OUTCOME_LIMIT_REACHED);
    return absl::OkStatus();
  }

  void SetDeadline(v1::Budget& budget) {
    if (!deadline_.has_value()) return;
    const Clock::duration left = std::max(*deadline_ - Clock::now(), Clock::duration(1));
    handlers::ToProto(left, *budget.mutable_time_limit());
    context_.set_deadline(std::chrono::system_clock::now() + left);
  }

  // The limit on this side that ended the call, if one did.
  v1::Limit OwnLimit(const grpc::Status& status) const {
    if (status.error_code() == grpc::CANCELLED && Interrupted()) return v1::LIMIT_CANCELLED;
    const bool connected = channel_->GetState(/*try_to_connect=*/false) == GRPC_CHANNEL_READY;
    return status.error_code() == grpc::DEADLINE_EXCEEDED && connected ? v1::LIMIT_TIME
                                                                       : v1::LIMIT_UNSPECIFIED;
  }

  const std::string address_;
  const std::optional<Clock::time_point> deadline_;
  const std::shared_ptr<grpc::Channel> channel_;
  Stub stub_;
  grpc::ClientContext context_;
};

}  // namespace

std::unique_ptr<Backend> MakeRemoteBackend(const Connection& server,
                                           std::optional<Clock::time_point> deadline) {
  return std::make_unique<RemoteBackend>(server, deadline);
}

}  // namespace planyard::cli
