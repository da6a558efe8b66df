#ifndef PLANYARD_SERVER_RPC_REACTORS_H_
#define PLANYARD_SERVER_RPC_REACTORS_H_

#include <grpcpp/server_context.h>
#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/proto_buffer_reader.h>
#include <grpcpp/support/server_callback.h>

#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "google/protobuf/arena.h"
#include "grpcpp/impl/codegen/proto_utils.h"
#include "server/handlers/errors.h"
#include "server/rpc/call.h"
#include "server/rpc/outbox.h"

// Joins a Call to gRPC's callback API. Reactors own themselves until gRPC is done with them.
//
// They take and give bytes. That way a request is parsed into an arena, one that cannot be parsed
// is INVALID_ARGUMENT and not gRPC's bare UNIMPLEMENTED, and workers do the serialising.
namespace planyard::server {

inline Caller CallerOf(const grpc::CallbackServerContext& context) {
  Caller caller{.peer = context.peer()};
  const auto& metadata = context.client_metadata();
  const auto value_of = [&](const char* key) {
    const auto entry = metadata.find(key);
    return entry == metadata.end() ? std::string_view()
                                   : std::string_view(entry->second.data(), entry->second.size());
  };
  caller.request_id = value_of("x-request-id");
  caller.traceparent = value_of("traceparent");
  caller.authorization = value_of("authorization");
  const auto now = std::chrono::system_clock::now();
  if (context.deadline() < now + handlers::kLongestDuration) {
    caller.patience = context.deadline() - now;
  }
  return caller;
}

inline grpc::Status Serialize(const google::protobuf::Message& message, grpc::ByteBuffer& bytes) {
  bool owned = false;
  return grpc::SerializationTraits<google::protobuf::Message>::Serialize(message, &bytes, &owned);
}

inline absl::Status UnreadableRequestError() {
  return absl::InvalidArgumentError(
      "cannot parse the request: is a string not UTF-8, or a message nested over 100 deep?");
}

// The one place where an error becomes gRPC's.
inline grpc::Status ToGrpcStatus(const absl::Status& status, const std::string& request_id) {
  if (status.ok()) return grpc::Status::OK;
  const v1::ErrorStatus wire = handlers::ToWire(status, request_id);
  return {static_cast<grpc::StatusCode>(wire.code()), wire.message(), wire.SerializeAsString()};
}

template <typename Request, typename GrpcReactor>
class Reactor : public GrpcReactor, public Call {
 public:
  Reactor(Runtime& runtime, WorkerPool& pool, Rpc rpc, grpc::CallbackServerContext& context)
      : Call(runtime, pool, rpc, CallerOf(context)), context_(context) {}

  // Empties `bytes`, which gRPC would otherwise keep beside the parsed request until the call ends.
  GrpcReactor* Begin(const grpc::ByteBuffer* bytes) {
    auto* buffer = const_cast<grpc::ByteBuffer*>(bytes);
    if (const absl::Status refusal = Admit(); !refusal.ok()) {
      Conclude(refusal);
    } else if (grpc::SerializationTraits<Request>::Deserialize(buffer, request_).ok()) {
      Start(AskedBudget());
    } else {
      Conclude(UnreadableRequestError());
    }
    return this;
  }

  void OnCancel() override { Cancel(); }
  void OnDone() override { delete this; }

 protected:
  virtual const v1::Budget& AskedBudget() const = 0;

  const Request& request() const { return *request_; }

  template <typename Message>
  Message* NewMessage() {
    return google::protobuf::Arena::CreateMessage<Message>(&arena_);
  }

  grpc::Status ToGrpc(const absl::Status& status) {
    if (const v1::ErrorDetail detail = handlers::DetailOf(status); detail.has_retry_delay()) {
      const auto delay = handlers::FromProto(detail.retry_delay()) / std::chrono::milliseconds(1);
      context_.AddTrailingMetadata("grpc-retry-pushback-ms", std::to_string(delay));
    }
    return ToGrpcStatus(status, request_id());
  }

 private:
  static google::protobuf::ArenaOptions ArenaSizes() {
    google::protobuf::ArenaOptions options;
    options.start_block_size = size_t{8} << 10;
    options.max_block_size = size_t{1} << 20;
    return options;
  }

  grpc::CallbackServerContext& context_;
  google::protobuf::Arena arena_{ArenaSizes()};
  Request* const request_ = NewMessage<Request>();
};

// `Method` names the `Request`, the `Response` and its `kRpc`, and has BudgetOf(request) and
// Answer(request, context, response, record).
template <typename Method>
class UnaryReactor final : public Reactor<typename Method::Request, grpc::ServerUnaryReactor> {
 public:
  UnaryReactor(Runtime& runtime, grpc::CallbackServerContext& context, grpc::ByteBuffer& reply)
      : Reactor<typename Method::Request, grpc::ServerUnaryReactor>(runtime, runtime.pool,
                                                                    Method::kRpc, context),
        reply_(reply) {}

 private:
  const v1::Budget& AskedBudget() const override { return Method::BudgetOf(this->request()); }

  absl::Status Handle(handlers::Context& context, CallRecord& record) override {
    return Method::Answer(this->request(), context, *response_, record);
  }

  void Discard() override { response_->Clear(); }

  void Reply(const absl::Status& status) override {
    this->Finish(status.ok() ? Serialize(*response_, reply_) : this->ToGrpc(status));
  }

  grpc::ByteBuffer& reply_;
  typename Method::Response* const response_ =
      this->template NewMessage<typename Method::Response>();
};

// Like UnaryReactor, but Answer() also takes a sink for events, and the response is the last event.
// `Method` names the `Event` and `kMaxWaitingAnswers`, and has SplitOffChunks(request, event).
// The worker only fills an outbox, so a caller that reads slowly never holds it up.
template <typename Method>
class StreamReactor final
    : public Reactor<typename Method::Request, grpc::ServerWriteReactor<grpc::ByteBuffer>> {
 public:
  StreamReactor(Runtime& runtime, grpc::CallbackServerContext& context)
      : Reactor<typename Method::Request, grpc::ServerWriteReactor<grpc::ByteBuffer>>(
            runtime, runtime.pool, Method::kRpc, context) {}

  void OnWriteDone(bool ok) override {
    std::unique_lock lock(mutex_);
    writing_ = false;
    broken_ = !ok;
    Advance(std::move(lock));
  }

 private:
  using Event = typename Method::Event;

  const v1::Budget& AskedBudget() const override { return Method::BudgetOf(this->request()); }

  absl::Status Handle(handlers::Context& context, CallRecord& record) override {
    return Method::Answer(
        this->request(), context, *result_.mutable_result(), record, [this](Event event) {
          std::vector<Event> chunks = Method::SplitOffChunks(this->request(), event);
          std::unique_lock lock(mutex_);
          outbox_.Push(std::move(event), std::move(chunks));
          if (!this->is_on_trial()) Advance(std::move(lock));
        });
  }

  void Discard() override {
    result_.mutable_result()->Clear();
    const std::lock_guard lock(mutex_);
    while (outbox_.Pop()) {
    }
  }

  void Reply(const absl::Status& status) override {
    grpc::Status ending = this->ToGrpc(status);
    std::vector<Event> chunks = Method::SplitOffChunks(this->request(), result_);
    std::unique_lock lock(mutex_);
    if (status.ok()) outbox_.Push(std::move(result_), std::move(chunks));
    ending_ = std::move(ending);
    Advance(std::move(lock));
  }

  // Starts the next write, or finishes. gRPC is called without the lock, and may then destroy this.
  void Advance(std::unique_lock<std::mutex> lock) {
    if (writing_) return;
    const std::optional<Event> event = broken_ ? std::nullopt : outbox_.Pop();
    if (event.has_value()) {
      writing_ = true;
      lock.unlock();
      written_.Clear();
      if (Serialize(*event, written_).ok()) {
        this->StartWrite(&written_);
      } else {
        OnWriteDone(false);
      }
    } else if (ending_.has_value()) {
      grpc::Status ending = broken_ ? grpc::Status::CANCELLED : *ending_;
      lock.unlock();
      this->Finish(std::move(ending));
    }
  }

  Event result_;
  // Belongs to whoever set `writing_`.
  grpc::ByteBuffer written_;

  std::mutex mutex_;
  Outbox<Event> outbox_{Method::kMaxWaitingAnswers};
  bool writing_ = false;
  bool broken_ = false;
  std::optional<grpc::Status> ending_;
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_REACTORS_H_
