#include "server/telemetry/tally.h"

#include "server/handlers/budgets.h"

namespace planyard::server {

void Tally::Record(const CallRecord& call) {
  const std::lock_guard lock(mutex_);
  Counts& counts = counts_[call.rpc];
  ++counts.codes[call.status.code()];
  if (!call.outcome.empty()) ++counts.outcomes[call.outcome];
  counts.latencies.Add(call.latency);
}

void Tally::Tell(Seen& seen, google::protobuf::RepeatedPtrField<v1::RpcMetrics>& news) const {
  Seen earlier = [&] {
    const std::lock_guard lock(mutex_);
    return std::exchange(seen, counts_);
  }();
  for (const auto& [rpc, counts] : seen) {
    Counts& before = earlier[rpc];
    wire::LatencyHistogram latencies = counts.latencies;
    latencies.Subtract(before.latencies);
    if (latencies.count() == 0) continue;
    v1::RpcMetrics& metrics = *news.Add();
    metrics.set_rpc(NameOf(rpc));
    metrics.set_calls(latencies.count());
    for (const auto& [code, count] : counts.codes) {
      if (count > before.codes[code])
        (*metrics.mutable_codes())[absl::StatusCodeToString(code)] = count - before.codes[code];
    }
    for (const auto& [outcome, count] : counts.outcomes) {
      if (count > before.outcomes[outcome])
        (*metrics.mutable_outcomes())[outcome] = count - before.outcomes[outcome];
    }
    v1::Latency& latency = *metrics.mutable_latency();
    handlers::ToProto(latencies.Percentile(0.5), *latency.mutable_p50());
    handlers::ToProto(latencies.Percentile(0.9), *latency.mutable_p90());
    handlers::ToProto(latencies.Percentile(0.99), *latency.mutable_p99());
    handlers::ToProto(latencies.Percentile(1), *latency.mutable_max());
  }
}

}  // namespace planyard::server
