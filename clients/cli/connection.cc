#include "clients/cli/connection.h"

#include <cstdlib>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "absl/synchronization/mutex.h"
#include "clients/cli/files.h"
#include "wire/error_details.h"

namespace planyard::cli {

absl::StatusOr<Connection> Connect(const CommandLine& line) {
  // Debian's Abseil has it on, which slows down each of gRPC's locks.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  const SecurityFlags& flags = line.security;
  client::ClientOptions options{.address = line.server,
                                .allow_insecure_token = flags.allows_insecure_token};
  absl::Status status;
  const auto read = [&](const std::string& path) {
    std::string bytes;
    if (!path.empty()) status.Update(ReadFile(path, bytes));
    return bytes;
  };
  if (flags.uses_tls || !flags.ca_path.empty() || !flags.cert_path.empty())
    options.tls = {read(flags.ca_path), read(flags.cert_path), read(flags.key_path),
                   flags.server_name};
  const char* const inherited = std::getenv("PLANYARD_TOKEN");  // NOLINT(concurrency-mt-unsafe)
  const std::string token =
      flags.token_path.empty() && inherited != nullptr ? inherited : read(flags.token_path);
  options.token = std::string(absl::StripAsciiWhitespace(absl::StripPrefix(token, "\xef\xbb\xbf")));
  if (!status.ok()) return status;
  absl::StatusOr<std::shared_ptr<grpc::Channel>> channel = client::OpenChannel(options);
  if (!channel.ok()) return channel.status();
  return Connection{std::move(options), *std::move(channel)};
}

absl::Status FromGrpc(const grpc::Status& status, const std::string& address) {
  if (status.ok() || !status.error_details().empty())
    return wire::FromWire(status.error_code(), status.error_message(), status.error_details());
  // Not Planyard's own answer, so whatever its code, the input is not at fault.
  return absl::UnavailableError(
      absl::StrCat("no answer from ", address, ": ",
                   absl::StatusCodeToString(static_cast<absl::StatusCode>(status.error_code())),
                   " ", status.error_message()));
}

}  // namespace planyard::cli
