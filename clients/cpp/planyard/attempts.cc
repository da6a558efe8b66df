#include "planyard/attempts.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>

#include "absl/random/random.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "planyard/channel.h"
#include "wire/error_details.h"

namespace planyard::client {
namespace {

absl::BitGen& Generator() {
  thread_local absl::BitGen generator;
  return generator;
}

// How long the server asks to wait, if the call is worth repeating.
std::optional<Duration> RetryDelay(const absl::Status& error) {
  const v1::ErrorDetail detail = wire::DetailOf(error);
  if (detail.has_retry_delay())
    return std::chrono::seconds(detail.retry_delay().seconds()) +
           Duration(detail.retry_delay().nanos());
  // Without a request id it is not the server's answer, but a connection that broke.
  const bool is_cut =
      detail.request_id().empty() && (absl::IsInternal(error) || absl::IsUnknown(error));
  return absl::IsUnavailable(error) || absl::IsCancelled(error) || is_cut
             ? std::optional(Duration())
             : std::nullopt;
}

}  // namespace

Attempts::Attempts(const ClientOptions& client, const CallOptions& call, bool is_endless)
    : client_(client),
      call_(call),
      policy_(call.retry.value_or(client.retry)),
      next_pause_(policy_.first_pause) {
  const std::optional<Duration> timeout =
      call.timeout || is_endless ? call.timeout : client.timeout;
  if (const Clock::time_point now = Clock::now(); timeout && *timeout < deadline_ - now)
    deadline_ = now + *timeout;
}

absl::Status Attempts::Run(absl::FunctionRef<grpc::Status(grpc::ClientContext&)> attempt) {
  // gRPC would abort the process.
  if (!std::ranges::all_of(call_.request_id + call_.traceparent, absl::ascii_isprint))
    return absl::InvalidArgumentError(
        "a request id and a traceparent have only printable ASCII characters");
  for (;; is_retry_ = true) {
    grpc::ClientContext context;
    AddToken(client_, context);
    if (!call_.request_id.empty()) context.AddMetadata("x-request-id", call_.request_id);
    if (!call_.traceparent.empty()) context.AddMetadata("traceparent", call_.traceparent);
    context.set_deadline(deadline_);
    const std::stop_callback cancel(call_.stop, [&] { context.TryCancel(); });
    const grpc::Status status = attempt(context);
    if (status.ok()) return absl::OkStatus();
    absl::Status error =
        wire::FromWire(status.error_code(), status.error_message(), status.error_details());
    if (!Pause(error))
      return call_.stop.stop_requested() ? absl::CancelledError("the call was stopped") : error;
  }
}

bool Attempts::Pause(const absl::Status& error) {
  const std::optional<Duration> asked = RetryDelay(error);
  if (!asked) return false;
  const Duration pause = *asked + Duration(absl::Uniform(Generator(), next_pause_.count() / 2,
                                                         next_pause_.count() + 1));
  next_pause_ = std::min(2 * next_pause_, policy_.longest_pause);
  paused_ += pause;
  if (paused_ >= policy_.patience || Clock::now() + pause >= deadline_) return false;
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, call_.stop, pause, [] { return false; });
  return !call_.stop.stop_requested();
}

void Attempts::NoteProgress() {
  next_pause_ = policy_.first_pause;
  paused_ = {};
}

grpc::Status CutShort() {
  return {grpc::UNAVAILABLE, "the server stopped before it had an answer"};
}

std::string RandomId() {
  const auto half = [] {
    return absl::Hex(absl::Uniform<uint64_t>(Generator()), absl::kZeroPad16);
  };
  return absl::StrCat(half(), half());
}

}  // namespace planyard::client
