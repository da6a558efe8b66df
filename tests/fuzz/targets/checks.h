#ifndef PLANYARD_TESTS_FUZZ_TARGETS_CHECKS_H_
#define PLANYARD_TESTS_FUZZ_TARGETS_CHECKS_H_

#include <string>

#include "tests/server/fixtures/any_request.h"

namespace planyard::fuzz {

// These throw std::logic_error.
void Require(bool holds, const std::string& fault);

// Requires an answer that can be sent and printed, or a refusal with a cause; and no leak.
void Check(const fixtures::AnyRequest& request);

}  // namespace planyard::fuzz

#endif  // PLANYARD_TESTS_FUZZ_TARGETS_CHECKS_H_
