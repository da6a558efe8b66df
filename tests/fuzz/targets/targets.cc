#include "tests/fuzz/targets/targets.h"

#include <sys/mman.h>
#include <unistd.h>

#include <array>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "clients/cli/input/json_input.h"
#include "clients/cli/output/formats.h"
#include "server/flags/units.h"
#include "server/rpc/tokens.h"
#include "tests/fuzz/targets/checks.h"
#include "tests/fuzz/targets/execution_check.h"
#include "tests/fuzz/targets/message_mutator.h"
#include "tests/fuzz/targets/text_mutator.h"
#include "tests/server/fixtures/requests.h"
#include "tests/server/fixtures/samples.h"
#include "tests/server/fixtures/schedule_requests.h"
#include "tests/server/fixtures/schedule_texts.h"

namespace planyard::fuzz {
namespace {

using fixtures::AnyRequest;
using Inputs = std::vector<std::string>;

// Between the texts of one input.
constexpr char kSeparator[] = "\n;;;;\n";

// In several kinds of input, the first byte chooses among `count` things.
size_t Choice(const std::string& input, size_t count) {
  return input.empty() ? 0 : static_cast<unsigned char>(input[0] - '0') % count;
}
std::string Rest(const std::string& input) { return input.empty() ? "" : input.substr(1); }
std::string Choosing(size_t choice, const std::string& rest) {
  return static_cast<char>('0' + choice) + rest;
}

std::string BytesOf(const v1::Source& source) { return source.text() + source.data(); }

void RunTask(const std::string& input) {
  const std::pair<std::string, std::string> texts =
      absl::StrSplit(Rest(input), absl::MaxSplits(kSeparator, 1));
  v1::PlanRequest task;
  task.mutable_domain()->mutable_source()->set_data(texts.first);
  task.mutable_problem()->mutable_source()->set_data(texts.second);
  const size_t choice = Choice(input, 5);
  if (choice == 1) task.set_mode(v1::MODE_OPTIMAL);
  task.set_include_partial_order(choice == 2);
  task.set_allow_task_insertion(choice == 3);
  Check(choice == 4 ? fixtures::ToValidate(task) : fixtures::Asking(task));
}

template <bool IsHierarchical>
Inputs TaskSeeds() {
  Inputs seeds;
  for (const auto& [name, task] : fixtures::ExampleTasks()) {
    const std::string domain = BytesOf(task.domain().source());
    if ((domain.find("(:method") != std::string::npos) == IsHierarchical)
      seeds.push_back(absl::StrCat("0", domain, kSeparator, BytesOf(task.problem().source())));
  }
  return seeds;
}

const std::vector<v1::ValidateRequest>& CheckedPlans() {
  static const auto kChecks = [] {
    std::vector<v1::ValidateRequest> checks;
    for (const fixtures::Sample& sample : fixtures::Samples()) {
      const auto* check = std::get_if<v1::ValidateRequest>(&sample.request);
      if (check != nullptr && check->has_plan()) checks.push_back(*check);
    }
    return checks;
  }();
  return kChecks;
}

void RunPlanText(const std::string& input) {
  v1::ValidateRequest request = CheckedPlans()[Choice(input, CheckedPlans().size())];
  request.mutable_plan_source()->set_data(Rest(input));
  Check(request);
}

Inputs PlanSeeds() {
  Inputs seeds;
  for (const v1::ValidateRequest& check : CheckedPlans()) {
    v1::PlanResponse response;
    response.set_outcome(v1::OUTCOME_SOLVED);
    *response.mutable_plan() = check.plan();
    seeds.push_back(Choosing(seeds.size(), cli::Render(response, cli::OutputFormat::kIpc)));
  }
  return seeds;
}

template <size_t First, size_t Count>
void RunScheduleText(const std::string& input) {
  Check(fixtures::FromText(fixtures::ScheduleTexts()[First + Choice(input, Count)].format,
                           Rest(input)));
}

template <size_t First, size_t Count>
Inputs ScheduleSeeds() {
  Inputs seeds;
  for (size_t at = 0; at < Count; ++at)
    seeds.push_back(Choosing(at, fixtures::ScheduleTexts()[First + at].text));
  return seeds;
}

void RunJson(const std::string& input) {
  v1::ScheduleRequest request;
  const absl::Status status =
      cli::ParseJson("in.json", input, *request.mutable_problem()->mutable_structured());
  if (status.ok()) return Check(request);
  Require(absl::IsInvalidArgument(status) && !cli::RenderError(status).empty(), status.ToString());
}

Inputs JsonSeeds() {
  Inputs seeds;
  for (const char* name : {"depot", "ten-inspections", "two-cars"})
    seeds.push_back(fixtures::ReadFile(fixtures::ExamplePath(name, "problem.json")));
  return seeds;
}

void RunSettings(const std::string& input) {
  const auto duration = flags::ParseDuration(input);
  Require(!duration || *duration > Clock::duration::zero(), "a duration is not positive");
  Require(flags::ParseSize(input) != 0, "a size is not positive");

  const int file = memfd_create("tokens", 0);
  Require(write(file, input.data(), input.size()) == std::ssize(input), "cannot write the tokens");
  server::Tokens tokens(absl::StrCat("/proc/self/fd/", file));
  const bool was_read = tokens.Refresh().ok();
  close(file);
  Require(!tokens.Authenticate("Bearer ").ok(), "an empty token is let in");
  const std::string last_word = input.substr(input.rfind(' ') + 1);
  Require(was_read || !tokens.Authenticate("Bearer " + last_word).ok(),
          "a refused file lets somebody in");
}

Inputs SettingsSeeds() {
  return {"2m30.5s", "1.5GiB", "# tenants\nnorth 0123456789abcdef\r\nsouth fedcba9876543210"};
}

// The kind of request, and then its wire form.
AnyRequest Decode(const std::string& input) {
  AnyRequest request = std::array<AnyRequest, std::variant_size_v<AnyRequest>>{
      v1::PlanRequest(), v1::ScheduleRequest(), v1::ContingentPlanRequest(), v1::ReplanRequest(),
      v1::ValidateRequest()}[Choice(input, std::variant_size_v<AnyRequest>)];
  if (!fixtures::MessageOf(request).ParseFromString(Rest(input)))
    fixtures::MessageOf(request).Clear();
  return request;
}

std::string Encode(AnyRequest request) {
  return Choosing(request.index(), fixtures::MessageOf(request).SerializeAsString());
}

void RunRequest(const std::string& input) { Check(Decode(input)); }

Inputs RequestSeeds() {
  Inputs seeds;
  for (const fixtures::Sample& sample : fixtures::Samples())
    seeds.push_back(Encode(sample.request));
  return seeds;
}

std::string MutateRequest(const std::string& input, uint64_t seed) {
  AnyRequest request = Decode(input);
  MutateMessage(fixtures::MessageOf(request), seed);
  return Encode(std::move(request));
}

// The level of monitoring, and then the wire form of a ReplanRequest.
v1::ReplanRequest ScriptOf(const std::string& input) {
  v1::ReplanRequest script;
  if (!script.ParseFromString(Rest(input))) script.Clear();
  return script;
}

void RunExecution(const std::string& input) {
  CheckExecution(ScriptOf(input),
                 static_cast<v1::MonitoringLevel>(Choice(input, v1::MonitoringLevel_ARRAYSIZE)));
}

Inputs ExecutionSeeds() {
  Inputs seeds;
  for (const fixtures::Sample& sample : fixtures::Samples()) {
    if (const auto* script = std::get_if<v1::ReplanRequest>(&sample.request))
      seeds.push_back(Choosing(0, script->SerializeAsString()));
  }
  return seeds;
}

std::string MutateExecution(const std::string& input, uint64_t seed) {
  v1::ReplanRequest script = ScriptOf(input);

  if (seed % 8 == 0) script.add_history();
  MutateMessage(script, seed);
  return Choosing(seed / 8 % v1::MonitoringLevel_ARRAYSIZE, script.SerializeAsString());
}

}  // namespace

std::span<const Target> Targets() {
  static constexpr std::array kTargets = {
      Target{"pddl", RunTask, TaskSeeds<false>, MutateLists},
      Target{"hddl", RunTask, TaskSeeds<true>, MutateLists},
      Target{"plans", RunPlanText, PlanSeeds, MutateLists},
      Target{"shops", RunScheduleText<0, 3>, ScheduleSeeds<0, 3>},
      Target{"projects", RunScheduleText<3, 3>, ScheduleSeeds<3, 3>},
      Target{"json", RunJson, JsonSeeds},
      Target{"settings", RunSettings, SettingsSeeds},
      Target{"requests", RunRequest, RequestSeeds, MutateRequest},
      Target{"executions", RunExecution, ExecutionSeeds, MutateExecution}};
  return kTargets;
}

}  // namespace planyard::fuzz
