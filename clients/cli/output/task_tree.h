#ifndef PLANYARD_CLIENTS_CLI_OUTPUT_TASK_TREE_H_
#define PLANYARD_CLIENTS_CLI_OUTPUT_TASK_TREE_H_

#include <string>

#include "planyard/v1/plan.pb.h"

// The decomposition of a plan, which must have one, in each format.
namespace planyard::cli {

// The steps and the tree in the format of the IPC 2020.
std::string RenderIpcTree(const v1::Plan& plan);
// One indented line for each node, or a note if they are too many to read.
std::string RenderTextTree(const v1::Plan& plan);
// Markup in which each task can be folded, and each step links to `#stepN`. Inserted steps come
// last.
std::string RenderHtmlTree(const v1::Plan& plan);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_OUTPUT_TASK_TREE_H_
