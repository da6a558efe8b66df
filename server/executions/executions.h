#ifndef PLANYARD_SERVER_EXECUTIONS_EXECUTIONS_H_
#define PLANYARD_SERVER_EXECUTIONS_EXECUTIONS_H_

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "absl/status/status.h"
#include "absl/synchronization/notification.h"
#include "server/executions/journal.h"
#include "server/executions/notifier.h"
#include "server/executions/repair_queue.h"
#include "server/executions/stored_ids.h"
#include "server/handlers/budgets.h"

namespace planyard::executions {

struct ExecutionOptions {
  // For repairs.
  handlers::BudgetPolicy budgets;
  size_t cache_bytes = size_t{256} << 20;
  // How long one that has reached its goal or a dead end is kept after its last update.
  Clock::duration retention = std::chrono::hours(7 * 24);
  // How often it looks for those, and for repairs that a crash or a full queue has dropped.
  Clock::duration sweep_interval = std::chrono::seconds(1);
  // Both may be empty. The first is told of each repair, by stored id, and the second of what fails
  // in the background.
  std::function<void(const std::string& id, const absl::Status&, const v1::ReplanResponse&,
                     Clock::duration)>
      on_repair;
  std::function<void(const absl::Status&)> on_error;
  // Whose share of the workers the repairs of a tenant count against.
  std::function<std::string(const std::string& tenant)> owner_of = [](const std::string& tenant) {
    return tenant;
  };
};

// How far a watcher has read.
struct Cursor {
  v1::WatchExecutionRequest request;
  // As of the last page. Its key is 0 before the first.
  store::Header header;
  std::string tenant;

  std::string stored_id() const { return StoredId(tenant, request.execution_id()); }
  bool is_up_to_date() const {
    return header.key != 0 && std::cmp_equal(request.after_sequence(), header.sequence);
  }
  // Whether nothing more will come without a report.
  bool is_at_rest() const {
    return is_up_to_date() && header.status != v1::EXECUTION_STATUS_PLANNING &&
           header.status != v1::EXECUTION_STATUS_REVIEWING;
  }
  bool is_at_end() const {
    return is_up_to_date() && header.status == v1::EXECUTION_STATUS_GOAL_REACHED && !header.endless;
  }
};

// The execution service without its transport. Calls block on the store, never on a planner.
// Thread-safe, and any number of processes may share a store.
class Executions {
 public:
  // `solvers` and `domains`, which may be null, must outlive it.
  Executions(std::unique_ptr<store::Database> database, ExecutionOptions options,
             WorkerPool& solvers, handlers::DomainCache* domains);
  ~Executions();

  // Finds out now whether the store works.
  absl::Status Open();
  // Ends its repairs, which the next process takes up, and tells watchers to go elsewhere.
  void Stop();

  absl::Status Start(const v1::StartExecutionRequest& request, handlers::Context& context,
                     v1::StartExecutionResponse& response);
  absl::Status Report(const v1::ReportRequest& request, handlers::Context& context,
                      v1::ReportResponse& response);
  absl::Status Get(const v1::GetExecutionRequest& request, handlers::Context& context,
                   v1::GetExecutionResponse& response);
  absl::Status List(const v1::ListExecutionsRequest& request, handlers::Context& context,
                    v1::ListExecutionsResponse& response);
  absl::Status Delete(const v1::DeleteExecutionRequest& request, handlers::Context& context,
                      v1::DeleteExecutionResponse& response);

  // Gives the next page, which may be empty. Subscribe first, so that no change is missed.
  absl::Status Read(Cursor& cursor, Updates& page);
  // By stored id.
  Notifier& notifier() { return notifier_; }

 private:
  // Gets the current version and a copy to change. Nullopt or no updates: nothing is stored.
  using Change = absl::FunctionRef<std::optional<Updates>(const Version&, Execution&)>;

  store::Header Find(const std::string& id);
  std::shared_ptr<const Version> Load(const store::Header& header,
                                      const handlers::Context& context);
  Updates Commit(const std::string& id, const handlers::Context& context, Change change);

  // In background.cc.
  void AskForRepair(const Version& version, bool again);
  bool Repair(const std::string& id, Budget& budget);
  void Sweep();

  const ExecutionOptions options_;
  WorkerPool& solvers_;
  handlers::DomainCache* const domains_;
  Notifier notifier_;
  store::Store store_;
  Journal journal_{store_, options_.cache_bytes};
  // Keep this process's changes of one execution from racing, which the store would only refuse.
  std::array<std::mutex, 1024> turns_;
  RepairQueue repairs_;
  absl::Notification stopped_;
  std::thread sweeper_;
};

}  // namespace planyard::executions

#endif  // PLANYARD_SERVER_EXECUTIONS_EXECUTIONS_H_
