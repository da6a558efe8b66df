#ifndef PLANYARD_CLIENTS_CPP_PLANYARD_ATTEMPTS_H_
#define PLANYARD_CLIENTS_CPP_PLANYARD_ATTEMPTS_H_

#include <grpcpp/client_context.h>

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "planyard/options.h"

namespace planyard::client {

// The attempts of one call, with its deadline, metadata and pauses. For the SDK's own use. The
// arguments must outlive it.
class Attempts {
 public:
  // An endless call does not get the client's timeout.
  Attempts(const ClientOptions& client, const CallOptions& call, bool is_endless = false);

  // Calls `attempt` with a fresh context until it succeeds, or must not be repeated.
  absl::Status Run(absl::FunctionRef<grpc::Status(grpc::ClientContext&)> attempt);

  // A stream has got somewhere, so the pauses start afresh.
  void NoteProgress();
  bool is_retry() const { return is_retry_; }

 private:
  using Clock = std::chrono::system_clock;

  bool Pause(const absl::Status& error);

  const ClientOptions& client_;
  const CallOptions& call_;
  const RetryPolicy policy_;
  Clock::time_point deadline_ = Clock::time_point::max();
  Duration next_pause_;
  Duration paused_{};
  bool is_retry_ = false;
};

// For an attempt that a stopping server cut short before it had an answer.
grpc::Status CutShort();

// An id that makes a start or a report safe to repeat.
std::string RandomId();

}  // namespace planyard::client

#endif  // PLANYARD_CLIENTS_CPP_PLANYARD_ATTEMPTS_H_
