#ifndef PLANYARD_CLIENTS_CLI_LOAD_OPTIONS_H_
#define PLANYARD_CLIENTS_CLI_LOAD_OPTIONS_H_

#include <chrono>
#include <cstdint>
#include <string>

namespace planyard::cli::load {

struct Options {
  // Jobs a second in an open loop. 0: a closed one, with a job on each connection.
  double rate = 0;
  uint32_t connections = 4;
  // Of the sending. It ends sooner after `most_jobs`, unless that is 0.
  std::chrono::nanoseconds duration = std::chrono::seconds(10);
  uint64_t most_jobs = 0;
  // Of each call.
  std::chrono::nanoseconds timeout = std::chrono::seconds(10);
  std::string mix = "plan=70,schedule=10,validate=10,replan=5,execution=5";
  uint32_t parcels = 10;
  // The share of jobs that are cancelled at a random moment.
  double cancel_share = 0;
  bool no_retry = false;
};

}  // namespace planyard::cli::load

#endif  // PLANYARD_CLIENTS_CLI_LOAD_OPTIONS_H_
