#ifndef PLANYARD_SERVER_HANDLERS_QUERIES_H_
#define PLANYARD_SERVER_HANDLERS_QUERIES_H_

#include <span>

#include "absl/status/status.h"
#include "engine/model/plan.h"
#include "engine/model/task.h"
#include "planyard/v1/validation.pb.h"
#include "server/handlers/context.h"

namespace planyard::handlers {

// Answers the request's queries about the state after `steps`, which must be applicable in turn.
// Errors and the budget are handled as in inputs.h.
void AnswerQueries(const v1::ValidateRequest& request, const model::Task& task,
                   std::span<const model::Step> steps, Context& context,
                   v1::ValidateResponse& response);

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_QUERIES_H_
