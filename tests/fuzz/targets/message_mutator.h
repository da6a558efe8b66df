#ifndef PLANYARD_TESTS_FUZZ_TARGETS_MESSAGE_MUTATOR_H_
#define PLANYARD_TESTS_FUZZ_TARGETS_MESSAGE_MUTATOR_H_

#include <google/protobuf/message.h>

#include <cstdint>

namespace planyard::fuzz {

// Changes a few fields. Unlike a general mutator it takes names and parts from elsewhere in the
// same message, so that references mostly stay whole; and it leaves the texts of sources alone.
void MutateMessage(google::protobuf::Message& message, uint64_t seed);

}  // namespace planyard::fuzz

#endif  // PLANYARD_TESTS_FUZZ_TARGETS_MESSAGE_MUTATOR_H_
