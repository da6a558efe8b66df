#ifndef PLANYARD_CLIENTS_CLI_WATCH_H_
#define PLANYARD_CLIENTS_CLI_WATCH_H_

#include "clients/cli/command_line.h"
#include "clients/cli/connection.h"
#include "clients/cli/exit_codes.h"

namespace planyard::cli {

// `planyard watch`. Each report is sent once all that followed from the one before is printed.
ExitCode Watch(const CommandLine& line, const Connection* server);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_WATCH_H_
