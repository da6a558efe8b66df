#ifndef PLANYARD_CLIENTS_CLI_CONNECTION_H_
#define PLANYARD_CLIENTS_CLI_CONNECTION_H_

#include <grpcpp/grpcpp.h>

#include <string>

#include "absl/status/statusor.h"
#include "clients/cli/command_line.h"
#include "planyard/channel.h"

namespace planyard::cli {

// The server that a command line names.
struct Connection {
  client::ClientOptions options;
  std::shared_ptr<grpc::Channel> channel;
};

// Reads the files of keys and the token. Without a file, that is in PLANYARD_TOKEN.
absl::StatusOr<Connection> Connect(const CommandLine& line);

absl::Status FromGrpc(const grpc::Status& status, const std::string& address);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_CONNECTION_H_
