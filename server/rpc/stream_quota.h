#ifndef PLANYARD_SERVER_RPC_STREAM_QUOTA_H_
#define PLANYARD_SERVER_RPC_STREAM_QUOTA_H_

#include <memory>
#include <mutex>
#include <string>

#include "absl/container/flat_hash_map.h"

namespace planyard::server {

// Counts the streams that stay open without a worker. Thread-safe.
class StreamQuota {
 public:
  // It is given back when the last copy is destroyed, which the quota must outlive.
  using Place = std::shared_ptr<void>;

  explicit StreamQuota(size_t capacity) : capacity_(capacity) {}

  // Null if there is none. An owner other than "" gets one only while it has fewer than are free.
  Place Take(const std::string& owner) {
    const std::lock_guard lock(mutex_);
    if ((owner.empty() ? 0 : by_owner_[owner]) >= capacity_ - open_) return nullptr;
    ++open_;
    ++by_owner_[owner];
    return {this, [owner](StreamQuota* quota) {
              const std::lock_guard ending(quota->mutex_);
              --quota->open_;
              --quota->by_owner_[owner];
            }};
  }

  size_t open() const {
    const std::lock_guard lock(mutex_);
    return open_;
  }

 private:
  const size_t capacity_;
  mutable std::mutex mutex_;
  size_t open_ = 0;
  absl::flat_hash_map<std::string, size_t> by_owner_;
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_STREAM_QUOTA_H_
