#include "server/rpc/execution_service.h"

#include "planyard/v1/execution_service.grpc.pb.h"
#include "server/handlers/unknown_fields.h"
#include "server/rpc/execution_stream.h"
#include "server/rpc/reactors.h"

namespace planyard::server {
namespace {

using executions::Executions;
using grpc::ByteBuffer;
using grpc::CallbackServerContext;

// A call that waits for the store. It has threads of its own, so that it never waits for a search.
template <typename Request, typename Response>
class StoreReactor final : public Reactor<Request, grpc::ServerUnaryReactor> {
 public:
  using Handler = absl::Status (Executions::*)(const Request&, handlers::Context&, Response&);

  StoreReactor(Runtime& runtime, Rpc rpc, Handler handler, CallbackServerContext& context,
               ByteBuffer& reply)
      : Reactor<Request, grpc::ServerUnaryReactor>(runtime, runtime.store_pool, rpc, context),
        executions_(runtime.executions),
        handler_(handler),
        reply_(reply) {}

 private:
  const v1::Budget& AskedBudget() const override { return v1::Budget::default_instance(); }

  absl::Status Handle(handlers::Context& context, CallRecord& record) override {
    absl::Status status = handlers::RefuseUnknownFields(this->request(), *context.budget);
    if (status.ok()) status = (executions_.*handler_)(this->request(), context, response_);
    if constexpr (requires { this->request().execution_id(); })
      record.execution_id = this->request().execution_id();
    if constexpr (requires { response_.execution(); }) {
      if (status.ok()) record.execution_id = response_.execution().id();
    }
    return status;
  }

  void Reply(const absl::Status& status) override {
    this->Finish(status.ok() ? Serialize(response_, reply_) : this->ToGrpc(status));
  }

  Executions& executions_;
  const Handler handler_;
  ByteBuffer& reply_;
  Response response_;
};

using ExecutionApi = v1::ExecutionService;
using RawExecutionService = ExecutionApi::WithRawCallbackMethod_StartExecution<
    ExecutionApi::WithRawCallbackMethod_Report<ExecutionApi::WithRawCallbackMethod_WatchExecution<
        ExecutionApi::WithRawCallbackMethod_Monitor<
            ExecutionApi::WithRawCallbackMethod_GetExecution<
                ExecutionApi::WithRawCallbackMethod_ListExecutions<
                    ExecutionApi::WithRawCallbackMethod_DeleteExecution<
                        ExecutionApi::Service>>>>>>>;

class ExecutionService final : public RawExecutionService {
 public:
  explicit ExecutionService(Runtime& runtime) : runtime_(runtime) {}

  grpc::ServerUnaryReactor* StartExecution(CallbackServerContext* context,
                                           const ByteBuffer* request, ByteBuffer* reply) override {
    return Answer(Rpc::kStartExecution, &Executions::Start, *context, request, *reply);
  }

  grpc::ServerUnaryReactor* Report(CallbackServerContext* context, const ByteBuffer* request,
                                   ByteBuffer* reply) override {
    return Answer(Rpc::kReport, &Executions::Report, *context, request, *reply);
  }

  grpc::ServerWriteReactor<ByteBuffer>* WatchExecution(CallbackServerContext* context,
                                                       const ByteBuffer* request) override {
    return StartWatch(runtime_, *context, *request);
  }

  grpc::ServerBidiReactor<ByteBuffer, ByteBuffer>* Monitor(
      CallbackServerContext* context) override {
    return StartMonitor(runtime_, *context);
  }

  grpc::ServerUnaryReactor* GetExecution(CallbackServerContext* context, const ByteBuffer* request,
                                         ByteBuffer* reply) override {
    return Answer(Rpc::kGetExecution, &Executions::Get, *context, request, *reply);
  }

  grpc::ServerUnaryReactor* ListExecutions(CallbackServerContext* context,
                                           const ByteBuffer* request, ByteBuffer* reply) override {
    return Answer(Rpc::kListExecutions, &Executions::List, *context, request, *reply);
  }

  grpc::ServerUnaryReactor* DeleteExecution(CallbackServerContext* context,
                                            const ByteBuffer* request, ByteBuffer* reply) override {
    return Answer(Rpc::kDeleteExecution, &Executions::Delete, *context, request, *reply);
  }

 private:
  template <typename Request, typename Response>
  grpc::ServerUnaryReactor* Answer(
      Rpc rpc, absl::Status (Executions::*handler)(const Request&, handlers::Context&, Response&),
      CallbackServerContext& context, const ByteBuffer* request, ByteBuffer& reply) {
    return (new StoreReactor<Request, Response>(runtime_, rpc, handler, context, reply))
        ->Begin(request);
  }

  Runtime& runtime_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeExecutionService(Runtime& runtime) {
  return std::make_unique<ExecutionService>(runtime);
}

}  // namespace planyard::server
