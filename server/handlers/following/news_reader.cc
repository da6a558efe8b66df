#include "server/handlers/following/news_reader.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/language/text.h"
#include "engine/model/features.h"
#include "server/handlers/structured_problem.h"

namespace planyard::handlers {
namespace {

language::Place PlaceOf(const std::string& path, const char* head, int argument) {
  return language::Place::Field(argument < 0 ? absl::StrCat(path, ".", head)
                                             : absl::StrCat(path, ".arguments[", argument, "]"));
}

void ReadWithdrawnObjects(const model::Task& task, const v1::News& proto, const std::string& path,
                          Context& context, execution::News& news) {
  const auto key_of = [&](const std::string& name) {
    return task.opaque_names ? name : language::Fold(name);
  };
  language::NameTable names(*context.budget);
  for (uint32_t object = 0; object < task.objects.size(); ++object)
    names.Insert(key_of(task.objects[object].name), object);
  for (int index = 0; index < proto.withdrawn_objects_size(); ++index) {
    const model::ObjectId object(names.Find(key_of(proto.withdrawn_objects(index))));
    if (!object.valid())
      return context.diagnostics.push_back(
          FieldError(absl::StrCat(path, ".withdrawn_objects[", index, "]"),
                     "unknown object " + language::Quote(proto.withdrawn_objects(index))));
    news.withdrawn_objects.push_back(object);
  }
}

}  // namespace

model::Step NameReader::Read(const v1::Task& step, const std::string& path) {
  return builder_.ReadStep(step.name(), ViewNames(step.arguments(), budget_),
                           [&](int argument) { return PlaceOf(path, "name", argument); });
}

model::Fact NameReader::Read(const v1::Fact& fact, const std::string& path) {
  return builder_.ReadFact({fact.predicate(), ViewNames(fact.arguments(), budget_)},
                           [&](int argument) { return PlaceOf(path, "predicate", argument); });
}

std::pair<model::TypeId, model::Fact> NameReader::ReadQuery(const v1::Fact& query,
                                                            const std::string& path) {
  return builder_.ReadQuery({query.predicate(), ViewNames(query.arguments(), budget_)},
                            [&](int argument) { return PlaceOf(path, "predicate", argument); });
}

std::optional<model::Task> ReadPart(const model::Task& task, const v1::ProblemPart& part,
                                    const std::string& path, Context& context, bool is_trusted) {
  v1::StructuredProblem problem;
  *problem.mutable_objects() = part.objects();
  *problem.mutable_facts() = part.facts();
  *problem.mutable_numbers() = part.numbers();
  *problem.mutable_goal() = part.goal();
  *problem.mutable_timed_effects() = part.timed_effects();
  *problem.mutable_constraints() = part.constraints();
  if (part.has_network()) *problem.mutable_network() = part.network();
  Diagnostics found;
  std::optional<model::Task> read =
      ReadStructuredProblem(task.domain, problem, *context.budget, found, {&task, is_trusted});
  for (Diagnostic& diagnostic : found) {
    diagnostic.location.field_path.replace(0, std::string_view("problem.structured").size(), path);
    context.diagnostics.push_back(std::move(diagnostic));
  }
  return read;
}

std::optional<execution::News> ReadNews(const model::Task& task, const v1::News& proto,
                                        const std::string& path, Context& context) {
  const auto refuse = [&](const char* field, const char* why) {
    context.diagnostics.push_back(FieldError(absl::StrCat(path, ".", field), why));
    return std::nullopt;
  };
  if (proto.has_schedule()) return refuse("schedule", "this is a plan, not a schedule");
  if (!proto.remove().objects().empty()) return refuse("remove.objects", "use 'withdrawn_objects'");
  if (!proto.remove().numbers().empty())
    return refuse("remove.numbers", "a number cannot be removed; give it another value in 'add'");
  execution::News news{.finished = {proto.finished().begin(), proto.finished().end()},
                       .failed = {proto.failed().begin(), proto.failed().end()},
                       .started = {proto.started().begin(), proto.started().end()},
                       .withdrawn_preferences = {proto.withdrawn_preferences().begin(),
                                                 proto.withdrawn_preferences().end()}};
  if (proto.has_time()) news.time = proto.time();
  news.expected_ends.reserve(proto.expected_ends_size());
  for (const v1::ExpectedEnd& end : proto.expected_ends())
    news.expected_ends.push_back({end.step(), end.time()});
  if (proto.has_add()) news.added = ReadPart(task, proto.add(), path + ".add", context);
  if (HasErrors(context.diagnostics)) return std::nullopt;
  const model::Task& named = news.added ? *news.added : task;
  if (proto.has_remove()) news.removed = ReadPart(named, proto.remove(), path + ".remove", context);
  if (!proto.withdrawn_objects().empty()) ReadWithdrawnObjects(named, proto, path, context, news);
  if (!proto.avoid().empty() || !proto.allow().empty()) {
    NameReader reader(named, context);
    for (const v1::Task& step : proto.avoid())
      news.avoided.push_back(
          reader.Read(step, absl::StrCat(path, ".avoid[", news.avoided.size(), "]")));
    for (const v1::Task& step : proto.allow())
      news.allowed.push_back(
          reader.Read(step, absl::StrCat(path, ".allow[", news.allowed.size(), "]")));
  }
  if (HasErrors(context.diagnostics)) return std::nullopt;
  return news;
}

}  // namespace planyard::handlers
