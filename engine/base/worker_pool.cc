#include "engine/base/worker_pool.h"

#include <sys/resource.h>

#include <algorithm>
#include <ctime>
#include <system_error>
#include <utility>

#include "engine/base/memory.h"

namespace planyard {
namespace {

// The engine recurses over formulas as deep as the readers allow. The default size follows
// `ulimit -s`, and std::thread cannot change it. Untouched pages cost nothing.
constexpr size_t kStackBytes = size_t{32} << 20;

// Less than this is released faster than another thread wakes.
constexpr size_t kSlowReleaseBytes = size_t{4} << 20;
// A job that gets a worker this soon is not tried.
constexpr auto kWaitBeforeTrial = std::chrono::milliseconds(3);
// Failed trials may take one part in so many of each worker's time, and a burst on top.
constexpr int kTrialTimeParts = 25;
constexpr auto kTrialBurst = std::chrono::seconds(20);
constexpr auto kAgeOfBacklog = std::chrono::milliseconds(200);
constexpr size_t kWorkersPerQuickThread = 8;
constexpr int kWorkerNiceness = 5;

Clock::duration ThreadTime() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace

WorkerPool::WorkerPool(size_t workers, size_t queue_capacity, uint64_t quick_work)
    : workers_(workers), queue_capacity_(queue_capacity), quick_work_(quick_work) {
  try {
    while (solving_threads_.size() < workers) StartThread<&WorkerPool::Work>();
    for (size_t served = 0; quick_work > 0 && served < workers; served += kWorkersPerQuickThread)
      StartThread<&WorkerPool::WorkQuickly>();
    expiry_thread_ = std::thread(&WorkerPool::ExpireJobs, this);
    release_thread_ = std::thread(&WorkerPool::ReleaseMemory, this);
  } catch (const std::system_error&) {
    Stop();
    throw;
  }
}

WorkerPool::~WorkerPool() {
  WaitUntilIdle(Clock::time_point::max());
  Stop();
}

template <void (WorkerPool::*kLoop)()>
void WorkerPool::StartThread() {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  const auto work = [](void* pool) -> void* {
    (static_cast<WorkerPool*>(pool)->*kLoop)();
    return nullptr;
  };
  pthread_t thread;
  const int error = pthread_create(&thread, &attributes, work, this);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start a worker");
  solving_threads_.push_back(thread);
}

void WorkerPool::Stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  work_arrived_.notify_all();
  trial_due_.notify_all();
  expiry_moved_.notify_one();
  budget_retired_.notify_one();
  for (const pthread_t thread : solving_threads_) pthread_join(thread, nullptr);
  if (expiry_thread_.joinable()) expiry_thread_.join();
  if (release_thread_.joinable()) release_thread_.join();
}

bool WorkerPool::Admits(const std::string& owner) const {
  if (accepted() < workers_) return true;
  return accepted() + (owner.empty() ? 0 : queue_.CountWaiting(owner)) < workers_ + queue_capacity_;
}

bool WorkerPool::HasRoomFor(const std::string& owner) const {
  const std::lock_guard lock(mutex_);
  return Admits(owner);
}

void WorkerPool::WatchDeadline(const Budget& budget) {
  if (budget.limits().deadline >= next_expiry_) return;
  next_expiry_ = budget.limits().deadline;
  expiry_moved_.notify_one();
}

bool WorkerPool::Submit(Job* job, std::shared_ptr<Budget> budget, std::string owner) {
  {
    const std::lock_guard lock(mutex_);
    if (!Admits(owner)) return false;
    if (accepted() >= workers_) {
      WatchDeadline(*budget);
      if (idle_quick_threads_ > 0) trial_due_.notify_one();
    }
    queue_.Push({.job = job,
                 .budget = std::move(budget),
                 .owner = std::move(owner),
                 .arrival = Clock::now(),
                 .trial = Trial::kDue});
  }
  work_arrived_.notify_one();
  return true;
}

bool WorkerPool::Withdraw(const Job* job) {
  const std::lock_guard lock(mutex_);
  const auto entry = std::ranges::find(queue_, job, &Entry::job);
  if (entry == queue_.end()) return false;
  if (entry->is_on_trial()) {
    entry->trial = Trial::kWithdrawn;
    return false;
  }
  queue_.Take(entry);
  if (is_idle()) became_idle_.notify_all();
  return true;
}

bool WorkerPool::TryRun(std::function<void()> job) {
  {
    const std::lock_guard lock(mutex_);
    if (accepted() >= workers_) return false;
    queue_.Push({.function = std::move(job)});
  }
  work_arrived_.notify_one();
  return true;
}

bool WorkerPool::IsWanted() const {
  const std::lock_guard lock(mutex_);
  return accepted() > workers_;
}

void WorkerPool::CancelAll() {
  const std::lock_guard lock(mutex_);
  for (Budget* budget : running_budgets_) budget->Cancel();
  for (const Entry& entry : queue_) {
    if (entry.budget != nullptr) entry.budget->Cancel();
  }
}

bool WorkerPool::WaitUntilIdle(Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  return became_idle_.wait_until(lock, deadline, [this] { return is_idle(); });
}

WorkerPool::Load WorkerPool::load() const {
  const std::lock_guard lock(mutex_);
  Load load{.busy_workers = busy_workers_, .queued_jobs = queue_.size()};
  for (const Budget* budget : running_budgets_) load.memory_bytes += budget->memory()->used_bytes();
  return load;
}

void WorkerPool::Work() {
  // The quick lane, and whoever accepts or refuses jobs, get a core before a long job does. On
  // Linux this is for the one thread.
  if (quick_work_ > 0) setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + kWorkerNiceness);
  std::unique_lock lock(mutex_);
  while (true) {
    work_arrived_.wait(lock, [this] { return stopping_ || queue_.Next() != queue_.end(); });
    if (stopping_) return;
    Entry entry = queue_.Take(queue_.Next());
    queue_.NoteStart(entry.owner);
    ++busy_workers_;
    if (entry.job != nullptr) {
      running_budgets_.push_back(entry.budget.get());
      lock.unlock();
      entry.job->Run();
      lock.lock();
      Retire(std::move(entry.budget));
    } else {
      lock.unlock();
      std::exchange(entry.function, nullptr)();
      lock.lock();
    }
    --busy_workers_;
    queue_.NoteEnd(entry.owner);
    if (is_idle()) became_idle_.notify_all();
  }
}

// Half of the burst is kept for jobs that have just come, so that a backlog of long ones does not
// close the lane.
Clock::time_point WorkerPool::TrialTime(const Entry& entry, Clock::time_point now) {
  const bool is_backlog = now - entry.arrival > kAgeOfBacklog;
  return std::max(
      entry.arrival + kWaitBeforeTrial,
      next_trials_[entry.owner] + (is_backlog ? kTrialBurst / 2 : std::chrono::seconds(0)));
}

// The newest job that is due goes first: it is the one that would wait longest for a worker.
void WorkerPool::WorkQuickly() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    const Clock::time_point now = Clock::now();
    Clock::time_point next = now + std::chrono::hours(1);
    auto entry = queue_.end();
    while (entry != queue_.begin() && next > now) {
      --entry;
      if (entry->trial == Trial::kDue) next = std::min(next, TrialTime(*entry, now));
    }
    if (next <= now) {
      RunTrial(entry, lock);
      continue;
    }
    // A job that comes meanwhile is not due before a short wait ends.
    const size_t is_idle = next > now + kWaitBeforeTrial ? 1 : 0;
    idle_quick_threads_ += is_idle;
    trial_due_.wait_until(lock, next);
    idle_quick_threads_ -= is_idle;
  }
}

void WorkerPool::RunTrial(JobQueue::Iterator entry, std::unique_lock<std::mutex>& lock) {
  entry->trial = Trial::kRunning;
  Job* const job = entry->job;
  BudgetLimits limits = entry->budget->limits();
  limits.work = std::min(limits.work, quick_work_);
  limits.threads = 1;

  lock.unlock();
  const Clock::duration start = ThreadTime();
  const bool is_done = [&] {
    Budget budget(limits);
    return job->TryQuickly(budget);
  }();
  lock.lock();
  if (!is_done) {
    const Clock::duration pause =
        (ThreadTime() - start) * kTrialTimeParts / static_cast<int>(workers_);
    Clock::time_point& next = next_trials_[entry->owner];
    next = std::max<Clock::time_point>(next, Clock::now() - kTrialBurst) + pause;
  }
  if (!is_done && entry->trial != Trial::kWithdrawn) {
    entry->trial = Trial::kOver;
    WatchDeadline(*entry->budget);
    return work_arrived_.notify_one();
  }
  const Entry ended = queue_.Take(entry);
  ++ending_trials_;
  lock.unlock();
  is_done ? job->Deliver() : job->Expire();
  lock.lock();
  --ending_trials_;
  if (is_idle()) became_idle_.notify_all();
}

void WorkerPool::Retire(std::shared_ptr<Budget> budget) {
  std::erase(running_budgets_, budget.get());
  if (budget->peak_memory_bytes() < kSlowReleaseBytes) {
    budget->memory()->FinishDeferredReleases();
    return;
  }
  retired_budgets_.push_back(std::move(budget));
  budget_retired_.notify_one();
}

void WorkerPool::ExpireJobs() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    const Clock::time_point now = Clock::now();
    if (now < next_expiry_) {
      expiry_moved_.wait_until(lock, Clock::time_point(next_expiry_));
      continue;
    }
    std::vector<Job*> expired;
    next_expiry_ = Clock::time_point::max();
    for (auto next = queue_.begin(); next != queue_.end();) {
      const auto entry = next++;
      if (entry->job == nullptr || entry->is_on_trial()) continue;
      const Clock::time_point deadline = entry->budget->limits().deadline;
      if (deadline <= now) {
        expired.push_back(queue_.Take(entry).job);
      } else {
        next_expiry_ = std::min(next_expiry_, deadline);
      }
    }
    if (is_idle()) became_idle_.notify_all();
    lock.unlock();
    for (Job* job : expired) job->Expire();
    lock.lock();
  }
}

void WorkerPool::ReleaseMemory() {
  std::unique_lock lock(mutex_);
  while (true) {
    budget_retired_.wait(lock, [this] { return stopping_ || !retired_budgets_.empty(); });
    if (retired_budgets_.empty()) return;
    const std::vector<std::shared_ptr<Budget>> budgets = std::exchange(retired_budgets_, {});
    lock.unlock();
    for (const auto& budget : budgets) budget->memory()->FinishDeferredReleases();
    lock.lock();
  }
}

}  // namespace planyard
