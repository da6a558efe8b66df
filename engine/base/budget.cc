#include "engine/base/budget.h"

#include <algorithm>
#include <utility>

#include "engine/base/memory.h"

namespace planyard {
namespace {

thread_local Budget* current_budget = nullptr;

}  // namespace

std::string_view LimitName(Limit limit) {
  switch (limit) {
    case Limit::kTime:
      return "time";
    case Limit::kCancelled:
      return "cancelled";
    case Limit::kMemory:
      return "memory";
    case Limit::kWork:
      return "work";
  }
  return "unknown";
}

Budget::Budget(const BudgetLimits& limits)
    : limits_(limits),
      memory_(std::make_shared<MemoryMeter>(limits.memory_bytes, limits.memory_pool)) {}

Budget::Budget(Budget* parent, Clock::time_point deadline, uint64_t work)
    : limits_(parent->limits_), parent_(parent), memory_(parent->memory_) {
  limits_.deadline = std::min(limits_.deadline, deadline);
  limits_.work = work;
  heeds_work_limit_ = parent->heeds_work_limit_;
}

Budget::~Budget() {
  FlushWork();
  if (parent_ == nullptr) memory_->FinishDeferredReleases();
}

void Budget::FlushWork() {
  const uint64_t steps = std::exchange(unchecked_work_, 0);
  for (Budget* budget = this; budget != nullptr; budget = budget->parent_) {
    budget->work_.fetch_add(steps, std::memory_order_relaxed);
  }
}

void Budget::Check() {
  FlushWork();
  for (const Budget* budget = this; budget != nullptr; budget = budget->parent_) {
    if (budget->cancelled_.load(std::memory_order_relaxed)) {
      if (budget->parent_ == nullptr) memory_->DeferReleases();
      throw LimitReached(Limit::kCancelled);
    }
    if (heeds_work_limit_ && budget->work_.load(std::memory_order_relaxed) > budget->limits_.work) {
      throw LimitReached(Limit::kWork);
    }
  }
  if (memory_->used_bytes() > memory_->limit_bytes()) throw LimitReached(Limit::kMemory);
  if (Clock::now() >= limits_.deadline) {
    memory_->DeferReleases();
    throw LimitReached(Limit::kTime);
  }
}

size_t Budget::peak_memory_bytes() const { return memory_->peak_bytes(); }

BudgetScope::BudgetScope(Budget& budget) : outer_(std::exchange(current_budget, &budget)) {}

BudgetScope::~BudgetScope() { current_budget = outer_; }

Budget* BudgetScope::Current() { return current_budget; }

}  // namespace planyard
