#ifndef PLANYARD_SERVER_HANDLERS_MACHINE_H_
#define PLANYARD_SERVER_HANDLERS_MACHINE_H_

#include <cstddef>
#include <filesystem>

namespace planyard::handlers {

// What this process may use, by the machine and by its control groups of either version. `root` is
// where /proc and /sys are.
size_t MemoryLimitBytes(const std::filesystem::path& root = "/");
size_t UsableCores(const std::filesystem::path& root = "/");

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_MACHINE_H_
