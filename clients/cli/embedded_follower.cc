#include <condition_variable>
#include <mutex>
#include <utility>

#include "clients/cli/follower.h"
#include "server/executions/executions.h"
#include "server/store/sqlite.h"

namespace planyard::cli {
namespace {

// Another process that uses the file does not announce its changes.
constexpr std::chrono::milliseconds kPollInterval(200);

class EmbeddedFollower final : public Follower {
 public:
  explicit EmbeddedFollower(const std::string& path)
      : executions_(store::OpenSqlite(path.empty() ? store::kInMemory : path),
                    {.budgets = {.default_memory_bytes = handlers::UsableMemoryBytes()},
                     .retention = handlers::kLongestDuration},
                    solvers_, nullptr) {}

  absl::Status Monitor(const v1::MonitorRequest& first,
                       const std::optional<v1::ReportRequest>& report, const Sink& sink) override {
    Budget budget;
    handlers::Context context{.budget = &budget, .start = Clock::now()};
    executions::Cursor cursor{first.watch()};
    v1::MonitorResponse response;
    if (first.has_start()) {
      if (absl::Status status =
              executions_.Start(first.start(), context, *response.mutable_started());
          !status.ok())
        return status;
      cursor.request.set_execution_id(response.started().execution().id());
      sink(response);
    }
    if (report.has_value()) {
      const absl::Status status =
          executions_.Report(*report, context, *response.mutable_accepted());
      response.mutable_accepted()->clear_updates();
      if (!status.ok()) *response.mutable_refused() = handlers::ToWire(status, "");
      sink(response);
    }
    return ReadUntil(&executions::Cursor::is_at_rest, std::move(cursor), sink);
  }

  absl::Status Watch(const v1::WatchExecutionRequest& request, const Sink& sink) override {
    return ReadUntil(&executions::Cursor::is_at_end, {request}, sink);
  }

 private:
  absl::Status ReadUntil(bool (executions::Cursor::*is_done)() const, executions::Cursor cursor,
                         const Sink& sink) {
    std::mutex mutex;
    std::condition_variable changed;
    bool has_news = false;
    const auto subscription = executions_.notifier().Subscribe(cursor.stored_id(), [&] {
      const std::lock_guard lock(mutex);
      has_news = true;
      changed.notify_one();
    });
    for (executions::Updates page;;) {
      if (absl::Status status = executions_.Read(cursor, page); !status.ok()) return status;
      for (v1::Update& update : page) {
        v1::MonitorResponse response;
        response.mutable_update()->Swap(&update);
        sink(response);
      }
      if ((cursor.*is_done)()) return absl::OkStatus();
      std::unique_lock lock(mutex);
      if (cursor.is_up_to_date())
        changed.wait_for(lock, kPollInterval, [&] { return std::exchange(has_news, false); });
    }
  }

  WorkerPool solvers_{1, 1024};
  executions::Executions executions_;
};

}  // namespace

std::unique_ptr<Follower> MakeEmbeddedFollower(const std::string& path) {
  return std::make_unique<EmbeddedFollower>(path);
}

}  // namespace planyard::cli
