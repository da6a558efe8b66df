#ifndef PLANYARD_CLIENTS_CLI_INPUT_JSON_INPUT_H_
#define PLANYARD_CLIENTS_CLI_INPUT_JSON_INPUT_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "google/protobuf/message.h"

namespace planyard::cli {

// Reads proto3 JSON in UTF-8, UTF-16 or Latin-1. A fault, such as an unknown field, is
// InvalidArgument with `file_name` and the line and column or the path of the field.
absl::Status ParseJson(const std::string& file_name, std::string_view bytes,
                       google::protobuf::Message& message);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_INPUT_JSON_INPUT_H_
