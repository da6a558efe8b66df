#include "server/executions/repair_queue.h"

#include <utility>

namespace planyard::executions {

class RepairQueue::Job final : public WorkerPool::Job {
 public:
  Job(RepairQueue& queue, std::string id, const BudgetLimits& limits)
      : id(std::move(id)), budget(std::make_shared<Budget>(limits)), queue_(queue) {}

  void Run() override {
    queue_.repair_(id, *budget);
    queue_.End(*this);
  }
  void Expire() override { queue_.End(*this); }
  bool TryQuickly(Budget& trial) override { return queue_.repair_(id, trial); }
  void Deliver() override { queue_.End(*this); }

  const std::string id;
  const std::shared_ptr<Budget> budget;
  bool again = false;

 private:
  RepairQueue& queue_;
};

void RepairQueue::Submit(const std::string& id, const BudgetLimits& limits) {
  auto job = std::make_shared<Job>(*this, id, limits);
  if (!is_stopped_ && pool_.Submit(job.get(), job->budget, owner_of_(id)))
    jobs_[id] = std::move(job);
}

void RepairQueue::Ask(const std::string& id, const BudgetLimits& limits, bool again) {
  const std::lock_guard lock(mutex_);
  const auto running = jobs_.find(id);
  if (running == jobs_.end()) return Submit(id, limits);
  running->second->again |= again;
}

void RepairQueue::End(Job& job) {
  const std::lock_guard lock(mutex_);
  const std::shared_ptr<Job> ended = std::move(jobs_.extract(job.id).mapped());
  if (ended->again) Submit(ended->id, ended->budget->limits());
  ended_.notify_all();
}

void RepairQueue::Cancel(const std::string& id) {
  const std::lock_guard lock(mutex_);
  if (const auto running = jobs_.find(id); running != jobs_.end())
    running->second->budget->Cancel();
}

void RepairQueue::Stop() {
  std::unique_lock lock(mutex_);
  is_stopped_ = true;
  absl::erase_if(jobs_, [this](const auto& entry) {
    entry.second->budget->Cancel();
    return pool_.Withdraw(entry.second.get());
  });
  ended_.wait(lock, [this] { return jobs_.empty(); });
}

}  // namespace planyard::executions
