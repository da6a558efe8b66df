#ifndef PLANYARD_SERVER_TELEMETRY_TALLY_H_
#define PLANYARD_SERVER_TELEMETRY_TALLY_H_

#include <array>
#include <map>
#include <mutex>
#include <string>

#include "planyard/v1/metrics.pb.h"
#include "server/telemetry/call_record.h"
#include "wire/latency_histogram.h"

namespace planyard::server {

// All calls since the server started, for WatchMetrics. Thread-safe.
class Tally {
 public:
  struct Counts {
    std::map<absl::StatusCode, uint64_t> codes;
    std::map<std::string, uint64_t> outcomes;
    wire::LatencyHistogram latencies;
  };
  // What a watcher has been told.
  using Seen = std::map<Rpc, Counts>;

  void Record(const CallRecord& call);
  // Appends what is new since `seen`, and brings that up to date.
  void Tell(Seen& seen, google::protobuf::RepeatedPtrField<v1::RpcMetrics>& news) const;

 private:
  mutable std::mutex mutex_;
  Seen counts_;
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_TELEMETRY_TALLY_H_
