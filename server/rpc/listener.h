#ifndef PLANYARD_SERVER_RPC_LISTENER_H_
#define PLANYARD_SERVER_RPC_LISTENER_H_

#include <grpcpp/grpcpp.h>

#include <initializer_list>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/rpc/options.h"

namespace planyard::server {

struct Listener {
  std::unique_ptr<grpc::Server> server;
  int port = 0;
};

// Serves these services, health checks and reflection.
absl::StatusOr<Listener> Listen(const std::string& address, const TlsOptions& tls,
                                Clock::duration max_connection_age,
                                std::initializer_list<grpc::Service*> services);

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_LISTENER_H_
