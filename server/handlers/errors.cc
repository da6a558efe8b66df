#include "server/handlers/errors.h"

#include <algorithm>
#include <utility>

#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"
#include "google/protobuf/unknown_field_set.h"
#include "server/handlers/text.h"

namespace planyard::handlers {
namespace {

constexpr char kRetryInfoType[] = "type.googleapis.com/google.rpc.RetryInfo";

// The message travels twice, once percent-encoded, and the details grow by a third in base64.
// Together they stay under 6 KiB.
constexpr size_t kEncodedMessageBytes = 1200;
constexpr size_t kDetailBytes = 2000;

size_t PercentEncodedSize(std::string_view text) {
  const auto needs_escape = [](char byte) { return byte < ' ' || byte > '~' || byte == '%'; };
  return text.size() + 2 * std::count_if(text.begin(), text.end(), needs_escape);
}

std::string FitMessage(std::string_view message) {
  std::string fitted = Shorten(message, kEncodedMessageBytes);
  while (PercentEncodedSize(fitted) > kEncodedMessageBytes) {
    fitted = Shorten(fitted, fitted.size() * 7 / 8);
  }
  return fitted;
}

// Leaves it small enough that the first diagnostic always fits.
void ShortenFields(v1::Diagnostic& diagnostic) {
  diagnostic.set_message(Shorten(diagnostic.message(), 600));
  diagnostic.set_excerpt(Shorten(diagnostic.excerpt(), 500));
  v1::Location& location = *diagnostic.mutable_location();
  location.set_source(Shorten(location.source(), 300));
  location.set_field_path(Shorten(location.field_path(), 300));
}

void FitDiagnostics(v1::ErrorDetail& detail) {
  google::protobuf::RepeatedPtrField<v1::Diagnostic> all;
  all.Swap(detail.mutable_diagnostics());
  for (v1::Diagnostic& diagnostic : all) {
    ShortenFields(diagnostic);
    if (detail.ByteSizeLong() + diagnostic.ByteSizeLong() > kDetailBytes) break;
    *detail.add_diagnostics() = std::move(diagnostic);
  }
  detail.set_omitted_diagnostics(all.size() - detail.diagnostics_size());
}

// Debian does not ship google.rpc's messages. RetryInfo is one Duration in field 1.
std::string SerializeRetryInfo(const google::protobuf::Duration& delay) {
  google::protobuf::UnknownFieldSet fields;
  fields.AddLengthDelimited(1, delay.SerializeAsString());
  std::string bytes;
  fields.SerializeToString(&bytes);
  return bytes;
}

void AddDetail(const char* type, std::string bytes, v1::ErrorStatus& wire) {
  google::protobuf::Any& any = *wire.add_details();
  any.set_type_url(type);
  any.set_value(std::move(bytes));
}

v1::Diagnostic::Kind ProtoKindOf(Diagnostic::Kind kind) {
  switch (kind) {
    case Diagnostic::Kind::kWarning:
      return v1::Diagnostic::KIND_WARNING;
    case Diagnostic::Kind::kUnsupported:
      return v1::Diagnostic::KIND_UNSUPPORTED;
    case Diagnostic::Kind::kInvalid:
      break;
  }
  return v1::Diagnostic::KIND_INVALID;
}

Diagnostic::Kind FromProto(v1::Diagnostic::Kind kind) {
  if (kind == v1::Diagnostic::KIND_WARNING) return Diagnostic::Kind::kWarning;
  if (kind == v1::Diagnostic::KIND_UNSUPPORTED) return Diagnostic::Kind::kUnsupported;
  return Diagnostic::Kind::kInvalid;
}

}  // namespace

void ToProto(const Diagnostic& diagnostic, v1::Diagnostic& proto) {
  proto.set_kind(ProtoKindOf(diagnostic.kind));
  proto.set_message(ValidUtf8(diagnostic.message));
  proto.set_excerpt(ValidUtf8(diagnostic.excerpt));
  v1::Location& location = *proto.mutable_location();
  location.set_source(ValidUtf8(diagnostic.location.source));
  location.set_line(diagnostic.location.line);
  location.set_column(diagnostic.location.column);
  location.set_length(diagnostic.location.length);
  location.set_field_path(ValidUtf8(diagnostic.location.field_path));
}

Diagnostic FromProto(const v1::Diagnostic& proto) {
  const v1::Location& location = proto.location();
  return {.kind = FromProto(proto.kind()),
          .location = {.source = location.source(),
                       .line = static_cast<int>(location.line()),
                       .column = static_cast<int>(location.column()),
                       .length = static_cast<int>(location.length()),
                       .field_path = location.field_path()},
          .message = proto.message(),
          .excerpt = proto.excerpt()};
}

Diagnostic FieldError(std::string field_path, std::string message) {
  return {.location = {.field_path = std::move(field_path)}, .message = std::move(message)};
}

absl::Status InputError(const Diagnostics& diagnostics) {
  absl::StatusCode code = absl::StatusCode::kInvalidArgument;
  std::string message;
  v1::ErrorDetail detail;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.kind == Diagnostic::Kind::kWarning) continue;
    if (diagnostic.kind == Diagnostic::Kind::kUnsupported) code = absl::StatusCode::kUnimplemented;
    absl::StrAppend(&message, message.empty() ? "" : "\n", Format(diagnostic));
    ToProto(diagnostic, *detail.add_diagnostics());
  }
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.kind == Diagnostic::Kind::kWarning)
      ToProto(diagnostic, *detail.add_diagnostics());
  }
  return WithDetail(absl::Status(code, message), detail);
}

v1::ErrorStatus ToWire(const absl::Status& status, std::string_view request_id) {
  v1::ErrorStatus wire;
  wire.set_code(static_cast<int>(status.code()));
  wire.set_message(FitMessage({status.message().data(), status.message().size()}));
  v1::ErrorDetail detail = DetailOf(status);
  detail.set_request_id(std::string(request_id));
  FitDiagnostics(detail);
  AddDetail(planyard::wire::kDetailType, detail.SerializeAsString(), wire);
  if (detail.has_retry_delay()) {
    AddDetail(kRetryInfoType, SerializeRetryInfo(detail.retry_delay()), wire);
  }
  return wire;
}

}  // namespace planyard::handlers
