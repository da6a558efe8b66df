#include "clients/cli/load/report.h"

#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"

namespace planyard::cli::load {
namespace {

double Milliseconds(const wire::LatencyHistogram& latencies, double share) {
  return std::chrono::duration<double, std::milli>(latencies.Percentile(share)).count();
}

}  // namespace

std::string RenderText(const Results& results) {
  std::string text = absl::StrFormat("%-10s %-18s %8s %9s %9s %9s %9s %9s\n", "job", "ending",
                                     "count", "a second", "p50 ms", "p90 ms", "p99 ms", "max ms");
  for (const auto& [kind, endings] : results.latencies) {
    if (kind == "all" && results.latencies.size() == 2) continue;
    for (const auto& [ending, latencies] : endings) {
      absl::StrAppendFormat(
          &text, "%-10s %-18s %8d %9.1f %9.2f %9.2f %9.2f %9.2f\n", kind, ending, latencies.count(),
          static_cast<double>(latencies.count()) / results.seconds, Milliseconds(latencies, 0.5),
          Milliseconds(latencies, 0.9), Milliseconds(latencies, 0.99), Milliseconds(latencies, 1));
    }
  }
  return text + absl::StrFormat("in %.1f s\n", results.seconds);
}

std::string RenderJson(const Results& results) {
  std::vector<std::string> rows;
  for (const auto& [kind, endings] : results.latencies) {
    for (const auto& [ending, latencies] : endings) {
      rows.push_back(absl::StrFormat(
          R"({"job": "%s", "ending": "%s", "count": %d, "p50Ms": %g, "p90Ms": %g, "p99Ms": %g, "maxMs": %g})",
          kind, ending, latencies.count(), Milliseconds(latencies, 0.5),
          Milliseconds(latencies, 0.9), Milliseconds(latencies, 0.99), Milliseconds(latencies, 1)));
    }
  }
  return absl::StrFormat("{\"seconds\": %g, \"rows\": [\n %s\n]}\n", results.seconds,
                         absl::StrJoin(rows, ",\n "));
}

}  // namespace planyard::cli::load
