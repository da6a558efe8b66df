// The calls of Client that resume where they were cut.

#include "google/protobuf/util/time_util.h"
#include "planyard/attempts.h"
#include "planyard/connection.h"

namespace planyard::client {
namespace {

// Reads until the stream or `hear` ends.
template <typename Event, typename Hear>
grpc::Status ReadAll(std::unique_ptr<grpc::ClientReader<Event>> stream,
                     grpc::ClientContext& context, Attempts& attempts, const Hear& hear) {
  for (Event event; stream->Read(&event);) {
    attempts.NoteProgress();
    if (hear(event)) continue;
    context.TryCancel();
    stream->Finish();
    return grpc::Status::OK;
  }
  return stream->Finish();
}

// One monitor, over as many streams as it takes.
class Conversation {
 public:
  using Listener = std::function<void(const v1::MonitorResponse&, Replies&)>;
  using Stream = grpc::ClientReaderWriter<v1::MonitorRequest, v1::MonitorResponse>;

  Conversation(v1::MonitorRequest first, const Listener& listener, Replies replies)
      : opening_(std::move(first)), listener_(listener), replies_(std::move(replies)) {
    if (opening_.has_start() && opening_.start().execution_id().empty())
      opening_.mutable_start()->set_execution_id(RandomId());
  }

  grpc::Status Hold(Stream& stream, grpc::ClientContext& context, Attempts& attempts) {
    awaits_answer_ = has_hung_up_ = false;
    stream.Write(opening_);
    Speak(stream);
    for (v1::MonitorResponse response; stream.Read(&response); Speak(stream)) {
      // The store is out of reach, and the report may or may not be in it.
      if (response.has_refused() && response.refused().code() == grpc::UNAVAILABLE) {
        context.TryCancel();
        stream.Finish();
        return {grpc::UNAVAILABLE, response.refused().message()};
      }
      attempts.NoteProgress();
      Note(response);
      listener_(response, replies_);
    }
    return stream.Finish();
  }

 private:
  void Speak(Stream& stream) {
    if (awaits_answer_ || has_hung_up_) return;
    if (!pending_ && !replies_.reports.empty()) {
      *pending_.emplace().mutable_report() = std::move(replies_.reports.front());
      replies_.reports.pop_front();
      if (pending_->report().report_id().empty())
        pending_->mutable_report()->set_report_id(RandomId());
    }
    awaits_answer_ = pending_.has_value();
    has_hung_up_ = !pending_ && replies_.is_done;
    if (pending_) stream.Write(*pending_);
    if (has_hung_up_) stream.WritesDone();
  }

  void Note(const v1::MonitorResponse& response) {
    if (response.has_started())
      opening_.mutable_watch()->set_execution_id(response.started().execution().id());
    if (response.has_update())
      opening_.mutable_watch()->set_after_sequence(response.update().sequence());
    if (!response.has_accepted() && !response.has_refused()) return;
    pending_.reset();
    awaits_answer_ = false;
  }

  // The first message of the next stream.
  v1::MonitorRequest opening_;
  const Listener& listener_;
  Replies replies_;
  // The report that is not answered yet.
  std::optional<v1::MonitorRequest> pending_;
  bool awaits_answer_ = false;
  bool has_hung_up_ = false;
};

}  // namespace

absl::Status Client::WatchExecution(v1::WatchExecutionRequest request,
                                    const Listener<v1::Update>& listener,
                                    const CallOptions& call) const {
  Attempts attempts(connection_->options, call, /*is_endless=*/true);
  return attempts.Run([&](grpc::ClientContext& context) {
    return ReadAll(connection_->executions.WatchExecution(&context, request), context, attempts,
                   [&](const v1::WatchExecutionResponse& event) {
                     request.set_after_sequence(event.update().sequence());
                     return listener(event.update());
                   });
  });
}

absl::Status Client::Monitor(
    v1::MonitorRequest first,
    const std::function<void(const v1::MonitorResponse&, Replies&)>& listener, Replies replies,
    const CallOptions& call) const {
  Attempts attempts(connection_->options, call, /*is_endless=*/true);
  Conversation conversation(std::move(first), listener, std::move(replies));
  return attempts.Run([&](grpc::ClientContext& context) {
    return conversation.Hold(*connection_->executions.Monitor(&context), context, attempts);
  });
}

absl::Status Client::WatchMetrics(const v1::WatchMetricsRequest& request,
                                  const Listener<v1::WatchMetricsResponse>& listener,
                                  const CallOptions& call) const {
  Attempts attempts(connection_->options, call, /*is_endless=*/true);
  std::optional<google::protobuf::Timestamp> told_until;
  return attempts.Run([&](grpc::ClientContext& context) {
    bool is_first = true;
    return ReadAll(connection_->metrics.WatchMetrics(&context, request), context, attempts,
                   [&](v1::WatchMetricsResponse& event) {
                     // A stream's first message goes back to the server's start.
                     if (std::exchange(is_first, false) && told_until &&
                         event.time() - event.period() < *told_until) {
                       event.clear_rpcs();
                       event.clear_period();
                     }
                     told_until = event.time();
                     return listener(event);
                   });
  });
}

}  // namespace planyard::client
