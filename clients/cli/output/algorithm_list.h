#ifndef PLANYARD_CLIENTS_CLI_OUTPUT_ALGORITHM_LIST_H_
#define PLANYARD_CLIENTS_CLI_OUTPUT_ALGORITHM_LIST_H_

#include <string>

namespace planyard::cli {

// The engine's tables, as text or as JSON.
std::string ListAlgorithms(bool as_json);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_OUTPUT_ALGORITHM_LIST_H_
