#ifndef PLANYARD_SERVER_RPC_CALL_H_
#define PLANYARD_SERVER_RPC_CALL_H_

#include <atomic>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "engine/base/worker_pool.h"
#include "server/handlers/context.h"
#include "server/rpc/caller.h"

namespace planyard::server {

// The life of one call, whatever its messages and transport: budget, queue, cancellation, log and
// metrics. A subclass calls Start() or Conclude() once, and then gets exactly one Reply().
class Call : public WorkerPool::Job {
 protected:
  // `runtime` must outlive it. `pool` is one of its own.
  Call(Runtime& runtime, WorkerPool& pool, Rpc rpc, const Caller& caller);

  // An error if the call is sure to be refused, which spares reading it.
  absl::Status Admit() const;
  // Queues the call, or refuses it if the queue is full.
  void Start(const v1::Budget& budget);
  // Records the call and replies.
  void Conclude(const absl::Status& status);
  // The caller has gone. Thread-safe, but only after Start() or Conclude() has returned.
  void Cancel();

  // Fills the response and `record`, on a worker. With a spent budget it must return at once.
  virtual absl::Status Handle(handlers::Context& context, CallRecord& record) = 0;
  // Forgets what Handle() gave in a trial. It is needed only on a pool with a quick lane.
  virtual void Discard() {}
  // From any thread. It may destroy the call.
  virtual void Reply(const absl::Status& status) = 0;

  const std::string& request_id() const { return context_.request_id; }
  // While it is, nothing may reach the caller.
  bool is_on_trial() const { return is_on_trial_; }

 private:
  void Run() override;
  void Expire() override { Run(); }
  bool TryQuickly(Budget& budget) override;
  void Deliver() override;

  void Answer(handlers::Context& context);
  absl::Status QueueFullError() const;

  Runtime& runtime_;
  WorkerPool& pool_;
  const std::optional<Clock::duration> patience_;
  Arrival arrival_;
  std::shared_ptr<Budget> budget_;
  handlers::Context context_;
  absl::Status status_;
  bool is_on_trial_ = false;
  std::atomic<bool> abandoned_ = false;
};

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_CALL_H_
