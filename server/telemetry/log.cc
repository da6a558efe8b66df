#include "server/telemetry/log.h"

#include <spdlog/async_logger.h>
#include <spdlog/details/thread_pool.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <array>
#include <charconv>
#include <chrono>

#include "absl/strings/str_cat.h"
#include "server/handlers/budgets.h"
#include "server/handlers/enum_names.h"
#include "server/handlers/text.h"

namespace planyard::server {
namespace {

constexpr size_t kPendingLines = 8192;
constexpr size_t kLongestText = 500;

double Milliseconds(Clock::duration time) {
  return std::chrono::duration_cast<std::chrono::microseconds>(time).count() / 1000.0;
}

LogLevel LevelOf(const absl::Status& status) {
  if (absl::IsInternal(status)) return LogLevel::kError;
  return absl::IsResourceExhausted(status) ? LogLevel::kWarning : LogLevel::kInfo;
}

}  // namespace

LogEvent::LogEvent(std::string_view name) : fields_("\"event\":" + handlers::QuoteJson(name)) {}

LogEvent& LogEvent::Add(const std::string& key, std::string_view text) {
  if (!text.empty()) {
    absl::StrAppend(&fields_, ",\"", key,
                    "\":", handlers::QuoteJson(handlers::Shorten(text, kLongestText)));
  }
  return *this;
}

LogEvent& LogEvent::Add(const std::string& key, double number) {
  std::array<char, 32> digits{};
  const char* end = std::to_chars(digits.begin(), digits.end(), number).ptr;
  absl::StrAppend(&fields_, ",\"", key,
                  "\":", absl::string_view(digits.data(), end - digits.data()));
  return *this;
}

struct Log::Backend {
  std::shared_ptr<spdlog::details::thread_pool> writer =
      std::make_shared<spdlog::details::thread_pool>(kPendingLines, 1);
  std::shared_ptr<spdlog::async_logger> logger = std::make_shared<spdlog::async_logger>(
      "planyard", std::make_shared<spdlog::sinks::stderr_sink_mt>(), writer,
      spdlog::async_overflow_policy::overrun_oldest);
};

Log::Log(LogLevel least_level) : least_level_(least_level), backend_(std::make_unique<Backend>()) {
  backend_->logger->set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%fZ","level":"%l",%v})",
                                spdlog::pattern_time_type::utc);
}

Log::~Log() = default;

void Log::Write(LogLevel level, const LogEvent& event) {
  if (level < least_level_) return;
  const auto severity = level == LogLevel::kInfo      ? spdlog::level::info
                        : level == LogLevel::kWarning ? spdlog::level::warn
                                                      : spdlog::level::err;
  backend_->logger->log(severity, spdlog::string_view_t(event.fields()));
}

void Log::Write(const CallRecord& call) {
  const LogLevel level = LevelOf(call.status);
  if (level < least_level_) return;
  LogEvent event("call");
  event.Add("request_id", call.request_id)
      .Add("rpc", NameOf(call.rpc))
      .Add("peer", call.peer)
      .Add("traceparent", call.traceparent)
      .Add("tenant", call.tenant)
      .Add("execution_id", call.execution_id)
      .Add("code", absl::StatusCodeToString(call.status.code()))
      .Add("error", std::string(call.status.message()))
      .Add("outcome", call.outcome)
      .Add("limit", handlers::NameOf(call.limit))
      .Add("algorithm", call.algorithm)
      .Add("latency_ms", Milliseconds(call.latency));
  for (const v1::PhaseUse& use : call.usage->phases()) {
    event.Add(handlers::NameOf(use.phase()) + "_ms", Milliseconds(handlers::FromProto(use.time())));
  }
  event.Add("peak_memory_bytes", static_cast<double>(call.usage->peak_memory_bytes()));
  Write(level, event);
}

}  // namespace planyard::server
