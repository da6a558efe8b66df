#ifndef PLANYARD_SERVER_HANDLERS_BUDGETS_H_
#define PLANYARD_SERVER_HANDLERS_BUDGETS_H_

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "engine/base/budget.h"
#include "engine/base/diagnostic.h"
#include "planyard/v1/budget.pb.h"

// Between the API's budget messages and the engine's budgets.
namespace planyard::handlers {

// Longer durations are read as this one, which keeps sums of times from overflowing.
inline constexpr Clock::duration kLongestDuration = std::chrono::hours(24 * 365 * 10);

// What requests get if they do not say, and the most that they may have.
struct BudgetPolicy {
  Clock::duration default_time = std::chrono::seconds(30);
  Clock::duration max_time = kLongestDuration;
  size_t default_memory_bytes = size_t{2} << 30;
  size_t max_memory_bytes = std::numeric_limits<size_t>::max();
  uint32_t max_threads = 256;
  // What all requests share, if anything.
  std::shared_ptr<MemoryPool> memory_pool;
};

// The limits of a request whose clock began at `start`. Appends a warning for each value that it
// lowers, and an error for each that makes no sense.
BudgetLimits GrantLimits(const v1::Budget& asked, const BudgetPolicy& policy,
                         Clock::time_point start, Diagnostics& diagnostics);

// The share of the process's memory that requests may use between them.
size_t UsableMemoryBytes();

void ToProto(Clock::duration duration, google::protobuf::Duration& proto);
Clock::duration FromProto(const google::protobuf::Duration& proto);
v1::Limit ToProto(Limit limit);

// Adds to the entry for `phase`, which is appended if it is new.
void AddPhaseUse(v1::Phase phase, Clock::duration time, uint64_t work, v1::Usage& usage);

// Adds the time and work of its own lifetime to `usage`, also when the budget ends it.
class PhaseTimer {
 public:
  PhaseTimer(v1::Phase phase, const Budget& budget, v1::Usage& usage)
      : phase_(phase), budget_(budget), usage_(usage), start_work_(budget.work()) {}
  PhaseTimer(const PhaseTimer&) = delete;
  PhaseTimer& operator=(const PhaseTimer&) = delete;
  ~PhaseTimer() {
    AddPhaseUse(phase_, Clock::now() - start_, budget_.work() - start_work_, usage_);
  }

 private:
  const v1::Phase phase_;
  const Budget& budget_;
  v1::Usage& usage_;
  const uint64_t start_work_;
  const Clock::time_point start_ = Clock::now();
};

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_BUDGETS_H_
