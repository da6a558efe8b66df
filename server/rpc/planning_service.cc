#include "server/rpc/planning_service.h"

#include <cstddef>
#include <functional>
#include <vector>

#include "planyard/v1/planning_service.grpc.pb.h"
#include "server/handlers/contingent_handler.h"
#include "server/handlers/enum_names.h"
#include "server/handlers/plan_handler.h"
#include "server/handlers/replan_handler.h"
#include "server/handlers/schedule_handler.h"
#include "server/handlers/unknown_fields.h"
#include "server/handlers/validate_handler.h"
#include "server/rpc/reactors.h"
#include "wire/plan_chunks.h"

namespace planyard::server {
namespace {

// What every method does before its handler.
absl::Status Admit(const google::protobuf::Message& request, const handlers::Context& context,
                   v1::Usage& usage, CallRecord& record) {
  handlers::AddPhaseUse(v1::PHASE_QUEUE, Clock::now() - context.start, 0, usage);
  record.usage = &usage;
  return handlers::RefuseUnknownFields(request, *context.budget);
}

// A method that searches, answered by `Handler`.
template <typename RequestType, typename ResponseType, Rpc Name, auto Handler>
struct SearchMethod {
  using Request = RequestType;
  using Response = ResponseType;
  static constexpr Rpc kRpc = Name;

  static const v1::Budget& BudgetOf(const Request& request) { return request.budget(); }

  template <typename Sink = std::nullptr_t>
  static absl::Status Answer(const Request& request, handlers::Context& context, Response& response,
                             CallRecord& record, const Sink& sink = nullptr) {
    absl::Status status = Admit(request, context, *response.mutable_usage(), record);
    if constexpr (requires { Handler(request, context, response, sink); }) {
      if (status.ok()) status = Handler(request, context, response, sink);
    } else if (status.ok()) {
      status = Handler(request, context, response);
    }
    record.outcome = handlers::NameOf(response.outcome());
    record.limit = response.limit();
    record.algorithm = response.algorithm();
    return status;
  }
};

// The streaming twin of the SearchMethod `Unary`.
template <typename Unary, typename RequestType, typename EventType, Rpc Name, size_t MaxWaiting>
struct StreamMethod {
  using Request = RequestType;
  using Event = EventType;
  static constexpr Rpc kRpc = Name;
  static constexpr size_t kMaxWaitingAnswers = MaxWaiting;

  static const v1::Budget& BudgetOf(const Request& request) { return request.request().budget(); }

  static std::vector<Event> SplitOffChunks(const Request& request, Event& event) {
    if constexpr (Name == Rpc::kStreamPlan)
      return wire::SplitOffChunks(event, request.max_message_bytes());
    return {};
  }

  static absl::Status Answer(const Request& request, handlers::Context& context,
                             typename Unary::Response& response, CallRecord& record,
                             const std::function<void(Event)>& sink) {
    // Only the wrapper's own fields; the inner request is checked with paths that start inside it.
    if (!request.GetReflection()->GetUnknownFields(request).empty()) {
      return handlers::RefuseUnknownFields(request, *context.budget);
    }
    return Unary::Answer(request.request(), context, response, record, sink);
  }
};

using PlanMethod =
    SearchMethod<v1::PlanRequest, v1::PlanResponse, Rpc::kPlan, handlers::HandlePlan>;
using StreamPlanMethod =
    StreamMethod<PlanMethod, v1::StreamPlanRequest, v1::StreamPlanResponse, Rpc::kStreamPlan, 8>;
using ScheduleMethod = SearchMethod<v1::ScheduleRequest, v1::ScheduleResponse, Rpc::kSchedule,
                                    handlers::HandleSchedule>;
// Schedules can be megabytes each, so few may wait.
using StreamScheduleMethod = StreamMethod<ScheduleMethod, v1::StreamScheduleRequest,
                                          v1::StreamScheduleResponse, Rpc::kStreamSchedule, 2>;

using ContingentMethod = SearchMethod<v1::ContingentPlanRequest, v1::ContingentPlanResponse,
                                      Rpc::kContingentPlan, handlers::HandleContingentPlan>;
using ReplanMethod =
    SearchMethod<v1::ReplanRequest, v1::ReplanResponse, Rpc::kReplan, handlers::HandleReplan>;

struct ValidateMethod {
  using Request = v1::ValidateRequest;
  using Response = v1::ValidateResponse;
  static constexpr Rpc kRpc = Rpc::kValidate;

  static const v1::Budget& BudgetOf(const Request& request) { return request.budget(); }

  static absl::Status Answer(const Request& request, handlers::Context& context, Response& response,
                             CallRecord& record) {
    absl::Status status = Admit(request, context, *response.mutable_usage(), record);
    if (status.ok()) status = handlers::HandleValidate(request, context, response);
    record.outcome = handlers::NameOf(response.verdict());
    record.limit = response.limit();
    return status;
  }
};

using PlanningApi = v1::PlanningService;
using RawPlanningService = PlanningApi::WithRawCallbackMethod_Plan<
    PlanningApi::WithRawCallbackMethod_StreamPlan<PlanningApi::WithRawCallbackMethod_Schedule<
        PlanningApi::WithRawCallbackMethod_StreamSchedule<
            PlanningApi::WithRawCallbackMethod_ContingentPlan<
                PlanningApi::WithRawCallbackMethod_Replan<
                    PlanningApi::WithRawCallbackMethod_Validate<PlanningApi::Service>>>>>>>;

class PlanningService final : public RawPlanningService {
 public:
  explicit PlanningService(Runtime& runtime) : runtime_(runtime) {}

  grpc::ServerUnaryReactor* Plan(grpc::CallbackServerContext* context,
                                 const grpc::ByteBuffer* request,
                                 grpc::ByteBuffer* reply) override {
    return (new UnaryReactor<PlanMethod>(runtime_, *context, *reply))->Begin(request);
  }

  grpc::ServerWriteReactor<grpc::ByteBuffer>* StreamPlan(grpc::CallbackServerContext* context,
                                                         const grpc::ByteBuffer* request) override {
    return (new StreamReactor<StreamPlanMethod>(runtime_, *context))->Begin(request);
  }

  grpc::ServerUnaryReactor* Schedule(grpc::CallbackServerContext* context,
                                     const grpc::ByteBuffer* request,
                                     grpc::ByteBuffer* reply) override {
    return (new UnaryReactor<ScheduleMethod>(runtime_, *context, *reply))->Begin(request);
  }

  grpc::ServerWriteReactor<grpc::ByteBuffer>* StreamSchedule(
      grpc::CallbackServerContext* context, const grpc::ByteBuffer* request) override {
    return (new StreamReactor<StreamScheduleMethod>(runtime_, *context))->Begin(request);
  }

  grpc::ServerUnaryReactor* ContingentPlan(grpc::CallbackServerContext* context,
                                           const grpc::ByteBuffer* request,
                                           grpc::ByteBuffer* reply) override {
    return (new UnaryReactor<ContingentMethod>(runtime_, *context, *reply))->Begin(request);
  }

  grpc::ServerUnaryReactor* Replan(grpc::CallbackServerContext* context,
                                   const grpc::ByteBuffer* request,
                                   grpc::ByteBuffer* reply) override {
    return (new UnaryReactor<ReplanMethod>(runtime_, *context, *reply))->Begin(request);
  }

  grpc::ServerUnaryReactor* Validate(grpc::CallbackServerContext* context,
                                     const grpc::ByteBuffer* request,
                                     grpc::ByteBuffer* reply) override {
    return (new UnaryReactor<ValidateMethod>(runtime_, *context, *reply))->Begin(request);
  }

 private:
  Runtime& runtime_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakePlanningService(Runtime& runtime) {
  return std::make_unique<PlanningService>(runtime);
}

}  // namespace planyard::server
