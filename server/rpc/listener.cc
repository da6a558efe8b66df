#include "server/rpc/listener.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>

#include <algorithm>
#include <limits>

#include "absl/strings/str_cat.h"
#include "engine/language/pddl.h"
#include "server/rpc/tokens.h"

namespace planyard::server {
namespace {

// A domain, a problem and a plan of the largest size, and room for the rest.
constexpr int kMaxRequestBytes = 3 * language::kMaxSourceBytes + (1 << 20);

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> MakeCredentials(const TlsOptions& tls) {
  if (tls.cert_path.empty()) return grpc::InsecureServerCredentials();
  absl::Status status;
  const auto read = [&](const std::string& path) {
    absl::StatusOr<std::string> pem = ReadSecretFile(path);
    if (pem.ok() && pem->find("-----BEGIN") == std::string::npos)
      pem = absl::FailedPreconditionError(path + ": is not in PEM");
    status.Update(pem.status());
    return pem.value_or("");
  };
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs = {{read(tls.key_path), read(tls.cert_path)}};
  if (!tls.client_ca_path.empty()) {
    options.pem_root_certs = read(tls.client_ca_path);
    options.client_certificate_request = GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  }
  if (!status.ok()) return status;
  return grpc::SslServerCredentials(options);
}

}  // namespace

absl::StatusOr<Listener> Listen(const std::string& address, const TlsOptions& tls,
                                Clock::duration max_connection_age,
                                std::initializer_list<grpc::Service*> services) {
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  const auto credentials = MakeCredentials(tls);
  if (!credentials.ok()) return credentials.status();
  Listener listener;
  grpc::ServerBuilder builder;
  builder.AddListeningPort(address, *credentials, &listener.port);
  for (grpc::Service* service : services) builder.RegisterService(service);
  if (services.size() > 0) builder.SetMaxReceiveMessageSize(kMaxRequestBytes);
  // Otherwise a second server on the port would silently take a share of the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  const int64_t age = max_connection_age / std::chrono::milliseconds(1);
  builder.AddChannelArgument(
      GRPC_ARG_MAX_CONNECTION_AGE_MS,
      static_cast<int>(std::clamp<int64_t>(age, 1, std::numeric_limits<int>::max())));
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
  listener.server = builder.BuildAndStart();
  if (listener.server == nullptr)
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", address,
                     tls.cert_path.empty() ? "" : ", or the key does not fit the certificate"));
  for (const char* service : {"planyard.v1.PlanningService", "planyard.v1.ExecutionService",
                              "planyard.v1.MetricsService"})
    listener.server->GetHealthCheckService()->SetServingStatus(service, true);
  return listener;
}

}  // namespace planyard::server
