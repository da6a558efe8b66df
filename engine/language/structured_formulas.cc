#include "engine/language/structured_formulas.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "engine/language/metric_reader.h"
#include "engine/language/text.h"
#include "engine/language/typed_list.h"
#include "engine/model/build.h"

namespace planyard::language {
namespace {

// The number of parts that a condition must have, if that is fixed.
std::optional<size_t> FixedPartCount(model::Condition::Kind kind) {
  if (kind == model::Condition::Kind::kAnd || kind == model::Condition::Kind::kOr)
    return std::nullopt;
  if (kind == model::Condition::Kind::kAtom || kind == model::Condition::Kind::kEquals ||
      kind == model::Condition::Kind::kCompare)
    return 0;
  return kind == model::Condition::Kind::kImply ? 2 : 1;
}

}  // namespace

Place FieldPath::place() const {
  std::string text = parent == nullptr ? "" : parent->place().field_path;
  text.append(text.empty() ? "" : ".").append(field);
  if (index != kNoIndex) absl::StrAppend(&text, "[", index, "]");
  return Place::Field(std::move(text));
}

void StructuredFormulaReader::OpenScope(const Vector<TypedName>& parameters, const FieldPath& owner,
                                        bool allows_actions, Vector<model::Variable>& variables) {
  scope_.clear();
  variables_ = &variables;
  allows_actions_ = allows_actions;
  model::Condition quantifier;
  ForEach(parameters, owner, "variables",
          [&](const auto& variable, const FieldPath& item) { Bind(variable, item, quantifier); });
}

void StructuredFormulaReader::CloseScope() {
  scope_.clear();
  variables_ = &task_.goal.variables;
  allows_actions_ = false;
}

uint32_t StructuredFormulaReader::Resolve(Vocabulary::Kind kind, std::string_view name,
                                          const FieldPath& path) {
  const uint32_t index =
      name.size() > kMaxWordBytes ? NameTable::kAbsent : vocabulary_.names(kind).Find(Fold(name));
  if (index == NameTable::kAbsent) vocabulary_.ReportUnknown(kind, name, path.place());
  return index;
}

Types StructuredFormulaReader::ReadTypes(const TypedName& typed, const FieldPath& path) {
  if (typed.name.empty()) Report(path.Field("name"), "a name must not be empty");
  Types types;
  ForEach(typed.types, path, "types", [&](std::string_view name, const FieldPath& type_path) {
    const model::TypeId type{Resolve(Vocabulary::Kind::kType, name, type_path)};
    if (type.valid()) MergeTypes({type}, types, vocabulary_.budget());
  });
  if (types.empty()) types.push_back(model::kRootType);
  return types;
}

std::optional<model::Term> StructuredFormulaReader::ReadTerm(std::string_view name,
                                                             const FieldPath& path) {
  vocabulary_.budget().Spend(scope_.size());
  for (size_t index = scope_.size(); index-- > 0;) {
    if (scope_[index].name == name) return model::Term::Of(scope_[index].variable);
  }
  const model::ObjectId object = vocabulary_.FindObject(name);
  if (object.valid()) return model::Term::Of(object);
  vocabulary_.ReportUnknown(Vocabulary::Kind::kObject, name, path.place());
  return std::nullopt;
}

std::optional<model::Terms> StructuredFormulaReader::ReadArguments(
    std::string_view owner, std::span<const model::Variable> parameters, const Names& arguments,
    const FieldPath& path) {
  if (arguments.size() != parameters.size()) {
    vocabulary_.ReportArity(owner, parameters.size(), arguments.size(),
                            path.Field("arguments").place());
    return std::nullopt;
  }
  model::Terms terms;
  ForEach(arguments, path, "arguments", [&](std::string_view name, const FieldPath& argument) {
    const std::optional<model::Term> term = ReadTerm(name, argument);
    if (!term) return;
    terms.push_back(*term);
    if (is_trusted_) return;
    vocabulary_.CheckFit(*term, *variables_, owner, parameters[argument.index],
                         [&] { return argument.place(); });
  });
  if (terms.size() != arguments.size()) return std::nullopt;
  return terms;
}

std::optional<model::Atom> StructuredFormulaReader::ReadAtom(const StructuredFact& fact,
                                                             const FieldPath& path) {
  model::PredicateId predicate;
  if (allows_actions_)
    predicate = vocabulary_.FindActionPredicate(Fold(fact.predicate), fact.arguments.size());
  if (!predicate.valid())
    predicate = model::PredicateId(
        Resolve(Vocabulary::Kind::kPredicate, fact.predicate, path.Field("predicate")));
  if (!predicate.valid()) return std::nullopt;
  const auto& declared = task_.domain->predicates[predicate];
  auto terms = ReadArguments(declared.name, declared.parameters, fact.arguments, path);
  if (!terms) return std::nullopt;
  return model::Atom{predicate, std::move(*terms)};
}

std::optional<model::Expression> StructuredFormulaReader::ReadFunctionTerm(std::string_view name,
                                                                           const Names& arguments,
                                                                           const FieldPath& path) {
  const model::FunctionId function{
      Resolve(Vocabulary::Kind::kFunction, name, path.Field("function"))};
  if (!function.valid()) return std::nullopt;
  const auto& declared = task_.domain->functions[function];
  auto terms = ReadArguments(declared.name, declared.parameters, arguments, path);
  if (!terms) return std::nullopt;
  return model::ValueOf(function, *std::move(terms));
}

model::Expression StructuredFormulaReader::ReadExpression(const StructuredExpression& given,
                                                          const FieldPath& path, int depth) {
  using Form = model::Expression::Kind;
  vocabulary_.CountFormula([&] { return path.place(); });
  model::Expression expression{.kind = given.kind, .number = given.number};
  if (given.kind == Form::kFunction)
    return ReadFunctionTerm(given.name, given.arguments, path.Field("term"))
        .value_or(model::Expression());
  const bool is_operation = given.kind >= Form::kAdd && given.kind <= Form::kDivide;
  if (depth > kMaxNesting) {
    Report(path, absl::StrCat("expressions nest more than ", kMaxNesting, " deep"));
  } else if (!std::isfinite(given.number)) {
    Report(path, "the expression lacks its kind or operator, or is not a finite number");
  } else if (given.kind == Form::kDuration ||
             (given.kind > Form::kDuration && preferences_ == nullptr)) {
    Report(path, "only an objective can use a measure of the whole plan");
  } else if (is_operation && given.operands.empty()) {
    Report(path, "expected at least one operand");
  } else if (given.kind == Form::kViolations) {
    expression.preference = model::PreferenceId(preferences_->Find(given.name));
    if (!expression.preference.valid())
      Report(path.Field("violations"), "no constraint is the preference " + Quote(given.name));
  } else if (given.kind == Form::kMakespan) {
    expression = TotalTime(task_);
  } else {
    ForEach(given.operands, path.Field("operation"), "operands",
            [&](const auto& operand, const FieldPath& item) {
              expression.operands.push_back(ReadExpression(operand, item, depth + 1));
            });
  }
  return expression;
}

model::Atom StructuredFormulaReader::ReadEquality(const Names& sides, const FieldPath& path) {
  if (sides.size() != 2) {
    vocabulary_.ReportArity("=", 2, sides.size(), path.Field("arguments").place());
  }
  model::Atom atom;
  ForEach(sides, path, "arguments", [&](std::string_view name, const FieldPath& side) {
    atom.arguments.push_back(ReadTerm(name, side).value_or(model::Term()));
  });
  return atom;
}

void StructuredFormulaReader::Bind(const TypedName& variable, const FieldPath& path,
                                   model::Condition& quantifier) {
  vocabulary_.budget().Spend(quantifier.variables.size());
  for (size_t index = scope_.size() - quantifier.variables.size(); index < scope_.size(); ++index) {
    if (scope_[index].name != variable.name) continue;
    Report(path.Field("name"), "the variable " + Quote(variable.name) + " is declared twice");
  }
  quantifier.variables.emplace_back(variables_->size());
  scope_.push_back({variable.name, quantifier.variables.back()});
  std::string shown = variable.name.starts_with('?') ? "" : "?";
  variables_->push_back({shown.append(variable.name), ReadTypes(variable, path)});
}

model::Condition StructuredFormulaReader::ReadCondition(const StructuredCondition& given,
                                                        const FieldPath& path, int depth) {
  vocabulary_.CountFormula([&] { return path.place(); });
  if (depth > kMaxNesting) {
    Report(path, absl::StrCat("conditions nest more than ", kMaxNesting, " deep"));
    return {};
  }
  if (const auto parts = FixedPartCount(given.kind); parts && *parts != given.parts.size()) {
    Report(path, absl::StrCat("expected ", Counted(*parts, "part"), ", not ", given.parts.size()));
    return {};
  }
  model::Condition condition{.kind = given.kind};
  if (given.kind == model::Condition::Kind::kAtom) {
    condition.atom = ReadAtom(given.fact, path.Field("fact")).value_or(model::Atom());
  } else if (given.kind == model::Condition::Kind::kEquals) {
    condition.atom = ReadEquality(given.fact.arguments, path.Field("fact"));
  } else if (given.kind == model::Condition::Kind::kCompare) {
    if (given.sides.size() != 2) Report(path, "a comparison needs two sides");
    condition.comparison = given.comparison;
    for (const StructuredExpression& side : given.sides)
      condition.sides.push_back(
          ReadExpression(side, path.Field(condition.sides.empty() ? "left" : "right"), depth + 1));
  } else if (given.kind == model::Condition::Kind::kExists ||
             given.kind == model::Condition::Kind::kForall) {
    ForEach(given.variables, path, "variables",
            [&](const auto& variable, const FieldPath& item) { Bind(variable, item, condition); });
  }
  condition.parts.reserve(given.parts.size());
  ForEach(given.parts, path, "parts", [&](const auto& part, const FieldPath& item) {
    condition.parts.push_back(ReadCondition(part, item, depth + 1));
  });
  scope_.resize(scope_.size() - condition.variables.size());
  return condition;
}

model::Expression StructuredFormulaReader::ReadObjective(const StructuredExpression& given,
                                                         const FieldPath& path,
                                                         NameTable& preferences) {
  preferences_ = &preferences;
  model::Expression objective = ReadExpression(given, path, 1);
  preferences_ = nullptr;
  return objective;
}

}  // namespace planyard::language
