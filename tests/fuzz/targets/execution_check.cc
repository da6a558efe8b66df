#include "tests/fuzz/targets/execution_check.h"

#include <google/protobuf/util/message_differencer.h>

#include <optional>
#include <string>
#include <utility>

#include "server/executions/execution.h"
#include "tests/fuzz/targets/checks.h"

namespace planyard::fuzz {
namespace {

using executions::Execution;
using executions::Updates;

constexpr uint64_t kWorkOfAnExecution = 3'000'000;
constexpr uint64_t kWorkOfARepair = 300'000;

v1::StartExecutionRequest StartOf(const v1::ReplanRequest& script, v1::MonitoringLevel level) {
  v1::StartExecutionRequest start;
  if (script.has_domain()) *start.mutable_domain() = script.domain();
  if (script.has_problem()) *start.mutable_problem() = script.problem();
  if (script.has_schedule_problem()) *start.mutable_schedule_problem() = script.schedule_problem();
  if (script.has_plan()) *start.mutable_plan() = script.plan();
  if (script.has_graph()) *start.mutable_graph() = script.graph();
  if (script.has_schedule()) *start.mutable_schedule() = script.schedule();
  *start.mutable_options() = script.options();
  *start.mutable_actor_types() = script.actor_types();
  start.set_allow_task_insertion(script.allow_task_insertion());
  start.set_observability(script.observability());
  start.set_level(level);
  return start;
}

// An execution, and a twin that knows only what a store would.
class Twins {
 public:
  Twins(Execution execution, Budget& budget)
      : budget_(budget), live_(std::move(execution)), replayed_(Restore(live_)) {
    Follow(live_.Begin(budget));
    Settle();
  }

  void Report(const v1::News& news) {
    v1::ReportRequest request;
    *request.mutable_news() = news;
    handlers::Context context{.budget = &budget_};
    Execution changed = live_.Copy();
    const std::optional<Updates> updates = changed.Report(request, context);
    Require(updates.has_value() != HasErrors(context.diagnostics), "a refusal has no cause");
    if (!updates) return;
    live_ = std::move(changed);
    Follow(*updates);
    Settle();
  }

  void Advance(bool finishes) {
    const v1::Dispatch ready = Shown(live_).ready();
    v1::News news;
    if (!ready.steps().empty()) {
      (finishes ? news.mutable_finished() : news.mutable_started())->Add(ready.steps(0).id());
    } else if (!ready.activities().empty()) {
      const v1::Placement& activity = ready.activities(0);
      v1::ScheduleNews& shift = *news.mutable_schedule();
      shift.set_time(finishes ? activity.end() : activity.start());
      *(finishes ? shift.add_finished() : shift.add_started()) = activity.name();
    }
    Report(news);
  }

  void Compare() {
    const v1::GetExecutionResponse shown = Shown(live_);
    RequireSame(shown, Shown(replayed_), "its updates");
    RequireSame(shown, Shown(Restore(live_)), "a snapshot");
  }

 private:
  static void RequireSame(const v1::GetExecutionResponse& live,
                          const v1::GetExecutionResponse& loaded, const std::string& source) {
    std::string differences;
    google::protobuf::util::MessageDifferencer differencer;
    differencer.set_repeated_field_comparison(google::protobuf::util::MessageDifferencer::AS_SET);
    differencer.ReportDifferencesToString(&differences);
    const bool is_same = differencer.Compare(live, loaded);
    Require(is_same, "an execution differs when loaded from " + source + ": " + differences);
  }

  Execution Restore(const Execution& execution) {
    handlers::Context context{.budget = &budget_};
    std::optional<Execution> restored =
        Execution::From(execution.Save(), execution.sequence(), context);
    Require(restored.has_value(), "a snapshot does not load: " + Causes(context));
    return *std::move(restored);
  }

  static std::string Causes(const handlers::Context& context) {
    return context.diagnostics.empty() ? "" : context.diagnostics[0].message;
  }

  v1::GetExecutionResponse Shown(const Execution& execution) {
    handlers::Context context{.budget = &budget_};
    v1::GetExecutionResponse response;
    Require(execution.Show({}, context, response), "an execution cannot be shown");
    return response;
  }

  void Follow(const Updates& updates) {
    for (const v1::Update& update : updates) {
      handlers::Context context{.budget = &budget_};
      v1::Update stored;
      Require(stored.ParseFromString(update.SerializeAsString()), "an update cannot be read");
      const bool is_replayed = replayed_.Replay(stored, context);
      Require(is_replayed, "an update does not replay: " + Causes(context));
    }
  }

  void Settle() {
    if (!live_.needs_plan()) return;
    Budget planning(&budget_, Clock::time_point::max(), kWorkOfARepair);
    absl::Status status;
    const v1::ReplanResponse answer = live_.Repair(planning, status);
    Require(!absl::IsInternal(status), status.ToString());
    handlers::Context context{.budget = &budget_};
    Execution changed = live_.Copy();
    const Updates updates = changed.Conclude(answer, live_.sequence(), context);
    if (updates.empty()) return;
    live_ = std::move(changed);
    Follow(updates);
  }

  Budget& budget_;
  Execution live_;
  Execution replayed_;
};

}  // namespace

void CheckExecution(const v1::ReplanRequest& script, v1::MonitoringLevel level) {
  Budget budget({.memory_bytes = size_t{64} << 20, .work = kWorkOfAnExecution});
  try {
    const BudgetScope scope(budget);
    handlers::Context context{.budget = &budget};
    std::optional<Execution> execution = Execution::From(StartOf(script, level), context);
    Require(execution.has_value() != HasErrors(context.diagnostics), "a refusal has no cause");
    if (!execution) return;
    Twins twins(*std::move(execution), budget);
    for (const v1::News& news : script.history()) {
      twins.Report(news);
      twins.Advance(/*finishes=*/!news.has_time());
    }
    twins.Compare();
  } catch (const LimitReached&) {
    Require(budget.memory()->used_bytes() == 0, "memory is still charged after a limit");
  }
}

}  // namespace planyard::fuzz
