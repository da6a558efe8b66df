#include <array>
#include <string>
#include <utility>

#include "engine/language/action_reader.h"
#include "engine/language/constraint_reader.h"
#include "engine/language/costs.h"
#include "engine/language/definition.h"
#include "engine/language/domain_features.h"
#include "engine/language/hierarchy/hierarchy_reader.h"
#include "engine/language/pddl.h"
#include "engine/language/stratification.h"
#include "engine/language/text.h"
#include "engine/language/typed_list.h"

namespace planyard::language {
namespace {

using Kind = Vocabulary::Kind;

constexpr auto kDomainSections = std::to_array<std::string_view>(
    {":action", ":requirements", ":types", ":constants", ":predicates", ":functions", ":derived",
     ":task", ":method", ":exact", ":optimistic", ":pessimistic", ":percept", ":durative-action",
     ":constraints"});

class DomainReader {
 public:
  // `domain` has the root type and nothing else.
  DomainReader(const Definition& definition, model::Domain& domain, Budget& budget,
               Reporter& reporter)
      : definition_(definition),
        domain_(domain),
        reporter_(reporter),
        vocabulary_(domain, domain.constants, budget, reporter),
        actions_(vocabulary_, requirements_) {}

  void Read() {
    Reserve();
    ReadAll(":requirements", &DomainReader::ReadRequirements);
    ReadAll(":types", &DomainReader::ReadTypes);
    for (const std::string_view keyword :
         {":constants", ":predicates", ":action", ":durative-action"})
      ReadAll(keyword, &DomainReader::AdoptTypes);
    FinishTypes();
    ReadAll(":constants", &DomainReader::ReadConstants);
    ReadAll(":predicates", &DomainReader::ReadPredicates);
    ReadAll(":functions", &DomainReader::ReadFunctions);
    ReadAll(":derived", &DomainReader::DeclareDerived);
    ReadAll(":derived", &DomainReader::ReadDerivation);
    DeclareActionPredicates(definition_, vocabulary_, domain_);
    ReadAll(":action", &DomainReader::ReadAction);
    ReadAll(":durative-action", &DomainReader::ReadAction);
    ReadAll(":constraints", &DomainReader::ReadRules);
    ReadAll(":percept", &DomainReader::ReadPercept);
    domain_.nondeterministic = actions_.first_choice().has_value();
    ReadHierarchy(definition_, vocabulary_, requirements_, domain_);
    if (reporter_.failed()) return;
    NoteFeatures(definition_, vocabulary_, domain_);
    CheckStrata();
    requirements_.WarnOfUndeclared(definition_.name, reporter_);
    if (actions_.first_cost() && !declares_total_cost_) {
      reporter_.Warning(actions_.first_cost()->place(),
                        "'total-cost' is not declared in ':functions'");
    }
  }

 private:
  void ReadAll(std::string_view keyword, void (DomainReader::*read)(Node)) {
    ForEachSection(definition_, keyword, [&](Node section) {
      if (!reporter_.full()) (this->*read)(section);
    });
  }

  // A vector that grows moves all it has at once, with no look at the budget.
  void Reserve() {
    const auto count = [&](std::string_view keyword, bool items) {
      size_t total = 0;
      ForEachSection(definition_, keyword,
                     [&](Node section) { total += items ? section.items().size() : 1; });
      return total;
    };
    domain_.types.reserve(count(":types", true));
    domain_.predicates.reserve(count(":predicates", true));
    domain_.functions.reserve(count(":functions", true));
    domain_.actions.reserve(count(":action", false) + count(":durative-action", false));
    domain_.derivations.reserve(count(":derived", false));
    domain_.compounds.reserve(count(":task", false));
    domain_.methods.reserve(count(":method", false));
  }

  void ReadRequirements(Node section) { requirements_.Declare(section, reporter_); }

  model::TypeId DeclareType(const TypeName& name) {
    const model::TypeId type{
        vocabulary_.names(Kind::kType).Insert(name.word, domain_.types.size())};
    if (type == domain_.types.size()) {
      domain_.types.push_back({std::string(name.spelling)});
      type_nodes_.push_back(name.node);
    }
    return type;
  }

  void ReadTypes(Node section) {
    requirements_.Use(Requirements::kTyping);
    const auto declare = [&](const TypeName& name) { return DeclareType(name); };
    ForEachTyped(section.arguments(), reporter_, declare, [&](Node name, const Types& parents) {
      if (!ExpectName(name, "type", reporter_)) return;
      const model::TypeId type = DeclareType({name.word(), name.spelling(), name});
      for (const model::TypeId parent : parents) {
        Vector<model::TypeId>& known = domain_.types[type].parents;
        vocabulary_.budget().Spend(known.size());
        if (parent == type || Contains(known, parent)) continue;
        if (type == model::kRootType) {
          reporter_.Warning(name.place(), "'object' is the root type, so its parent is ignored");
        } else {
          known.push_back(parent);
        }
      }
    });
  }

  // A type that is used but never declared is adopted, unless it looks like a misspelling.
  void AdoptTypes(Node list) {
    bool is_type = false;
    for (const Node item : list.items()) {
      if (item.is_list() && (list.head() == ":predicates" || item.head().starts_with('?')))
        AdoptTypes(item);
      const NameTable& types = vocabulary_.names(Kind::kType);
      if (std::exchange(is_type, item.word() == "-") && !item.is_list() &&
          !item.word().starts_with('?') && types.Find(item.word()) == NameTable::kAbsent &&
          types.Nearest(item.word()) == NameTable::kAbsent) {
        DeclareType({item.word(), item.spelling(), item});
        reporter_.Warning(item.place(),
                          "the type " + Quote(item.spelling()) + " is not declared in ':types'");
      }
    }
  }

  void FinishTypes() {
    for (size_t type = 1; type < domain_.types.size(); ++type) {
      vocabulary_.budget().Spend(8);
      Vector<model::TypeId>& parents = domain_.types[type].parents;
      if (parents.empty()) parents.push_back(model::kRootType);
    }
    if (const model::TypeId type = vocabulary_.hierarchy().FindCycle(); type.valid()) {
      reporter_.Error(type_nodes_[type - 1].place(),
                      "the type " + Quote(domain_.types[type].name) + " is its own ancestor");
    }
  }

  void ReadConstants(Node section) {
    DeclareObjects(section.arguments(), vocabulary_, domain_.constants);
  }

  // Reports it unless `node` looks like `(name ...)`.
  bool ExpectSignature(Node node, const std::string& what) {
    if (!node.items().empty()) return ExpectName(node.items().front(), what, reporter_);
    reporter_.Error(node.place(), "expected a " + what + " such as '(name ?x - type)'");
    return false;
  }

  // Declares a predicate or a function. The names of its parameters may repeat.
  template <typename Declaration>
  void Declare(Node signature, Kind kind, Vector<Declaration>& declarations) {
    const Node name = signature.items().front();
    Declaration declaration{std::string(name.spelling())};
    ForEachTyped(signature.arguments(), vocabulary_, [&](Node variable, const Types& types) {
      ExpectVariable(variable, reporter_);
      declaration.parameters.push_back({std::string(variable.spelling()), types});
    });
    const uint32_t index = vocabulary_.names(kind).Insert(name.word(), declarations.size());
    if (index == declarations.size()) {
      declarations.push_back(std::move(declaration));
      return;
    }
    Vector<model::Variable>& known = declarations[index].parameters;
    if (known.size() != declaration.parameters.size()) {
      reporter_.Error(name.place(), Quote(name.spelling()) + " is already declared with " +
                                        Counted(known.size(), "parameter"));
      return;
    }
    reporter_.Warning(name.place(), Quote(name.spelling()) + " is declared twice");
    for (size_t at = 0; at < known.size(); ++at) {
      MergeTypes(declaration.parameters[at].types, known[at].types, vocabulary_.budget());
    }
  }

  // What follows the owner in `(:private ?a - type ...)`. Privacy does not bind a central planner.
  static Nodes Disclose(Node block) {
    Nodes rest = block.arguments();
    while (!rest.empty() && (!rest.front().is_list() || rest.front().head() == "either"))
      rest.Take();
    return rest;
  }

  void ReadRules(Node section) {
    for (const Node rule : section.arguments())
      ConstraintReader(vocabulary_, requirements_, domain_.constraints, nullptr).Read(rule);
  }

  void ReadPredicates(Node section) {
    for (const Node signature :
         section.head() == ":private" ? Disclose(section) : section.arguments()) {
      if (reporter_.full()) return;
      if (signature.head() == ":private") {
        ReadPredicates(signature);
        continue;
      }
      // Equality is built in, though some domains declare it.
      if (signature.head() == "=" || !ExpectSignature(signature, "predicate")) continue;
      Declare(signature, Kind::kPredicate, domain_.predicates);
    }
  }

  void ReadFunctions(Node section) {
    const auto check_result = [&](const TypeName& result) {
      if (result.word != "number") {
        reporter_.Unsupported(result.node.place(),
                              "object fluents, used by a function whose type is not 'number'");
      }
      return model::kRootType;
    };
    const Nodes list = section.head() == ":private" ? Disclose(section) : section.arguments();
    ForEachTyped(list, reporter_, check_result, [&](Node signature, const Types&) {
      if (signature.head() == ":private") {
        ReadFunctions(signature);
      } else if (IsNullary(signature, kTotalCost)) {
        declares_total_cost_ = true;
      } else if (ExpectSignature(signature, "function")) {
        Declare(signature, Kind::kFunction, domain_.functions);
      }
    });
  }

  model::PredicateId HeadOf(Node derivation) {
    if (derivation.arguments().size() != 2) return {};
    return model::PredicateId(
        vocabulary_.names(Kind::kPredicate).Find(derivation.arguments().front().head()));
  }

  void DeclareDerived(Node section) {
    requirements_.Use(Requirements::kDerivedPredicates);
    if (section.arguments().size() != 2) {
      reporter_.Error(section.place(), "expected '(:derived (name ?x ...) condition)'");
      return;
    }
    const Node signature = section.arguments().front();
    if (!ExpectSignature(signature, "predicate")) return;
    if (!HeadOf(section).valid()) {
      reporter_.Warning(signature.place(), Quote(signature.items().front().spelling()) +
                                               " is not declared in ':predicates'");
      Declare(signature, Kind::kPredicate, domain_.predicates);
    }
    domain_.predicates[HeadOf(section)].derived = true;
  }

  void ReadDerivation(Node section) {
    model::Derivation derivation{HeadOf(section)};
    if (!derivation.head.valid()) return;
    const model::Predicate& head = domain_.predicates[derivation.head];
    Nodes rest = section.arguments();
    const Node signature = rest.Take();
    FormulaReader formulas(vocabulary_, requirements_, derivation.variables);
    const size_t arity = formulas.Bind(signature.arguments()).size();
    if (arity != head.parameters.size()) {
      vocabulary_.ReportArity(head.name, head.parameters.size(), arity, signature.place());
    }
    derivation.body = formulas.ReadCondition(rest.front());
    domain_.derivations.push_back(std::move(derivation));
    derivation_nodes_.push_back(signature);
  }

  void CheckStrata() {
    const std::optional<NegationCycle> cycle = Stratify(domain_, vocabulary_.budget());
    if (!cycle) return;
    const model::PredicateId head = domain_.derivations[cycle->derivation].head;
    const std::string name = Quote(domain_.predicates[head].name);
    std::string message = "the derived predicates cannot be stratified: " + name + " negates ";
    message += head == cycle->negated
                   ? "itself"
                   : Quote(domain_.predicates[cycle->negated].name) + ", which depends on " + name;
    reporter_.Error(derivation_nodes_[cycle->derivation].place(), std::move(message));
  }

  // Its name is optional.
  void ReadPercept(Node section) {
    Nodes rest = section.arguments();
    model::ActionSchema& percept = domain_.percepts.emplace_back();
    if (!rest.empty() && !rest.front().is_list() && !rest.front().word().starts_with(':'))
      percept.name = rest.Take().spelling();
    actions_.ReadPercept(rest, percept);
    if (percept.observed.empty() && !reporter_.failed())
      reporter_.Error(section.place(), "expected ':observe', to say what is perceived");
  }

  void ReadAction(Node section) {
    Nodes rest = section.arguments();
    if (rest.empty()) {
      reporter_.Error(section.place(), "expected the name of the action");
      return;
    }
    const Node name = rest.Take();
    if (!ExpectName(name, "action", reporter_)) return;
    const size_t index = domain_.actions.size();
    model::ActionSchema& action = domain_.actions.emplace_back();
    action.name = name.spelling();
    if (section.head() == ":action") {
      actions_.Read(rest, action);
    } else {
      actions_.ReadDurative(rest, action);
      if (action.span && action.span->bounds.empty() && !reporter_.failed())
        reporter_.Error(name.place(),
                        "the durative action " + Quote(action.name) + " needs a ':duration'");
    }
    if (!vocabulary_.EnterAction(index)) {
      reporter_.Error(name.place(), "the action " + Quote(action.name) + " is defined twice");
    } else if (vocabulary_.names(Kind::kAction).Insert(name.word(), index) != index) {
      reporter_.Warning(name.place(), "two actions are named " + Quote(action.name) +
                                          "; only their numbers of parameters tell them apart");
    }
  }

  const Definition& definition_;
  model::Domain& domain_;
  Reporter& reporter_;
  Vocabulary vocabulary_;
  Requirements requirements_;
  ActionReader actions_;

  // For messages. The root type has no node.
  Array<Node> type_nodes_;
  Array<Node> derivation_nodes_;
  bool declares_total_cost_ = false;
};

}  // namespace

std::shared_ptr<const model::Domain> ReadDomain(const Source& source, Budget& budget,
                                                Diagnostics& diagnostics) {
  const BudgetScope scope(budget);
  Reporter reporter(budget, diagnostics);
  const Syntax syntax(source, budget, reporter);
  const auto definition = FindDefinition(syntax, "domain", kDomainSections, budget, reporter);
  if (!definition) return nullptr;
  auto domain = std::make_shared<model::Domain>();
  domain->name = definition->name.spelling();
  domain->types.push_back({"object"});
  DomainReader(*definition, *domain, budget, reporter).Read();
  return reporter.failed() ? nullptr : domain;
}

}  // namespace planyard::language
