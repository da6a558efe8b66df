#include "clients/cli/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <string>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "clients/cli/input/json_input.h"
#include "engine/language/pddl.h"
#include "server/handlers/text.h"

namespace planyard::cli {

absl::Status FileError(const std::string& path, const std::string& problem) {
  return absl::InvalidArgumentError(absl::StrCat(path, ": ", problem));
}

// Pipes are read too, so the size is only a hint.
absl::Status ReadFile(const std::string& path, std::string& bytes) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return FileError(path, std::strerror(errno));
  const absl::Cleanup closer = [file] { close(file); };
  struct stat about{};
  size_t expected = fstat(file, &about) == 0 ? about.st_size : 0;
  for (size_t filled = 0; expected <= language::kMaxSourceBytes;) {
    if (bytes.size() == filled) bytes.resize(std::max(expected + 1, 2 * filled));
    const ssize_t count = read(file, bytes.data() + filled, bytes.size() - filled);
    if (count < 0) return FileError(path, std::strerror(errno));
    if (count == 0) {
      bytes.resize(filled);
      return absl::OkStatus();
    }
    filled += count;
    expected = std::max(expected, filled);
  }
  return FileError(path, absl::StrCat("larger than ", language::kMaxSourceBytes >> 20, " MiB"));
}

absl::Status ReadSource(const std::string& path, v1::Source& source) {
  source.set_name(handlers::ValidUtf8(path));
  return ReadFile(path, *source.mutable_data());
}

bool IsJson(const std::string& path) { return absl::EndsWithIgnoreCase(path, ".json"); }

absl::Status ReadJson(const std::string& path, google::protobuf::Message& message) {
  std::string bytes;
  if (absl::Status status = ReadFile(path, bytes); !status.ok()) return status;
  return ParseJson(path, bytes, message);
}

}  // namespace planyard::cli
