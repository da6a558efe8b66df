#ifndef PLANYARD_CLIENTS_CLI_EXIT_CODES_H_
#define PLANYARD_CLIENTS_CLI_EXIT_CODES_H_

#include <cstdio>
#include <string>

#include "absl/status/status.h"
#include "clients/cli/output/formats.h"

namespace planyard::cli {

enum ExitCode {
  kSolved = 0,
  kWrongAnswer = 1,
  kBadInput = 2,
  kUnsolvable = 3,
  kLimitReached = 4,
  kFailure = 5
};

inline bool Print(std::FILE* stream, const std::string& text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
         std::fflush(stream) == 0;
}

inline ExitCode Fail(const absl::Status& error) {
  Print(stderr, RenderError(error));
  const bool is_callers = absl::IsInvalidArgument(error) || absl::IsUnimplemented(error) ||
                          absl::IsNotFound(error) || absl::IsAlreadyExists(error) ||
                          absl::IsOutOfRange(error);
  return is_callers ? kBadInput : kFailure;
}

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_EXIT_CODES_H_
