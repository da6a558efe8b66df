#ifndef PLANYARD_ENGINE_BASE_MEMORY_H_
#define PLANYARD_ENGINE_BASE_MEMORY_H_

#include <atomic>
#include <cstddef>
#include <limits>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "engine/base/memory_pool.h"

namespace planyard {

// The memory account of one request. Thread-safe.
class MemoryMeter {
 public:
  // With a pool, it also stops where the pool has no more.
  explicit MemoryMeter(size_t limit_bytes, std::shared_ptr<MemoryPool> pool = nullptr);
  MemoryMeter(const MemoryMeter&) = delete;
  MemoryMeter& operator=(const MemoryMeter&) = delete;
  ~MemoryMeter();

  // Throws LimitReached, and charges nothing, if the limit would be passed.
  void Charge(size_t bytes);
  // For callers that cannot take an exception. The next Budget::Check() throws in their place.
  void Overdraw(size_t bytes) { used_bytes_.fetch_add(bytes, std::memory_order_relaxed); }
  void Refund(size_t bytes);

  size_t limit_bytes() const { return limit_bytes_; }
  size_t used_bytes() const { return used_bytes_.load(std::memory_order_relaxed); }
  size_t peak_bytes() const { return peak_bytes_.load(std::memory_order_relaxed); }

  // Unmapping gigabytes takes longer than a caller at its deadline can wait. Between the first two
  // calls, the other two only take note.
  void DeferReleases();
  void FinishDeferredReleases();
  void Unmap(void* address, size_t bytes);
  void Release(std::shared_ptr<void> object);

 private:
  bool Cover(size_t used_bytes);
  void ReturnSurplus(size_t spare_bytes);

  const size_t limit_bytes_;
  const std::shared_ptr<MemoryPool> pool_;
  // What it may use without going to the pool again.
  std::atomic<size_t> covered_bytes_;
  std::atomic<size_t> used_bytes_ = 0;
  std::atomic<size_t> peak_bytes_ = 0;
  std::mutex mutex_;
  bool deferring_ = false;
  std::vector<std::pair<void*, size_t>> deferred_;
  std::vector<std::shared_ptr<void>> deferred_objects_;
};

// Like realloc and free, but charged to the budget of the BudgetScope in which the block was first
// allocated. A block may outlive that budget. Large blocks grow without being copied.
// Throws LimitReached, leaving `block` as it was, if the budget or the system has no more.
void* ResizeBlock(void* block, size_t bytes);
void FreeBlock(void* block);

// Like ResizeBlock(nullptr, bytes), but overdraws the budget rather than throw for it.
void* AllocateOnCredit(size_t bytes);

// Makes a standard container count against the budget.
template <typename T>
struct MeteredAllocator {
  using value_type = T;

  MeteredAllocator() = default;
  template <typename U>
  MeteredAllocator(const MeteredAllocator<U>& /*other*/) {}

  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
  T* allocate(size_t count) { return static_cast<T*>(ResizeBlock(nullptr, count * sizeof(T))); }
  void deallocate(T* block, size_t /*count*/) { FreeBlock(static_cast<void*>(block)); }
  friend bool operator==(MeteredAllocator, MeteredAllocator) { return true; }
};

// For elements with constructors. Large tables of plain data belong in an Array.
template <typename T>
using Vector = std::vector<T, MeteredAllocator<T>>;

}  // namespace planyard

#endif  // PLANYARD_ENGINE_BASE_MEMORY_H_
