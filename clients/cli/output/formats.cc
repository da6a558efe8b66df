#include "clients/cli/output/formats.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "clients/cli/output/explanations.h"
#include "clients/cli/output/gantt.h"
#include "clients/cli/output/graph_page.h"
#include "clients/cli/output/graph_text.h"
#include "clients/cli/output/html.h"
#include "clients/cli/output/number_json.h"
#include "clients/cli/output/phrases.h"
#include "clients/cli/output/schedule_table.h"
#include "clients/cli/output/task_tree.h"
#include "clients/cli/output/timed_plan.h"
#include "google/protobuf/util/field_mask_util.h"
#include "google/protobuf/util/json_util.h"
#include "server/handlers/enum_names.h"
#include "server/handlers/errors.h"

namespace planyard::cli {
namespace {

std::string RenderJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  options.always_print_primitive_fields = true;
  std::string json;
  // It fails only for an Any of an unknown type, and responses hold no Any.
  google::protobuf::util::MessageToJsonString(message, &json, options);
  return json;
}

// Protobuf's printer would take seconds on a long plan, so that is written apart and put in front.
std::string RenderPlanJson(const v1::PlanResponse& response) {
  constexpr int kMostNodesIndented = 5000;
  const v1::Plan& plan = response.plan();
  if (plan.steps_size() + plan.decomposition().tasks_size() <= kMostNodesIndented)
    return RenderJson(response);
  google::protobuf::FieldMask others;
  for (int index = 0; index < response.GetDescriptor()->field_count(); ++index) {
    const google::protobuf::FieldDescriptor* field = response.GetDescriptor()->field(index);
    const bool is_set = field->is_repeated() || response.GetReflection()->HasField(response, field);
    if (is_set && field->number() != v1::PlanResponse::kPlanFieldNumber)
      others.add_paths(field->name());
  }
  v1::PlanResponse rest;
  google::protobuf::util::FieldMaskUtil::MergeMessageTo(response, others, {}, &rest);
  return absl::StrCat("{\n \"plan\": ", RenderCompactJson(plan), " ,", RenderJson(rest).substr(1));
}

std::string RenderIpc(const v1::Plan& plan) {
  if (plan.has_decomposition()) return RenderIpcTree(plan);
  if (HasTimes(plan)) return RenderTimedIpc(plan);
  std::string text;
  for (const v1::Step& step : plan.steps()) absl::StrAppend(&text, Show(step), "\n");
  return text;
}

std::string RenderSteps(const v1::Plan& plan) {
  constexpr size_t kWidestColumn = 72;
  size_t width = 0;
  bool unit_costs = true;
  for (const v1::Step& step : plan.steps()) {
    width = std::max(width, std::min(Columns(Show(step)), kWidestColumn));
    unit_costs = unit_costs && step.cost() == 1;
  }
  const std::vector<std::vector<uint32_t>> predecessors = Predecessors(plan);
  std::string text;
  for (int index = 0; index < plan.steps_size(); ++index) {
    std::string line = Show(plan.steps(index));
    line.append(width - std::min(width, Columns(line)), ' ');
    if (!unit_costs)
      absl::StrAppendFormat(&line, "  cost %-5s", ShowCost(plan.steps(index).cost()));
    if (const std::string kind = KindOf(plan.steps(index)); !kind.empty()) line += "  " + kind;
    if (!predecessors[index].empty()) line += "  after " + ShowStepNumbers(predecessors[index]);
    line.erase(line.find_last_not_of(' ') + 1);
    absl::StrAppendFormat(&text, "%4d  %s\n", index + 1, line);
  }
  return text;
}

std::string RenderText(const v1::Plan& plan) {
  return absl::StrCat(HasTimes(plan) ? RenderTimedText(plan) : RenderSteps(plan),
                      ShowViolations(plan.violations()),
                      plan.has_decomposition() ? RenderTextTree(plan) : "");
}

std::string RenderText(const v1::PlanResponse& response) {
  return absl::StrCat(Headline(response), "\n", cli::RenderText(response.explanation()),
                      RenderText(response.plan()), response.learned_method(), Effort(response),
                      "\n");
}

std::string ShowFailure(const v1::GraphFailure& failure) {
  std::string text = "Invalid: " + failure.message();
  if (failure.kind() == v1::GraphFailure::KIND_NO_WORLD) return text;
  const auto show = [](std::string* out, const v1::Fact& fact) { *out += Show(fact); };
  return absl::StrCat(text, "\n  uncertain facts that are true at first: ",
                      failure.world().empty() ? "none" : absl::StrJoin(failure.world(), " ", show),
                      "\n  path: ", absl::StrJoin(failure.path(), " "));
}

std::string ShowFits(const v1::ValidateResponse& response) {
  std::string text = absl::StrCat(
      "Candidates that fit: ", std::ranges::count(response.fits(), true, &v1::Fit::fits), " of ",
      response.fits_size());
  for (int index = 0; index < response.fits_size(); ++index)
    absl::StrAppend(&text, "\n  ", index + 1, ": ",
                    response.fits(index).fits() ? "it fits" : response.fits(index).reason());
  return text;
}

std::string VerdictHeadline(const v1::ValidateResponse& response) {
  if (!response.fits().empty() && response.verdict() != v1::VERDICT_LIMIT_REACHED)
    return ShowFits(response);
  if (response.has_graph_failure()) return ShowFailure(response.graph_failure());
  if (response.verdict() == v1::VERDICT_PARTIAL)
    return "Partial: the plan works as far as it goes, but leaves branches open";
  if (response.guarantee() != v1::GUARANTEE_UNSPECIFIED)
    return "Valid: the plan is " + ShowGuarantee(response.guarantee());
  if (response.has_schedule_failure()) return "Invalid: " + response.schedule_failure().message();
  if (response.has_schedule_summary()) {
    const v1::ScheduleSummary& summary = response.schedule_summary();
    return "Valid: the schedule works, with " +
           ShowFigures(summary.makespan(), summary.objective());
  }
  if (response.verdict() == v1::VERDICT_INVALID) return "Invalid: " + response.failure().message();
  if (response.verdict() != v1::VERDICT_VALID) {
    return absl::StrCat("Not checked: a limit was reached (", handlers::NameOf(response.limit()),
                        ")");
  }
  return response.has_cost()
             ? "Valid: the plan reaches the goal at cost " + ShowCost(response.cost()) +
                   (response.has_makespan() ? ", makespan " + ShowCost(response.makespan()) : "")
             : "Valid: the model is well formed";
}

}  // namespace

std::string RenderText(const v1::Explanation& explanation) {
  const v1::Compromise& compromise = explanation.compromise();
  return ShowExplanation(explanation) + (compromise.has_graph() ? RenderProgram(compromise.graph())
                                                                : RenderText(compromise.plan()));
}

std::string Render(const v1::PlanResponse& response, OutputFormat format) {
  switch (format) {
    case OutputFormat::kJson:
      return RenderPlanJson(response);
    case OutputFormat::kIpc:
      return RenderIpc(response.plan());
    case OutputFormat::kHtml:
      return RenderHtml(response);
    case OutputFormat::kText:
      break;
  }
  return RenderText(response);
}

std::string Render(const v1::ContingentPlanResponse& response, OutputFormat format) {
  constexpr int kMostNodesIndented = 200;
  if (format == OutputFormat::kHtml) return RenderGraphPage(response);
  if (format == OutputFormat::kText)
    return absl::StrCat(Headline(response), "\n", RenderText(response.explanation()),
                        RenderProgram(response.plan()), Effort(response), "\n");
  return response.plan().nodes_size() <= kMostNodesIndented ? RenderJson(response)
                                                            : RenderNumberJson(response);
}

std::string Render(const v1::ScheduleResponse& response, OutputFormat format) {
  if (format == OutputFormat::kJson) return RenderNumberJson(response);
  return format == OutputFormat::kHtml ? RenderGantt(response) : RenderScheduleTable(response);
}

std::string Render(const v1::ValidateResponse& response, OutputFormat format) {
  if (format == OutputFormat::kJson) {
    return response.has_schedule_summary() ? RenderNumberJson(response) : RenderJson(response);
  }
  if (format == OutputFormat::kHtml)
    return HtmlPage(VerdictHeadline(response), Preformatted(ShowAnswers(response)));
  return VerdictHeadline(response) + "\n" + ShowViolations(response.violations()) +
         ShowAnswers(response);
}

std::string RenderDiagnostics(
    const google::protobuf::RepeatedPtrField<v1::Diagnostic>& diagnostics) {
  std::string text;
  for (const v1::Diagnostic& diagnostic : diagnostics) {
    absl::StrAppend(&text, Format(handlers::FromProto(diagnostic)), "\n");
  }
  return text;
}

std::string RenderError(const absl::Status& error) {
  const v1::ErrorDetail detail = handlers::DetailOf(error);
  if (detail.diagnostics().empty()) {
    const std::string& id = detail.request_id();
    return absl::StrCat("planyard: ", error.message(), id.empty() ? "" : " (request " + id + ")",
                        "\n");
  }
  std::string text = RenderDiagnostics(detail.diagnostics());
  if (detail.omitted_diagnostics() > 0) {
    absl::StrAppend(&text, "... and ", detail.omitted_diagnostics(), " more\n");
  }
  return text;
}

}  // namespace planyard::cli
