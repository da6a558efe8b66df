#include "server/rpc/metrics_service.h"

#include <grpcpp/alarm.h>

#include "planyard/v1/metrics_service.grpc.pb.h"
#include "server/handlers/unknown_fields.h"
#include "server/rpc/reactors.h"

namespace planyard::server {
namespace {

using std::chrono::milliseconds;
using WallClock = std::chrono::system_clock;

// How soon a stream notices that its caller has gone, or that the server stops.
constexpr milliseconds kLongestNap(200);

// At all times it waits for one thing, a write or an alarm, so it needs no lock.
class MetricsStream final : public grpc::ServerWriteReactor<v1::WatchMetricsResponse> {
 public:
  MetricsStream(Runtime& runtime, grpc::CallbackServerContext& context)
      : runtime_(runtime),
        arrival_(Rpc::kWatchMetrics, CallerOf(context), runtime),
        place_(AdmitStream(arrival_, runtime)) {}

  MetricsStream* Begin(const v1::WatchMetricsRequest& request) {
    Budget unlimited;
    absl::Status status = arrival_.status;
    status.Update(handlers::RefuseUnknownFields(request, unlimited));
    if (request.has_interval()) interval_ = handlers::FromProto(request.interval());
    if (interval_ < milliseconds(100) || interval_ > std::chrono::hours(1))
      status.Update(handlers::InputError(
          {handlers::FieldError("interval", "must be from 100 ms to an hour")}));
    status.ok() ? Advance() : End(status);
    return this;
  }

  void OnWriteDone(bool ok) override {
    if (!ok) is_broken_ = true;
    Advance();
  }
  void OnCancel() override { is_broken_ = true; }
  void OnDone() override { delete this; }

 private:
  void Advance() {
    if (is_broken_) return End(absl::CancelledError("the caller has gone"));
    if (runtime_.is_draining) return End(absl::UnavailableError("the server is stopping"));
    const Clock::time_point now = Clock::now();
    if (now >= due_) return Write(now);
    // An alarm cannot be set again from its own callback.
    alarm_ = std::make_unique<grpc::Alarm>();
    alarm_->Set(WallClock::now() + std::min<Clock::duration>(due_ - now, kLongestNap),
                [this](bool /*ok*/) { Advance(); });
  }

  void Write(Clock::time_point now) {
    due_ = std::max(due_ + interval_, now + interval_ / 2);
    message_.Clear();
    // One clock gives both, so that the first message tells exactly when the server started.
    const auto since_epoch = runtime_.wall_start.time_since_epoch() + (now - runtime_.start);
    message_.mutable_time()->set_seconds(since_epoch / std::chrono::seconds(1));
    message_.mutable_time()->set_nanos(
        static_cast<int32_t>((since_epoch % std::chrono::seconds(1)).count()));
    handlers::ToProto(now - std::exchange(told_until_, now), *message_.mutable_period());
    *message_.mutable_load() = runtime_.Load();
    runtime_.tally.Tell(seen_, *message_.mutable_rpcs());
    StartWrite(&message_);
  }

  void End(const absl::Status& status) {
    arrival_.record.status = status;
    arrival_.record.latency = Clock::now() - start_;
    runtime_.Record(arrival_.record);
    Finish(ToGrpcStatus(status, arrival_.record.request_id));
  }

  Runtime& runtime_;
  Arrival arrival_;
  const StreamQuota::Place place_;
  const Clock::time_point start_ = Clock::now();
  Clock::duration interval_ = std::chrono::seconds(1);
  Clock::time_point due_ = start_;
  Clock::time_point told_until_ = runtime_.start;
  Tally::Seen seen_;
  v1::WatchMetricsResponse message_;
  std::unique_ptr<grpc::Alarm> alarm_;
  std::atomic<bool> is_broken_ = false;
};

class MetricsService final : public v1::MetricsService::CallbackService {
 public:
  explicit MetricsService(Runtime& runtime) : runtime_(runtime) {}

  grpc::ServerWriteReactor<v1::WatchMetricsResponse>* WatchMetrics(
      grpc::CallbackServerContext* context, const v1::WatchMetricsRequest* request) override {
    return (new MetricsStream(runtime_, *context))->Begin(*request);
  }

 private:
  Runtime& runtime_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeMetricsService(Runtime& runtime) {
  return std::make_unique<MetricsService>(runtime);
}

}  // namespace planyard::server
