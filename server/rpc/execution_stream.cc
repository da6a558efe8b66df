#include "server/rpc/execution_stream.h"

#include <deque>
#include <mutex>
#include <optional>
#include <utility>

#include "server/handlers/unknown_fields.h"
#include "server/rpc/reactors.h"

namespace planyard::server {
namespace {

using Messages = std::deque<grpc::ByteBuffer>;

void Push(const google::protobuf::Message& message, Messages& messages) {
  if (!Serialize(message, messages.emplace_back()).ok())
    throw std::length_error("a message is too large to send");
}

// What a stream says, apart from gRPC. One thread at a time.
class Conversation {
 public:
  Conversation(Runtime& runtime, Rpc rpc, const Caller& caller, std::function<void()> wake)
      : runtime_(runtime),
        arrival_(rpc, caller, runtime),
        place_(AdmitStream(arrival_, runtime)),
        wake_(std::move(wake)) {}

  const std::string& request_id() const { return record_.request_id; }
  // An error if the stream may not begin.
  const absl::Status& admission() const { return arrival_.status; }
  const executions::Cursor& cursor() const { return cursor_; }
  bool is_watching() const { return subscription_ != nullptr; }

  // An error ends the stream.
  absl::Status Hear(grpc::ByteBuffer& bytes, Messages& replies) {
    v1::MonitorRequest request;
    const bool is_parsed =
        record_.rpc == Rpc::kMonitor
            ? grpc::SerializationTraits<v1::MonitorRequest>::Deserialize(&bytes, &request).ok()
            : grpc::SerializationTraits<v1::WatchExecutionRequest>::Deserialize(
                  &bytes, request.mutable_watch())
                  .ok();
    if (!is_parsed) return UnreadableRequestError();
    if (request.has_report() != is_watching() &&
        request.kind_case() != v1::MonitorRequest::KIND_NOT_SET)
      return absl::InvalidArgumentError(
          "the first message must be a 'start' or a 'watch', and all others a 'report'");
    handlers::Context context{.start = Clock::now(),
                              .request_id = request_id(),
                              .domains = &runtime_.domains,
                              .tenant = record_.tenant};
    Budget budget(handlers::GrantLimits({}, runtime_.budgets, context.start, context.diagnostics));
    context.budget = &budget;
    absl::Status status = handlers::RefuseUnknownFields(request, budget);
    if (request.has_report())
      return Report(*request.mutable_report(), std::move(status), context, replies);
    if (status.ok() && !request.has_start() && !request.has_watch())
      status = absl::InvalidArgumentError("a message is empty");
    if (status.ok() && request.has_start()) {
      v1::MonitorResponse response;
      status = runtime_.executions.Start(request.start(), context, *response.mutable_started());
      if (status.ok()) Push(response, replies);
      request.mutable_watch()->set_execution_id(response.started().execution().id());
    }
    if (!status.ok()) return status;
    cursor_.request = request.watch();
    cursor_.tenant = record_.tenant;
    subscription_ = runtime_.executions.notifier().Subscribe(cursor_.stored_id(), wake_);
    return status;
  }

  absl::Status TellNews(Messages& replies) {
    executions::Updates page;
    absl::Status status = runtime_.executions.Read(cursor_, page);
    for (v1::Update& update : page)
      record_.rpc == Rpc::kMonitor ? Tell<v1::MonitorResponse>(update, replies)
                                   : Tell<v1::WatchExecutionResponse>(update, replies);
    return status;
  }

  void Record(Rpc rpc, Clock::time_point start, absl::Status status) const {
    CallRecord record = record_;
    record.rpc = rpc;
    record.execution_id = cursor_.request.execution_id();
    record.latency = Clock::now() - start;
    record.status = std::move(status);
    runtime_.Record(record);
  }

  void End(absl::Status status) {
    subscription_.reset();
    Record(record_.rpc, start_, std::move(status));
  }

 private:
  template <typename Response>
  static void Tell(v1::Update& update, Messages& replies) {
    Response response;
    response.mutable_update()->Swap(&update);
    Push(response, replies);
  }

  absl::Status Report(v1::ReportRequest& report, absl::Status status, handlers::Context& context,
                      Messages& replies) {
    const std::string& id = cursor_.request.execution_id();
    if (!report.execution_id().empty() && report.execution_id() != id)
      status = handlers::InputError(
          {handlers::FieldError("execution_id", "is not the one that this stream watches")});
    report.set_execution_id(id);
    if (status.ok()) status = AdmitAtRate(record_.tenant, runtime_);
    v1::MonitorResponse response;
    if (status.ok())
      status = runtime_.executions.Report(report, context, *response.mutable_accepted());
    status.ok() ? response.mutable_accepted()->clear_updates()
                : void(*response.mutable_refused() = handlers::ToWire(status, request_id()));
    Push(response, replies);
    Record(Rpc::kReport, context.start, std::move(status));
    return absl::OkStatus();
  }

  Runtime& runtime_;
  const Clock::time_point start_ = Clock::now();
  Arrival arrival_;
  const CallRecord& record_ = arrival_.record;
  const StreamQuota::Place place_;
  const std::function<void()> wake_;
  executions::Cursor cursor_;
  executions::Notifier::Subscription subscription_;
};

// Takes turns between a job on the streams' pool, which fills the outbox, and gRPC, which empties
// it.
template <typename GrpcReactor, Rpc Name>
class Stream final : public GrpcReactor, private WorkerPool::Job {
 public:
  Stream(Runtime& runtime, grpc::CallbackServerContext& context)
      : runtime_(runtime), conversation_(runtime, Name, CallerOf(context), [this] { Wake(); }) {}

  GrpcReactor* Begin(const grpc::ByteBuffer* request) {
    if (!conversation_.admission().ok()) {
      ending_ = conversation_.admission();
      Advance(std::unique_lock(mutex_));
    } else if constexpr (kReads) {
      this->StartRead(&request_);
    } else {
      request_ = *request;
      Receive(true);
    }
    return this;
  }

  // Not `override`, because only one of the two reactors reads.
  void OnReadDone(bool ok) { Receive(ok); }  // NOLINT(modernize-use-override)

  void OnWriteDone(bool ok) override {
    std::unique_lock lock(mutex_);
    is_writing_ = false;
    outbox_.pop_front();
    is_broken_ = is_broken_ || !ok;
    Advance(std::move(lock));
  }

  void OnCancel() override {
    std::unique_lock lock(mutex_);
    is_broken_ = true;
    Advance(std::move(lock));
  }

  void OnDone() override {
    // A read that fails looks like a caller who has no more to say.
    if (is_broken_) ending_ = absl::CancelledError("the caller has gone");
    conversation_.End(ending_.value_or(absl::OkStatus()));
    delete this;
  }

 private:
  static constexpr bool kReads = Name == Rpc::kMonitor;

  void Receive(bool has_request) {
    std::unique_lock lock(mutex_);
    has_request_ = has_request;
    has_heard_all_ = !has_request;
    has_news_ = true;
    Advance(std::move(lock));
  }

  // It must not call gRPC, which might end the stream and with it the subscription.
  void Wake() {
    const std::lock_guard lock(mutex_);
    has_news_ = true;
    if (!is_working_ && !ending_ && !is_broken_ && outbox_.empty()) Work();
  }

  void Work() {
    is_working_ = true;
    runtime_.stream_pool.Submit(this, std::make_shared<Budget>());
  }

  void Expire() override { Run(); }

  void Run() override {
    std::unique_lock lock(mutex_);
    const bool has_request = std::exchange(has_request_, false);
    const bool has_heard_all = has_heard_all_;
    lock.unlock();
    Messages replies;
    absl::Status status;
    try {
      if (has_request) status = conversation_.Hear(request_, replies);
      lock.lock();
      has_news_ = has_heard_all_ && !has_heard_all;
      lock.unlock();
      if (status.ok() && conversation_.is_watching()) status = conversation_.TellNews(replies);
    } catch (const std::exception& error) {
      status = absl::InternalError(error.what());
    }
    if constexpr (kReads) {
      if (has_request && status.ok()) this->StartRead(&request_);
    }
    const executions::Cursor& cursor = conversation_.cursor();
    const bool is_over =
        kReads ? has_heard_all && (cursor.is_at_rest() || !conversation_.is_watching())
               : cursor.is_at_end();
    lock.lock();
    is_working_ = false;
    outbox_ = std::move(replies);
    has_news_ = has_news_ || !cursor.is_up_to_date();
    if (!status.ok() || is_over) ending_ = std::move(status);
    Advance(std::move(lock));
  }

  // gRPC is called without the lock, and may then destroy this.
  void Advance(std::unique_lock<std::mutex> lock) {
    if (is_writing_ || is_working_ || is_finished_) return;
    if (is_broken_) ending_ = absl::CancelledError("the caller has gone");
    if (!outbox_.empty() && !is_broken_) {
      is_writing_ = true;
      lock.unlock();
      this->StartWrite(&outbox_.front());
    } else if (ending_) {
      is_finished_ = true;
      grpc::Status status = ToGrpcStatus(*ending_, conversation_.request_id());
      lock.unlock();
      this->Finish(std::move(status));
    } else if (has_request_ || has_news_) {
      Work();
    }
  }

  Runtime& runtime_;
  // These two belong to the job while it works.
  Conversation conversation_;
  grpc::ByteBuffer request_;

  std::mutex mutex_;
  Messages outbox_;
  bool has_request_ = false;
  bool has_heard_all_ = false;
  bool has_news_ = false;
  bool is_working_ = false;
  bool is_writing_ = false;
  bool is_broken_ = false;
  bool is_finished_ = false;
  std::optional<absl::Status> ending_;
};

}  // namespace

grpc::ServerWriteReactor<grpc::ByteBuffer>* StartWatch(Runtime& runtime,
                                                       grpc::CallbackServerContext& context,
                                                       const grpc::ByteBuffer& request) {
  return (new Stream<grpc::ServerWriteReactor<grpc::ByteBuffer>, Rpc::kWatchExecution>(runtime,
                                                                                       context))
      ->Begin(&request);
}

grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>* StartMonitor(
    Runtime& runtime, grpc::CallbackServerContext& context) {
  return (new Stream<grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>, Rpc::kMonitor>(
              runtime, context))
      ->Begin(nullptr);
}

}  // namespace planyard::server
