#ifndef PLANYARD_SERVER_EXECUTIONS_REPAIR_QUEUE_H_
#define PLANYARD_SERVER_EXECUTIONS_REPAIR_QUEUE_H_

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "engine/base/worker_pool.h"

namespace planyard::executions {

// Runs repairs on a pool, at most one at a time for each execution. Thread-safe.
class RepairQueue {
 public:
  // `budget` is for cancelling. It limits only memory, and in a trial work; false means that was
  // too little, and that nothing was stored.
  using Repair = std::function<bool(const std::string& id, Budget& budget)>;

  // Whose share of the pool an execution counts against.
  using OwnerOf = std::function<std::string(const std::string& id)>;

  // `pool` must outlive it.
  RepairQueue(WorkerPool& pool, OwnerOf owner_of, Repair repair)
      : pool_(pool), owner_of_(std::move(owner_of)), repair_(std::move(repair)) {}
  ~RepairQueue() { Stop(); }

  // If one is under way and `again` is set, another follows it. Nothing happens if the pool is
  // full.
  void Ask(const std::string& id, const BudgetLimits& limits, bool again);
  void Cancel(const std::string& id);
  // Cancels all, takes no more, and waits for them to end.
  void Stop();

 private:
  class Job;

  void Submit(const std::string& id, const BudgetLimits& limits);
  void End(Job& job);

  WorkerPool& pool_;
  const OwnerOf owner_of_;
  const Repair repair_;
  std::mutex mutex_;
  std::condition_variable ended_;
  absl::flat_hash_map<std::string, std::shared_ptr<Job>> jobs_;
  bool is_stopped_ = false;
};

}  // namespace planyard::executions

#endif  // PLANYARD_SERVER_EXECUTIONS_REPAIR_QUEUE_H_
