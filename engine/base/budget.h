#ifndef PLANYARD_ENGINE_BASE_BUDGET_H_
#define PLANYARD_ENGINE_BASE_BUDGET_H_

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <limits>
#include <memory>
#include <string_view>

namespace planyard {

class Executor;
class MemoryMeter;
class MemoryPool;

using Clock = std::chrono::steady_clock;

enum class Limit { kTime, kCancelled, kMemory, kWork };

// "time", "cancelled", "memory" or "work".
std::string_view LimitName(Limit limit);

// The one exception of the engine. Any loop or allocation can run out of budget, and unwinding is
// what keeps a status check out of each of them. Whoever creates a Budget catches this.
class LimitReached : public std::exception {
 public:
  explicit LimitReached(Limit limit) : limit_(limit) {}

  Limit limit() const { return limit_; }
  const char* what() const noexcept override { return LimitName(limit_).data(); }

 private:
  Limit limit_;
};

struct BudgetLimits {
  Clock::time_point deadline = Clock::time_point::max();
  size_t memory_bytes = std::numeric_limits<size_t>::max();
  uint64_t work = std::numeric_limits<uint64_t>::max();
  int threads = 1;
  // Where threads beyond the first come from. If null they are started on demand.
  Executor* executor = nullptr;
  // What it shares with other requests, if anything.
  std::shared_ptr<MemoryPool> memory_pool;
};

// What one request may use. Work is counted in steps of a few nanoseconds each and never depends
// on the clock, so a work limit stops a single thread at the same place every time.
// One thread spends from a Budget; other threads get a child each. Only Cancel() is thread-safe.
class Budget {
 public:
  explicit Budget(const BudgetLimits& limits = {});
  // A child: it stops when `parent` does, or at its own earlier limits. Its work and memory count
  // against `parent`, which must outlive it.
  explicit Budget(Budget* parent, Clock::time_point deadline = Clock::time_point::max(),
                  uint64_t work = std::numeric_limits<uint64_t>::max());
  // A child for checking an answer that the work limit must not take away. Its work still counts.
  static Budget WithoutWorkLimit(Budget* parent) { return {parent, IgnoreWorkLimit()}; }
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  // After a deadline or a cancellation, large blocks go back to the system only here, so that the
  // answer need not wait for that. Destroy the root budget after answering.
  ~Budget();

  // Counts work, and now and then calls Check(). Cheap enough for inner loops.
  void Spend(uint64_t steps = 1) {
    unchecked_work_ += steps;
    if (unchecked_work_ >= kWorkBetweenChecks) [[unlikely]]
      Check();
  }

  // Throws LimitReached if this budget or an ancestor is cancelled or out of time, work or memory.
  void Check();

  void Cancel() { cancelled_.store(true, std::memory_order_relaxed); }

  const BudgetLimits& limits() const { return limits_; }
  uint64_t work() const { return work_.load(std::memory_order_relaxed) + unchecked_work_; }
  size_t peak_memory_bytes() const;
  const std::shared_ptr<MemoryMeter>& memory() const { return memory_; }

 private:
  static constexpr uint64_t kWorkBetweenChecks = 1 << 14;

  struct IgnoreWorkLimit {};
  Budget(Budget* parent, IgnoreWorkLimit /*tag*/) : Budget(parent) { heeds_work_limit_ = false; }

  void FlushWork();

  BudgetLimits limits_;
  Budget* parent_ = nullptr;
  std::shared_ptr<MemoryMeter> memory_;
  bool heeds_work_limit_ = true;
  uint64_t unchecked_work_ = 0;
  std::atomic<uint64_t> work_ = 0;
  std::atomic<bool> cancelled_ = false;
};

// While it lives, the metered containers (Array, Vector, HashMap) that this thread grows charge
// `budget`. Scopes nest.
class BudgetScope {
 public:
  explicit BudgetScope(Budget& budget);
  BudgetScope(const BudgetScope&) = delete;
  BudgetScope& operator=(const BudgetScope&) = delete;
  ~BudgetScope();

  // Null outside any scope.
  static Budget* Current();

 private:
  Budget* outer_;
};

}  // namespace planyard

#endif  // PLANYARD_ENGINE_BASE_BUDGET_H_
