#ifndef PLANYARD_SERVER_STORE_STORE_H_
#define PLANYARD_SERVER_STORE_STORE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/store/connection_pool.h"

namespace planyard::store {

// An execution's row. Times are microseconds since 1970.
struct Header {
  // It tells the execution from an earlier one with the same id.
  int64_t key = 0;
  std::string id;
  // Of the request that started it.
  int64_t fingerprint = 0;
  // Of its last event.
  int64_t sequence = 0;
  int64_t status = 0;
  bool endless = false;
  int64_t start_time = 0;
  int64_t update_time = 0;
};

// An event or a snapshot.
struct Record {
  int64_t sequence = 0;
  std::string body;
  // Empty unless it is a report with an id.
  std::string report_id;
};

// The log of each execution, with snapshots. Events are opaque to it. What a function has written
// is durable when it returns. Thread-safe, also between processes. Every function throws
// StoreError.
class Store {
 public:
  explicit Store(std::unique_ptr<Database> database)
      : database_(std::move(database)), pool_(*database_) {}

  Database& database() { return *database_; }

  // Connects, and brings the format up to date. Other functions do so when they must.
  void Open();

  // Returns false if the id is taken.
  bool Create(const Header& header, const std::vector<Record>& events, const Record& snapshot);
  // `header` is as it will be. Returns false if the log does not end just before `events`.
  bool Append(const Header& header, const std::vector<Record>& events,
              const std::optional<Record>& snapshot);
  bool Delete(const std::string& id);
  // Deletes some of those that are not endless, have one of the statuses, and have not changed
  // since `before`. Returns their ids.
  std::vector<std::string> Expire(int64_t status, int64_t other_status, int64_t before);

  std::optional<Header> Find(const std::string& id);
  // By id, strictly between the two. A `status` of 0 is any.
  std::vector<Header> List(const std::string& after_id, const std::string& end_id, int64_t status,
                           int64_t most);
  // The ids of some that have one of the statuses, and have not changed since `before`.
  std::vector<std::string> FindStalled(int64_t status, int64_t other_status, int64_t before);

  std::optional<Record> FindReport(int64_t key, const std::string& report_id);
  // In order. At least one if there is one, but no more than a page.
  std::vector<Record> ReadEvents(int64_t key, int64_t after, int64_t last);
  // The last one up to `sequence`.
  std::optional<Record> FindSnapshot(int64_t key, int64_t sequence);
  // Of the last event up to `time`, or 0.
  int64_t SequenceAt(int64_t key, int64_t time);

  static constexpr int64_t kPageEvents = 256;

 private:
  template <typename... Parameters>
  Rows Query(const std::string& sql, const Parameters&... parameters);

  const std::unique_ptr<Database> database_;
  ConnectionPool pool_;
};

}  // namespace planyard::store

#endif  // PLANYARD_SERVER_STORE_STORE_H_
