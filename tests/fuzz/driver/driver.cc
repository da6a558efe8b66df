// Joins the target that PLANYARD_FUZZ_TARGET names to libFuzzer, and puts its seeds into the
// corpus, which is the last argument.

#include <google/protobuf/stubs/logging.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "tests/fuzz/targets/targets.h"

namespace {

const planyard::fuzz::Target* target = nullptr;

}  // namespace

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  const char* name = std::getenv("PLANYARD_FUZZ_TARGET");
  for (const auto& known : planyard::fuzz::Targets()) {
    if (name == nullptr) std::cout << known.name << '\n' << std::flush;
    if (name != nullptr && known.name == name) target = &known;
  }
  if (target == nullptr) std::_Exit(name == nullptr ? EXIT_SUCCESS : EXIT_FAILURE);
  google::protobuf::SetLogHandler(nullptr);
  const std::filesystem::path corpus = (*argv)[*argc - 1];
  // Also for a single input, because seeds fill caches that would otherwise count against its time.
  int number = 0;
  for (const std::string& seed : target->seeds()) {
    if (is_directory(corpus)) std::ofstream(corpus / ("seed-" + std::to_string(number++))) << seed;
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  target->run({data, size});
  return 0;
}

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size,
                                          unsigned seed) {
  if (target->mutate == nullptr || seed % 5 == 0) return LLVMFuzzerMutate(data, size, max_size);
  const std::string changed = target->mutate({data, data + size}, seed);
  if (changed.size() > max_size) return size;
  std::ranges::copy(changed, data);
  return changed.size();
}
