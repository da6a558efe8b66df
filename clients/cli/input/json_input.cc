#include "clients/cli/input/json_input.h"

#include <algorithm>
#include <optional>

#include "engine/language/reporter.h"
#include "engine/language/text.h"
#include "google/protobuf/util/json_util.h"
#include "server/handlers/errors.h"

namespace planyard::cli {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

// Protobuf reports bad syntax as a line of text, a piece of the input, and a line with a caret.
std::optional<size_t> OffsetOfSyntaxError(std::string_view error, std::string_view json) {
  const size_t piece_start = error.find('\n') + 1;
  const size_t caret_line = error.rfind('\n') + 1;
  if (!error.ends_with('^') || piece_start >= caret_line) return std::nullopt;
  const std::string_view piece = error.substr(piece_start, caret_line - 1 - piece_start);
  const size_t found = json.find(piece);
  if (found == kNowhere || json.rfind(piece) != found) return std::nullopt;
  return std::min(found + error.size() - 1 - caret_line, json.size());
}

// It reports a bad field as "(path) name: Cannot find field." or "(path): invalid value ...".
std::string Reworded(std::string_view error) {
  std::string place;
  if (const size_t close = error.find(')'); error.starts_with('(') && close != kNowhere) {
    place = std::string(error.substr(1, close - 1)) + ": ";
    error.remove_prefix(close + 1);
  }
  error.remove_prefix(std::min(error.find_first_not_of(": "), error.size()));
  const size_t name_end = error.rfind(": Cannot find field");
  if (name_end == kNowhere) return place.append(error);
  return place + "unknown field " + language::Quote(error.substr(0, name_end));
}

// Text that was pasted from a web page or a mail has them for indentation. In a string they stay.
std::string WithoutNoBreakSpaces(std::string_view json) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  std::string plain;
  plain.reserve(json.size());
  bool in_string = false;
  for (size_t at = 0; at < json.size(); ++at) {
    if (!in_string && json.substr(at).starts_with(kNoBreakSpace)) {
      plain += ' ';
      ++at;
      continue;
    }
    plain += json[at];
    if (json[at] == '"') in_string = !in_string;
    if (in_string && json[at] == '\\' && at + 1 < json.size()) plain += json[++at];
  }
  return plain;
}

}  // namespace

absl::Status ParseJson(const std::string& file_name, std::string_view bytes,
                       google::protobuf::Message& message) {
  Budget unlimited;
  Array<char> storage;
  const std::string json = WithoutNoBreakSpaces(language::Decode(bytes, storage, unlimited));
  if (json.find_first_not_of(" \t\r\n") == kNowhere) {
    return absl::InvalidArgumentError(file_name + ": the file is empty");
  }
  const auto parsed =
      google::protobuf::util::JsonStringToMessage({json.data(), json.size()}, &message);
  if (parsed.ok()) return absl::OkStatus();
  const std::string error = parsed.message().ToString();
  const std::optional<size_t> offset = OffsetOfSyntaxError(error, json);
  if (!offset.has_value()) return absl::InvalidArgumentError(file_name + ": " + Reworded(error));
  Diagnostics diagnostics;
  language::Reporter reporter(unlimited, diagnostics);
  reporter.SetText(file_name, json);
  reporter.Error({static_cast<uint32_t>(*offset), 1}, error.substr(0, error.find('\n')));
  return handlers::InputError(diagnostics);
}

}  // namespace planyard::cli
