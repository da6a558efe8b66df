#ifndef PLANYARD_CLIENTS_CLI_INPUT_PATHS_H_
#define PLANYARD_CLIENTS_CLI_INPUT_PATHS_H_

#include <CLI/App.hpp>
#include <string>

#include "clients/cli/command_line.h"

namespace planyard::cli {

// Works out what the files on a command line are, by their endings or by --input-format.

// Defines that option. The other two need it, and are for after `app` has been parsed.
void AddInputFormat(CLI::App& app, CommandLine& line);

// Settles the format of the scheduling problem at `path`. False if nothing says that it is one.
bool ChooseInputFormat(const CLI::App& app, const std::string& path, CommandLine& line);

// The paths were read as DOMAIN PROBLEM [PLAN]. If the first is a scheduling problem, moves them to
// their places. Throws CLI::ParseError if there are too few or too many.
void SortPaths(const CLI::App& app, CommandLine& line);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_INPUT_PATHS_H_
