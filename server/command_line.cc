#include "server/command_line.h"

#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "server/flags/options.h"
#include "server/handlers/machine.h"
#include "wire/addresses.h"

namespace planyard::server {
namespace {

void AddServingFlags(CLI::App& app, ServerOptions& options) {
  app.add_option("--listen", options.listen, "Where to serve gRPC; port 0 picks a free one")
      ->type_name("HOST:PORT")
      ->capture_default_str();
  app.add_option("--metrics-listen", options.metrics_listen, "Where to serve /metrics, or 'off'")
      ->type_name("HOST:PORT")
      ->capture_default_str();
  app.add_option("--health-listen", options.health_listen,
                 "A port for health checks, in plain text, or 'off'")
      ->type_name("HOST:PORT")
      ->capture_default_str();
  flags::AddCount(app, "--workers", options.workers, "Threads that solve")
      ->default_str(std::to_string(options.workers));
  flags::AddCount(app, "--queue-size", options.queue_capacity, "Calls that may wait", 0)
      ->default_str(std::to_string(options.queue_capacity));
  flags::AddCount(app, "--quick-lane-work", options.quick_lane_work,
                  "What a waiting call may do ahead of its turn", 0)
      ->default_str(std::to_string(options.quick_lane_work));
  flags::AddCount(app, "--max-streams", options.max_streams, "Watchers and monitors")
      ->default_str(std::to_string(options.max_streams));
  flags::AddCount(app, "--max-rate", options.max_rate,
                  "Calls a second for each tenant; 0 is no limit", 0)
      ->default_str("0");
  flags::AddSize(app, "--memory-budget", options.memory_budget_bytes,
                 "For all running calls; by default 3/4 of the memory, less the caches");
  flags::AddSize(app, "--domain-cache-size", options.domain_cache_bytes, "Memory for domains")
      ->default_str(flags::FormatSize(options.domain_cache_bytes));
  flags::AddDuration(app, "--max-connection-age", options.max_connection_age,
                     "When clients reconnect, and so find new replicas")
      ->default_str(flags::FormatDuration(options.max_connection_age));
  flags::AddDuration(app, "--drain-time", options.drain_time,
                     "How long calls may run after SIGTERM")
      ->default_str(flags::FormatDuration(options.drain_time));
}

void AddSecurityFlags(CLI::App& app, ServerOptions& options, bool& is_open) {
  const auto add_file = [&](const char* name, std::string& path, const char* help) {
    // An empty one, as from a variable that is not set, must not turn a guard off.
    return app.add_option(name, path, help)->type_name("FILE")->check([](const std::string& text) {
      return text.empty() ? "the path is empty" : "";
    });
  };
  CLI::Option* cert =
      add_file("--tls-cert", options.tls.cert_path, "The certificate chain, in PEM");
  cert->needs(add_file("--tls-key", options.tls.key_path, "Its private key")->needs(cert));
  add_file("--tls-client-ca", options.tls.client_ca_path,
           "Callers need a certificate that this has signed")
      ->needs(cert);
  add_file("--tokens", options.tokens_path,
           "Callers need a token from here, a line 'TENANT TOKEN' each");
  app.add_flag("--allow-unauthenticated", is_open, "Listen beyond loopback without either");
  app.final_callback([&options, &is_open] {
    if (is_open || wire::IsLoopback(options.listen) || !options.tokens_path.empty() ||
        !options.tls.client_ca_path.empty())
      return;
    throw CLI::ValidationError(
        "--listen", "anyone who reaches " + options.listen +
                        " could call; add --tokens, --tls-client-ca or --allow-unauthenticated");
  });
}

void AddStoreFlags(CLI::App& app, ServerOptions& options) {
  app.add_option(
         "--store", options.store,
         "Where executions are kept: an SQLite file, or postgresql://... (default planyard.db)")
      ->type_name("PATH|URL");
  flags::AddDuration(app, "--execution-retention", options.executions.retention,
                     "How long a finished execution is kept")
      ->default_str(flags::FormatDuration(options.executions.retention));
  flags::AddSize(app, "--execution-cache-size", options.executions.cache_bytes,
                 "Memory for executions")
      ->default_str(flags::FormatSize(options.executions.cache_bytes));
}

void AddBudgetFlags(CLI::App& app, handlers::BudgetPolicy& budgets) {
  flags::AddDuration(app, "--default-time-limit", budgets.default_time, "For a call that sets none")
      ->default_str(flags::FormatDuration(budgets.default_time));
  flags::AddDuration(app, "--max-time-limit", budgets.max_time, "The most that a call may have")
      ->default_str(flags::FormatDuration(budgets.max_time));
  flags::AddSize(app, "--default-memory-limit", budgets.default_memory_bytes,
                 "For a call that sets none")
      ->default_str(flags::FormatSize(budgets.default_memory_bytes));
  flags::AddSize(app, "--max-memory-limit", budgets.max_memory_bytes,
                 "The most that a call may have; by default the memory budget");
}

void ReadFlagsFromEnvironment(CLI::App& app) {
  for (CLI::Option* option : app.get_options()) {
    if (option == app.get_help_ptr()) continue;
    const std::string name = absl::StrReplaceAll(option->get_lnames().front(), {{"-", "_"}});
    option->envname("PLANYARD_" + absl::AsciiStrToUpper(name));
  }
}

}  // namespace

CommandLine ParseCommandLine(int argc, const char* const* argv) {
  CommandLine line;
  ServerOptions& options = line.options;
  options.workers = handlers::UsableCores();

  CLI::App app("Serves the Planyard API over gRPC.", "planyard-server");
  AddServingFlags(app, options);
  AddBudgetFlags(app, options.budgets);
  AddStoreFlags(app, options);
  bool is_open = false;
  AddSecurityFlags(app, options, is_open);
  flags::AddChoice(app, "--log-level", line.log_level, "The least that is logged",
                   {{"info", LogLevel::kInfo},
                    {"warning", LogLevel::kWarning},
                    {"error", LogLevel::kError},
                    {"off", LogLevel::kOff}});
  ReadFlagsFromEnvironment(app);
  line.exit_code = flags::Parse(app, argc, argv);

  options.budgets.max_threads = options.workers;
  if (options.memory_budget_bytes == 0) {
    const size_t usable = handlers::UsableMemoryBytes();
    options.memory_budget_bytes =
        usable - std::min(options.domain_cache_bytes + options.executions.cache_bytes, usable / 2);
  }
  return line;
}

}  // namespace planyard::server
