#ifndef PLANYARD_ENGINE_CLASSICAL_OPTIMAL_COSTS_DIJKSTRA_QUEUE_H_
#define PLANYARD_ENGINE_CLASSICAL_OPTIMAL_COSTS_DIJKSTRA_QUEUE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>

#include "engine/base/array.h"

namespace planyard::classical {

// A priority queue for Dijkstra's algorithm: constant time for small keys, a heap for the rest.
class DijkstraQueue {
 public:
  struct Entry {
    uint32_t key;
    uint32_t item;
  };

  DijkstraQueue() : heads_(kBuckets, kNone) {}

  bool empty() const { return used_words_ == 0 && heap_.empty(); }

  void Push(uint32_t key, uint32_t item) {
    if (key >= kBuckets) [[unlikely]] {
      heap_.push_back(uint64_t{key} << 32 | item);
      std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
      return;
    }
    links_.push_back({item, heads_[key]});
    heads_[key] = links_.size() - 1;
    used_buckets_[key / 64] |= uint64_t{1} << (key % 64);
    used_words_ |= uint64_t{1} << (key / 64);
  }

  // Removes an entry with the smallest key.
  Entry Pop() {
    if (used_words_ == 0) [[unlikely]] {
      std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
      const uint64_t top = heap_.back();
      heap_.pop_back();
      return {static_cast<uint32_t>(top >> 32), static_cast<uint32_t>(top)};
    }
    const uint32_t word = std::countr_zero(used_words_);
    const uint32_t key = word * 64 + std::countr_zero(used_buckets_[word]);
    const Link link = links_[heads_[key]];
    heads_[key] = link.next;
    if (link.next == kNone) {
      used_buckets_[word] &= used_buckets_[word] - 1;
      if (used_buckets_[word] == 0) used_words_ &= used_words_ - 1;
    }
    return {key, link.item};
  }

  // Also makes the memory of removed entries free for reuse.
  void Clear() {
    heap_.clear();
    while (used_words_ != 0) Pop();
    links_.clear();
  }

 private:
  static constexpr uint32_t kBuckets = 64 * 64;
  static constexpr uint32_t kNone = ~uint32_t{0};

  struct Link {
    uint32_t item;
    uint32_t next;
  };

  Array<uint32_t> heads_;
  Array<Link> links_;
  std::array<uint64_t, 64> used_buckets_{};
  uint64_t used_words_ = 0;
  Array<uint64_t> heap_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_OPTIMAL_COSTS_DIJKSTRA_QUEUE_H_
