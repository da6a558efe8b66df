#ifndef PLANYARD_SERVER_RPC_CALLER_H_
#define PLANYARD_SERVER_RPC_CALLER_H_

#include <optional>
#include <string>

#include "absl/status/status.h"
#include "engine/base/budget.h"
#include "server/rpc/runtime.h"

namespace planyard::server {

// What the transport knows about a call.
struct Caller {
  std::string peer;
  // The caller's own id for it, if any.
  std::string_view request_id;
  // Until the caller gives up.
  std::optional<Clock::duration> patience;
  std::string_view traceparent;
  std::string_view authorization;
};

// A call as it enters the server.
struct Arrival {
  Arrival(Rpc rpc, const Caller& caller, Runtime& runtime);

  // Who the caller is.
  CallRecord record;
  // An error if it may not call.
  absl::Status status;
  // As Runtime::OwnerOf() gives it.
  std::string owner;
};

// Counts a call, or a report on a stream, against the tenant's rate.
absl::Status AdmitAtRate(const std::string& tenant, Runtime& runtime);

// For a stream that needs no worker: takes a place, or sets the arrival's status.
StreamQuota::Place AdmitStream(Arrival& arrival, Runtime& runtime);

// ResourceExhausted, with the advice to wait for `delay`.
absl::Status BusyError(const char* message, Clock::duration delay);

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_CALLER_H_
