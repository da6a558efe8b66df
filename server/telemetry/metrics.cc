#include "server/telemetry/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <exception>
#include <fstream>
#include <vector>

#include "absl/strings/str_cat.h"
#include "server/handlers/budgets.h"
#include "server/handlers/enum_names.h"

namespace planyard::server {
namespace {

using prometheus::Counter;
using prometheus::Family;
using prometheus::Histogram;
using prometheus::MetricFamily;
using prometheus::MetricType;

double Seconds(Clock::duration time) { return std::chrono::duration<double>(time).count(); }

MetricFamily Reading(MetricType type, const char* name, const char* help, uint64_t value) {
  prometheus::ClientMetric metric;
  metric.gauge.value = metric.counter.value = static_cast<double>(value);
  return {.name = name, .help = help, .type = type, .metric = {metric}};
}

// What is read at each scrape, so that requests pay nothing for it.
class Readings : public prometheus::Collectable {
 public:
  Readings(Metrics::ReadLoad load, const handlers::DomainCache& domains)
      : load_(std::move(load)), domains_(domains) {}

  std::vector<MetricFamily> Collect() const override {
    constexpr MetricType kGauge = MetricType::Gauge;
    constexpr MetricType kCounter = MetricType::Counter;
    const v1::Load load = load_();
    const handlers::DomainCache::Statistics cache = domains_.statistics();
    return {
        Reading(kGauge, "planyard_workers", "Worker threads.", load.workers()),
        Reading(kGauge, "planyard_busy_workers", "Workers in use.", load.busy_workers()),
        Reading(kGauge, "planyard_queue_capacity", "Calls that may wait.", load.queue_capacity()),
        Reading(kGauge, "planyard_queued_requests", "Calls that wait.", load.queued_requests()),
        Reading(kGauge, "planyard_request_memory_bytes", "Memory charged to running calls.",
                load.request_memory_bytes()),
        Reading(kGauge, "planyard_memory_budget_bytes", "The most that running calls may have.",
                load.memory_budget_bytes()),
        Reading(kGauge, "planyard_open_streams", "Watchers and monitors.", load.open_streams()),
        Reading(kGauge, "process_resident_memory_bytes", "Resident memory.",
                load.resident_memory_bytes()),
        Reading(kCounter, "planyard_domain_cache_hits_total", "Domains found.", cache.hits),
        Reading(kCounter, "planyard_domain_cache_misses_total", "Domains read.", cache.misses),
        Reading(kGauge, "planyard_domain_cache_entries", "Domains cached.", cache.entries),
        Reading(kGauge, "planyard_domain_cache_bytes", "Memory of cached domains.", cache.bytes),
    };
  }

 private:
  const Metrics::ReadLoad load_;
  const handlers::DomainCache& domains_;
};

}  // namespace

size_t ResidentBytes() {
  size_t mapped_pages = 0;
  size_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

struct Metrics::Series {
  struct Latencies {
    Histogram* whole = nullptr;
    std::array<Histogram*, v1::Phase_ARRAYSIZE> by_phase{};
  };

  Family<Counter>& Counters(const char* name, const char* help) const {
    return prometheus::BuildCounter().Name(name).Help(help).Register(*registry);
  }
  Family<Histogram>& Histograms(const char* name, const char* help) const {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(*registry);
  }

  std::shared_ptr<prometheus::Registry> registry = std::make_shared<prometheus::Registry>();
  Family<Counter>& requests = Counters("planyard_requests_total", "Calls, by status code.");
  Family<Counter>& outcomes = Counters("planyard_outcomes_total", "Answers, by outcome.");
  Family<Counter>& limits = Counters("planyard_limits_total", "Answers that a limit cut short.");
  Counter& failed_checks =
      Counters("planyard_failed_checks_total", "Answers that the validator refused.").Add({});
  std::array<Latencies, kRpcNames.size()> latencies;
  std::shared_ptr<Readings> readings;
  // Last, so that scrapes end first.
  std::unique_ptr<prometheus::Exposer> exposer;
};

Metrics::Metrics(ReadLoad load, const handlers::DomainCache& domains)
    : series_(std::make_unique<Series>()) {
  series_->readings = std::make_shared<Readings>(std::move(load), domains);
  const Histogram::BucketBoundaries buckets = {0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01,
                                               0.025,  0.05,    0.1,    0.25,  0.5,    1,     2.5,
                                               5,      10,      30,     60,    300};
  auto& whole = series_->Histograms("planyard_request_seconds", "Time from arrival to answer.");
  auto& phases = series_->Histograms("planyard_phase_seconds", "Time in each phase of a call.");
  for (size_t index = 0; index < kRpcNames.size(); ++index) {
    const std::string rpc = kRpcNames[index];
    series_->requests.Add({{"rpc", rpc}, {"code", "OK"}});
    Series::Latencies& latencies = series_->latencies[index];
    latencies.whole = &whole.Add({{"rpc", rpc}}, buckets);
    const bool searches =
        static_cast<Rpc>(index) <= Rpc::kValidate || static_cast<Rpc>(index) == Rpc::kRepair;
    for (int phase = v1::PHASE_QUEUE; searches && phase <= v1::Phase_MAX; ++phase) {
      latencies.by_phase[phase] = &phases.Add(
          {{"rpc", rpc}, {"phase", handlers::NameOf(static_cast<v1::Phase>(phase))}}, buckets);
    }
  }
}

Metrics::~Metrics() = default;

absl::StatusOr<int> Metrics::Serve(const std::string& address) {
  // The HTTP server takes only numeric hosts.
  const std::string numeric =
      address.starts_with("localhost:") ? "127.0.0.1" + address.substr(address.find(':')) : address;
  try {
    series_->exposer = std::make_unique<prometheus::Exposer>(numeric);
  } catch (const std::exception&) {
    return absl::UnavailableError(absl::StrCat("cannot serve metrics on ", address));
  }
  series_->exposer->RegisterCollectable(series_->registry);
  series_->exposer->RegisterCollectable(series_->readings);
  return series_->exposer->GetListeningPorts().front();
}

void Metrics::Record(const CallRecord& call) {
  const std::string rpc = NameOf(call.rpc);
  const std::string code = absl::StatusCodeToString(call.status.code());
  series_->requests.Add({{"rpc", rpc}, {"code", code}}).Increment();
  if (!call.outcome.empty()) {
    series_->outcomes.Add({{"rpc", rpc}, {"outcome", call.outcome}}).Increment();
  }
  if (call.limit != v1::LIMIT_UNSPECIFIED) {
    series_->limits.Add({{"rpc", rpc}, {"limit", handlers::NameOf(call.limit)}}).Increment();
  }
  if (call.failed_check) series_->failed_checks.Increment();
  const Series::Latencies& latencies = series_->latencies[static_cast<size_t>(call.rpc)];
  latencies.whole->Observe(Seconds(call.latency));
  for (const v1::PhaseUse& use : call.usage->phases()) {
    latencies.by_phase[use.phase()]->Observe(Seconds(handlers::FromProto(use.time())));
  }
}

}  // namespace planyard::server
