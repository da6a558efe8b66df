#include "clients/cli/connection.h"
#include "clients/cli/follower.h"
#include "planyard/v1/execution_service.grpc.pb.h"

namespace planyard::cli {
namespace {

class RemoteFollower final : public Follower {
 public:
  explicit RemoteFollower(const Connection& server)
      : options_(server.options), stub_(server.channel) {}

  absl::Status Monitor(const v1::MonitorRequest& first,
                       const std::optional<v1::ReportRequest>& report, const Sink& sink) override {
    grpc::ClientContext context;
    client::AddToken(options_, context);
    const auto stream = stub_.Monitor(&context);
    stream->Write(first);
    if (report.has_value()) {
      v1::MonitorRequest second;
      *second.mutable_report() = *report;
      stream->Write(second);
    }
    stream->WritesDone();
    for (v1::MonitorResponse response; stream->Read(&response);) sink(response);
    return FromGrpc(stream->Finish(), options_.address);
  }

  absl::Status Watch(const v1::WatchExecutionRequest& request, const Sink& sink) override {
    grpc::ClientContext context;
    client::AddToken(options_, context);
    const auto stream = stub_.WatchExecution(&context, request);
    for (v1::WatchExecutionResponse event; stream->Read(&event);) {
      v1::MonitorResponse response;
      response.mutable_update()->Swap(event.mutable_update());
      sink(response);
    }
    return FromGrpc(stream->Finish(), options_.address);
  }

 private:
  const client::ClientOptions options_;
  v1::ExecutionService::Stub stub_;
};

}  // namespace

std::unique_ptr<Follower> MakeRemoteFollower(const Connection& server) {
  return std::make_unique<RemoteFollower>(server);
}

}  // namespace planyard::cli
