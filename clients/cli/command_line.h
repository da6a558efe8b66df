#ifndef PLANYARD_CLIENTS_CLI_COMMAND_LINE_H_
#define PLANYARD_CLIENTS_CLI_COMMAND_LINE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "clients/cli/load/options.h"
#include "clients/cli/output/formats.h"
#include "engine/base/budget.h"
#include "planyard/v1/execution.pb.h"
#include "planyard/v1/schedule_problem.pb.h"

namespace planyard::cli {

enum class Command {
  kPlan,
  kContingent,
  kSchedule,
  kValidate,
  kReplan,
  kWatch,
  kAlgorithms,
  kLoad,
  kHealth
};

// What has happened, for `replan`: files of v1::News, and then the rest as one more.
struct NewsFlags {
  std::vector<std::string> paths;
  std::optional<double> time;
  std::vector<std::string> finished;
  std::vector<std::string> failed;
  std::vector<std::string> started;
  std::vector<std::string> true_facts;
  std::vector<std::string> false_facts;
  std::vector<std::string> goals;
};

struct SecurityFlags {
  bool uses_tls = false;
  std::string ca_path;
  std::string cert_path;
  std::string key_path;
  std::string server_name;
  std::string token_path;
  bool allows_insecure_token = false;
};

struct CommandLine {
  Command command = Command::kPlan;
  // Empty for a scheduling problem.
  std::string domain_path;
  std::string problem_path;
  // The plan or schedule to check, or the plan to refine. Empty if there is none.
  std::string answer_path;
  // Of a scheduling problem. None: JSON.
  std::optional<v1::ScheduleFormat> schedule_format;

  // Empty: run in this process.
  std::string server;
  SecurityFlags security;
  OutputFormat format = OutputFormat::kText;
  std::optional<Clock::duration> time_limit;
  // As in v1::Budget, 0 asks for the default.
  size_t memory_limit_bytes = 0;
  uint64_t work_limit = 0;
  uint32_t threads = 0;

  v1::Mode mode = v1::MODE_UNSPECIFIED;
  std::string algorithm;
  std::string heuristic;
  uint64_t seed = 0;
  bool brief = false;
  bool compromise = false;
  std::vector<std::string> queries;
  bool partial_order = false;
  bool insert_steps = false;
  bool abstract_plan = false;
  // Counted from 1.
  uint32_t step_to_refine = 0;
  std::string learn_method;
  v1::Observability observability = v1::OBSERVABILITY_UNSPECIFIED;
  bool acyclic = false;
  std::vector<std::string> actor_types;
  // Plans of which `answer_path` has some steps.
  std::vector<std::string> candidate_paths;
  bool minimize_cost = false;
  uint32_t max_nodes = 0;

  NewsFlags news;
  std::optional<double> stability;
  bool set_aside = false;
  uint32_t max_tries = 0;
  int64_t frozen_horizon = 0;

  std::string execution_id;
  uint64_t after_sequence = 0;
  // Empty: none. "-": standard input.
  std::string reports_path;
  std::string store_path;
  v1::MonitoringLevel level = v1::MONITORING_LEVEL_UNSPECIFIED;
  bool endless = false;

  load::Options load;

  // Set if the program should end now; the reason has been printed.
  std::optional<int> exit_code;
};

CommandLine ParseCommandLine(int argc, const char* const* argv);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_COMMAND_LINE_H_
