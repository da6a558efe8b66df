#include "server/rpc/runtime.h"

#include <algorithm>
#include <limits>
#include <random>
#include <utility>

#include "engine/planning/solve.h"
#include "server/handlers/enum_names.h"

namespace planyard::server {
namespace {

constexpr size_t kStoreThreads = 8;
constexpr size_t kStoreQueue = 4096;

uint64_t RandomNumber() {
  std::random_device device;
  return std::uniform_int_distribution<uint64_t>()(device);
}

// A quarter of the budget at most is set aside, in shares that no other call can take.
handlers::BudgetPolicy WithMemoryPool(const ServerOptions& options) {
  handlers::BudgetPolicy policy = options.budgets;
  if (options.memory_budget_bytes == 0) return policy;
  const size_t calls = 2 * options.workers;
  const size_t own_bytes = std::min(size_t{32} << 20, options.memory_budget_bytes / 4 / calls);
  policy.memory_pool =
      std::make_shared<MemoryPool>(options.memory_budget_bytes - calls * own_bytes, own_bytes);
  policy.max_memory_bytes = std::min(policy.max_memory_bytes, options.memory_budget_bytes);
  return policy;
}

executions::ExecutionOptions WithTelemetry(const ServerOptions& server, Runtime& runtime) {
  executions::ExecutionOptions options = server.executions;
  options.budgets = runtime.budgets;
  options.on_repair = [&runtime](const std::string& id, const absl::Status& status,
                                 const v1::ReplanResponse& answer, Clock::duration time) {
    runtime.Record({.rpc = Rpc::kRepair,
                    .tenant = executions::TenantOf(id),
                    .execution_id = executions::CallersId(id),
                    .status = status,
                    .failed_check = planning::IsFailedCheck(status),
                    .outcome = handlers::NameOf(answer.outcome()),
                    .limit = answer.limit(),
                    .algorithm = answer.algorithm(),
                    .latency = time,
                    .usage = &answer.usage()});
  };
  options.owner_of = [&runtime](const std::string& tenant) { return runtime.OwnerOf(tenant); };
  options.on_error = [&runtime](const absl::Status& status) {
    runtime.log.Write(LogLevel::kError,
                      LogEvent("store").Add("error", std::string(status.message())));
  };
  return options;
}

}  // namespace

Runtime::Runtime(const ServerOptions& options, std::unique_ptr<store::Database> database, Log& log)
    : memory_budget_bytes(options.memory_budget_bytes),
      budgets(WithMemoryPool(options)),
      log(log),
      tokens(options.tokens_path),
      streams(options.max_streams),
      rate(options.max_rate),
      domains(options.domain_cache_bytes),
      pool(options.workers, options.queue_capacity, options.quick_lane_work),
      metrics([this] { return Load(); }, domains),
      executions(std::move(database), WithTelemetry(options, *this), pool, &domains),
      store_pool(kStoreThreads, kStoreQueue),
      stream_pool(kStoreThreads, std::numeric_limits<size_t>::max() / 2),
      next_request_number(RandomNumber()) {}

void Runtime::Record(const CallRecord& record) {
  metrics.Record(record);
  tally.Record(record);
  log.Write(record);
}

std::string Runtime::OwnerOf(const std::string& tenant) const {
  if (!tokens.has_several_tenants()) return "";
  return tenant.empty() ? executions::kDefaultTenant : tenant;
}

v1::Load Runtime::Load() const {
  const WorkerPool::Load now = pool.load();
  v1::Load load;
  load.set_workers(pool.workers());
  load.set_busy_workers(now.busy_workers);
  load.set_queued_requests(now.queued_jobs);
  load.set_queue_capacity(pool.queue_capacity());
  load.set_request_memory_bytes(now.memory_bytes);
  load.set_memory_budget_bytes(memory_budget_bytes);
  load.set_resident_memory_bytes(ResidentBytes());
  load.set_open_streams(streams.open());
  return load;
}

}  // namespace planyard::server
