#include "engine/base/memory.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

#include "engine/base/budget.h"

namespace planyard {
namespace {

constexpr size_t kSmallBytes = 4096;
constexpr size_t kMappedBytes = size_t{1} << 19;
constexpr size_t kHugePageBytes = size_t{2} << 20;
constexpr size_t kLargestBlock = size_t{1} << 46;
// The pool is dealt with in pieces, so that its counter is seldom touched.
constexpr size_t kPoolPiece = size_t{4} << 20;

struct alignas(16) BlockHeader {
  std::shared_ptr<MemoryMeter> meter;
  size_t bytes;
};

BlockHeader* HeaderOf(void* block) { return static_cast<BlockHeader*>(block) - 1; }

std::shared_ptr<MemoryMeter> CurrentMeter() {
  const Budget* budget = BudgetScope::Current();
  return budget != nullptr ? budget->memory() : nullptr;
}

bool WantsHugePages(size_t bytes) { return bytes >= 2 * kHugePageBytes; }

size_t Footprint(size_t payload) {
  const size_t bytes = payload + sizeof(BlockHeader);
  return WantsHugePages(bytes) ? (bytes + kHugePageBytes - 1) & ~(kHugePageBytes - 1) : bytes;
}

void* AdviseOn(void* mapping, size_t bytes) {
  if (mapping == MAP_FAILED) return nullptr;
  // Huge pages speed up random access, and make the release many times faster.
  if (WantsHugePages(bytes)) madvise(mapping, bytes, MADV_HUGEPAGE);
  return mapping;
}

void* SystemAllocate(size_t bytes) {
  if (bytes < kMappedBytes) return std::malloc(bytes);
  return AdviseOn(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0),
                  bytes);
}

// `bytes` is more than `old_bytes`.
void* SystemGrow(void* old, size_t old_bytes, size_t bytes) {
  if (bytes < kMappedBytes) return std::realloc(old, bytes);
  if (old_bytes >= kMappedBytes)
    return AdviseOn(mremap(old, old_bytes, bytes, MREMAP_MAYMOVE), bytes);
  void* mapping = SystemAllocate(bytes);
  if (mapping != nullptr) {
    std::memcpy(mapping, old, old_bytes);
    std::free(old);
  }
  return mapping;
}

template <typename Obtain>
void* ObtainCharged(MemoryMeter* meter, size_t bytes, Obtain obtain) {
  if (meter != nullptr) meter->Charge(bytes);
  void* memory = obtain();
  if (memory != nullptr) return memory;
  if (meter != nullptr) meter->Refund(bytes);
  throw LimitReached(Limit::kMemory);
}

}  // namespace

MemoryMeter::MemoryMeter(size_t limit_bytes, std::shared_ptr<MemoryPool> pool)
    : limit_bytes_(limit_bytes),
      pool_(std::move(pool)),
      covered_bytes_(pool_ != nullptr ? pool_->own_bytes() : std::numeric_limits<size_t>::max()) {}

MemoryMeter::~MemoryMeter() {
  if (pool_ != nullptr) pool_->GiveBack(covered_bytes_ - pool_->own_bytes());
}

bool MemoryMeter::Cover(size_t used_bytes) {
  const std::lock_guard lock(mutex_);
  if (used_bytes <= covered_bytes_) return true;
  const size_t bytes = std::max(used_bytes - covered_bytes_, kPoolPiece);
  if (!pool_->Take(bytes)) return false;
  covered_bytes_ += bytes;
  return true;
}

void MemoryMeter::Refund(size_t bytes) {
  used_bytes_.fetch_sub(bytes, std::memory_order_relaxed);
  if (pool_ != nullptr &&
      covered_bytes_ > std::max(used_bytes() + 2 * kPoolPiece, pool_->own_bytes()))
    ReturnSurplus(kPoolPiece);
}

void MemoryMeter::ReturnSurplus(size_t spare_bytes) {
  const std::lock_guard lock(mutex_);
  const size_t needed = std::max(used_bytes() + spare_bytes, pool_->own_bytes());
  // While releases are deferred, the system does not have the memory back.
  if (!deferring_ && covered_bytes_ > needed)
    pool_->GiveBack(covered_bytes_.exchange(needed) - needed);
}

void MemoryMeter::Charge(size_t bytes) {
  size_t before = used_bytes();
  do {
    if (before + bytes > limit_bytes_ ||
        (before + bytes > covered_bytes_ && !Cover(before + bytes)))
      throw LimitReached(Limit::kMemory);
  } while (!used_bytes_.compare_exchange_weak(before, before + bytes, std::memory_order_relaxed));
  const size_t used = before + bytes;
  size_t peak = peak_bytes();
  while (used > peak && !peak_bytes_.compare_exchange_weak(peak, used, std::memory_order_relaxed)) {
  }
}

void MemoryMeter::DeferReleases() {
  const std::lock_guard lock(mutex_);
  deferring_ = true;
}

void MemoryMeter::FinishDeferredReleases() {
  {
    const std::lock_guard lock(mutex_);
    deferring_ = false;
    for (const auto& [address, bytes] : deferred_) munmap(address, bytes);
    deferred_.clear();
    deferred_objects_.clear();
  }
  // A cached block may keep this meter alive for long, so it keeps nothing to spare.
  if (pool_ != nullptr) ReturnSurplus(0);
}

void MemoryMeter::Release(std::shared_ptr<void> object) {
  const std::lock_guard lock(mutex_);
  if (deferring_) deferred_objects_.push_back(std::move(object));
}

void MemoryMeter::Unmap(void* address, size_t bytes) {
  {
    const std::lock_guard lock(mutex_);
    if (deferring_) {
      deferred_.emplace_back(address, bytes);
      return;
    }
  }
  munmap(address, bytes);
}

void* ResizeBlock(void* block, size_t bytes) {
  if (bytes > kLargestBlock) throw LimitReached(Limit::kMemory);
  size_t footprint = Footprint(bytes);
  if (block == nullptr) {
    std::shared_ptr<MemoryMeter> meter = CurrentMeter();
    void* memory = ObtainCharged(meter.get(), footprint, [&] { return SystemAllocate(footprint); });
    return new (memory) BlockHeader{std::move(meter), footprint} + 1;
  }
  BlockHeader* header = HeaderOf(block);
  if (footprint <= header->bytes) return block;
  // A small block that grows once usually grows again.
  footprint = std::max(footprint, std::min(4 * header->bytes, kSmallBytes));
  header =
      static_cast<BlockHeader*>(ObtainCharged(header->meter.get(), footprint - header->bytes, [&] {
        return SystemGrow(header, header->bytes, footprint);
      }));
  header->bytes = footprint;
  return header + 1;
}

void* AllocateOnCredit(size_t bytes) {
  const size_t footprint = Footprint(bytes);
  void* memory = ObtainCharged(nullptr, footprint, [&] { return SystemAllocate(footprint); });
  std::shared_ptr<MemoryMeter> meter = CurrentMeter();
  if (meter != nullptr) meter->Overdraw(footprint);
  return new (memory) BlockHeader{std::move(meter), footprint} + 1;
}

void FreeBlock(void* block) {
  if (block == nullptr) return;
  BlockHeader* header = HeaderOf(block);
  const auto [meter, bytes] = std::move(*header);
  if (meter != nullptr) meter->Refund(bytes);
  if (bytes < kMappedBytes) {
    std::free(header);
  } else if (meter != nullptr) {
    meter->Unmap(header, bytes);
  } else {
    munmap(header, bytes);
  }
}

}  // namespace planyard
