#ifndef PLANYARD_CLIENTS_CPP_PLANYARD_CONNECTION_H_
#define PLANYARD_CLIENTS_CPP_PLANYARD_CONNECTION_H_

#include <grpcpp/channel.h>

#include "planyard/client.h"
#include "planyard/v1/execution_service.grpc.pb.h"
#include "planyard/v1/metrics_service.grpc.pb.h"
#include "planyard/v1/planning_service.grpc.pb.h"

namespace planyard::client {

// For the SDK's own use.
struct Client::Connection {
  Connection(ClientOptions options, std::shared_ptr<grpc::Channel> channel)
      : options(std::move(options)), channel(std::move(channel)) {}

  const ClientOptions options;
  const std::shared_ptr<grpc::Channel> channel;
  v1::PlanningService::Stub planning{channel};
  v1::ExecutionService::Stub executions{channel};
  v1::MetricsService::Stub metrics{channel};
};

// Whether a server that is stopping gave it up with nothing to show.
template <typename Response>
bool IsCutShort(const Response& response) {
  if constexpr (requires { response.verdict(); }) {
    return response.limit() == v1::LIMIT_CANCELLED;
  } else if constexpr (requires { response.has_makespan(); }) {
    return response.limit() == v1::LIMIT_CANCELLED && !response.has_makespan();
  } else if constexpr (requires { response.outcome(); }) {
    return response.limit() == v1::LIMIT_CANCELLED &&
           response.outcome() == v1::OUTCOME_LIMIT_REACHED && !response.has_plan();
  }
  return false;
}

}  // namespace planyard::client

#endif  // PLANYARD_CLIENTS_CPP_PLANYARD_CONNECTION_H_
