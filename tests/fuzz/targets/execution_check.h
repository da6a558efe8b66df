#ifndef PLANYARD_TESTS_FUZZ_TARGETS_EXECUTION_CHECK_H_
#define PLANYARD_TESTS_FUZZ_TARGETS_EXECUTION_CHECK_H_

#include "planyard/v1/execution.pb.h"
#include "planyard/v1/replanning.pb.h"

namespace planyard::fuzz {

// Starts an execution and reports each news of the history, with some progress in between. Requires
// that it looks the same when it is loaded again, from its updates or from a snapshot. Throws
// std::logic_error.
void CheckExecution(const v1::ReplanRequest& script, v1::MonitoringLevel level);

}  // namespace planyard::fuzz

#endif  // PLANYARD_TESTS_FUZZ_TARGETS_EXECUTION_CHECK_H_
