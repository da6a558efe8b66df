#ifndef PLANYARD_SERVER_RPC_METRICS_SERVICE_H_
#define PLANYARD_SERVER_RPC_METRICS_SERVICE_H_

#include <grpcpp/grpcpp.h>

#include <memory>

#include "server/rpc/runtime.h"

namespace planyard::server {

// `runtime` must outlive it.
std::unique_ptr<grpc::Service> MakeMetricsService(Runtime& runtime);

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_METRICS_SERVICE_H_
