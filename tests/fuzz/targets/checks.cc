#include "tests/fuzz/targets/checks.h"

#include <stdexcept>

#include "clients/cli/output/formats.h"
#include "engine/base/memory.h"
#include "server/handlers/errors.h"

namespace planyard::fuzz {
namespace {

// Enough for the examples, and a few hundredths of a second under the sanitizers.
constexpr uint64_t kWork = 400'000;
constexpr size_t kMemoryBytes = size_t{64} << 20;

// This fails for a string that is not UTF-8.
template <typename Message>
void RequireSendable(const Message& message) {
  Require(Message().ParseFromString(message.SerializeAsString()),
          "a client cannot read the answer");
}

template <typename Response>
void RequirePrintable(const Response& response) {
  using enum cli::OutputFormat;
  if constexpr (!std::is_same_v<Response, v1::ReplanResponse>) {
    Require(!cli::Render(response, kText).empty(), "the answer prints as nothing");
    cli::Render(response, kIpc);
    cli::Render(response, kHtml);
  }
}

}  // namespace

void Require(bool holds, const std::string& fault) {
  if (!holds) throw std::logic_error(fault);
}

void Check(const fixtures::AnyRequest& request) {
  Budget budget({.memory_bytes = kMemoryBytes, .work = kWork});
  const fixtures::AnyAnswer answer = fixtures::Handle(request, budget);
  Require(budget.memory()->used_bytes() == 0, "memory is still charged to the request");
  const absl::Status& status = answer.status;
  if (!status.ok()) {
    Require((absl::IsInvalidArgument(status) || absl::IsUnimplemented(status)) &&
                !status.message().empty(),
            status.ToString());
    return RequireSendable(handlers::ToWire(status, ""));
  }
  Require(answer.has_answer() || answer.is_refutation() ||
              answer.limit() != v1::LIMIT_UNSPECIFIED ||
              std::holds_alternative<v1::ValidateRequest>(request),
          "there is no answer, no proof and no limit");
  std::visit(
      [](const auto& response) {
        RequireSendable(response);
        RequirePrintable(response);
      },
      answer.response);
}

}  // namespace planyard::fuzz
