#include "server/store/store.h"

#include <algorithm>
#include <utility>

namespace planyard::store {
namespace {

using Bytes = std::string_view;

constexpr int64_t kPageBytes = 256 << 10;
constexpr char kSelectHeader[] =
    "SELECT key, id, fingerprint, sequence, status, endless, start_time, update_time FROM "
    "planyard_executions ";

Header ToHeader(std::vector<Cell>& row) {
  return {row[0].number, std::move(row[1].bytes), row[2].number, row[3].number,
          row[4].number, row[5].number != 0,      row[6].number, row[7].number};
}

Record ToRecord(std::vector<Cell>& row) { return {row[0].number, std::move(row[1].bytes)}; }

std::string ToId(std::vector<Cell>& row) { return std::move(row[0].bytes); }

template <typename Convert>
auto All(Rows rows, Convert convert) {
  std::vector<decltype(convert(rows[0]))> items(rows.size());
  std::ranges::transform(rows, items.begin(), convert);
  return items;
}

template <typename Convert>
auto First(Rows rows, Convert convert) {
  return rows.empty() ? std::nullopt : std::optional(convert(rows[0]));
}

void Insert(Connection& run, const Header& header, const std::vector<Record>& events,
            const Record* snapshot) {
  for (const Record& event : events) {
    run("INSERT INTO planyard_events VALUES ($1, $2, $3, $4, $5)", header.key, event.sequence,
        header.update_time,
        event.report_id.empty() ? Parameter() : Parameter(Bytes(event.report_id)),
        Bytes(event.body));
  }
  if (snapshot != nullptr)
    run("INSERT INTO planyard_snapshots VALUES ($1, $2, $3)", header.key, snapshot->sequence,
        Bytes(snapshot->body));
  run.Announce(header.id);
}

}  // namespace

template <typename... Parameters>
Rows Store::Query(const std::string& sql, const Parameters&... parameters) {
  Rows rows;
  pool_.Read([&](Connection& run) { rows = run(sql, parameters...); });
  return rows;
}

void Store::Open() {
  pool_.Read([](Connection& /*run*/) {});
}

bool Store::Create(const Header& header, const std::vector<Record>& events,
                   const Record& snapshot) {
  bool is_new = false;
  pool_.Write([&](Connection& run) {
    is_new = !run("INSERT INTO planyard_executions VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON "
                  "CONFLICT DO NOTHING RETURNING key",
                  header.key, Bytes(header.id), header.fingerprint, header.sequence, header.status,
                  int64_t{header.endless ? 1 : 0}, header.start_time, header.update_time)
                  .empty();
    if (is_new) Insert(run, header, events, &snapshot);
  });
  return is_new;
}

bool Store::Append(const Header& header, const std::vector<Record>& events,
                   const std::optional<Record>& snapshot) {
  bool is_next = false;
  pool_.Write([&](Connection& run) {
    is_next = !run("UPDATE planyard_executions SET sequence = $3, status = $4, update_time = $5 "
                   "WHERE key = $1 AND sequence = $2 RETURNING key",
                   header.key, events.front().sequence - 1, header.sequence, header.status,
                   header.update_time)
                   .empty();
    if (is_next) Insert(run, header, events, snapshot ? &*snapshot : nullptr);
  });
  return is_next;
}

bool Store::Delete(const std::string& id) {
  bool was_there = false;
  pool_.Write([&](Connection& run) {
    was_there =
        !run("DELETE FROM planyard_executions WHERE id = $1 RETURNING key", Bytes(id)).empty();
    if (was_there) run.Announce(id);
  });
  return was_there;
}

std::vector<std::string> Store::Expire(int64_t status, int64_t other_status, int64_t before) {
  const std::string is_expired = "status IN ($1, $2) AND endless = 0 AND update_time < $3";
  std::vector<std::string> ids;
  for (const auto& row :
       Query("SELECT key FROM planyard_executions WHERE " + is_expired + " LIMIT 1000", status,
             other_status, before)) {
    // A report may have come since.
    Rows deleted;
    pool_.Write([&](Connection& run) {
      deleted =
          run("DELETE FROM planyard_executions WHERE key = $4 AND " + is_expired + " RETURNING id",
              status, other_status, before, row[0].number);
      if (!deleted.empty()) run.Announce(deleted[0][0].bytes);
    });
    if (!deleted.empty()) ids.push_back(ToId(deleted[0]));
  }
  return ids;
}

std::optional<Header> Store::Find(const std::string& id) {
  return First(Query(std::string(kSelectHeader) + "WHERE id = $1", Bytes(id)), ToHeader);
}

std::vector<Header> Store::List(const std::string& after_id, const std::string& end_id,
                                int64_t status, int64_t most) {
  return All(Query(std::string(kSelectHeader) +
                       "WHERE id > $1 AND id < $2 AND $3 IN (0, status) ORDER BY id LIMIT $4",
                   Bytes(after_id), Bytes(end_id), status, most),
             ToHeader);
}

std::vector<std::string> Store::FindStalled(int64_t status, int64_t other_status, int64_t before) {
  return All(Query("SELECT id FROM planyard_executions WHERE status IN ($1, $2) AND update_time < "
                   "$3 ORDER BY update_time LIMIT 1000",
                   status, other_status, before),
             ToId);
}

std::optional<Record> Store::FindReport(int64_t key, const std::string& report_id) {
  return First(
      Query("SELECT sequence, body FROM planyard_events WHERE execution = $1 AND report_id = $2",
            key, Bytes(report_id)),
      ToRecord);
}

std::vector<Record> Store::ReadEvents(int64_t key, int64_t after, int64_t last) {
  const std::string range =
      " FROM planyard_events WHERE execution = $1 AND sequence > $2 AND sequence <= $3 ORDER BY "
      "sequence";
  constexpr int64_t kFew = 4;
  last = std::min(last, after + kPageEvents);
  if (last > after + kFew) {
    int64_t bytes = 0;
    for (const auto& row : Query("SELECT sequence, length(body)" + range, key, after, last)) {
      bytes += row[1].number;
      if (bytes > kPageBytes) last = std::min(last, row[0].number);
    }
  }
  return All(Query("SELECT sequence, body" + range, key, after, last), ToRecord);
}

std::optional<Record> Store::FindSnapshot(int64_t key, int64_t sequence) {
  return First(Query("SELECT sequence, body FROM planyard_snapshots WHERE execution = $1 AND "
                     "sequence <= $2 ORDER BY sequence DESC LIMIT 1",
                     key, sequence),
               ToRecord);
}

int64_t Store::SequenceAt(int64_t key, int64_t time) {
  const Rows rows = Query(
      "SELECT sequence FROM planyard_events WHERE execution = $1 AND time <= $2 ORDER BY sequence "
      "DESC LIMIT 1",
      key, time);
  return rows.empty() ? 0 : rows[0][0].number;
}

}  // namespace planyard::store
