#include "planyard/client.h"

#include <grpcpp/impl/client_unary_call.h>

#include "google/protobuf/wrappers.pb.h"
#include "planyard/attempts.h"
#include "planyard/channel.h"
#include "planyard/connection.h"

namespace planyard::client {
namespace {

using Planning = v1::PlanningService::Stub;
using Executions = v1::ExecutionService::Stub;

template <typename Stub, typename Request, typename Response>
absl::StatusOr<Response> Call(Attempts attempts, Stub& stub,
                              grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                                           Response*),
                              const Request& request) {
  Response response;
  absl::Status status = attempts.Run([&](grpc::ClientContext& context) {
    const grpc::Status ending = (stub.*method)(&context, request, &response);
    return ending.ok() && IsCutShort(response) ? CutShort() : ending;
  });
  if (!status.ok()) return status;
  return response;
}

}  // namespace

absl::StatusOr<Client> Client::Connect(ClientOptions options) {
  absl::StatusOr<std::shared_ptr<grpc::Channel>> channel = OpenChannel(options);
  if (!channel.ok()) return channel.status();
  return Client(std::make_shared<Connection>(std::move(options), *std::move(channel)));
}

absl::StatusOr<v1::PlanResponse> Client::Plan(const v1::PlanRequest& request,
                                              const CallOptions& call) const {
  return Call({connection_->options, call}, connection_->planning, &Planning::Plan, request);
}

absl::StatusOr<v1::ScheduleResponse> Client::Schedule(const v1::ScheduleRequest& request,
                                                      const CallOptions& call) const {
  return Call({connection_->options, call}, connection_->planning, &Planning::Schedule, request);
}

absl::StatusOr<v1::ContingentPlanResponse> Client::ContingentPlan(
    const v1::ContingentPlanRequest& request, const CallOptions& call) const {
  return Call({connection_->options, call}, connection_->planning, &Planning::ContingentPlan,
              request);
}

absl::StatusOr<v1::ReplanResponse> Client::Replan(const v1::ReplanRequest& request,
                                                  const CallOptions& call) const {
  return Call({connection_->options, call}, connection_->planning, &Planning::Replan, request);
}

absl::StatusOr<v1::ValidateResponse> Client::Validate(const v1::ValidateRequest& request,
                                                      const CallOptions& call) const {
  return Call({connection_->options, call}, connection_->planning, &Planning::Validate, request);
}

absl::StatusOr<v1::StartExecutionResponse> Client::StartExecution(v1::StartExecutionRequest request,
                                                                  const CallOptions& call) const {
  if (request.execution_id().empty()) request.set_execution_id(RandomId());
  return Call({connection_->options, call}, connection_->executions, &Executions::StartExecution,
              request);
}

absl::StatusOr<v1::ReportResponse> Client::Report(v1::ReportRequest request,
                                                  const CallOptions& call) const {
  if (request.report_id().empty()) request.set_report_id(RandomId());
  return Call({connection_->options, call}, connection_->executions, &Executions::Report, request);
}

absl::StatusOr<v1::GetExecutionResponse> Client::GetExecution(
    const v1::GetExecutionRequest& request, const CallOptions& call) const {
  return Call({connection_->options, call}, connection_->executions, &Executions::GetExecution,
              request);
}

absl::StatusOr<v1::ListExecutionsResponse> Client::ListExecutions(
    const v1::ListExecutionsRequest& request, const CallOptions& call) const {
  return Call({connection_->options, call}, connection_->executions, &Executions::ListExecutions,
              request);
}

absl::StatusOr<std::vector<v1::Execution>> Client::ListAllExecutions(
    v1::ListExecutionsRequest request, const CallOptions& call) const {
  std::vector<v1::Execution> all;
  do {
    const absl::StatusOr<v1::ListExecutionsResponse> page = ListExecutions(request, call);
    if (!page.ok()) return page.status();
    all.insert(all.end(), page->executions().begin(), page->executions().end());
    request.set_page_token(page->next_page_token());
  } while (!request.page_token().empty());
  return all;
}

absl::Status Client::DeleteExecution(const std::string& execution_id,
                                     const CallOptions& call) const {
  v1::DeleteExecutionRequest request;
  request.set_execution_id(execution_id);
  Attempts attempts(connection_->options, call);
  return attempts.Run([&](grpc::ClientContext& context) {
    v1::DeleteExecutionResponse response;
    const grpc::Status status =
        connection_->executions.DeleteExecution(&context, request, &response);
    // An attempt whose answer was lost has done it.
    return status.error_code() == grpc::NOT_FOUND && attempts.is_retry() ? grpc::Status::OK
                                                                         : status;
  });
}

// Debian ships no stubs for grpc.health.v1. Its two messages are each one field with the number 1.
absl::Status Client::CheckHealth(const CallOptions& call) const {
  constexpr int kServing = 1;
  return Attempts(connection_->options, call).Run([&](grpc::ClientContext& context) {
    google::protobuf::Int32Value state;
    const grpc::Status status = grpc::internal::BlockingUnaryCall(
        connection_->channel.get(),
        {"/grpc.health.v1.Health/Check", grpc::internal::RpcMethod::NORMAL_RPC}, &context,
        google::protobuf::StringValue(), &state);
    return !status.ok() || state.value() == kServing
               ? status
               : grpc::Status(grpc::UNAVAILABLE, "the server is not serving");
  });
}

}  // namespace planyard::client
