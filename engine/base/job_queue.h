#ifndef PLANYARD_ENGINE_BASE_JOB_QUEUE_H_
#define PLANYARD_ENGINE_BASE_JOB_QUEUE_H_

#include <functional>
#include <list>
#include <memory>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "engine/base/budget.h"

namespace planyard {

// A pool calls exactly one of Run(), Expire() and Deliver() for each job that it accepts and that
// is not withdrawn. It does not touch the job afterwards, so each may destroy it.
class Job {
 public:
  virtual ~Job() = default;

  // On a worker.
  virtual void Run() = 0;
  // The budget's deadline came, or it was withdrawn too late, while the job was still queued. Must
  // be quick.
  virtual void Expire() = 0;

  // While the job waits: does it within `budget`, which has little work, if that is enough. If it
  // returns false, it must have left no trace. Otherwise Deliver() follows.
  virtual bool TryQuickly(Budget& /*budget*/) { return false; }
  virtual void Deliver() {}
};

// What waits for the workers of a pool, shared fairly between owners. Not thread-safe.
class JobQueue {
 public:
  enum class Trial { kDue, kRunning, kWithdrawn, kOver };

  // A job with its budget, or else a function.
  struct Entry {
    bool is_on_trial() const { return trial == Trial::kRunning || trial == Trial::kWithdrawn; }

    Job* job = nullptr;
    std::shared_ptr<Budget> budget;
    std::function<void()> function;
    // Empty for none.
    std::string owner;
    Clock::time_point arrival;
    Trial trial = Trial::kOver;
  };
  using Iterator = std::list<Entry>::iterator;

  Iterator begin() { return entries_.begin(); }
  Iterator end() { return entries_.end(); }
  size_t size() const { return entries_.size(); }

  size_t CountWaiting(const std::string& owner) const {
    const auto share = shares_.find(owner);
    return share == shares_.end() ? 0 : share->second.waiting;
  }

  void Push(Entry entry) {
    ++shares_[entry.owner].waiting;
    entries_.push_back(std::move(entry));
  }

  Entry Take(Iterator place) {
    Entry entry = std::move(*place);
    entries_.erase(place);
    Change(entry.owner, -1, 0);
    return entry;
  }

  // Of the owner with the fewest running jobs, the oldest entry that is not on trial; or end().
  Iterator Next() {
    auto best = end();
    int fewest = 0;
    for (auto entry = begin(); entry != end(); ++entry) {
      if (entry->is_on_trial()) continue;
      const int running = shares_[entry->owner].running;
      if (running == 0 || shares_.size() == 1) return entry;
      if (best != end() && running >= fewest) continue;
      best = entry;
      fewest = running;
    }
    return best;
  }

  void NoteStart(const std::string& owner) { Change(owner, 0, 1); }
  void NoteEnd(const std::string& owner) { Change(owner, 0, -1); }

 private:
  struct Share {
    int waiting = 0;
    int running = 0;
  };

  void Change(const std::string& owner, int waiting, int running) {
    Share& share = shares_[owner];
    share = {share.waiting + waiting, share.running + running};
    if (share.waiting + share.running == 0) shares_.erase(owner);
  }

  std::list<Entry> entries_;
  absl::flat_hash_map<std::string, Share> shares_;
};

}  // namespace planyard

#endif  // PLANYARD_ENGINE_BASE_JOB_QUEUE_H_
