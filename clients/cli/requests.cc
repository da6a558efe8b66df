#include "clients/cli/requests.h"

#include <string>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "clients/cli/files.h"
#include "clients/cli/input/json_input.h"
#include "server/handlers/budgets.h"
#include "server/handlers/text.h"

namespace planyard::cli {
namespace {

void FillBudget(const CommandLine& line, v1::Budget& budget) {
  budget.set_memory_limit_bytes(line.memory_limit_bytes);
  budget.set_work_limit(line.work_limit);
  budget.set_threads(line.threads);
}

absl::Status FillScheduleProblem(const CommandLine& line, v1::ScheduleProblem& problem) {
  if (!line.schedule_format.has_value())
    return ReadJson(line.problem_path, *problem.mutable_structured());
  problem.set_format(*line.schedule_format);
  return ReadSource(line.problem_path, *problem.mutable_source());
}

absl::Status ParsePlan(const std::string& path, const std::string& bytes, v1::Plan& plan) {
  v1::PlanResponse answer;
  absl::Status status = ParseJson(path, bytes, answer);
  if (status.ok() && !answer.has_plan()) return FileError(path, "has no 'plan'");
  plan.Swap(answer.mutable_plan());
  return status;
}

// What `replan` printed. Returns false if it is something else.
bool ParseRepair(const std::string& path, const std::string& bytes, v1::ReplanResponse& repair) {
  return bytes.find("\"stillWorks\"") != std::string::npos && ParseJson(path, bytes, repair).ok();
}

absl::Status ReadSchedule(const std::string& path, v1::Schedule& schedule) {
  std::string bytes;
  if (absl::Status status = ReadFile(path, bytes); !status.ok()) return status;
  v1::ReplanResponse answer;
  absl::Status status = ParseRepair(path, bytes, answer)
                            ? absl::OkStatus()
                            : ParseJson(path, bytes, *answer.mutable_schedule());
  schedule.mutable_activities()->Swap(answer.mutable_schedule()->mutable_activities());
  return status;
}

// A plan graph has nodes, and a plan has steps.
template <typename Request>
absl::Status ReadAnswer(const std::string& path, Request& request) {
  if (!IsJson(path)) return ReadSource(path, *request.mutable_plan_source());
  std::string bytes;
  if (absl::Status status = ReadFile(path, bytes); !status.ok()) return status;
  if (v1::ReplanResponse repair; ParseRepair(path, bytes, repair)) {
    if (!repair.has_graph() && !repair.has_plan()) return FileError(path, "has no 'plan'");
    repair.has_graph() ? request.mutable_graph()->Swap(repair.mutable_graph())
                       : request.mutable_plan()->Swap(repair.mutable_plan());
    return absl::OkStatus();
  }
  v1::ContingentPlanResponse answer;
  absl::Status status = ParseJson(path, bytes, answer);
  if (status.ok() && !answer.has_plan()) return FileError(path, "has no 'plan'");
  const bool is_graph = status.ok() ? !answer.plan().nodes().empty()
                                    : bytes.find("\"nodes\"") < bytes.find("\"steps\"");
  if (!is_graph) return ParsePlan(path, bytes, *request.mutable_plan());
  request.mutable_graph()->Swap(answer.mutable_plan());
  return status;
}

absl::Status ReadSteps(const std::string& path, v1::Recognition::Steps& steps) {
  if (!IsJson(path)) return ReadSource(path, *steps.mutable_source());
  std::string bytes;
  if (absl::Status status = ReadFile(path, bytes); !status.ok()) return status;
  return ParsePlan(path, bytes, *steps.mutable_plan());
}

absl::Status FillRecognition(const CommandLine& line, v1::Recognition& recognition) {
  absl::Status status = line.answer_path.empty()
                            ? absl::OkStatus()
                            : ReadSteps(line.answer_path, *recognition.mutable_seen());
  for (const std::string& path : line.candidate_paths)
    status.Update(ReadSteps(path, *recognition.add_candidates()));
  return status;
}

template <typename Request>
absl::Status FillModelAndBudget(const CommandLine& line, Request& request) {
  FillBudget(line, *request.mutable_budget());
  absl::Status status = ReadSource(line.domain_path, *request.mutable_domain()->mutable_source());
  if (!status.ok()) return status;
  v1::Problem& problem = *request.mutable_problem();
  return IsJson(line.problem_path) ? ReadJson(line.problem_path, *problem.mutable_structured())
                                   : ReadSource(line.problem_path, *problem.mutable_source());
}

// A task or a scheduling problem, and the answer to it if the command line has one.
template <typename Request>
absl::Status FillModelAndAnswer(const CommandLine& line, Request& request) {
  if (line.domain_path.empty()) {
    FillBudget(line, *request.mutable_budget());
    absl::Status status = FillScheduleProblem(line, *request.mutable_schedule_problem());
    return !status.ok() || line.answer_path.empty()
               ? status
               : ReadSchedule(line.answer_path, *request.mutable_schedule());
  }
  request.set_allow_task_insertion(line.insert_steps);
  request.set_observability(line.observability);
  for (const std::string& type : line.actor_types)
    request.add_actor_types(handlers::ValidUtf8(type));
  absl::Status status = FillModelAndBudget(line, request);
  return !status.ok() || line.answer_path.empty() || !line.candidate_paths.empty()
             ? status
             : ReadAnswer(line.answer_path, request);
}

void FillExplainOptions(const CommandLine& line, v1::ExplainOptions& options) {
  options.set_brief(line.brief);
  options.set_include_compromise(line.compromise);
}

void FillRepairOptions(const CommandLine& line, v1::RepairOptions& options) {
  FillExplainOptions(line, *options.mutable_explain());
  if (line.stability.has_value()) options.set_stability(*line.stability);
  options.set_mode(line.mode);
  options.set_seed(line.seed);
  options.set_set_aside_unreachable_goals(line.set_aside);
  options.set_max_tries(line.max_tries);
  options.set_frozen_horizon(line.frozen_horizon);
}

void AddFacts(const std::vector<std::string>& texts,
              google::protobuf::RepeatedPtrField<v1::Fact>& facts) {
  for (const std::string& text : texts) {
    const std::vector<std::string> words =
        absl::StrSplit(handlers::ValidUtf8(text), absl::ByAnyChar("() \t"), absl::SkipEmpty());
    v1::Fact& fact = *facts.Add();
    for (const std::string& word : words)
      fact.predicate().empty() ? fact.set_predicate(word) : fact.add_arguments(word);
  }
}

absl::Status AddSteps(const std::vector<std::string>& words, const char* flag,
                      google::protobuf::RepeatedField<uint32_t>& ids) {
  for (const std::string& word : words) {
    if (!absl::SimpleAtoi(word, ids.Add()))
      return absl::InvalidArgumentError(
          absl::StrCat(flag, ": expected the ids of steps, not '", word, "'"));
  }
  return absl::OkStatus();
}

absl::Status FillNewsFromFlags(const CommandLine& line, v1::News& news) {
  const NewsFlags& flags = line.news;
  if (!flags.false_facts.empty())
    AddFacts(flags.false_facts, *news.mutable_remove()->mutable_facts());
  if (!flags.true_facts.empty()) AddFacts(flags.true_facts, *news.mutable_add()->mutable_facts());
  if (!flags.goals.empty())
    AddFacts(flags.goals, *news.mutable_add()->mutable_goal()->mutable_facts());
  if (line.domain_path.empty()) {
    v1::ScheduleNews& schedule = *news.mutable_schedule();

    for (const std::string& name : flags.finished) schedule.add_finished(handlers::ValidUtf8(name));
    for (const std::string& name : flags.failed) schedule.add_failed(handlers::ValidUtf8(name));
    for (const std::string& name : flags.started) schedule.add_started(handlers::ValidUtf8(name));
    return absl::OkStatus();
  }

  absl::Status status = AddSteps(flags.finished, "--finished", *news.mutable_finished());
  status.Update(AddSteps(flags.failed, "--failed", *news.mutable_failed()));
  status.Update(AddSteps(flags.started, "--started", *news.mutable_started()));
  return status;
}

}  // namespace

absl::Status BuildRequest(const CommandLine& line, v1::ReplanRequest& request) {
  FillRepairOptions(line, *request.mutable_options());
  request.set_include_partial_order(line.partial_order || line.format == OutputFormat::kHtml);
  absl::Status status = FillModelAndAnswer(line, request);
  for (const std::string& path : line.news.paths)
    status.Update(ReadJson(path, *request.add_history()));
  status.Update(FillNewsFromFlags(line, *request.add_history()));
  // It comes apart, so that the steps count at their planned times.
  if (const std::optional<double> time = line.news.time)
    line.domain_path.empty()
        ? request.add_history()->mutable_schedule()->set_time(static_cast<int64_t>(*time))
        : request.add_history()->set_time(*time);
  return status;
}

absl::Status BuildRequest(const CommandLine& line, v1::StartExecutionRequest& request) {
  FillRepairOptions(line, *request.mutable_options());
  request.set_execution_id(handlers::ValidUtf8(line.execution_id));
  request.set_level(line.level);
  request.set_endless(line.endless);
  if (line.time_limit.has_value())
    handlers::ToProto(*line.time_limit, *request.mutable_budget()->mutable_time_limit());
  return FillModelAndAnswer(line, request);
}

absl::Status BuildRequest(const CommandLine& line, v1::PlanRequest& request) {
  request.set_mode(line.mode);
  request.set_algorithm(
      handlers::ValidUtf8(line.algorithm + (line.heuristic.empty() ? "" : "-") + line.heuristic));
  FillExplainOptions(line, *request.mutable_explain());
  request.set_seed(line.seed);
  request.set_include_partial_order(line.partial_order || line.format == OutputFormat::kHtml);
  request.set_allow_task_insertion(line.insert_steps);
  request.set_abstract_plan(line.abstract_plan);
  for (const std::string& type : line.actor_types)
    request.add_actor_types(handlers::ValidUtf8(type));
  request.set_learn_method(handlers::ValidUtf8(line.learn_method));
  absl::Status status = FillModelAndBudget(line, request);
  if (!status.ok() || line.answer_path.empty()) return status;
  request.mutable_refine()->set_step(line.step_to_refine - 1);
  std::string bytes;
  if (status = ReadFile(line.answer_path, bytes); !status.ok()) return status;
  return ParsePlan(line.answer_path, bytes, *request.mutable_refine()->mutable_plan());
}

absl::Status BuildRequest(const CommandLine& line, v1::ContingentPlanRequest& request) {
  request.set_observability(line.observability);
  request.set_acyclic(line.acyclic);
  FillExplainOptions(line, *request.mutable_explain());
  request.set_minimize_cost(line.minimize_cost);
  request.set_max_nodes(line.max_nodes);
  request.set_algorithm(handlers::ValidUtf8(line.algorithm));
  request.set_seed(line.seed);
  return FillModelAndBudget(line, request);
}

absl::Status BuildRequest(const CommandLine& line, v1::ScheduleRequest& request) {
  request.set_mode(line.mode);
  request.set_algorithm(handlers::ValidUtf8(line.algorithm));
  request.set_seed(line.seed);
  request.set_include_resource_detail(line.format == OutputFormat::kHtml);
  FillBudget(line, *request.mutable_budget());
  return FillScheduleProblem(line, *request.mutable_problem());
}

absl::Status BuildRequest(const CommandLine& line, v1::ValidateRequest& request) {
  AddFacts(line.queries, *request.mutable_queries());
  for (v1::Fact& query : *request.mutable_queries()) {
    for (std::string& argument : *query.mutable_arguments()) {
      if (!argument.starts_with('?')) continue;
      if (argument.size() > 1 && std::ranges::count(query.arguments(), argument) > 1)
        return absl::InvalidArgumentError("--query: " + argument +
                                          " stands for any object, so it cannot be repeated");
      argument.clear();
    }
  }
  absl::Status status = FillModelAndAnswer(line, request);
  return !status.ok() || line.domain_path.empty() || line.candidate_paths.empty()
             ? status
             : FillRecognition(line, *request.mutable_recognition());
}

}  // namespace planyard::cli
