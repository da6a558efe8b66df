#ifndef PLANYARD_CLIENTS_CLI_FOLLOWER_H_
#define PLANYARD_CLIENTS_CLI_FOLLOWER_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "planyard/v1/execution.pb.h"

namespace planyard::cli {

// Where an execution is kept.
class Follower {
 public:
  using Sink = std::function<void(const v1::MonitorResponse&)>;

  virtual ~Follower() = default;

  // Like a call of Monitor that starts or watches, sends the report if there is one, and hangs up.
  virtual absl::Status Monitor(const v1::MonitorRequest& first,
                               const std::optional<v1::ReportRequest>& report,
                               const Sink& sink) = 0;
  // Like WatchExecution.
  virtual absl::Status Watch(const v1::WatchExecutionRequest& request, const Sink& sink) = 0;
};

// In this process, and in an SQLite file or if `path` is empty in memory.
std::unique_ptr<Follower> MakeEmbeddedFollower(const std::string& path);
struct Connection;
std::unique_ptr<Follower> MakeRemoteFollower(const Connection& server);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_FOLLOWER_H_
