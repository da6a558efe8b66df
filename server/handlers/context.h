#ifndef PLANYARD_SERVER_HANDLERS_CONTEXT_H_
#define PLANYARD_SERVER_HANDLERS_CONTEXT_H_

#include <new>
#include <string>

#include "absl/status/status.h"
#include "engine/base/budget.h"
#include "engine/base/diagnostic.h"
#include "server/handlers/budgets.h"
#include "server/handlers/domain_cache.h"
#include "server/handlers/errors.h"

namespace planyard::handlers {

// What a handler needs besides its request. It belongs to one request.
struct Context {
  Budget* budget = nullptr;
  // When the request's clock began.
  Clock::time_point start;
  std::string request_id;
  // What GrantLimits() found. The handler adds its own.
  Diagnostics diagnostics;
  // Null: domains are read afresh.
  DomainCache* domains = nullptr;
  // Empty on a server without tenants.
  std::string tenant;
};

// The frame of every handler. Runs `body`, which returns an absl::Status, under the budget. If the
// budget ends it, sets `response.limit` and returns OK. Fills in the fields that all responses
// have.
template <typename Response, typename Body>
absl::Status RunUnderBudget(Context& context, Response& response, Body body) {
  if (HasErrors(context.diagnostics)) return InputError(context.diagnostics);
  try {
    const BudgetScope scope(*context.budget);
    context.budget->Check();
    if (absl::Status status = body(); !status.ok()) return status;
  } catch (const LimitReached& reached) {
    response.set_limit(ToProto(reached.limit()));
  } catch (const std::bad_alloc&) {
    response.set_limit(v1::LIMIT_MEMORY);
  }
  // The budget may have ended a reader that had already found errors.
  if (HasErrors(context.diagnostics)) return InputError(context.diagnostics);
  for (const Diagnostic& warning : context.diagnostics) ToProto(warning, *response.add_warnings());
  response.mutable_usage()->set_peak_memory_bytes(context.budget->peak_memory_bytes());
  response.set_request_id(context.request_id);
  return absl::OkStatus();
}

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_CONTEXT_H_
