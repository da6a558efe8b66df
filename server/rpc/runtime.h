#ifndef PLANYARD_SERVER_RPC_RUNTIME_H_
#define PLANYARD_SERVER_RPC_RUNTIME_H_

#include <atomic>
#include <memory>
#include <string>
#include <string_view>

#include "engine/base/worker_pool.h"
#include "server/executions/executions.h"
#include "server/handlers/domain_cache.h"
#include "server/rpc/options.h"
#include "server/rpc/rate_limit.h"
#include "server/rpc/stream_quota.h"
#include "server/rpc/tokens.h"
#include "server/telemetry/log.h"
#include "server/telemetry/metrics.h"
#include "server/telemetry/tally.h"

namespace planyard::server {

// What all calls of a server share. Thread-safe.
struct Runtime {
  // `log` must outlive it.
  Runtime(const ServerOptions& options, std::unique_ptr<store::Database> database, Log& log);

  void Record(const CallRecord& record);
  v1::Load Load() const;
  // Whose share of the queue and the streams a tenant's work counts against. Empty if there is
  // nobody to share with.
  std::string OwnerOf(const std::string& tenant) const;

  const Clock::time_point start = Clock::now();
  const std::chrono::system_clock::time_point wall_start = std::chrono::system_clock::now();
  const size_t memory_budget_bytes;
  const handlers::BudgetPolicy budgets;
  Log& log;
  Tokens tokens;
  StreamQuota streams;
  RateLimit rate;
  Tally tally;
  handlers::DomainCache domains;
  // For searches.
  WorkerPool pool;
  Metrics metrics;
  executions::Executions executions;
  // For calls and for streams that wait for the store. A stream has at most one job.
  WorkerPool store_pool;
  WorkerPool stream_pool;
  // Starts at random, so that the ids of replicas differ.
  std::atomic<uint64_t> next_request_number;
  // How long the call that last got a worker had waited for it.
  std::atomic<Clock::duration> latest_queue_time{};
  std::atomic<bool> is_draining = false;
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_RUNTIME_H_
