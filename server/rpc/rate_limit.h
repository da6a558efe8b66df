#ifndef PLANYARD_SERVER_RPC_RATE_LIMIT_H_
#define PLANYARD_SERVER_RPC_RATE_LIMIT_H_

#include <algorithm>
#include <chrono>
#include <mutex>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "engine/base/budget.h"

namespace planyard::server {

// Keeps each tenant to so many calls a second, in bursts of up to a second's worth. Thread-safe.
class RateLimit {
 public:
  // 0: no limit.
  explicit RateLimit(uint32_t calls_per_second)
      : interval_(calls_per_second == 0 ? Clock::duration::zero() : kBurst / calls_per_second) {}

  // Counts a call and returns zero, or else returns how long the tenant has to wait.
  Clock::duration Admit(const std::string& tenant, Clock::time_point now) {
    if (interval_ == Clock::duration::zero()) return interval_;
    const std::lock_guard lock(mutex_);
    Clock::time_point& paid_until = paid_until_[tenant];
    const Clock::time_point next = std::max(paid_until, now) + interval_;
    if (next > now + kBurst) return next - (now + kBurst);
    paid_until = next;
    return Clock::duration::zero();
  }

 private:
  static constexpr Clock::duration kBurst = std::chrono::seconds(1);

  const Clock::duration interval_;
  std::mutex mutex_;
  // When the tenant's calls so far would have been made at an even pace.
  absl::flat_hash_map<std::string, Clock::time_point> paid_until_;
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_RATE_LIMIT_H_
