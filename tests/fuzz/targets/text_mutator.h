#ifndef PLANYARD_TESTS_FUZZ_TARGETS_TEXT_MUTATOR_H_
#define PLANYARD_TESTS_FUZZ_TARGETS_TEXT_MUTATOR_H_

#include <cstdint>
#include <string>

namespace planyard::fuzz {

// Changes whole words and lists of a text in brackets. Far more of the results get past the parser
// than when bytes change, and so reach the planners.
std::string MutateLists(const std::string& text, uint64_t seed);

}  // namespace planyard::fuzz

#endif  // PLANYARD_TESTS_FUZZ_TARGETS_TEXT_MUTATOR_H_
