#ifndef PLANYARD_CLIENTS_CLI_OUTPUT_FORMATS_H_
#define PLANYARD_CLIENTS_CLI_OUTPUT_FORMATS_H_

#include <string>

#include "absl/status/status.h"
#include "planyard/v1/contingent.pb.h"
#include "planyard/v1/error.pb.h"
#include "planyard/v1/planning.pb.h"
#include "planyard/v1/scheduling.pb.h"
#include "planyard/v1/validation.pb.h"

// Answers as the command line prints them. Each text is empty or ends with a newline.
namespace planyard::cli {

enum class OutputFormat { kText, kJson, kIpc, kHtml };

std::string Render(const v1::PlanResponse& response, OutputFormat format);
// Schedules and verdicts have no IPC form, so that gives text.
std::string Render(const v1::ScheduleResponse& response, OutputFormat format);
std::string Render(const v1::ContingentPlanResponse& response, OutputFormat format);
std::string Render(const v1::ValidateResponse& response, OutputFormat format);

std::string RenderDiagnostics(
    const google::protobuf::RepeatedPtrField<v1::Diagnostic>& diagnostics);
// All but the reason, which is in the headline.
std::string RenderText(const v1::Explanation& explanation);

std::string RenderError(const absl::Status& error);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_OUTPUT_FORMATS_H_
