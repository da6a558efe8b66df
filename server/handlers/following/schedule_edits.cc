#include "server/handlers/following/schedule_edits.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "server/handlers/repeated_fields.h"

namespace planyard::handlers {
namespace {

void WriteActivity(const model::ScheduleProblem& problem, const model::Activity& activity,
                   v1::Activity& proto) {
  proto.set_name(activity.name);
  if (activity.release > 0) proto.set_release(activity.release);
  for (const model::ActivityMode& mode : activity.modes) {
    v1::ActivityMode& added = *proto.add_modes();
    added.set_name(mode.name);
    added.set_duration(mode.duration);
    for (const auto [resource, amount] : mode.demands) {
      v1::Demand& demand = *added.add_demands();
      demand.set_resource(problem.resources[resource].name);
      demand.set_amount(amount);
    }
    for (const model::StockChange& change : mode.stock_changes) {
      v1::StockAmount& amount = *added.add_consumes();
      amount.set_consumable(problem.consumables[change.consumable].name);
      amount.set_amount(change.consumed);
    }
  }
}

// Turns a path into the whole problem into one into what was added to it.
std::string PathInAddition(const std::string& whole, const v1::StructuredScheduleProblem& problem,
                           const v1::StructuredScheduleProblem& added, const std::string& root) {
  absl::string_view rest = whole;
  const size_t open =
      absl::ConsumePrefix(&rest, "problem.structured.") ? rest.find('[') : std::string::npos;
  if (open == std::string::npos) return root;
  const std::string list(rest.substr(0, open));
  const google::protobuf::FieldDescriptor* field = problem.GetDescriptor()->FindFieldByName(list);
  if (field == nullptr) return root;
  const int index = std::stoi(std::string(rest.substr(open + 1))) -
                    problem.GetReflection()->FieldSize(problem, field) +
                    added.GetReflection()->FieldSize(added, field);
  return index < 0 ? root : absl::StrCat(root, ".", list, "[", index, rest.substr(rest.find(']')));
}

}  // namespace

v1::StructuredScheduleProblem ToStructured(const model::ScheduleProblem& problem) {
  v1::StructuredScheduleProblem proto;
  for (const model::Resource& resource : problem.resources) {
    v1::Resource& added = *proto.add_resources();
    added.set_name(resource.name);
    added.set_capacity(resource.capacity);
  }
  for (const model::Consumable& consumable : problem.consumables) {
    v1::Consumable& added = *proto.add_consumables();
    added.set_name(consumable.name);
    added.set_initial(consumable.initial);
  }
  for (const model::Job& job : problem.jobs) {
    v1::Job& added = *proto.add_jobs();
    added.set_name(job.name);
    added.set_unordered(true);
  }
  for (const model::Activity& activity : problem.activities)
    WriteActivity(problem, activity,
                  activity.job.valid()
                      ? *proto.mutable_jobs(static_cast<int>(activity.job))->add_activities()
                      : *proto.add_activities());
  for (const model::Precedence& precedence : problem.precedences) {
    v1::Precedence& added = *proto.add_precedences();
    added.set_before(problem.activities[precedence.from].name);
    added.set_after(problem.activities[precedence.to].name);
    if (precedence.from_point == model::Endpoint::kStart)
      added.set_kind(v1::Precedence::KIND_START_TO_START);
    added.set_min_lag(precedence.min_lag);
    if (precedence.max_lag) added.set_max_lag(*precedence.max_lag);
  }
  return proto;
}

std::optional<ScheduleInput> Extend(v1::ScheduleProblem& problem,
                                    const v1::StructuredScheduleProblem& added,
                                    const std::string& path, Context& context) {
  if (added.has_time_scale() || added.has_objective() || !added.hint().empty()) {
    context.diagnostics.push_back(
        FieldError(path, "cannot change the time scale, the objective or the hint"));
    return std::nullopt;
  }
  problem.mutable_structured()->MergeFrom(added);
  const size_t known = context.diagnostics.size();
  std::optional<ScheduleInput> input = ReadScheduleProblem(problem, "problem", context);
  for (size_t index = known; index < context.diagnostics.size(); ++index) {
    std::string& field_path = context.diagnostics[index].location.field_path;
    field_path = PathInAddition(field_path, problem.structured(), added, path);
  }
  return input;
}

void EraseActivities(const absl::flat_hash_set<std::string>& names,
                     v1::StructuredScheduleProblem& problem) {
  const auto is_named = [&](const v1::Activity& activity) {
    return names.contains(activity.name());
  };
  EraseItems(*problem.mutable_activities(), is_named);
  for (v1::Job& job : *problem.mutable_jobs()) EraseItems(*job.mutable_activities(), is_named);
  EraseItems(*problem.mutable_jobs(), [](const v1::Job& job) { return job.activities().empty(); });
  EraseItems(*problem.mutable_precedences(), [&](const v1::Precedence& link) {
    return names.contains(link.before()) || names.contains(link.after());
  });
  EraseItems(*problem.mutable_relations(), [&](const v1::IntervalRelation& link) {
    return names.contains(link.first()) || names.contains(link.second());
  });
}

}  // namespace planyard::handlers
