#include "wire/error_details.h"

namespace planyard::wire {

absl::Status WithDetail(absl::Status status, const v1::ErrorDetail& detail) {
  status.SetPayload(kDetailType, absl::Cord(absl::string_view(detail.SerializeAsString())));
  return status;
}

v1::ErrorDetail DetailOf(const absl::Status& status) {
  v1::ErrorDetail detail;
  const auto payload = status.GetPayload(kDetailType);
  if (payload.has_value() && !detail.ParseFromString(std::string(*payload))) detail.Clear();
  return detail;
}

absl::Status FromWire(int code, std::string_view message, const std::string& details) {
  absl::Status status(static_cast<absl::StatusCode>(code), {message.data(), message.size()});
  v1::ErrorStatus sent;
  if (!sent.ParseFromString(details)) return status;
  for (const google::protobuf::Any& any : sent.details()) {
    if (any.type_url() == kDetailType) status.SetPayload(kDetailType, absl::Cord(any.value()));
  }
  return status;
}

}  // namespace planyard::wire
