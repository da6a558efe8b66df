#include "server/rpc/caller.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"

namespace planyard::server {
namespace {

constexpr size_t kLongestRequestId = 128;

// The caller's own, if it is fit for a log.
std::string ChooseRequestId(std::string_view offered, Runtime& runtime) {
  if (!offered.empty() && offered.size() <= kLongestRequestId &&
      std::ranges::all_of(offered, absl::ascii_isprint))
    return std::string(offered);
  return absl::StrCat(absl::Hex(runtime.next_request_number++, absl::kZeroPad16));
}

// By W3C Trace Context: a version, a trace, a parent and flags. A later version may add more.
std::string CheckTraceparent(std::string_view offered) {
  constexpr std::string_view kShape = "xx-xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx-xxxxxxxxxxxxxxxx-xx";
  const std::string_view known = offered.substr(0, kShape.size());
  const auto fits = [](char letter, char shape) {
    return shape == '-' ? letter == '-'
                        : absl::ascii_isxdigit(letter) && !absl::ascii_isupper(letter);
  };
  return std::ranges::equal(known, kShape, fits) ? std::string(known) : "";
}

}  // namespace

Arrival::Arrival(Rpc rpc, const Caller& caller, Runtime& runtime)
    : record{.rpc = rpc,
             .request_id = ChooseRequestId(caller.request_id, runtime),
             .peer = caller.peer,
             .traceparent = CheckTraceparent(caller.traceparent)} {
  absl::StatusOr<std::string> tenant = runtime.tokens.Authenticate(caller.authorization);
  status = tenant.status();
  if (!tenant.ok()) return;
  record.tenant = *std::move(tenant);
  owner = runtime.OwnerOf(record.tenant);
  status = AdmitAtRate(record.tenant, runtime);
}

absl::Status AdmitAtRate(const std::string& tenant, Runtime& runtime) {
  const Clock::duration wait = runtime.rate.Admit(tenant, Clock::now());
  return wait > Clock::duration::zero() ? BusyError("too many calls a second; try again", wait)
                                        : absl::OkStatus();
}

StreamQuota::Place AdmitStream(Arrival& arrival, Runtime& runtime) {
  if (!arrival.status.ok()) return nullptr;
  StreamQuota::Place place = runtime.streams.Take(arrival.owner);
  if (place == nullptr)
    arrival.status = BusyError("too many streams are open; try again", std::chrono::seconds(1));
  return place;
}

absl::Status BusyError(const char* message, Clock::duration delay) {
  v1::ErrorDetail detail;
  handlers::ToProto(delay, *detail.mutable_retry_delay());
  return handlers::WithDetail(absl::ResourceExhaustedError(message), detail);
}

}  // namespace planyard::server
