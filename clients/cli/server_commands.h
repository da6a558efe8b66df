#ifndef PLANYARD_CLIENTS_CLI_SERVER_COMMANDS_H_
#define PLANYARD_CLIENTS_CLI_SERVER_COMMANDS_H_

#include "clients/cli/command_line.h"
#include "clients/cli/exit_codes.h"
#include "planyard/options.h"

namespace planyard::cli {

// The commands that are about a server rather than a task.
ExitCode CheckHealth(const CommandLine& line, const client::ClientOptions& server);
ExitCode RunLoad(const CommandLine& line, const client::ClientOptions& server);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_SERVER_COMMANDS_H_
