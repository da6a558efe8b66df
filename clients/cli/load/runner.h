#ifndef PLANYARD_CLIENTS_CLI_LOAD_RUNNER_H_
#define PLANYARD_CLIENTS_CLI_LOAD_RUNNER_H_

#include <functional>
#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "clients/cli/load/options.h"
#include "planyard/options.h"
#include "wire/latency_histogram.h"

namespace planyard::cli::load {

struct Results {
  // From the first job's start to the last one's end.
  double seconds = 0;
  // By kind of job, or "all"; and then by ending: "ok", "wrong", "limit", "cancelled" if that was
  // on purpose, or a status code.
  std::map<std::string, std::map<std::string, wire::LatencyHistogram>> latencies;
  // A message for each ending that is a fault.
  std::map<std::string, std::string> examples;
};

// In an open loop a job's latency counts from when it was due, so a stalled server or sender shows
// in it in full. `is_stopped` ends the sending early. InvalidArgument for bad options.
absl::StatusOr<Results> Run(const Options& options, client::ClientOptions server, uint64_t seed,
                            const std::function<bool()>& is_stopped);

}  // namespace planyard::cli::load

#endif  // PLANYARD_CLIENTS_CLI_LOAD_RUNNER_H_
