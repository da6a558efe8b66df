#ifndef PLANYARD_SERVER_RPC_OPTIONS_H_
#define PLANYARD_SERVER_RPC_OPTIONS_H_

#include <chrono>
#include <cstddef>
#include <string>

#include "server/executions/executions.h"
#include "server/handlers/budgets.h"

namespace planyard::server {

// Files in PEM. All empty: plain text.
struct TlsOptions {
  std::string cert_path;
  std::string key_path;
  // If not empty, callers need a certificate that it has signed.
  std::string client_ca_path;
};

struct ServerOptions {
  // HOST:PORT. Port 0 picks a free one.
  std::string listen = "127.0.0.1:50051";
  // The same, or "off".
  std::string metrics_listen = "127.0.0.1:9464";
  // The same, for health checks alone, in plain text.
  std::string health_listen = "off";
  TlsOptions tls;
  // Empty: no token is needed.
  std::string tokens_path;

  size_t workers = 1;
  size_t queue_capacity = 256;
  // What a waiting call may do ahead of its turn: some 10 ms. 0: nothing.
  uint64_t quick_lane_work = 3'000'000;
  size_t max_streams = 10'000;
  // Calls a second, for each tenant. 0: no limit.
  uint32_t max_rate = 0;
  // For all running calls together. 0: no limit.
  size_t memory_budget_bytes = 0;
  handlers::BudgetPolicy budgets = {.max_time = std::chrono::minutes(5)};
  size_t domain_cache_bytes = size_t{64} << 20;
  // An SQLite file or a PostgreSQL URL. Empty: planyard.db, which is made when it is first needed.
  std::string store;
  executions::ExecutionOptions executions;
  // Clients reconnect after this long, which is when they find new replicas.
  Clock::duration max_connection_age = std::chrono::minutes(5);
  // How long calls may run on after the server is told to stop.
  Clock::duration drain_time = std::chrono::seconds(20);
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_OPTIONS_H_
