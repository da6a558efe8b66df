#include <grpc/support/log.h>
#include <pthread.h>
#include <sched.h>

#include <csignal>
#include <cstdlib>
#include <memory>
#include <string>

#include "absl/synchronization/mutex.h"
#include "google/protobuf/stubs/logging.h"
#include "server/command_line.h"
#include "server/rpc/server.h"

namespace planyard::server {
namespace {

constexpr int kFailure = 5;

// Keeps the libraries' own messages from breaking the one-object-a-line log while it lives.
class LibraryLogs {
 public:
  explicit LibraryLogs(Log& log) {
    target = &log;
    gpr_set_log_function([](gpr_log_func_args* entry) { Write("grpc", entry->message); });
    google::protobuf::SetLogHandler([](google::protobuf::LogLevel /*level*/, const char* /*file*/,
                                       int /*line*/,
                                       const std::string& message) { Write("protobuf", message); });
  }

  ~LibraryLogs() {
    gpr_set_log_function([](gpr_log_func_args* /*entry*/) {});
    google::protobuf::SetLogHandler(nullptr);
  }

 private:
  static void Write(std::string_view library, std::string_view message) {
    target->Write(LogLevel::kWarning, LogEvent(library).Add("message", message));
  }

  // The libraries' hooks take no argument of ours.
  static inline Log* target = nullptr;
};

// Blocks the signals in this thread and all that it starts, so that only sigwait() sees them.
sigset_t BlockStopSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

// For this thread and all that it starts. On busy cores a thread that wakes then waits for a
// millisecond or so, and takes several calls at once, rather than interrupt a short solve for each.
void AvoidPreemptionOnWaking() {
  const sched_param no_priority{};
  if (sched_getscheduler(0) == SCHED_OTHER) sched_setscheduler(0, SCHED_BATCH, &no_priority);
}

int Serve(const CommandLine& line) {
  AvoidPreemptionOnWaking();
  // Debian's Abseil has it on, which slows down each of gRPC's locks.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  const sigset_t stop_signals = BlockStopSignals();
  std::signal(SIGPIPE, SIG_IGN);
  // A store that outgrows `ulimit -f` is a full disk, not a reason to die.
  std::signal(SIGXFSZ, SIG_IGN);
  Log log(line.log_level);
  const LibraryLogs library_logs(log);

  absl::StatusOr<std::unique_ptr<Server>> server = Server::Start(line.options, log);
  if (!server.ok()) {
    log.Write(LogLevel::kError,
              LogEvent("failed").Add("error", std::string(server.status().message())));
    return kFailure;
  }
  log.Write(LogLevel::kInfo,
            LogEvent("listening")
                .Add("version", PLANYARD_VERSION)
                .Add("listen", line.options.listen)
                .Add("port", (*server)->port())
                .Add("metrics_port", (*server)->metrics_port())
                .Add("health_port", (*server)->health_port())
                .Add("memory_budget_bytes", static_cast<double>(line.options.memory_budget_bytes))
                .Add("workers", static_cast<double>(line.options.workers)));
  int signal = 0;
  sigwait(&stop_signals, &signal);
  log.Write(LogLevel::kInfo, LogEvent("draining"));
  server->reset();
  log.Write(LogLevel::kInfo, LogEvent("stopped"));
  return EXIT_SUCCESS;
}

}  // namespace
}  // namespace planyard::server

int main(int argc, char** argv) {
  const planyard::server::CommandLine line = planyard::server::ParseCommandLine(argc, argv);
  return line.exit_code.has_value() ? *line.exit_code : planyard::server::Serve(line);
}
