#include "clients/cli/load/runner.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "clients/cli/load/jobs.h"

namespace planyard::cli::load {
namespace {

using Clock = std::chrono::steady_clock;

// Beyond so many jobs in flight, those that are due wait here, and their latency shows it.
constexpr size_t kMostSenders = 1024;
// So many typical jobs long, so that some are cancelled in each phase and some too late.
constexpr uint32_t kLatestCancelMicroseconds = 3000;

// Each kind as often as its weight.
absl::StatusOr<std::vector<const JobKind*>> ParseMix(const std::string& mix) {
  std::vector<const JobKind*> lots;
  for (const absl::string_view item : absl::StrSplit(mix, ',')) {
    const std::pair<std::string, std::string> parts = absl::StrSplit(item, absl::MaxSplits('=', 1));
    const auto kind = std::ranges::find(JobKinds(), parts.first, &JobKind::name);
    uint32_t weight = 1;
    if (kind == JobKinds().end() ||
        (!parts.second.empty() && (!absl::SimpleAtoi(parts.second, &weight) || weight > 10'000))) {
      std::string names;
      for (const JobKind& known : JobKinds()) absl::StrAppend(&names, " ", std::string(known.name));
      return absl::InvalidArgumentError(
          absl::StrCat("--mix: expected KIND=WEIGHT, not '", item,
                       "'; weights go up to 10000, and the kinds are:", names));
    }
    lots.insert(lots.end(), weight, &*kind);
  }
  if (lots.empty()) return absl::InvalidArgumentError("--mix: all weights are 0");
  return lots;
}

std::string EndingOf(const absl::Status& status, bool was_cancelled) {
  if (status.ok()) return "ok";
  if (absl::IsDataLoss(status)) return "wrong";
  if (absl::IsAborted(status)) return "limit";
  return absl::IsCancelled(status) && was_cancelled ? "cancelled"
                                                    : absl::StatusCodeToString(status.code());
}

class Runner {
 public:
  Runner(const Options& options, std::vector<const JobKind*> lots,
         std::vector<client::Client> clients, uint64_t seed,
         const std::function<bool()>& is_stopped)
      : options_(options),
        lots_(std::move(lots)),
        clients_(std::move(clients)),
        seed_(Random(seed).Next()),
        is_stopped_(is_stopped) {}

  Results Run() && {
    options_.rate > 0 ? RunOpenLoop() : RunClosedLoop();
    results_.seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    return std::move(results_);
  }

 private:
  bool IsWanted(uint64_t job, Clock::time_point due) const {
    return due - start_ < options_.duration &&
           (options_.most_jobs == 0 || job < options_.most_jobs) && !is_stopped_();
  }

  Clock::time_point DueTime(uint64_t job) const {
    const double seconds = std::min(static_cast<double>(job) / options_.rate, 1e9);
    return start_ +
           std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
  }

  void RunClosedLoop() {
    std::atomic<uint64_t> next = 0;
    std::deque<std::jthread> senders;
    for (const client::Client& client : clients_) {
      senders.emplace_back([&] {
        for (uint64_t job = next++; IsWanted(job, Clock::now()); job = next++)
          RunJob(job, Clock::now(), client);
      });
    }
  }

  void RunOpenLoop() {
    std::deque<std::jthread> senders;
    for (uint64_t job = 0; IsWanted(job, DueTime(job)); ++job) {
      std::this_thread::sleep_until(DueTime(job));
      const std::lock_guard lock(mutex_);
      ++released_;
      if (idle_senders_ < released_ - taken_ && senders.size() < kMostSenders) {
        ++idle_senders_;
        senders.emplace_back([this](const std::stop_token& stop) { Send(stop); });
      }
      job_released_.notify_one();
    }
  }

  // It ends once it is stopped and no job is left.
  void Send(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (job_released_.wait(lock, stop, [&] { return taken_ < released_; })) {
      const uint64_t job = taken_++;
      --idle_senders_;
      lock.unlock();
      RunJob(job, DueTime(job), clients_[job % clients_.size()]);
      lock.lock();
      ++idle_senders_;
    }
  }

  void RunJob(uint64_t job, Clock::time_point due, const client::Client& client) {
    Random random(Random(seed_ + job).Next());
    const JobKind& kind = *lots_[random.Below(lots_.size())];
    // A job's time runs from when it was due, which also bounds the whole run.
    client::CallOptions call{.timeout = options_.timeout - (Clock::now() - due)};
    std::stop_source stop(std::nostopstate);
    std::jthread canceller;
    if (random.Below(1'000'000) < options_.cancel_share * 1e6) {
      stop = {};
      call.stop = stop.get_token();
      canceller = std::jthread(
          [&stop, wait = std::chrono::microseconds(random.Below(kLatestCancelMicroseconds))] {
            std::this_thread::sleep_for(wait);
            stop.request_stop();
          });
    }
    JobContext context{client, call, static_cast<int>(options_.parcels), random};
    const absl::Status status = kind.run(context);
    const Clock::duration latency = Clock::now() - due;
    const std::string ending = EndingOf(status, call.stop.stop_requested());
    const std::lock_guard lock(results_mutex_);
    for (const std::string_view name : {kind.name, std::string_view("all")})
      results_.latencies[std::string(name)][ending].Add(latency);
    if (!status.ok() && ending != "cancelled")
      results_.examples.try_emplace(
          ending, absl::StrCat("job ", job, ", ", std::string(kind.name), ": ", status.message()));
  }

  const Options& options_;
  const std::vector<const JobKind*> lots_;
  const std::vector<client::Client> clients_;
  const uint64_t seed_;
  const std::function<bool()>& is_stopped_;
  const Clock::time_point start_ = Clock::now();

  // Of the open loop.
  std::mutex mutex_;
  std::condition_variable_any job_released_;
  uint64_t released_ = 0;
  uint64_t taken_ = 0;
  uint64_t idle_senders_ = 0;

  std::mutex results_mutex_;
  Results results_;
};

}  // namespace

absl::StatusOr<Results> Run(const Options& options, client::ClientOptions server, uint64_t seed,
                            const std::function<bool()>& is_stopped) {
  absl::StatusOr<std::vector<const JobKind*>> lots = ParseMix(options.mix);
  if (!lots.ok()) return lots.status();
  if (options.no_retry) server.retry.patience = {};
  std::vector<client::Client> clients;
  while (clients.size() < options.connections) {
    absl::StatusOr<client::Client> client = client::Client::Connect(server);
    // Connecting is no part of any job's latency.
    const absl::Status status =
        client.ok() ? client->CheckHealth({.timeout = options.timeout}) : client.status();
    if (!status.ok())
      return {absl::Status(status.code(), absl::StrCat(server.address, ": ", status.message()))};
    clients.push_back(*std::move(client));
  }
  return Runner(options, *std::move(lots), std::move(clients), seed, is_stopped).Run();
}

}  // namespace planyard::cli::load
