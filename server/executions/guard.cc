#include "server/executions/guard.h"

#include <new>

#include "absl/strings/str_cat.h"
#include "engine/language/text.h"
#include "server/executions/stored_ids.h"
#include "server/handlers/errors.h"
#include "server/store/database.h"

namespace planyard::executions {

absl::Status Guard(handlers::Context& context, absl::FunctionRef<void()> body) {
  try {
    const BudgetScope scope(*context.budget);
    context.budget->Check();
    if (!HasErrors(context.diagnostics)) body();
  } catch (const store::StoreError& error) {
    return error.status();
  } catch (const LimitReached& reached) {
    const std::string message =
        absl::StrCat("the call reached its limit (", reached.what(), ") and changed nothing");
    if (reached.limit() == Limit::kCancelled) return absl::UnavailableError(message);
    return reached.limit() == Limit::kTime ? absl::DeadlineExceededError(message)
                                           : absl::ResourceExhaustedError(message);
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the server is out of memory");
  }
  return HasErrors(context.diagnostics) ? handlers::InputError(context.diagnostics)
                                        : absl::OkStatus();
}

void FailToFind(const std::string& id) {
  throw store::StoreError(
      absl::NotFoundError("there is no execution " + language::Quote(CallersId(id))));
}

}  // namespace planyard::executions
