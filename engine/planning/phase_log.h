#ifndef PLANYARD_ENGINE_PLANNING_PHASE_LOG_H_
#define PLANYARD_ENGINE_PLANNING_PHASE_LOG_H_

#include <array>
#include <chrono>
#include <mutex>
#include <vector>

#include "engine/planning/solve.h"

namespace planyard::planning {

// The least time between two reports of progress.
inline constexpr auto kProgressInterval = std::chrono::milliseconds(100);

// Adds up the time and work of each phase of one request. Thread-safe.
class PhaseLog {
 public:
  // Charges a phase with the time from its construction to its destruction, and with the work that
  // `budget` has then.
  class Span {
   public:
    Span(PhaseLog& log, Phase phase, const Budget& budget)
        : log_(log), phase_(phase), budget_(budget) {}
    Span(const Span&) = delete;
    Span& operator=(const Span&) = delete;
    ~Span() { log_.Add({phase_, Clock::now() - start_, budget_.work()}); }

   private:
    PhaseLog& log_;
    const Phase phase_;
    const Budget& budget_;
    const Clock::time_point start_ = Clock::now();
  };

  PhaseLog() { uses_.reserve(3); }

  // In the order of the phases.
  std::vector<PhaseUse> uses() const {
    const std::lock_guard lock(mutex_);
    return uses_;
  }

  void Add(const PhaseUse& use) {
    const std::lock_guard lock(mutex_);
    auto entry = uses_.begin();
    while (entry != uses_.end() && entry->phase < use.phase) ++entry;
    if (entry == uses_.end() || entry->phase != use.phase) entry = uses_.insert(entry, {use.phase});
    entry->time += use.time;
    entry->work += use.work;
  }

 private:
  mutable std::mutex mutex_;
  std::vector<PhaseUse> uses_;
};

}  // namespace planyard::planning

#endif  // PLANYARD_ENGINE_PLANNING_PHASE_LOG_H_
