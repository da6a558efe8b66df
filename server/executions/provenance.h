#ifndef PLANYARD_SERVER_EXECUTIONS_PROVENANCE_H_
#define PLANYARD_SERVER_EXECUTIONS_PROVENANCE_H_

#include "engine/base/budget.h"
#include "planyard/v1/execution.pb.h"
#include "server/store/store.h"

namespace planyard::executions {

// Gives each provenance of `response` its cause: the last report up to `header.sequence` that
// changed its fact, if there is one. Reads the log backward, only as far as it must. Throws
// store::StoreError and LimitReached.
void FindCauses(store::Store& store, const store::Header& header, Budget& budget,
                v1::GetExecutionResponse& response);

}  // namespace planyard::executions

#endif  // PLANYARD_SERVER_EXECUTIONS_PROVENANCE_H_
