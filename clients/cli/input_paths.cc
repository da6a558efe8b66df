#include "clients/cli/input_paths.h"

#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "server/flags/options.h"

namespace planyard::cli {
namespace {

// The format of a scheduling problem, named like the ending of its files. None: JSON.
using InputFormats = std::vector<std::pair<std::string, std::optional<v1::ScheduleFormat>>>;

InputFormats KnownInputFormats() {
  return {{"json", std::nullopt},
          {"jss", v1::SCHEDULE_FORMAT_JOB_SHOP},
          {"fjs", v1::SCHEDULE_FORMAT_FLEXIBLE_JOB_SHOP},
          {"sm", v1::SCHEDULE_FORMAT_PSPLIB},
          {"mm", v1::SCHEDULE_FORMAT_PSPLIB},
          {"rcp", v1::SCHEDULE_FORMAT_PATTERSON},
          {"sch", v1::SCHEDULE_FORMAT_RCPSP_MAX}};
}

}  // namespace

void AddInputFormat(CLI::App& app, CommandLine& line) {
  flags::AddChoice(app, "--input-format", line.schedule_format,
                   "Of a scheduling problem (default by its ending)", KnownInputFormats());
}

bool ChooseInputFormat(const CLI::App& app, const std::string& path, CommandLine& line) {
  if (app.count("--input-format") > 0) return true;
  for (const auto& [ending, format] : KnownInputFormats()) {
    if (!absl::EndsWithIgnoreCase(path, "." + ending)) continue;
    line.schedule_format = format;
    return true;
  }
  return false;
}

void SortPaths(const CLI::App& app, CommandLine& line) {
  if (line.domain_path.empty()) throw CLI::RequiredError("DOMAIN");
  if (!ChooseInputFormat(app, line.domain_path, line)) {
    if (line.problem_path.empty()) throw CLI::RequiredError("PROBLEM");
    return;
  }
  if (!line.answer_path.empty()) throw CLI::ExtrasError({line.answer_path});
  line.answer_path = std::exchange(line.problem_path, std::exchange(line.domain_path, ""));
}

}  // namespace planyard::cli
