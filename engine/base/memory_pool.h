#ifndef PLANYARD_ENGINE_BASE_MEMORY_POOL_H_
#define PLANYARD_ENGINE_BASE_MEMORY_POOL_H_

#include <atomic>
#include <cstddef>

namespace planyard {

// Memory that the requests of a process share. Each request has a little of its own besides, so
// that large ones cannot starve small ones. Thread-safe.
class MemoryPool {
 public:
  MemoryPool(size_t shared_bytes, size_t own_bytes)
      : free_bytes_(shared_bytes), own_bytes_(own_bytes) {}

  size_t own_bytes() const { return own_bytes_; }
  size_t free_bytes() const { return free_bytes_.load(std::memory_order_relaxed); }

  // Takes all or nothing.
  bool Take(size_t bytes) {
    size_t free = free_bytes();
    while (free >= bytes) {
      if (free_bytes_.compare_exchange_weak(free, free - bytes, std::memory_order_relaxed))
        return true;
    }
    return false;
  }
  void GiveBack(size_t bytes) { free_bytes_.fetch_add(bytes, std::memory_order_relaxed); }

 private:
  std::atomic<size_t> free_bytes_;
  const size_t own_bytes_;
};

}  // namespace planyard

#endif  // PLANYARD_ENGINE_BASE_MEMORY_POOL_H_
