#include "server/handlers/budgets.h"

#include <algorithm>
#include <string>

#include "absl/strings/str_cat.h"
#include "server/handlers/errors.h"
#include "server/handlers/machine.h"

namespace planyard::handlers {
namespace {

std::string Show(uint64_t count) { return absl::StrCat(count); }
std::string Show(Clock::duration time) {
  return absl::StrCat(std::chrono::duration<double>(time).count(), "s");
}

// Zero asks for the default.
template <typename T>
T Grant(T asked, T by_default, T most, const char* field_path, Diagnostics& diagnostics) {
  if (asked == T()) return std::min(by_default, most);
  if (asked <= most) return asked;
  diagnostics.push_back({.kind = Diagnostic::Kind::kWarning,
                         .location = {.field_path = field_path},
                         .message = "lowered to the maximum of " + Show(most)});
  return most;
}

}  // namespace

BudgetLimits GrantLimits(const v1::Budget& asked, const BudgetPolicy& policy,
                         Clock::time_point start, Diagnostics& diagnostics) {
  const Clock::duration time = FromProto(asked.time_limit());
  if (asked.has_time_limit() && time <= Clock::duration::zero()) {
    diagnostics.push_back(FieldError("budget.time_limit", "must be positive"));
  }
  BudgetLimits limits;
  limits.deadline =
      start + Grant(time, policy.default_time, policy.max_time, "budget.time_limit", diagnostics);
  limits.memory_bytes = Grant(asked.memory_limit_bytes(), policy.default_memory_bytes,
                              policy.max_memory_bytes, "budget.memory_limit_bytes", diagnostics);
  limits.threads = static_cast<int>(
      Grant(asked.threads(), uint32_t{1}, policy.max_threads, "budget.threads", diagnostics));
  limits.memory_pool = policy.memory_pool;
  if (asked.work_limit() > 0) limits.work = asked.work_limit();
  return limits;
}

size_t UsableMemoryBytes() { return MemoryLimitBytes() / 4 * 3; }

void ToProto(Clock::duration duration, google::protobuf::Duration& proto) {
  const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(duration);
  proto.set_seconds(seconds.count());
  proto.set_nanos(static_cast<int32_t>(std::chrono::nanoseconds(duration - seconds).count()));
}

Clock::duration FromProto(const google::protobuf::Duration& proto) {
  const int64_t most = std::chrono::duration_cast<std::chrono::seconds>(kLongestDuration).count();
  return std::chrono::seconds(std::clamp(proto.seconds(), -most, most)) +
         std::chrono::nanoseconds(proto.nanos());
}

v1::Limit ToProto(Limit limit) {
  switch (limit) {
    case Limit::kTime:
      return v1::LIMIT_TIME;
    case Limit::kCancelled:
      return v1::LIMIT_CANCELLED;
    case Limit::kMemory:
      return v1::LIMIT_MEMORY;
    case Limit::kWork:
      return v1::LIMIT_WORK;
  }
  return v1::LIMIT_UNSPECIFIED;
}

void AddPhaseUse(v1::Phase phase, Clock::duration time, uint64_t work, v1::Usage& usage) {
  auto& phases = *usage.mutable_phases();
  const auto known = std::find_if(phases.begin(), phases.end(),
                                  [&](const v1::PhaseUse& use) { return use.phase() == phase; });
  v1::PhaseUse& use = known != phases.end() ? *known : *phases.Add();
  use.set_phase(phase);
  ToProto(FromProto(use.time()) + time, *use.mutable_time());
  use.set_work(use.work() + work);
}

}  // namespace planyard::handlers
