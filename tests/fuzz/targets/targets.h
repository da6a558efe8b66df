#ifndef PLANYARD_TESTS_FUZZ_TARGETS_TARGETS_H_
#define PLANYARD_TESTS_FUZZ_TARGETS_TARGETS_H_

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace planyard::fuzz {

// One way into the product. Whatever an input is read as is also solved, checked and printed, under
// a small budget.
struct Target {
  std::string_view name;
  // Throws std::logic_error for a fault that is no crash, such as a plan that the validator
  // refuses.
  void (*run)(const std::string& input);
  std::vector<std::string> (*seeds)();
  // Null: libFuzzer's changes of bytes do.
  std::string (*mutate)(const std::string& input, uint64_t seed) = nullptr;
};

std::span<const Target> Targets();

}  // namespace planyard::fuzz

#endif  // PLANYARD_TESTS_FUZZ_TARGETS_TARGETS_H_
