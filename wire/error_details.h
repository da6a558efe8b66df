#ifndef PLANYARD_WIRE_ERROR_DETAILS_H_
#define PLANYARD_WIRE_ERROR_DETAILS_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "planyard/v1/error.pb.h"

namespace planyard::wire {

// An error is an absl::Status, which may carry a v1::ErrorDetail.

inline constexpr char kDetailType[] = "type.googleapis.com/planyard.v1.ErrorDetail";

absl::Status WithDetail(absl::Status status, const v1::ErrorDetail& detail);
// Empty if `status` carries none.
v1::ErrorDetail DetailOf(const absl::Status& status);

// An error as gRPC sent it. `details` is a serialised v1::ErrorStatus, or empty.
absl::Status FromWire(int code, std::string_view message, const std::string& details);

}  // namespace planyard::wire

#endif  // PLANYARD_WIRE_ERROR_DETAILS_H_
