#include "server/executions/executions.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <random>
#include <utility>

#include "absl/hash/hash.h"
#include "absl/strings/str_cat.h"
#include "engine/language/text.h"
#include "server/executions/guard.h"
#include "server/executions/provenance.h"
#include "server/handlers/repeated_fields.h"
#include "server/handlers/scheduling/time_scale.h"
#include "server/handlers/text.h"

namespace planyard::executions {
namespace {

using google::protobuf::util::TimeUtil;
using handlers::Context;
using store::StoreError;

constexpr size_t kLongestId = 256;

int64_t RandomKey() {
  std::random_device device;
  return std::uniform_int_distribution<int64_t>(1)(device);
}

// FNV-1a, because it is stored and so must be the same in every process.
int64_t Fingerprint(const std::string& bytes) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return static_cast<int64_t>(hash);
}

bool CheckLength(const std::string& id, const char* field, Context& context) {
  if (id.size() > kLongestId)
    context.diagnostics.push_back(
        handlers::FieldError(field, absl::StrCat("is longer than ", kLongestId, " bytes")));
  return id.size() <= kLongestId;
}

template <typename Response, typename Body>
absl::Status Answer(Context& context, Response& response, const Body& body) {
  absl::Status status = Guard(context, body);
  response.set_request_id(context.request_id);
  if constexpr (requires { response.warnings(); }) {
    for (const Diagnostic& warning : context.diagnostics)
      handlers::ToProto(warning, *response.add_warnings());
  }
  return status;
}

void KeepOwn(const std::string& actor, v1::Dispatch& dispatch) {
  handlers::EraseItems(*dispatch.mutable_steps(),
                       [&](const v1::Step& step) { return step.actor() != actor; });
  handlers::EraseItems(*dispatch.mutable_activities(), [&](const v1::Placement& activity) {
    return std::ranges::count(activity.demands(), actor, &v1::Demand::resource) == 0;
  });
}

}  // namespace

Executions::Executions(std::unique_ptr<store::Database> database, ExecutionOptions options,
                       WorkerPool& solvers, handlers::DomainCache* domains)
    : options_(std::move(options)),
      solvers_(solvers),
      domains_(domains),
      store_(std::move(database)),
      repairs_(
          solvers, [this](const std::string& id) { return options_.owner_of(TenantOf(id)); },
          [this](const std::string& id, Budget& budget) {
            const bool is_done = Repair(id, budget);
            // Another process may have stored it first, and SQLite does not announce that.
            notifier_.Notify(id);
            return is_done;
          }) {
  store_.database().Listen([this](const std::string& id) { notifier_.Notify(id); });
  sweeper_ = std::thread([this] {
    while (!stopped_.WaitForNotificationWithTimeout(absl::FromChrono(options_.sweep_interval)))
      Sweep();
  });
}

Executions::~Executions() { Stop(); }

absl::Status Executions::Open() {
  Budget budget;
  Context context{.budget = &budget};
  return Guard(context, [&] { store_.Open(); });
}

void Executions::Stop() {
  if (stopped_.HasBeenNotified()) return;
  stopped_.Notify();
  notifier_.Notify("");
  repairs_.Stop();
  sweeper_.join();
}

store::Header Executions::Find(const std::string& id) {
  std::optional<store::Header> header =
      CallersId(id).size() <= kLongestId && store_.database().Exists() ? store_.Find(id)
                                                                       : std::nullopt;
  if (!header) FailToFind(id);
  return *std::move(header);
}

std::shared_ptr<const Version> Executions::Load(const store::Header& header,
                                                const Context& context) {
  std::shared_ptr<const Version> version = journal_.Load(header, context);
  if (version == nullptr) FailToFind(header.id);
  return version;
}

Updates Executions::Commit(const std::string& id, const Context& context, Change change) {
  const std::lock_guard turn(turns_[absl::HashOf(id) % turns_.size()]);
  while (true) {
    context.budget->Check();
    const std::shared_ptr<const Version> before = Load(Find(id), context);
    Execution execution = before->execution.Copy();
    std::optional<Updates> updates = change(*before, execution);
    if (!updates || updates->empty()) return {};
    const std::shared_ptr<const Version> after =
        journal_.Append(*before, std::move(execution), *updates);
    if (after == nullptr) continue;
    notifier_.Notify(id);
    AskForRepair(*after, /*again=*/true);
    return *std::move(updates);
  }
}

absl::Status Executions::Start(const v1::StartExecutionRequest& request, Context& context,
                               v1::StartExecutionResponse& response) {
  handlers::GrantLimits(request.budget(), options_.budgets, context.start, context.diagnostics);
  CheckLength(request.execution_id(), "execution_id", context);
  return Answer(context, response, [&] {
    std::optional<Execution> execution = Execution::From(request, context);
    if (!execution) return;
    store::Header header{RandomKey(), request.execution_id(),
                         Fingerprint(request.SerializeAsString())};
    header.endless = request.endless();
    if (header.id.empty())
      header.id = absl::StrCat(absl::Hex(header.key, absl::kZeroPad16),
                               absl::Hex(RandomKey(), absl::kZeroPad16));
    header.id = StoredId(context.tenant, header.id);
    const store::v1::Snapshot start = execution->Save();
    Updates updates = execution->Begin(*context.budget);
    if (const auto version = journal_.Create(header, start, *std::move(execution), updates)) {
      *response.mutable_execution() = ToProto(version->header);
      return AskForRepair(*version, /*again=*/true);
    }
    const store::Header existing = Find(header.id);
    if (existing.fingerprint != header.fingerprint)
      throw StoreError(absl::AlreadyExistsError("another request has started the execution " +
                                                language::Quote(CallersId(header.id))));
    *response.mutable_execution() = ToProto(existing);
    response.set_duplicate(true);
  });
}

absl::Status Executions::Report(const v1::ReportRequest& request, Context& context,
                                v1::ReportResponse& response) {
  CheckLength(request.report_id(), "report_id", context);
  return Answer(context, response, [&] {
    Updates updates =
        Commit(StoredId(context.tenant, request.execution_id()), context,
               [&](const Version& before, Execution& execution) -> std::optional<Updates> {
                 context.diagnostics.clear();
                 const std::optional<store::Record> record =
                     request.report_id().empty()
                         ? std::nullopt
                         : store_.FindReport(before.header.key, request.report_id());
                 if (!record) return execution.Report(request, context);
                 if (ParseUpdate(*record).reported().news().SerializeAsString() !=
                     request.news().SerializeAsString())
                   throw StoreError(absl::AlreadyExistsError("other news has been reported as " +
                                                             language::Quote(request.report_id())));
                 response.set_sequence(record->sequence);
                 response.set_duplicate(true);
                 response.set_status(execution.status());
                 return std::nullopt;
               });
    if (updates.empty()) return;
    response.set_sequence(updates[0].sequence());
    response.set_status(updates[0].status());
    response.mutable_updates()->Add(std::make_move_iterator(updates.begin() + 1),
                                    std::make_move_iterator(updates.end()));
  });
}

absl::Status Executions::Get(const v1::GetExecutionRequest& request, Context& context,
                             v1::GetExecutionResponse& response) {
  if (!handlers::TimeScale::IsValid(request.at_time()))
    context.diagnostics.push_back(
        handlers::FieldError("at_time", "must be in the years 1 to 9999"));
  return Answer(context, response, [&] {
    const store::Header now = Find(StoredId(context.tenant, request.execution_id()));
    store::Header then = now;
    if (request.has_at_time()) {
      const int64_t time = TimeUtil::TimestampToMicroseconds(request.at_time());
      if (time < now.start_time)
        throw StoreError(absl::OutOfRangeError("the execution had not started by then"));
      then.sequence = std::min(store_.SequenceAt(now.key, time), now.sequence);
    } else if (request.has_at_sequence()) {
      if (std::cmp_greater(request.at_sequence(), now.sequence))
        throw StoreError(absl::OutOfRangeError(
            absl::StrCat("the execution has only ", now.sequence, " updates")));
      then.sequence = static_cast<int64_t>(request.at_sequence());
    }
    // Only the present is worth remembering.
    const std::shared_ptr<const Version> version =
        then.sequence == now.sequence ? Load(now, context) : Journal(store_, 0).Load(then, context);
    if (version == nullptr) FailToFind(now.id);
    if (then.sequence < now.sequence) {
      const std::vector<store::Record> last =
          store_.ReadEvents(now.key, then.sequence - 1, then.sequence);
      then.update_time = last.empty()
                             ? now.start_time
                             : TimeUtil::TimestampToMicroseconds(ParseUpdate(last[0]).time());
      then.status = version->execution.status();
    }
    *response.mutable_execution() = ToProto(then);
    if (version->execution.Show(request, context, response))
      FindCauses(store_, then, *context.budget, response);
  });
}

absl::Status Executions::List(const v1::ListExecutionsRequest& request, Context& context,
                              v1::ListExecutionsResponse& response) {
  if (!v1::ExecutionStatus_IsValid(request.status()))
    context.diagnostics.push_back(handlers::FieldError("status", "unknown status"));
  return Answer(context, response, [&] {
    if (!store_.database().Exists()) return;
    const size_t size =
        request.page_size() == 0 ? 100 : std::min<uint32_t>(request.page_size(), 1000);
    std::vector<store::Header> headers =
        store_.List(StoredId(context.tenant, request.page_token()), EndOfIds(context.tenant),
                    request.status(), static_cast<int64_t>(size) + 1);
    if (headers.size() > size) {
      headers.pop_back();
      response.set_next_page_token(CallersId(headers.back().id));
    }
    for (const store::Header& header : headers) *response.add_executions() = ToProto(header);
  });
}

absl::Status Executions::Delete(const v1::DeleteExecutionRequest& request, Context& context,
                                v1::DeleteExecutionResponse& response) {
  return Answer(context, response, [&] {
    const std::string id = Find(StoredId(context.tenant, request.execution_id())).id;
    if (!store_.Delete(id)) FailToFind(id);
    repairs_.Cancel(id);
    journal_.Forget(id);
    notifier_.Notify(id);
  });
}

absl::Status Executions::Read(Cursor& cursor, Updates& page) {
  page.clear();
  if (stopped_.HasBeenNotified())
    return absl::UnavailableError(
        "the server is stopping; call again with the last sequence number");
  Budget budget;
  Context context{.budget = &budget};
  return Guard(context, [&] {
    store::Header header = Find(cursor.stored_id());
    if (cursor.header.key != 0 && cursor.header.key != header.key) FailToFind(header.id);
    const uint64_t after = cursor.request.after_sequence();
    if (std::cmp_greater(after, header.sequence))
      throw StoreError(absl::OutOfRangeError(
          absl::StrCat("the execution has only ", header.sequence, " updates")));
    if (std::cmp_less(after, header.sequence)) {
      std::ranges::transform(
          store_.ReadEvents(header.key, static_cast<int64_t>(after), header.sequence),
          std::back_inserter(page), ParseUpdate);
      if (page.empty()) FailToFind(header.id);
      cursor.request.set_after_sequence(page.back().sequence());
    }
    for (v1::Update& update : page) {
      if (update.has_dispatch() && !cursor.request.actor().empty())
        KeepOwn(cursor.request.actor(), *update.mutable_dispatch());
    }
    cursor.header = std::move(header);
  });
}

}  // namespace planyard::executions
