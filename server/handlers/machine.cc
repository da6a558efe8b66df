#include "server/handlers/machine.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"

namespace planyard::handlers {
namespace {

using std::filesystem::path;

// The folders of this process's groups and of all above them, any of which may set a limit.
std::vector<path> Groups(const path& root, const std::string& controller) {
  std::vector<path> folders;
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);) {
    const std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3) continue;
    const std::vector<std::string> controllers = absl::StrSplit(fields[1], ',');
    if (!fields[1].empty() && std::ranges::count(controllers, controller) == 0) continue;
    folders.push_back(root / "sys/fs/cgroup" / (fields[1].empty() ? "" : controller));
    for (const path& part : path(fields[2]).relative_path())
      folders.push_back(folders.back() / part);
  }
  return folders;
}

// The numbers that the file starts with. "max" and -1, for no limit, end them.
std::vector<double> ReadLimits(const path& file) {
  std::vector<double> numbers;
  std::ifstream stream(file);
  for (double number = 0; stream >> number && number > 0;) numbers.push_back(number);
  return numbers;
}

}  // namespace

size_t MemoryLimitBytes(const path& root) {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const path& group : Groups(root, "memory")) {
    for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      for (const double limit : ReadLimits(group / name)) bytes = std::min(bytes, limit);
    }
  }
  return static_cast<size_t>(bytes);
}

size_t UsableCores(const path& root) {
  cpu_set_t allowed;
  double cores = sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  for (const path& group : Groups(root, "cpu")) {
    // A quota of time in each period.
    std::vector<double> numbers;
    for (const char* name : {"cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
      std::ranges::copy(ReadLimits(group / name), std::back_inserter(numbers));
    }
    if (numbers.size() == 2) cores = std::min(cores, std::ceil(numbers[0] / numbers[1]));
  }
  return static_cast<size_t>(cores);
}

}  // namespace planyard::handlers
