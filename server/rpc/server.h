#ifndef PLANYARD_SERVER_RPC_SERVER_H_
#define PLANYARD_SERVER_RPC_SERVER_H_

#include <memory>

#include "absl/status/statusor.h"
#include "engine/base/worker_pool.h"
#include "server/rpc/options.h"
#include "server/telemetry/log.h"

namespace planyard::server {

// A running server: the API, health checks, reflection and metrics.
class Server {
 public:
  // `log` must outlive the server.
  static absl::StatusOr<std::unique_ptr<Server>> Start(const ServerOptions& options, Log& log);

  // Drains: takes no more calls, and lets those it has run for the drain time. Any that are left
  // then answer with their best so far. Not for a signal handler.
  ~Server();

  int port() const;
  // 0 if they are off.
  int metrics_port() const;
  int health_port() const;
  // Thread-safe.
  WorkerPool::Load load() const;

 private:
  struct Parts;

  explicit Server(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_SERVER_H_
