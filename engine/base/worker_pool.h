#ifndef PLANYARD_ENGINE_BASE_WORKER_POOL_H_
#define PLANYARD_ENGINE_BASE_WORKER_POOL_H_

#include <pthread.h>

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "engine/base/budget.h"
#include "engine/base/executor.h"
#include "engine/base/job_queue.h"

namespace planyard {

// A fixed number of threads behind a bounded queue, in which each owner's jobs keep their order.
// Thread-safe.
//
// Nobody knows beforehand how long a job takes. So that short ones need not wait behind long ones,
// a quick lane of further threads tries each job that has waited a moment, on a little work. One
// for which that is too little keeps its place.
class WorkerPool : public Executor {
 public:
  using Job = planyard::Job;

  struct Load {
    size_t busy_workers = 0;
    size_t queued_jobs = 0;
    // What the budgets of the running jobs have charged.
    size_t memory_bytes = 0;
  };

  // `quick_work` is that of a trial; 0 means no quick lane. Throws std::system_error if the threads
  // cannot be started.
  WorkerPool(size_t workers, size_t queue_capacity, uint64_t quick_work = 0);
  // Waits for the jobs that it has accepted.
  ~WorkerPool() override;

  // Whether a worker is idle or the queue has room. An owner other than "" gets a place only while
  // it has fewer than are free, so that it never takes them all.
  bool HasRoomFor(const std::string& owner) const;
  // Returns false if there is no room. `job` must live until it is called or withdrawn. Memory
  // whose release `budget` has deferred is released after Run(), off the worker.
  bool Submit(Job* job, std::shared_ptr<Budget> budget, std::string owner = "");
  // Takes `job` out of the queue. Returns false if it has been called, or soon will be.
  bool Withdraw(const Job* job);

  bool TryRun(std::function<void()> job) override;
  bool IsWanted() const override;

  // Cancels the budget of every queued and running job.
  void CancelAll();
  // Returns whether all work had ended by `deadline`.
  bool WaitUntilIdle(Clock::time_point deadline);

  Load load() const;
  size_t workers() const { return workers_; }
  size_t queue_capacity() const { return queue_capacity_; }

 private:
  using Entry = JobQueue::Entry;
  using Trial = JobQueue::Trial;

  template <void (WorkerPool::*kLoop)()>
  void StartThread();
  void Stop();
  bool Admits(const std::string& owner) const;
  void WatchDeadline(const Budget& budget);
  void Work();
  void WorkQuickly();
  Clock::time_point TrialTime(const Entry& entry, Clock::time_point now);
  void RunTrial(JobQueue::Iterator entry, std::unique_lock<std::mutex>& lock);
  void Retire(std::shared_ptr<Budget> budget);
  void ExpireJobs();
  void ReleaseMemory();
  size_t accepted() const { return busy_workers_ + queue_.size(); }
  bool is_idle() const { return accepted() + ending_trials_ == 0; }

  const size_t workers_;
  const size_t queue_capacity_;
  const uint64_t quick_work_;

  mutable std::mutex mutex_;
  std::condition_variable work_arrived_;
  std::condition_variable trial_due_;
  std::condition_variable became_idle_;
  std::condition_variable expiry_moved_;
  std::condition_variable budget_retired_;
  JobQueue queue_;
  std::vector<Budget*> running_budgets_;
  std::vector<std::shared_ptr<Budget>> retired_budgets_;
  size_t busy_workers_ = 0;
  size_t idle_quick_threads_ = 0;
  size_t ending_trials_ = 0;
  // By owner. Failed trials push it on, so that they never take more than a small share of the
  // time.
  absl::flat_hash_map<std::string, Clock::time_point> next_trials_;
  Clock::time_point next_expiry_ = Clock::time_point::max();
  bool stopping_ = false;

  std::vector<pthread_t> solving_threads_;
  std::thread expiry_thread_;
  std::thread release_thread_;
};

}  // namespace planyard

#endif  // PLANYARD_ENGINE_BASE_WORKER_POOL_H_
