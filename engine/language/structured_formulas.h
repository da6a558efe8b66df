#ifndef PLANYARD_ENGINE_LANGUAGE_STRUCTURED_FORMULAS_H_
#define PLANYARD_ENGINE_LANGUAGE_STRUCTURED_FORMULAS_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "engine/language/structured.h"
#include "engine/language/vocabulary.h"

namespace planyard::language {

// A field path as a chain up the stack, so that it costs nothing until there is an error.
struct FieldPath {
  static constexpr size_t kNoIndex = -1;

  FieldPath Field(std::string_view name, size_t item = kNoIndex) const {
    return {this, name, item};
  }
  Place place() const;

  const FieldPath* parent = nullptr;
  std::string_view field;
  size_t index = kNoIndex;
};

// Reads the names, atoms, conditions and expressions of a structured problem, and keeps track of
// the variables in scope. It reports each fault at its path, and then returns nullopt or a
// stand-in. `task` and `vocabulary` must outlive it.
class StructuredFormulaReader {
 public:
  // If `is_trusted`, the types of arguments are not checked.
  StructuredFormulaReader(model::Task& task, Vocabulary& vocabulary, bool is_trusted)
      : task_(task), vocabulary_(vocabulary), is_trusted_(is_trusted) {}

  // Visits each item with its path, until the reporter is full.
  template <typename List, typename Visit>
  void ForEach(const List& list, const FieldPath& owner, std::string_view field, Visit visit) {
    for (size_t index = 0; index < list.size() && !vocabulary_.reporter().full(); ++index) {
      vocabulary_.budget().Spend(16);
      visit(list[index], owner.Field(field, index));
    }
  }

  void Report(const FieldPath& path, std::optional<std::string> fault) {
    if (fault) vocabulary_.reporter().Error(path.place(), std::move(*fault));
  }

  // Until CloseScope(), formulas see just `parameters`, and all variables go to `variables` instead
  // of the goal's. If `allows_actions`, an atom may stand for a step.
  void OpenScope(const Vector<TypedName>& parameters, const FieldPath& owner, bool allows_actions,
                 Vector<model::Variable>& variables);
  void CloseScope();

  Types ReadTypes(const TypedName& typed, const FieldPath& path);
  std::optional<model::Terms> ReadArguments(std::string_view owner,
                                            std::span<const model::Variable> parameters,
                                            const Names& arguments, const FieldPath& path);
  std::optional<model::Atom> ReadAtom(const StructuredFact& fact, const FieldPath& path);
  std::optional<model::Expression> ReadFunctionTerm(std::string_view name, const Names& arguments,
                                                    const FieldPath& path);
  model::Condition ReadCondition(const StructuredCondition& given, const FieldPath& path,
                                 int depth = 1);
  // Only this may use measures of the whole plan, such as the violations of `preferences`.
  model::Expression ReadObjective(const StructuredExpression& given, const FieldPath& path,
                                  NameTable& preferences);

 private:
  struct Binding {
    std::string_view name;
    model::VariableId variable;
  };

  // Returns NameTable::kAbsent after an error.
  uint32_t Resolve(Vocabulary::Kind kind, std::string_view name, const FieldPath& path);
  std::optional<model::Term> ReadTerm(std::string_view name, const FieldPath& path);
  model::Expression ReadExpression(const StructuredExpression& given, const FieldPath& path,
                                   int depth);
  model::Atom ReadEquality(const Names& sides, const FieldPath& path);
  void Bind(const TypedName& variable, const FieldPath& path, model::Condition& quantifier);

  model::Task& task_;
  Vocabulary& vocabulary_;
  const bool is_trusted_;
  Array<Binding> scope_;
  // Those of the goal, the network or the constraint that is being read.
  Vector<model::Variable>* variables_ = &task_.goal.variables;
  bool allows_actions_ = false;
  // Null unless an objective is being read.
  NameTable* preferences_ = nullptr;
};

}  // namespace planyard::language

#endif  // PLANYARD_ENGINE_LANGUAGE_STRUCTURED_FORMULAS_H_
