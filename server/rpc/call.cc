#include "server/rpc/call.h"

#include <algorithm>
#include <chrono>
#include <exception>

#include "engine/planning/solve.h"

namespace planyard::server {
namespace {

using std::chrono::milliseconds;

// The part of the caller's patience that is kept for the request's way here and the reply's way
// back. It grows with the whole, because gRPC rounds long timeouts up.
Clock::duration ReplyMargin(Clock::duration patience) {
  return std::min(patience / 2, milliseconds(30) + patience / 20);
}

absl::Status AbandonedError() { return absl::CancelledError("the caller has gone"); }

}  // namespace

Call::Call(Runtime& runtime, WorkerPool& pool, Rpc rpc, const Caller& caller)
    : runtime_(runtime),
      pool_(pool),
      patience_(caller.patience),
      arrival_(rpc, caller, runtime),
      context_{.start = Clock::now(),
               .request_id = arrival_.record.request_id,
               .domains = &runtime.domains,
               .tenant = arrival_.record.tenant} {}

absl::Status Call::Admit() const {
  return !arrival_.status.ok() || pool_.HasRoomFor(arrival_.owner) ? arrival_.status
                                                                   : QueueFullError();
}

void Call::Start(const v1::Budget& budget) {
  BudgetLimits limits =
      handlers::GrantLimits(budget, runtime_.budgets, context_.start, context_.diagnostics);
  if (patience_.has_value()) {
    limits.deadline =
        std::min(limits.deadline, context_.start + *patience_ - ReplyMargin(*patience_));
  }
  limits.executor = &runtime_.pool;
  budget_ = std::make_shared<Budget>(limits);
  context_.budget = budget_.get();
  if (!pool_.Submit(this, budget_, arrival_.owner)) Conclude(QueueFullError());
}

void Call::Conclude(const absl::Status& status) {
  CallRecord& record = arrival_.record;
  record.latency = Clock::now() - context_.start;
  record.status = status;
  if (!status.ok()) {
    record.failed_check = planning::IsFailedCheck(status);
    record.outcome.clear();
    record.limit = v1::LIMIT_UNSPECIFIED;
  }
  runtime_.Record(record);
  Reply(status);
}

void Call::Cancel() {
  if (budget_ == nullptr) return;
  abandoned_ = true;
  budget_->Cancel();
  if (pool_.Withdraw(this)) Conclude(AbandonedError());
}

void Call::Run() {
  if (&pool_ == &runtime_.pool)
    runtime_.latest_queue_time.store(Clock::now() - context_.start, std::memory_order_relaxed);
  Answer(context_);
  Deliver();
}

bool Call::TryQuickly(Budget& budget) {
  handlers::Context context = context_;
  context.budget = &budget;
  const CallRecord untouched = arrival_.record;
  is_on_trial_ = true;
  Answer(context);
  is_on_trial_ = false;
  // It counts only if the budget of the trial made no difference.
  if (budget.work() <= budget.limits().work) return true;
  arrival_.record = untouched;
  Discard();
  return false;
}

void Call::Answer(handlers::Context& context) {
  try {
    status_ = Handle(context, arrival_.record);
  } catch (const std::exception& error) {
    status_ = absl::InternalError(error.what());
  }
}

void Call::Deliver() {
  Conclude(status_.ok() && abandoned_ ? AbandonedError() : absl::Status(status_));
}

absl::Status Call::QueueFullError() const {
  return BusyError(arrival_.owner.empty()
                       ? "every worker is busy and the queue is full; try again"
                       : "every worker is busy and your share of the queue is full; try again",
                   std::clamp<Clock::duration>(runtime_.latest_queue_time, milliseconds(50),
                                               milliseconds(5000)));
}

}  // namespace planyard::server
