#ifndef PLANYARD_SERVER_HANDLERS_ERRORS_H_
#define PLANYARD_SERVER_HANDLERS_ERRORS_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "engine/base/diagnostic.h"
#include "planyard/v1/error.pb.h"
#include "wire/error_details.h"

namespace planyard::handlers {

using wire::DetailOf;
using wire::FromWire;
using wire::WithDetail;

void ToProto(const Diagnostic& diagnostic, v1::Diagnostic& proto);
Diagnostic FromProto(const v1::Diagnostic& proto);

// An error in a field of the request.
Diagnostic FieldError(std::string field_path, std::string message);

// Unimplemented if the input uses an unsupported feature, and otherwise InvalidArgument.
// `diagnostics` must hold an error.
absl::Status InputError(const Diagnostics& diagnostics);

// An error as gRPC sends it. Message and details travel as metadata, and a client drops a reply
// with more than 8 KiB of that, so both are cut to fit.
v1::ErrorStatus ToWire(const absl::Status& status, std::string_view request_id);

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_ERRORS_H_
