#include "engine/language/plan_builder.h"

#include <string>
#include <utility>

#include "engine/language/text.h"

namespace planyard::language {

using Kind = Vocabulary::Kind;

PlanBuilder::PlanBuilder(const model::Task& task, Budget& budget, Reporter& reporter)
    : domain_(*task.domain), vocabulary_(domain_, task.objects, budget, reporter) {
  for (uint32_t index = domain_.constants.size(); index < task.objects.size(); ++index) {
    const std::string& name = task.objects[index].name;
    if (task.opaque_names) {
      vocabulary_.opaque_objects().Insert(name, index);
    } else {
      vocabulary_.names(Kind::kObject).Insert(Fold(name), index);
    }
  }
}

uint32_t PlanBuilder::Find(Kind kind, std::string_view name, absl::FunctionRef<Place()> place) {
  const uint32_t index = vocabulary_.names(kind).Find(Fold(name));
  if (index == NameTable::kAbsent) vocabulary_.ReportUnknown(kind, name, place());
  return index;
}

model::Objects PlanBuilder::ReadObjects(const Names& names, PlaceOf place_of, bool allows_blanks) {
  model::Objects objects;
  for (const std::string_view name : names) {
    const model::ObjectId object = vocabulary_.FindObject(name);
    if (!object.valid() && !(allows_blanks && name.empty()))
      vocabulary_.ReportUnknown(Kind::kObject, name, place_of(objects.size()));
    objects.push_back(object);
  }
  return objects;
}

model::Step PlanBuilder::ReadStep(std::string_view action, const Names& arguments,
                                  PlaceOf place_of) {
  const model::SchemaId schema =
      vocabulary_.FindAction(action, arguments.size(), [&] { return place_of(-1); });
  if (!schema.valid()) return {};
  return {schema, ReadObjects(arguments, place_of)};
}

model::Fact PlanBuilder::ReadFact(const StructuredFact& fact, PlaceOf place_of,
                                  bool allows_blanks) {
  const model::PredicateId id(Find(Kind::kPredicate, fact.predicate, [&] { return place_of(-1); }));
  if (!id.valid()) return {};
  const model::Predicate& declared = domain_.predicates[id];
  if (declared.parameters.size() != fact.arguments.size())
    vocabulary_.ReportArity(declared.name, declared.parameters.size(), fact.arguments.size(),
                            place_of(-1));
  return {id, ReadObjects(fact.arguments, place_of, allows_blanks)};
}

std::pair<model::TypeId, model::Fact> PlanBuilder::ReadQuery(const StructuredFact& query,
                                                             PlaceOf place_of) {
  const std::string name = Fold(query.predicate);
  const bool is_predicate = vocabulary_.names(Kind::kPredicate).Find(name) != NameTable::kAbsent;
  const model::TypeId type(is_predicate ? NameTable::kAbsent
                                        : vocabulary_.names(Kind::kType).Find(name));
  if (!type.valid()) return {{}, ReadFact(query, place_of, /*allows_blanks=*/true)};
  if (query.arguments.size() != 1)
    vocabulary_.ReportArity(domain_.types[type].name, 1, query.arguments.size(), place_of(-1));
  return {type, {{}, ReadObjects(query.arguments, place_of, /*allows_blanks=*/true)}};
}

model::TaskNode PlanBuilder::ReadTask(std::string_view task, const Names& arguments,
                                      PlaceOf place_of) {
  const model::CompoundId id(Find(Kind::kCompound, task, [&] { return place_of(-1); }));
  if (!id.valid()) return {};
  const model::CompoundTask& declared = domain_.compounds[id];
  if (declared.parameters.size() != arguments.size())
    vocabulary_.ReportArity(declared.name, declared.parameters.size(), arguments.size(),
                            place_of(-1));
  return {.task = id, .arguments = ReadObjects(arguments, place_of)};
}

model::MethodId PlanBuilder::ReadMethod(std::string_view name, absl::FunctionRef<Place()> place) {
  return model::MethodId(Find(Kind::kMethod, name, place));
}

std::optional<model::Plan> PlanBuilder::Finish() && {
  if (vocabulary_.reporter().failed()) return std::nullopt;
  return std::move(plan_);
}

}  // namespace planyard::language
