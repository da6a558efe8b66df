#ifndef PLANYARD_ENGINE_LANGUAGE_PLAN_BUILDER_H_
#define PLANYARD_ENGINE_LANGUAGE_PLAN_BUILDER_H_

#include <optional>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "engine/language/structured.h"
#include "engine/language/vocabulary.h"
#include "engine/model/plan.h"

namespace planyard::language {

// Turns the names in a caller's plan into ids, whatever form the plan came in. After reporting an
// error it returns a placeholder. `task` must outlive it.
class PlanBuilder {
 public:
  // Gives the place of an argument, or of the name before them for -1.
  using PlaceOf = absl::FunctionRef<Place(int)>;

  PlanBuilder(const model::Task& task, Budget& budget, Reporter& reporter);

  model::Plan& plan() { return plan_; }
  bool HasTask(std::string_view folded_name) {
    return vocabulary_.names(Vocabulary::Kind::kCompound).Find(folded_name) != NameTable::kAbsent;
  }

  model::Step ReadStep(std::string_view action, const Names& arguments, PlaceOf place_of);
  model::Fact ReadFact(const StructuredFact& fact, PlaceOf place_of, bool allows_blanks = false);
  // A fact, or a type and one object. An empty name gives an invalid object.
  std::pair<model::TypeId, model::Fact> ReadQuery(const StructuredFact& query, PlaceOf place_of);
  // Without its method and children.
  model::TaskNode ReadTask(std::string_view task, const Names& arguments, PlaceOf place_of);
  model::MethodId ReadMethod(std::string_view name, absl::FunctionRef<Place()> place);

  // The plan, unless an error was reported.
  std::optional<model::Plan> Finish() &&;

 private:
  uint32_t Find(Vocabulary::Kind kind, std::string_view name, absl::FunctionRef<Place()> place);
  model::Objects ReadObjects(const Names& names, PlaceOf place_of, bool allows_blanks = false);

  const model::Domain& domain_;
  Vocabulary vocabulary_;
  model::Plan plan_;
};

}  // namespace planyard::language

#endif  // PLANYARD_ENGINE_LANGUAGE_PLAN_BUILDER_H_
