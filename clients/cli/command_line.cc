#include "clients/cli/command_line.h"

#include <vector>

#include "clients/cli/input_paths.h"
#include "server/flags/options.h"

namespace planyard::cli {
namespace {

constexpr char kExitCodes[] =
    "Exit codes: 0 solved or valid, 2 bad input, 3 proved unsolvable, 4 limit reached,\n"
    "5 server or internal failure.";

void AddMode(CLI::App& app, CommandLine& line, const std::string& by_default) {
  flags::AddChoice(
      app, "--mode", line.mode, "When to stop searching (default " + by_default + ")",
      {{"first", v1::MODE_FIRST}, {"anytime", v1::MODE_ANYTIME}, {"optimal", v1::MODE_OPTIMAL}});
}

void AddServerFlags(CLI::App& app, CommandLine& line, const char* help) {
  SecurityFlags& flags = line.security;
  const auto add_file = [&](const char* name, std::string& path, const char* what) {
    return app.add_option(name, path, what)->type_name("FILE");
  };
  app.add_option("--server", line.server, help)->type_name("HOST:PORT");
  app.add_flag("--tls", flags.uses_tls, "Call it with TLS");
  add_file("--tls-ca", flags.ca_path, "The same, and trust this authority");
  CLI::Option* cert = add_file("--tls-cert", flags.cert_path, "For mutual TLS");
  cert->needs(add_file("--tls-key", flags.key_path, "Its private key")->needs(cert));
  app.add_option("--tls-name", flags.server_name, "The name in the server's certificate")
      ->type_name("NAME");
  add_file("--token-file", flags.token_path, "A bearer token (default $PLANYARD_TOKEN)");
  app.add_flag("--insecure-token", flags.allows_insecure_token,
               "Send it without TLS beyond loopback");
}

void AddCommonFlags(CLI::App& app, CommandLine& line) {
  AddServerFlags(app, line, "Ask this server instead of solving here");
  flags::AddChoice(app, "--format", line.format, "How to print the result (default text)",
                   {{"text", OutputFormat::kText},
                    {"json", OutputFormat::kJson},
                    {"ipc", OutputFormat::kIpc},
                    {"html", OutputFormat::kHtml}});
  flags::AddDuration(app, "--time-limit", line.time_limit, "Exit within this time (default 30s)");
  flags::AddSize(app, "--memory-limit", line.memory_limit_bytes, "Such as 2GiB");
  flags::AddCount(app, "--work-limit", line.work_limit, "Stop after this much work, repeatably");
  flags::AddCount(app, "--threads", line.threads, "The most threads to use (default 1)");
  flags::AddCount(app, "--seed", line.seed, "Seeds every random choice (default 0)", 0);
}

void AddModel(CLI::App& app, CommandLine& line) {
  app.add_option("DOMAIN", line.domain_path, "A PDDL or HDDL domain")->type_name("")->required();
  app.add_option("PROBLEM", line.problem_path,
                 "A problem in the same language, or structured as .json")
      ->type_name("")
      ->required();
}

void AddObservability(CLI::App& app, CommandLine& line) {
  flags::AddChoice(app, "--observability", line.observability,
                   "What a plan may branch on (default by the task)",
                   {{"none", v1::OBSERVABILITY_NONE},
                    {"partial", v1::OBSERVABILITY_PARTIAL},
                    {"full", v1::OBSERVABILITY_FULL}});
}

void AddExplainFlags(CLI::App& app, CommandLine& line) {
  app.add_flag("--brief", line.brief, "If there is no plan, do not look for causes or a remedy");
  app.add_flag("--compromise", line.compromise,
               "If there is no plan, give the best one for fewer goals");
}

void DefineContingent(CLI::App& app, CommandLine& line) {
  AddModel(app, line);
  AddExplainFlags(app, line);
  AddObservability(app, line);
  app.add_flag("--acyclic", line.acyclic, "Only a plan without loops will do");
  app.add_flag("--minimize-cost", line.minimize_cost, "Make each branch as cheap as it can be");
  flags::AddCount(app, "--max-nodes", line.max_nodes, "Leave branches open beyond so many actions");
  app.add_option("--algorithm", line.algorithm, "policy, sampling or and-or")->type_name("NAME");
  AddCommonFlags(app, line);
  app.final_callback([&line] {
    if (line.format == OutputFormat::kIpc)
      throw CLI::ValidationError("--format",
                                 "a plan graph has no ipc form; use text, json or html");
  });
}

void AddActors(CLI::App& app, CommandLine& line) {
  app.add_option("--actors", line.actor_types, "The types of those who act, for a joint plan")
      ->type_name("TYPE,...")
      ->delimiter(',')
      ->allow_extra_args(false);
}

void DefinePlan(CLI::App& app, CommandLine& line) {
  AddModel(app, line);
  AddActors(app, line);
  AddMode(app, line, "first");
  app.add_option("--algorithm", line.algorithm,
                 "Overrides the choice of planner; see 'planyard algorithms'")
      ->type_name("NAME");
  app.add_option("--heuristic", line.heuristic,
                 "For astar and greedy, such as ff; it is joined to the name")
      ->type_name("NAME")
      ->needs("--algorithm");
  AddExplainFlags(app, line);
  app.add_flag("--partial-order", line.partial_order,
               "Also say which steps wait for which, unless they have times or actors");
  app.add_flag("--insert-steps", line.insert_steps, "Allow steps outside the task hierarchy");
  app.add_flag("--abstract", line.abstract_plan, "Leave tasks unrefined that are proved to work");
  CLI::Option* refine =
      app.add_option("--refine", line.answer_path, "An abstract plan, as --format json prints it")
          ->type_name("FILE");
  flags::AddCount(app, "--step", line.step_to_refine, "The step to refine, counted from 1");
  refine->needs("--step");
  app.get_option("--step")->needs(refine);
  app.add_option("--learn-method", line.learn_method, "Also give the plan as an HDDL method")
      ->type_name("NAME");
  app.final_callback([&line] {
    if (line.format == OutputFormat::kIpc && (line.abstract_plan || !line.answer_path.empty()))
      throw CLI::ValidationError("--format",
                                 "an abstract plan has no ipc form; use text, json or html");
  });
  AddCommonFlags(app, line);
}

void DefineSchedule(CLI::App& app, CommandLine& line) {
  app.add_option("FILE", line.problem_path, "A problem: .json, .jss, .fjs, .sm, .mm, .rcp or .sch")
      ->type_name("")
      ->required();
  AddInputFormat(app, line);
  AddMode(app, line, "anytime");
  app.add_option("--algorithm", line.algorithm, "Such as critical-path or minimum-slack")
      ->type_name("NAME");
  AddCommonFlags(app, line);
  app.final_callback([&app, &line] {
    if (!ChooseInputFormat(app, line.problem_path, line)) {
      throw CLI::ValidationError(line.problem_path, "unknown file ending; use --input-format");
    }
    if (line.format == OutputFormat::kIpc) {
      throw CLI::ValidationError("--format", "a schedule has no ipc form; use text, json or html");
    }
  });
}

// Takes DOMAIN PROBLEM [PLAN], or a scheduling problem and perhaps a schedule.
void AddModelAndAnswer(CLI::App& app, CommandLine& line) {
  app.add_option("DOMAIN", line.domain_path, "A domain; or a scheduling problem")->type_name("");
  app.add_option("PROBLEM", line.problem_path, "A problem, perhaps .json; or a schedule in JSON")
      ->type_name("");
  app.add_option("PLAN", line.answer_path,
                 "A plan or a plan graph as it was printed: ipc, or .json")
      ->type_name("");
  AddObservability(app, line);
  app.add_flag("--insert-steps", line.insert_steps, "Allow steps outside the task hierarchy");
  AddActors(app, line);
  AddInputFormat(app, line);
  AddCommonFlags(app, line);
}

CLI::Option* AddList(CLI::App& app, const char* name, std::vector<std::string>& list,
                     const char* type, const char* help) {
  return app.add_option(name, list, help)->type_name(type)->allow_extra_args(false);
}

void DefineValidate(CLI::App& app, CommandLine& line) {
  AddModelAndAnswer(app, line);
  AddList(app, "--query", line.queries, "FACT",
          "Say whether and why it holds, such as '(at ?truck depot)'; repeat it");
  AddList(app, "--candidate", line.candidate_paths, "FILE",
          "A plan that PLAN may be some steps of; repeat it");
  app.final_callback([&app, &line] { SortPaths(app, line); });
}

void AddRepairFlags(CLI::App& app, CommandLine& line) {
  flags::AddChoice(app, "--mode", line.mode, "When to stop searching (default first)",
                   {{"first", v1::MODE_FIRST}, {"anytime", v1::MODE_ANYTIME}});
  app.add_option("--stability", line.stability,
                 "From 0, only cost counts, to 1, only change (default 0.5)")
      ->type_name("X");
  AddExplainFlags(app, line);
  app.add_flag("--set-aside", line.set_aside, "Leave out goals that nothing can reach");
  flags::AddCount(app, "--max-tries", line.max_tries,
                  "Avoid a step after so many failures (default 3)");
  flags::AddCount(app, "--frozen-horizon", line.frozen_horizon,
                  "Activities due within this time move only if they must", 0);
}

void DefineReplan(CLI::App& app, CommandLine& line) {
  AddModelAndAnswer(app, line);
  NewsFlags& news = line.news;
  AddList(app, "--news", news.paths, "FILE",
          "What has happened, in JSON; repeat it, in order of time");
  app.add_option("--time", news.time, "The time now; the steps below kept to their planned times")
      ->type_name("T")
      ->check(CLI::Range(0.0, 1e15));
  AddList(app, "--finished", news.finished, "ID,...", "Steps, counted from 0, or activities")
      ->delimiter(',');
  AddList(app, "--failed", news.failed, "ID,...", "Likewise")->delimiter(',');
  AddList(app, "--started", news.started, "ID,...", "Likewise, those that are running")
      ->delimiter(',');
  AddList(app, "--true", news.true_facts, "FACT",
          "Seen to hold, such as '(at truck depot)'; repeat it");
  AddList(app, "--false", news.false_facts, "FACT", "Seen not to hold");
  AddList(app, "--goal", news.goals, "FACT", "A new goal");
  AddRepairFlags(app, line);
  app.add_flag("--partial-order", line.partial_order,
               "Also say which steps wait for which, in JSON");
  app.final_callback([&app, &line] {
    SortPaths(app, line);
    if (line.answer_path.empty())
      throw CLI::RequiredError(line.domain_path.empty() ? "The schedule" : "PLAN");
  });
}

void DefineWatch(CLI::App& app, CommandLine& line) {
  AddModelAndAnswer(app, line);
  app.add_option("--execution", line.execution_id,
                 "The one to watch; with a problem, the id of the new one")
      ->type_name("ID");
  flags::AddCount(app, "--after", line.after_sequence, "Skip the updates up to this one", 0)
      ->excludes("DOMAIN");
  app.add_option("--reports", line.reports_path,
                 "News to send, a line of JSON each; - is standard input")
      ->type_name("FILE");
  app.add_option("--store", line.store_path, "Keep it in this SQLite file, not in memory")
      ->type_name("PATH")
      ->excludes("--server");
  flags::AddChoice(app, "--level", line.level, "How closely to watch (default plan)",
                   {{"action", v1::MONITORING_LEVEL_ACTION},
                    {"plan", v1::MONITORING_LEVEL_PLAN},
                    {"goal", v1::MONITORING_LEVEL_GOAL}});
  app.add_flag("--endless", line.endless, "More goals will come");
  AddRepairFlags(app, line);
  app.get_option("--time-limit")->description("For each plan or repair (default 30s)");
  app.final_callback([&app, &line] {
    if (line.execution_id.empty() || !line.domain_path.empty()) SortPaths(app, line);
    if (line.format != OutputFormat::kText && line.format != OutputFormat::kJson)
      throw CLI::ValidationError("--format", "updates come as text or json");
    if (line.store_path.find("://") != std::string::npos)
      throw CLI::ValidationError("--store", "only a server can use PostgreSQL");
  });
}

void AddPlainFormat(CLI::App& app, CommandLine& line) {
  flags::AddChoice(app, "--format", line.format, "How to print the result (default text)",
                   {{"text", OutputFormat::kText}, {"json", OutputFormat::kJson}});
}

void NeedServer(CLI::App& app, CommandLine& line) {
  line.server = "127.0.0.1:50051";
  AddServerFlags(app, line, "The server (default 127.0.0.1:50051)");
}

void DefineHealth(CLI::App& app, CommandLine& line) {
  NeedServer(app, line);
  flags::AddDuration(app, "--time-limit", line.time_limit, "How long to wait (default 3s)");
}

void DefineLoad(CLI::App& app, CommandLine& line) {
  load::Options& load = line.load;
  NeedServer(app, line);
  app.add_option("--rate", load.rate, "An open loop of so many jobs a second")
      ->type_name("X")
      ->check(CLI::Range(0.1, 1e7));
  app.add_option("--connections", load.connections,
                 "Without a rate, a job runs on each (default 4)")
      ->type_name("N")
      ->check(CLI::Range(1, 1024));
  flags::AddDuration(app, "--duration", load.duration, "Of the sending (default 10s)");
  flags::AddCount(app, "--jobs", load.most_jobs, "Stop sooner, after so many");
  flags::AddDuration(app, "--timeout", load.timeout, "Of each call (default 10s)");
  app.add_option("--mix", load.mix,
                 "Of plan, stream, schedule, validate, replan, execution and health")
      ->type_name("KIND=WEIGHT,...")
      ->capture_default_str();
  app.add_option("--parcels", load.parcels, "In each delivery (default 10)")
      ->type_name("N")
      ->check(CLI::Range(1, 100'000));
  app.add_option("--cancel", load.cancel_share, "The share of jobs to cancel at a random moment")
      ->type_name("X")
      ->check(CLI::Range(0.0, 1.0));
  app.add_flag("--no-retry", load.no_retry, "Count each refusal as a failure");
  flags::AddCount(app, "--seed", line.seed,
                  "With a job's number, it decides the problem (default 0)", 0);
  AddPlainFormat(app, line);
}

}  // namespace

CommandLine ParseCommandLine(int argc, const char* const* argv) {
  CommandLine line;
  CLI::App app("Finds and checks plans and schedules.", "planyard");
  app.footer(kExitCodes);
  app.require_subcommand(1);
  // A command's options are defined only once it is chosen, which keeps start-up short.
  const auto add_command = [&](Command command, const char* name, const char* help, auto define) {
    CLI::App* subcommand = app.add_subcommand(name, help);
    subcommand->preparse_callback([&line, subcommand, command, define](size_t /*remaining*/) {
      line.command = command;
      define(*subcommand, line);
    });
  };
  add_command(Command::kPlan, "plan", "Find a plan", DefinePlan);
  add_command(Command::kContingent, "contingent", "Find a plan for an uncertain world",
              DefineContingent);
  add_command(Command::kSchedule, "schedule", "Schedule activities on resources", DefineSchedule);
  add_command(Command::kValidate, "validate", "Check a model, alone or with a plan or a schedule",
              DefineValidate);
  add_command(Command::kReplan, "replan", "Repair a plan or a schedule after what has happened",
              DefineReplan);
  add_command(Command::kWatch, "watch", "Follow a plan or a schedule as it is carried out",
              DefineWatch);
  add_command(Command::kAlgorithms, "algorithms", "List the algorithms, and what each can do",
              AddPlainFormat);
  add_command(Command::kLoad, "load", "Put a server under load, and check every answer",
              DefineLoad);
  add_command(Command::kHealth, "health", "Ask a server whether it is serving", DefineHealth);
  line.exit_code = flags::Parse(app, argc, argv);
  return line;
}

}  // namespace planyard::cli
