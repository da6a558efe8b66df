// What Executions does between calls: it repairs, takes up dropped repairs, and expires.

#include <chrono>
#include <string>
#include <vector>

#include "server/executions/executions.h"
#include "server/executions/guard.h"

namespace planyard::executions {
namespace {

int64_t Microseconds(Clock::duration time) {
  return std::chrono::duration_cast<std::chrono::microseconds>(time).count();
}

}  // namespace

void Executions::AskForRepair(const Version& version, bool again) {
  if (!version.execution.needs_plan()) return;
  Diagnostics known;
  const BudgetLimits limits =
      handlers::GrantLimits(version.execution.budget(), options_.budgets, Clock::now(), known);
  repairs_.Ask(version.header.id,
               {.memory_bytes = limits.memory_bytes,
                .threads = limits.threads,
                .executor = &solvers_,
                .memory_pool = limits.memory_pool},
               again);
}

// Returns false if `budget` had too little work.
bool Executions::Repair(const std::string& id, Budget& budget) {
  // The caller's limits are for planning, and must not stop the execution from being loaded.
  Budget housekeeping({.deadline = Clock::now() + options_.budgets.max_time,
                       .memory_bytes = options_.budgets.default_memory_bytes});
  handlers::Context context{.budget = &housekeeping, .start = Clock::now(), .domains = domains_};
  std::shared_ptr<const Version> basis;
  absl::Status status = Guard(context, [&] { basis = Load(Find(id), context); });
  if (status.ok() && basis->execution.needs_plan()) {
    Diagnostics known;
    const BudgetLimits limits =
        handlers::GrantLimits(basis->execution.budget(), options_.budgets, Clock::now(), known);
    Budget planning(&budget, limits.deadline, limits.work);
    const v1::ReplanResponse answer = basis->execution.Repair(planning, status);
    if (budget.work() > budget.limits().work) return false;
    if (options_.on_repair) options_.on_repair(id, status, answer, Clock::now() - context.start);
    if (stopped_.HasBeenNotified() || answer.limit() == v1::LIMIT_CANCELLED) return true;
    Budget concluding({.memory_bytes = options_.budgets.default_memory_bytes});
    context.budget = &concluding;
    status = Guard(context, [&] {
      const Updates updates = Commit(id, context, [&](const Version& before, Execution& execution) {
        return before.header.key == basis->header.key
                   ? execution.Conclude(answer, basis->execution.sequence(), context)
                   : Updates();
      });
      // What overtook it may have come through another replica.
      if (updates.empty())
        AskForRepair(*basis, /*again=*/Find(id).sequence != basis->header.sequence);
    });
  }
  if (!status.ok() && !absl::IsNotFound(status) && options_.on_error) options_.on_error(status);
  return true;
}

void Executions::Sweep() {
  if (!store_.database().Exists()) return;
  const auto attempt = [&](const auto& work) {
    Budget budget({.deadline = Clock::now() + options_.budgets.default_time,
                   .memory_bytes = options_.budgets.default_memory_bytes});
    handlers::Context context{.budget = &budget, .domains = domains_};
    const absl::Status status = Guard(context, [&] { work(context); });
    if (!status.ok() && !absl::IsNotFound(status) && options_.on_error) options_.on_error(status);
  };
  std::vector<std::string> stalled;
  attempt([&](handlers::Context& /*context*/) {
    stalled = store_.FindStalled(v1::EXECUTION_STATUS_PLANNING, v1::EXECUTION_STATUS_REVIEWING,
                                 WallTime() - Microseconds(options_.sweep_interval));
    for (const std::string& id :
         store_.Expire(v1::EXECUTION_STATUS_GOAL_REACHED, v1::EXECUTION_STATUS_DEAD_END,
                       WallTime() - Microseconds(options_.retention))) {
      journal_.Forget(id);
      notifier_.Notify(id);
    }
  });
  for (const std::string& id : stalled) {
    if (!stopped_.HasBeenNotified())
      attempt([&](handlers::Context& context) {
        AskForRepair(*Load(Find(id), context), /*again=*/false);
      });
  }
}

}  // namespace planyard::executions
