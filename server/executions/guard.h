#ifndef PLANYARD_SERVER_EXECUTIONS_GUARD_H_
#define PLANYARD_SERVER_EXECUTIONS_GUARD_H_

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "server/handlers/context.h"

namespace planyard::executions {

// Runs `body` under the context's budget, unless the context already has errors, and turns whatever
// ends it into a status: a store::StoreError, a limit, or errors that it adds to the context.
absl::Status Guard(handlers::Context& context, absl::FunctionRef<void()> body);

// Ends such a body with NOT_FOUND. `id` is a stored one.
[[noreturn]] void FailToFind(const std::string& id);

}  // namespace planyard::executions

#endif  // PLANYARD_SERVER_EXECUTIONS_GUARD_H_
