#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "clients/cli/backend.h"
#include "clients/cli/command_line.h"
#include "clients/cli/output/algorithm_list.h"
#include "clients/cli/output/formats.h"
#include "clients/cli/output/phrases.h"
#include "clients/cli/output/updates.h"
#include "clients/cli/progress_line.h"
#include "clients/cli/requests.h"
#include "clients/cli/server_commands.h"
#include "clients/cli/watch.h"

namespace planyard::cli {
namespace {

template <typename Response>
ExitCode Report(const Response& response, OutputFormat format, ExitCode code) {
  Print(stderr, RenderDiagnostics(response.warnings()));
  if (Print(stdout, Render(response, format))) return code;
  return Fail(absl::DataLossError("cannot write the result"));
}

template <typename Response>
ExitCode ReportOutcome(const Response& response, OutputFormat format) {
  if (response.outcome() == v1::OUTCOME_SOLVED) return Report(response, format, kSolved);
  // The IPC format holds only steps.
  if (format == OutputFormat::kIpc)
    Print(stderr, Headline(response) + "\n" + RenderText(response.explanation()));
  return Report(response, format,
                response.outcome() == v1::OUTCOME_UNSOLVABLE ? kUnsolvable : kLimitReached);
}

template <typename Request, typename Event, typename Response>
using Method = absl::Status (Backend::*)(Request&&, const std::function<void(Event)>&, Response&);

template <typename Request, typename Event, typename Response>
ExitCode Solve(const CommandLine& line, Backend& backend, Method<Request, Event, Response> method) {
  Request request;
  Response response;
  absl::Status status = BuildRequest(line, request);
  if (status.ok()) {
    ProgressLine progress;
    std::function<void(Event)> sink;
    if (isatty(STDERR_FILENO) != 0) sink = [&](const Event& event) { progress.Show(event); };
    status = (backend.*method)(std::move(request), sink, response);
  }
  if (!status.ok()) return Fail(status);
  return ReportOutcome(response, line.format);
}

template <typename Request, typename Response>
ExitCode Solve(const CommandLine& line, Backend& backend,
               absl::Status (Backend::*method)(Request&&, Response&)) {
  Request request;
  Response response;
  absl::Status status = BuildRequest(line, request);
  if (status.ok()) status = (backend.*method)(std::move(request), response);
  return status.ok() ? ReportOutcome(response, line.format) : Fail(status);
}

ExitCode Validate(const CommandLine& line, Backend& backend) {
  v1::ValidateRequest request;
  v1::ValidateResponse response;
  absl::Status status = BuildRequest(line, request);
  if (status.ok()) status = backend.Validate(std::move(request), response);
  if (!status.ok()) return Fail(status);
  if (response.verdict() == v1::VERDICT_VALID) return Report(response, line.format, kSolved);
  return Report(response, line.format,
                response.verdict() == v1::VERDICT_INVALID ? kBadInput : kLimitReached);
}

// `server` is null if the command line names none.
ExitCode Run(const CommandLine& line, const Connection* server, Backend& backend) {
  switch (line.command) {
    case Command::kPlan:
      return Solve(line, backend, &Backend::Plan);
    case Command::kContingent:
      return Solve(line, backend, &Backend::ContingentPlan);
    case Command::kReplan:
      return Solve(line, backend, &Backend::Replan);
    case Command::kWatch:
      return Watch(line, server);
    case Command::kLoad:
    case Command::kHealth:
      if (server == nullptr) return Fail(absl::InvalidArgumentError("--server is empty"));
      return (line.command == Command::kLoad ? RunLoad : CheckHealth)(line, server->options);
    case Command::kSchedule:
      return Solve(line, backend, &Backend::Schedule);
    case Command::kAlgorithms:
      Print(stdout, ListAlgorithms(line.format == OutputFormat::kJson));
      return kSolved;
    case Command::kValidate:
      break;
  }
  return Validate(line, backend);
}

std::unique_ptr<Backend> ChooseBackend(const CommandLine& line, const Connection* server,
                                       Clock::time_point start) {
  const Clock::duration limit = line.time_limit.value_or(handlers::BudgetPolicy().default_time);
  // Kept back for printing, and for the system to take back memory, which grows with the time.
  const Clock::duration reserve = std::min(limit / 4, std::chrono::milliseconds(30) + limit / 100);
  const Clock::time_point deadline = start + limit - reserve;
  if (server == nullptr) return MakeEmbeddedBackend(start, deadline);
  return MakeRemoteBackend(*server, line.time_limit ? std::optional(deadline) : std::nullopt);
}

}  // namespace
}  // namespace planyard::cli

int main(int argc, char** argv) {
  namespace cli = planyard::cli;
  const planyard::Clock::time_point start = planyard::Clock::now();
  const cli::CommandLine line = cli::ParseCommandLine(argc, argv);
  if (line.exit_code.has_value()) return *line.exit_code;
  std::optional<absl::StatusOr<cli::Connection>> connection;
  if (!line.server.empty() && !connection.emplace(cli::Connect(line)).ok())
    return cli::Fail(connection->status());
  const cli::Connection* const server = connection ? &**connection : nullptr;
  const std::unique_ptr<cli::Backend> backend = cli::ChooseBackend(line, server, start);
  // Skips all destructors: the system tidies up faster. The output has been flushed.
  std::_Exit(cli::Run(line, server, *backend));
}
