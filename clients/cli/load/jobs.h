#ifndef PLANYARD_CLIENTS_CLI_LOAD_JOBS_H_
#define PLANYARD_CLIENTS_CLI_LOAD_JOBS_H_

#include <span>
#include <string_view>

#include "engine/base/random.h"
#include "planyard/client.h"

namespace planyard::cli::load {

struct JobContext {
  const client::Client& client;
  const client::CallOptions& call;
  int parcels;
  // It decides the problem.
  Random random;
};

// One or a few calls, with every answer checked. DataLoss stands for a wrong answer, and Aborted
// for one that a limit cut short.
struct JobKind {
  std::string_view name;
  absl::Status (*run)(JobContext& context);
};

std::span<const JobKind> JobKinds();

}  // namespace planyard::cli::load

#endif  // PLANYARD_CLIENTS_CLI_LOAD_JOBS_H_
