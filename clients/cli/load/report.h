#ifndef PLANYARD_CLIENTS_CLI_LOAD_REPORT_H_
#define PLANYARD_CLIENTS_CLI_LOAD_REPORT_H_

#include <string>

#include "clients/cli/load/runner.h"

namespace planyard::cli::load {

// A row for each kind of job and ending.
std::string RenderText(const Results& results);
std::string RenderJson(const Results& results);

}  // namespace planyard::cli::load

#endif  // PLANYARD_CLIENTS_CLI_LOAD_REPORT_H_
