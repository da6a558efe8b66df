#ifndef PLANYARD_CLIENTS_CPP_PLANYARD_CHANNEL_H_
#define PLANYARD_CLIENTS_CPP_PLANYARD_CHANNEL_H_

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <memory>

#include "absl/status/statusor.h"
#include "planyard/options.h"

namespace planyard::client {

// For those who call the generated stubs themselves.

// A connection of its own, which is made at the first call. InvalidArgument for a token that would
// travel in the clear, or that metadata cannot hold.
absl::StatusOr<std::shared_ptr<grpc::Channel>> OpenChannel(const ClientOptions& options);

void AddToken(const ClientOptions& options, grpc::ClientContext& context);

}  // namespace planyard::client

#endif  // PLANYARD_CLIENTS_CPP_PLANYARD_CHANNEL_H_
