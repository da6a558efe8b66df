#ifndef PLANYARD_CLIENTS_CPP_PLANYARD_OPTIONS_H_
#define PLANYARD_CLIENTS_CPP_PLANYARD_OPTIONS_H_

#include <chrono>
#include <optional>
#include <stop_token>
#include <string>

namespace planyard::client {

using Duration = std::chrono::nanoseconds;

// All in PEM, not paths.
struct Tls {
  // Empty: gRPC's default roots.
  std::string ca;
  // For mutual TLS.
  std::string cert;
  std::string key;
  // The name that the server's certificate must have, if it is not that in the address.
  std::string server_name;
};

// Pauses have jitter, and double from the first to the longest.
struct RetryPolicy {
  Duration first_pause = std::chrono::milliseconds(50);
  Duration longest_pause = std::chrono::seconds(2);
  // The most that the pauses may add up to. 0: no retries. A stream's count starts again with each
  // message.
  Duration patience = std::chrono::seconds(30);
};

struct ClientOptions {
  std::string address = "127.0.0.1:50051";
  std::optional<Tls> tls;
  // A bearer token. It needs TLS, unless the server is on loopback or the next is set.
  std::string token;
  bool allow_insecure_token = false;
  // For all calls but watchers and monitors.
  std::optional<Duration> timeout;
  RetryPolicy retry;
};

struct CallOptions {
  // Of the whole call, retries included.
  std::optional<Duration> timeout;
  std::optional<RetryPolicy> retry;
  // Both appear in the server's log.
  std::string request_id;
  std::string traceparent;
  // Ends the call with Cancelled, from any thread.
  std::stop_token stop;
};

}  // namespace planyard::client

#endif  // PLANYARD_CLIENTS_CPP_PLANYARD_OPTIONS_H_
