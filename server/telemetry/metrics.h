#ifndef PLANYARD_SERVER_TELEMETRY_METRICS_H_
#define PLANYARD_SERVER_TELEMETRY_METRICS_H_

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "planyard/v1/metrics.pb.h"
#include "server/handlers/domain_cache.h"
#include "server/telemetry/call_record.h"

namespace planyard::server {

size_t ResidentBytes();

// The server's Prometheus metrics. Every label value comes from a fixed set, never from a caller.
class Metrics {
 public:
  using ReadLoad = std::function<v1::Load()>;

  // Both are read at each scrape. `domains` must outlive this.
  Metrics(ReadLoad load, const handlers::DomainCache& domains);
  ~Metrics();

  // Serves GET /metrics at HOST:PORT from now on, and returns the port. Call it at most once.
  absl::StatusOr<int> Serve(const std::string& address);

  // Thread-safe.
  void Record(const CallRecord& call);

 private:
  struct Series;

  std::unique_ptr<Series> series_;
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_TELEMETRY_METRICS_H_
