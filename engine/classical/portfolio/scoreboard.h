#ifndef PLANYARD_ENGINE_CLASSICAL_PORTFOLIO_SCOREBOARD_H_
#define PLANYARD_ENGINE_CLASSICAL_PORTFOLIO_SCOREBOARD_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "engine/classical/state/state.h"

namespace planyard::classical {

// What the searches for one problem share: the best plan, the best lower bound, and counts.
// Thread-safe.
class Scoreboard {
 public:
  struct Entry {
    Plan plan;
    Cost cost = kInfiniteCost;
    std::string algorithm;
  };

  // Hears of each better plan, one call at a time. It may throw LimitReached, and then the plan
  // is not recorded.
  using Listener = std::function<void(const Entry&)>;

  explicit Scoreboard(const GroundTask& task, Listener listener = {})
      : task_(task), listener_(std::move(listener)) {}

  // Records `plan` and returns true if it is cheaper than the best.
  bool Offer(const Plan& plan, std::string_view algorithm);

  // States that no plan is cheaper than `bound`. A complete search that ends without a plan
  // cheaper than the best passes kInfiniteCost.
  void RaiseLowerBound(Cost bound, std::string_view algorithm);

  Cost upper_bound() const { return upper_bound_.load(std::memory_order_relaxed); }
  Cost lower_bound() const {
    return std::min(lower_bound_.load(std::memory_order_relaxed), upper_bound());
  }
  bool has_plan() const { return upper_bound() < kInfiniteCost; }
  // The best plan is optimal, or there is none.
  bool settled() const { return lower_bound() == upper_bound(); }

  Entry best() const;
  // The algorithm that gave the lower bound.
  std::string prover() const;

  // What a search with one heuristic estimates for the initial state.
  void NoteFirstEstimate(double estimate) {
    const std::lock_guard lock(mutex_);
    first_estimate_ = estimate;
  }
  std::optional<double> first_estimate() const {
    const std::lock_guard lock(mutex_);
    return first_estimate_;
  }

  void CountEvaluated(uint64_t states = 1) {
    evaluated_.fetch_add(states, std::memory_order_relaxed);
  }
  void CountExpanded(uint64_t states = 1) {
    expanded_.fetch_add(states, std::memory_order_relaxed);
  }
  uint64_t evaluated() const { return evaluated_.load(std::memory_order_relaxed); }
  uint64_t expanded() const { return expanded_.load(std::memory_order_relaxed); }

 private:
  const GroundTask& task_;
  const Listener listener_;
  mutable std::mutex mutex_;
  Entry best_;
  std::string prover_;
  std::optional<double> first_estimate_;
  std::atomic<Cost> upper_bound_ = kInfiniteCost;
  std::atomic<Cost> lower_bound_ = 0;
  // Written all the time, so kept off the cache line of the bounds.
  alignas(64) std::atomic<uint64_t> evaluated_ = 0;
  std::atomic<uint64_t> expanded_ = 0;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_PORTFOLIO_SCOREBOARD_H_
