#include "clients/cli/server_commands.h"

#include "absl/strings/str_cat.h"
#include "clients/cli/interrupt.h"
#include "clients/cli/load/report.h"
#include "planyard/client.h"

namespace planyard::cli {

ExitCode CheckHealth(const CommandLine& line, const client::ClientOptions& server) {
  const absl::StatusOr<client::Client> client = client::Client::Connect(server);
  if (!client.ok()) return Fail(client.status());
  const absl::Status status = client->CheckHealth(
      {.timeout = line.time_limit.value_or(std::chrono::seconds(3)), .retry = {{.patience = {}}}});
  if (!status.ok())
    return Fail(absl::UnavailableError(
        absl::StrCat(server.address, " is not serving: ", status.message())));
  Print(stdout, "serving\n");
  return kSolved;
}

ExitCode RunLoad(const CommandLine& line, const client::ClientOptions& server) {
  CatchInterrupt();
  const absl::StatusOr<load::Results> results =
      load::Run(line.load, server, line.seed, Interrupted);
  if (!results.ok()) return Fail(results.status());
  for (const auto& [ending, example] : results->examples)
    Print(stderr, absl::StrCat(ending, ", first in ", example, "\n"));
  Print(stdout, line.format == OutputFormat::kJson ? load::RenderJson(*results)
                                                   : load::RenderText(*results));
  if (results->examples.contains("wrong")) return kWrongAnswer;
  return results->examples.empty() ? kSolved : kFailure;
}

}  // namespace planyard::cli
