#ifndef PLANYARD_CLIENTS_CLI_OUTPUT_EXPLANATIONS_H_
#define PLANYARD_CLIENTS_CLI_OUTPUT_EXPLANATIONS_H_

#include <string>

#include "planyard/v1/explanation.pb.h"
#include "planyard/v1/validation.pb.h"

namespace planyard::cli {

// Indented lines for all but the reason and the compromise's plan.
std::string ShowExplanation(const v1::Explanation& explanation);

// A tree of lines for each finding.
std::string ShowAnswers(const v1::ValidateResponse& response);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_OUTPUT_EXPLANATIONS_H_
