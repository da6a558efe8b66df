#include "server/executions/journal.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/executions/stored_ids.h"

namespace planyard::executions {
namespace {

using google::protobuf::util::TimeUtil;

// A snapshot is taken when the events since the last outweigh half of it, which bounds the space
// that snapshots take; but within these counts, which bound the time to load an execution.
constexpr size_t kLeastEventsBetweenSnapshots = 64;
constexpr size_t kMostEventsBetweenSnapshots = 512;
// PDDL may nest deeper than requests.
constexpr int kMostNesting = 2000;

[[noreturn]] void FailToRead(int64_t sequence, const std::string& why) {
  throw store::StoreError(absl::DataLossError(
      absl::StrCat("the stored execution cannot be read at update ", sequence, ": ", why)));
}

template <typename Message>
Message Parse(const store::Record& record) {
  google::protobuf::io::CodedInputStream input(reinterpret_cast<const uint8_t*>(record.body.data()),
                                               static_cast<int>(record.body.size()));
  input.SetRecursionLimit(kMostNesting);
  Message message;
  if (!message.ParseFromCodedStream(&input)) FailToRead(record.sequence, "its bytes are damaged");
  return message;
}

std::string FirstError(const Diagnostics& diagnostics) {
  const auto error = std::ranges::find_if(diagnostics, [](const Diagnostic& diagnostic) {
    return diagnostic.kind != Diagnostic::Kind::kWarning;
  });
  return error == diagnostics.end() ? "" : Format(*error);
}

// A guess at the memory of a version.
size_t WeightOf(const Version& version) {
  return 4096 + 8 * (version.snapshot_bytes + version.later_bytes);
}

// Brings the header and the counts up to the version's execution.
std::vector<store::Record> Stamp(Updates& updates, Version& version) {
  store::Header& header = version.header;
  header.update_time = std::max(header.update_time, WallTime());
  header.sequence = static_cast<int64_t>(version.execution.sequence());
  header.status = version.execution.status();
  std::vector<store::Record> records;
  records.reserve(updates.size());
  for (v1::Update& update : updates) {
    *update.mutable_time() = TimeUtil::MicrosecondsToTimestamp(header.update_time);
    records.push_back({static_cast<int64_t>(update.sequence()), update.SerializeAsString(),
                       update.reported().report_id()});
    version.later_bytes += records.back().body.size();
  }
  version.later_events += records.size();
  return records;
}

}  // namespace

int64_t WallTime() {
  return std::chrono::duration_cast<std::chrono::microseconds>(
             std::chrono::system_clock::now().time_since_epoch())
      .count();
}

v1::Execution ToProto(const store::Header& header) {
  v1::Execution proto;
  proto.set_id(CallersId(header.id));
  proto.set_status(static_cast<v1::ExecutionStatus>(header.status));
  proto.set_sequence(header.sequence);
  *proto.mutable_start_time() = TimeUtil::MicrosecondsToTimestamp(header.start_time);
  *proto.mutable_update_time() = TimeUtil::MicrosecondsToTimestamp(header.update_time);
  proto.set_endless(header.endless);
  return proto;
}

v1::Update ParseUpdate(const store::Record& record) { return Parse<v1::Update>(record); }

std::optional<Version> Journal::Restore(const store::Header& header, handlers::Context& context) {
  const std::optional<store::Record> record = store_.FindSnapshot(header.key, header.sequence);
  if (!record) return std::nullopt;
  std::optional<Execution> execution =
      Execution::From(Parse<store::v1::Snapshot>(*record), record->sequence, context);
  if (!execution) FailToRead(record->sequence, FirstError(context.diagnostics));
  return Version{header, *std::move(execution), record->body.size()};
}

std::shared_ptr<const Version> Journal::Load(const store::Header& header,
                                             const handlers::Context& context) {
  std::shared_ptr<const Version> known = Recall(header.id);
  const int64_t behind = known != nullptr && known->header.key == header.key
                             ? header.sequence - known->header.sequence
                             : -1;
  if (behind == 0) return known;
  // Its warnings were given when it was new.
  handlers::Context quiet{.budget = context.budget, .domains = context.domains};
  std::optional<Version> version =
      behind > 0 && std::cmp_less(behind, kLeastEventsBetweenSnapshots)
          ? Version{header, known->execution.Copy(), known->snapshot_bytes, known->later_bytes,
                    known->later_events}
          : Restore(header, quiet);
  if (!version) return nullptr;
  while (std::cmp_less(version->execution.sequence(), header.sequence)) {
    const std::vector<store::Record> page = store_.ReadEvents(
        header.key, static_cast<int64_t>(version->execution.sequence()), header.sequence);
    if (page.empty()) return nullptr;
    for (const store::Record& record : page) {
      if (!version->execution.Replay(ParseUpdate(record), quiet))
        FailToRead(record.sequence, FirstError(quiet.diagnostics));
      quiet.diagnostics.clear();
      version->later_bytes += record.body.size();
      ++version->later_events;
    }
  }
  return Remember(*std::move(version));
}

std::shared_ptr<const Version> Journal::Create(store::Header header,
                                               const store::v1::Snapshot& start,
                                               Execution execution, Updates& updates) {
  const store::Record snapshot{0, start.SerializeAsString()};
  Version version{std::move(header), std::move(execution), snapshot.body.size()};
  const std::vector<store::Record> records = Stamp(updates, version);
  version.header.start_time = version.header.update_time;
  return store_.Create(version.header, records, snapshot) ? Remember(std::move(version)) : nullptr;
}

std::shared_ptr<const Version> Journal::Append(const Version& before, Execution after,
                                               Updates& updates) {
  Version version{before.header, std::move(after), before.snapshot_bytes, before.later_bytes,
                  before.later_events};
  const std::vector<store::Record> records = Stamp(updates, version);
  std::optional<store::Record> snapshot;
  if (version.later_events >= (2 * version.later_bytes >= version.snapshot_bytes
                                   ? kLeastEventsBetweenSnapshots
                                   : kMostEventsBetweenSnapshots)) {
    snapshot = {version.header.sequence, version.execution.Save().SerializeAsString()};
    version.snapshot_bytes = snapshot->body.size();
    version.later_bytes = version.later_events = 0;
  }
  return store_.Append(version.header, records, snapshot) ? Remember(std::move(version)) : nullptr;
}

std::shared_ptr<const Version> Journal::Recall(const std::string& id) {
  const std::lock_guard lock(mutex_);
  const auto entry = by_id_.find(id);
  if (entry == by_id_.end()) return nullptr;
  versions_.splice(versions_.begin(), versions_, entry->second);
  return versions_.front();
}

std::shared_ptr<const Version> Journal::Remember(Version version) {
  auto shared = std::make_shared<const Version>(std::move(version));
  const store::Header& header = shared->header;
  const std::lock_guard lock(mutex_);
  if (const auto entry = by_id_.find(header.id); entry != by_id_.end()) {
    const store::Header& known = (*entry->second)->header;
    if (known.key == header.key && known.sequence > header.sequence) return shared;
  }
  Erase(header.id);
  versions_.push_front(shared);
  by_id_[header.id] = versions_.begin();
  used_bytes_ += WeightOf(*shared);
  while (used_bytes_ > cache_bytes_) Erase(std::string(versions_.back()->header.id));
  return shared;
}

void Journal::Erase(const std::string& id) {
  const auto entry = by_id_.extract(id);
  if (!entry) return;
  used_bytes_ -= WeightOf(**entry.mapped());
  versions_.erase(entry.mapped());
}

void Journal::Forget(const std::string& id) {
  const std::lock_guard lock(mutex_);
  Erase(id);
}

}  // namespace planyard::executions
