#include "server/rpc/server.h"

#include <grpc/grpc.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <chrono>
#include <future>
#include <system_error>
#include <thread>
#include <utility>

#include "absl/synchronization/notification.h"
#include "server/postgres/postgres.h"
#include "server/rpc/execution_service.h"
#include "server/rpc/listener.h"
#include "server/rpc/metrics_service.h"
#include "server/rpc/planning_service.h"
#include "server/store/sqlite.h"

namespace planyard::server {
namespace {

// After the last answer, how long callers have to read it and hang up.
constexpr std::chrono::seconds kFarewellTime(2);

// The threads that run gRPC 1.51's callbacks sleep for 100 ms after each second without an event,
// and a request or cancellation that comes then waits for them. A health check twice a second keeps
// one of them awake. The same beat looks for new tokens.
class Heartbeat {
 public:
  Heartbeat(grpc::Server& server, Runtime& runtime)
      : stub_(server.InProcessChannel({})), thread_([this, &runtime] {
          while (!stop_.WaitForNotificationWithTimeout(absl::Milliseconds(500))) {
            Beat();
            if (const absl::Status status = runtime.tokens.Refresh(); !status.ok())
              runtime.log.Write(LogLevel::kError,
                                LogEvent("tokens").Add("error", std::string(status.message())));
          }
        }) {}

  ~Heartbeat() {
    stop_.Notify();
    thread_.join();
  }

 private:
  void Beat() {
    grpc::ClientContext context;
    const grpc::Slice empty;
    const grpc::ByteBuffer request(&empty, 1);
    grpc::ByteBuffer response;
    absl::Notification done;
    stub_.UnaryCall(&context, "/grpc.health.v1.Health/Check", {}, &request, &response,
                    [&done](const grpc::Status& /*status*/) { done.Notify(); });
    done.WaitForNotification();
  }

  grpc::GenericStub stub_;
  absl::Notification stop_;
  std::thread thread_;
};

absl::StatusOr<std::unique_ptr<store::Database>> OpenDatabase(const std::string& location) {
  if (store::IsPostgresUrl(location)) return store::OpenPostgres(location);
  if (location.find("://") != std::string::npos)
    return absl::InvalidArgumentError(
        "the store must be a file, or a URL that begins with postgresql://");
  return store::OpenSqlite(location.empty() ? "planyard.db" : location);
}

}  // namespace

struct Server::Parts {
  Parts(const ServerOptions& options, std::unique_ptr<store::Database> database, Log& log)
      : drain_time(options.drain_time), runtime(options, std::move(database), log) {}

  const Clock::duration drain_time;
  Runtime runtime;
  const std::unique_ptr<grpc::Service> planning = MakePlanningService(runtime);
  const std::unique_ptr<grpc::Service> execution = MakeExecutionService(runtime);
  const std::unique_ptr<grpc::Service> metrics = MakeMetricsService(runtime);
  int metrics_port = 0;
  Listener api;
  Listener health;
  std::unique_ptr<Heartbeat> heartbeat;
};

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const ServerOptions& options, Log& log) {
  absl::StatusOr<std::unique_ptr<store::Database>> database = OpenDatabase(options.store);
  if (!database.ok()) return database.status();
  const bool opens_now = !options.store.empty() || (*database)->Exists();
  std::unique_ptr<Parts> parts;
  try {
    parts = std::make_unique<Parts>(options, *std::move(database), log);
  } catch (const std::system_error& error) {
    return absl::ResourceExhaustedError(error.what());
  }
  if (absl::Status status = parts->runtime.tokens.Refresh(); !status.ok()) return status;
  // Planning needs no store, so one that may come back is no reason to stop.
  if (absl::Status status = opens_now ? parts->runtime.executions.Open() : absl::OkStatus();
      absl::IsFailedPrecondition(status))
    return status;
  if (options.metrics_listen != "off") {
    const absl::StatusOr<int> port = parts->runtime.metrics.Serve(options.metrics_listen);
    if (!port.ok()) return port.status();
    parts->metrics_port = *port;
  }
  absl::StatusOr<Listener> api =
      Listen(options.listen, options.tls, options.max_connection_age,
             {parts->planning.get(), parts->execution.get(), parts->metrics.get()});
  if (!api.ok()) return api.status();
  parts->api = *std::move(api);
  parts->heartbeat = std::make_unique<Heartbeat>(*parts->api.server, parts->runtime);
  std::unique_ptr<Server> server(new Server(std::move(parts)));
  if (options.health_listen != "off") {
    absl::StatusOr<Listener> health =
        Listen(options.health_listen, {}, options.max_connection_age, {});
    if (!health.ok()) return health.status();
    server->parts_->health = *std::move(health);
  }
  return server;
}

Server::Server(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Server::~Server() {
  grpc::Server& server = *parts_->api.server;
  grpc::Server* const health = parts_->health.server.get();
  WorkerPool& pool = parts_->runtime.pool;
  parts_->heartbeat.reset();
  parts_->runtime.is_draining = true;
  server.GetHealthCheckService()->Shutdown();
  if (health != nullptr) health->GetHealthCheckService()->Shutdown();
  const std::future<void> stopped = std::async(std::launch::async, [&] { server.Shutdown(); });
  parts_->runtime.executions.Stop();
  // A call that was already on its way may arrive after a cancellation, hence the loop.
  for (Clock::duration wait = parts_->drain_time; !pool.WaitUntilIdle(Clock::now() + wait);
       wait = std::chrono::milliseconds(100)) {
    pool.CancelAll();
  }
  if (!parts_->runtime.store_pool.WaitUntilIdle(Clock::now() + kFarewellTime))
    parts_->runtime.store_pool.CancelAll();
  // Shutdown() waits for every stream, even a health watch or one that nobody reads.
  if (stopped.wait_for(kFarewellTime) != std::future_status::ready) {
    grpc_server_cancel_all_calls(server.c_server());
  }
  stopped.wait();
  if (health != nullptr) health->Shutdown(std::chrono::system_clock::now());
}

int Server::port() const { return parts_->api.port; }

int Server::health_port() const { return parts_->health.port; }
int Server::metrics_port() const { return parts_->metrics_port; }
WorkerPool::Load Server::load() const { return parts_->runtime.pool.load(); }

}  // namespace planyard::server
