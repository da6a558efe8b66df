#include "clients/cli/watch.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <random>
#include <sstream>
#include <thread>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "clients/cli/files.h"
#include "clients/cli/follower.h"
#include "clients/cli/input/json_input.h"
#include "clients/cli/output/number_json.h"
#include "clients/cli/output/updates.h"
#include "clients/cli/requests.h"
#include "engine/language/text.h"
#include "server/handlers/errors.h"
#include "server/handlers/text.h"

namespace planyard::cli {
namespace {

constexpr int kMostRetries = 60;
constexpr std::chrono::milliseconds kRetryDelay(500);

// A file is read whole, in any encoding. A pipe is read as its lines come.
absl::Status OpenReports(const std::string& path, std::unique_ptr<std::istream>& reports) {
  std::error_code ignored;
  if (path == "-" || std::filesystem::is_fifo(path, ignored)) {
    reports = path == "-" ? std::make_unique<std::istream>(std::cin.rdbuf())
                          : std::make_unique<std::ifstream>(path);
    return *reports ? absl::OkStatus() : FileError(path, std::strerror(errno));
  }
  std::string bytes;
  absl::Status status = path.empty() ? absl::OkStatus() : ReadFile(path, bytes);
  reports = std::make_unique<std::istringstream>(language::DecodeLines(bytes));
  return status;
}

class Watcher {
 public:
  Watcher(const CommandLine& line, const Connection* server)
      : line_(line),
        follower_(server == nullptr ? MakeEmbeddedFollower(line.store_path)
                                    : MakeRemoteFollower(*server)) {
    next_.mutable_watch()->set_execution_id(handlers::ValidUtf8(line.execution_id));
    next_.mutable_watch()->set_after_sequence(line.after_sequence);
  }

  ExitCode Run() {
    std::unique_ptr<std::istream> reports;
    absl::Status status = OpenReports(line_.reports_path, reports);
    if (status.ok()) status = Begin();
    int number = 0;
    for (std::string text; status.ok() &&
                           Print(stdout, line_.format == OutputFormat::kJson ? "\n" : "") &&
                           std::getline(*reports, text);) {
      ++number;
      if (!absl::StripAsciiWhitespace(text).empty()) status = Send(text, number);
    }
    if (!status.ok()) return Fail(status);
    return refusal_ != kSolved ? refusal_ : standing_;
  }

 private:
  absl::Status Begin() {
    if (line_.problem_path.empty() && line_.reports_path.empty())
      return Persist([&] { return follower_->Watch(next_.watch(), sink_); });
    if (!line_.problem_path.empty()) {
      v1::MonitorRequest first;
      absl::Status status = BuildRequest(line_, *first.mutable_start());
      if (status.ok()) status = follower_->Monitor(first, std::nullopt, sink_);
      if (!has_contact_ || !absl::IsUnavailable(status)) return status;
    }
    return Persist([&] { return follower_->Monitor(next_, std::nullopt, sink_); });
  }

  absl::Status Send(const std::string& text, int number) {
    v1::ReportRequest report;
    report.set_execution_id(next_.watch().execution_id());
    report.set_report_id(absl::StrCat(run_, "-", number));
    const std::string name = line_.reports_path == "-" ? "input" : line_.reports_path;
    place_ = absl::StrCat(name, ":", number, ": ");
    if (const absl::Status status = ParseJson("report", text, *report.mutable_news());
        !status.ok()) {
      Print(stderr, place_);
      refusal_ = Fail(status);
      return absl::OkStatus();
    }
    return Persist([&] {
      outage_ = absl::OkStatus();
      const absl::Status status = follower_->Monitor(v1::MonitorRequest(next_), report, sink_);
      return status.ok() ? outage_ : status;
    });
  }

  // Reports have ids and watching resumes, so it is safe to outlast a restart.
  absl::Status Persist(const std::function<absl::Status()>& call) {
    absl::Status status = call();
    for (int retries = 0; has_contact_ && absl::IsUnavailable(status) && retries < kMostRetries;
         ++retries) {
      const uint64_t before = next_.watch().after_sequence();
      std::this_thread::sleep_for(kRetryDelay);
      status = call();
      if (next_.watch().after_sequence() > before) retries = 0;
    }
    return status;
  }

  void Show(const v1::MonitorResponse& response) {
    has_contact_ = true;
    const bool is_json = line_.format == OutputFormat::kJson;
    if (response.has_refused()) {
      const v1::ErrorStatus& error = response.refused();
      const absl::Status status =
          handlers::FromWire(error.code(), error.message(), error.SerializeAsString());
      if (absl::IsUnavailable(status)) return outage_.Update(status);
      Print(stderr, place_);
      refusal_ = Fail(status);
    }
    Print(stderr, RenderDiagnostics(response.has_started() ? response.started().warnings()
                                                           : response.accepted().warnings()));
    if (response.has_started()) {
      next_.mutable_watch()->set_execution_id(response.started().execution().id());
      if (!line_.server.empty() || !line_.store_path.empty())
        Print(stderr, "Execution " + response.started().execution().id() + "\n");
    }
    if (!response.has_update()) return;
    const v1::Update& update = response.update();
    next_.mutable_watch()->set_after_sequence(update.sequence());
    if (update.status() != v1::EXECUTION_STATUS_DEAD_END) standing_ = kSolved;
    if (update.has_dead_end())
      standing_ =
          update.dead_end().outcome() == v1::OUTCOME_UNSOLVABLE ? kUnsolvable : kLimitReached;
    Print(stdout, is_json ? RenderCompactJson(update) : RenderText(update));
  }

  const CommandLine& line_;
  const std::unique_ptr<Follower> follower_;
  const Follower::Sink sink_ = [this](const v1::MonitorResponse& response) { Show(response); };
  // Tells this run's reports from those of others.
  const std::string run_ =
      absl::StrCat(absl::Hex(std::random_device()()), absl::Hex(std::random_device()()));
  // Where watching goes on.
  v1::MonitorRequest next_;
  // Of the report in hand.
  std::string place_;
  absl::Status outage_;
  bool has_contact_ = false;
  ExitCode standing_ = kSolved;
  ExitCode refusal_ = kSolved;
};

}  // namespace

ExitCode Watch(const CommandLine& line, const Connection* server) {
  return Watcher(line, server).Run();
}

}  // namespace planyard::cli
