#ifndef PLANYARD_WIRE_LATENCY_HISTOGRAM_H_
#define PLANYARD_WIRE_LATENCY_HISTOGRAM_H_

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace planyard::wire {

// Counts times in buckets of at most 1/32 of their size, from a microsecond to days.
class LatencyHistogram {
 public:
  using Microseconds = std::chrono::microseconds;

  void Add(std::chrono::nanoseconds time) {
    const auto value =
        static_cast<uint64_t>(std::max<int64_t>(std::chrono::ceil<Microseconds>(time).count(), 0));
    const int shift = std::max(static_cast<int>(std::bit_width(value)) - kPrecision - 1, 0);
    ++counts_[std::min<size_t>((size_t{1} << kPrecision) * shift + (value >> shift),
                               counts_.size() - 1)];
  }
  // Leaves what was added since `earlier` was copied from it.
  void Subtract(const LatencyHistogram& earlier) {
    std::ranges::transform(counts_, earlier.counts_, counts_.begin(), std::minus());
  }

  uint64_t count() const { return std::accumulate(counts_.begin(), counts_.end(), uint64_t{0}); }

  // A time that this share of the counted ones did not exceed. 0 if there are none.
  Microseconds Percentile(double share) const {
    const double rank = std::ceil(share * static_cast<double>(count()));
    size_t bucket = 0;
    for (uint64_t seen = counts_[0]; static_cast<double>(seen) < rank; seen += counts_[bucket])
      ++bucket;
    const int shift = std::max(static_cast<int>(bucket >> kPrecision) - 1, 0);
    return Microseconds(((bucket - (size_t{1} << kPrecision) * shift + 1) << shift) - 1);
  }

 private:
  static constexpr int kPrecision = 5;

  std::array<uint64_t, 34 << kPrecision> counts_{};
};

}  // namespace planyard::wire

#endif  // PLANYARD_WIRE_LATENCY_HISTOGRAM_H_
