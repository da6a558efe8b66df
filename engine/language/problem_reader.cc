#include <array>
#include <string>
#include <utility>

#include "engine/language/constraint_reader.h"
#include "engine/language/definition.h"
#include "engine/language/formula_reader.h"
#include "engine/language/hierarchy/network_reader.h"
#include "engine/language/metric_reader.h"
#include "engine/language/pddl.h"
#include "engine/language/task_builder.h"
#include "engine/language/text.h"
#include "engine/language/typed_list.h"
#include "engine/language/unsupported.h"

namespace planyard::language {
namespace {

// `:length` is only a hint at the length of a plan.
constexpr auto kProblemSections =
    std::to_array<std::string_view>({":init", ":domain", ":requirements", ":objects", ":goal",
                                     ":metric", ":length", ":htn", ":constraints"});

// Calls `visit(Node)` for each item of an initial state, looking through `(and ...)`.
template <typename Visit>
void ForEachInitial(Nodes items, const Visit& visit) {
  for (const Node item : items) {
    if (item.head() == "and" && (item.arguments().empty() || item.arguments().front().is_list())) {
      ForEachInitial(item.arguments(), visit);
    } else {
      visit(item);
    }
  }
}

class ProblemReader {
 public:
  ProblemReader(const Definition& definition, TaskBuilder& builder)
      : definition_(definition),
        builder_(builder),
        task_(builder.task()),
        reporter_(builder.vocabulary().reporter()),
        formulas_(builder.vocabulary(), requirements_, task_.goal.variables) {}

  void Read() {
    task_.name = definition_.name.spelling();
    CheckDomainName();
    ForEachSection(definition_, ":objects", [&](Node section) {
      DeclareObjects(section.arguments(), builder_.vocabulary(), task_.objects);
    });
    ReadInitialState();
    ReadInitialNetwork();
    ReadGoal();
    ForEachSection(definition_, ":constraints", [&](Node section) {
      for (const Node rule : section.arguments()) Constraints().Read(rule);
    });
    ReadMetric(OnlySection(":metric"), definition_.name, formulas_, builder_);
  }

 private:
  ConstraintReader Constraints() {
    return {builder_.vocabulary(), requirements_, task_.constraints, &task_.preferences};
  }

  std::optional<Node> OnlySection(std::string_view keyword) {
    std::optional<Node> only;
    ForEachSection(definition_, keyword, [&](Node section) {
      if (only) reporter_.Error(section.place(), "the problem has a second " + Quote(keyword));
      only = section;
    });
    return only;
  }

  void CheckDomainName() {
    const std::optional<Node> section = OnlySection(":domain");
    if (!section || !formulas_.ExpectArguments(*section, 1)) return;
    const Node name = section->arguments().front();
    if (ExpectName(name, "domain", reporter_) && name.word() != Fold(task_.domain->name)) {
      reporter_.Warning(name.place(), "the problem names the domain " + Quote(name.spelling()) +
                                          ", but the domain is " + Quote(task_.domain->name));
    }
  }

  void Report(Node node, TaskBuilder::Fault fault) {
    if (fault) reporter_.Error(node.place(), std::move(*fault));
  }

  void ReadInitialState() {
    const auto for_each_item = [&](const auto& visit) {
      ForEachSection(definition_, ":init",
                     [&](Node section) { ForEachInitial(section.arguments(), visit); });
    };
    // A vector that grows moves all it has at once, with no look at the budget.
    size_t values = 0;
    size_t facts = 0;
    for_each_item([&](Node item) { ++(item.head() == "=" ? values : facts); });
    task_.initial_facts.reserve(facts);
    task_.values.reserve(values);
    for_each_item([&](Node item) {
      if (!reporter_.full()) ReadInitial(item);
    });
    if (!denials_.empty()) CheckDenials();
  }

  std::optional<model::Fact> ReadFact(Node node, model::PredicateId predicate) {
    if (!predicate.valid()) {
      if (!ReportIfUnsupported(Context::kInit, node.head(), node, reporter_)) {
        formulas_.ReportNoAtom(node, "a fact");
      }
      return std::nullopt;
    }
    const std::optional<model::Atom> atom = formulas_.ReadAtom(node, predicate);
    if (!atom) return std::nullopt;
    return model::Fact{predicate, ObjectsOf(atom->arguments)};
  }

  void ReadInitial(Node item) {
    const model::PredicateId predicate = formulas_.PredicateOf(item);
    const std::string_view head = predicate.valid() ? "" : item.head();
    if (head == "=") {
      ReadValue(item);
    } else if (head == "unknown" || head == "oneof" || head == "or") {
      ReadDoubt(item, head);
    } else if (head == "not") {
      if (formulas_.ExpectArguments(item, 1)) denials_.push_back(item.arguments().front());
    } else if (head == "at" && IsTimed(item)) {
      ReadTimedEffect(item);
    } else if (std::optional<model::Fact> fact = ReadFact(item, predicate)) {
      Report(item, builder_.AddFact(std::move(*fact)));
    }
  }

  void ReadDoubt(Node item, std::string_view head) {
    using Kind = model::Doubt::Kind;
    model::Doubt doubt{head == "unknown" ? Kind::kUnknown
                       : head == "oneof" ? Kind::kOneOf
                                         : Kind::kOr};
    for (const Node part : item.arguments()) doubt.parts.push_back(formulas_.ReadCondition(part));
    Report(item, builder_.AddDoubt(std::move(doubt)));
  }

  static bool IsTimed(Node item) {
    Nodes rest = item.arguments();
    return rest.size() == 2 && rest.Take().word().find_first_of(".0123456789-") == 0 &&
           rest.front().is_list();
  }

  void ReadTimedEffect(Node item) {
    Nodes rest = item.arguments();
    const Node time = rest.Take();
    const Node what = rest.front();
    const bool is_plain =
        formulas_.PredicateOf(what).valid() || (what.head() != "=" && what.head() != "not");
    if (!is_plain && !formulas_.ExpectArguments(what, what.head() == "=" ? 2 : 1)) return;
    const double when = ReadNumber(time, reporter_).value_or(0);
    rest = what.arguments();
    const Node subject = is_plain ? what : rest.Take();
    if (is_plain || what.head() == "not") {
      if (const auto fact = ReadFact(subject, formulas_.PredicateOf(subject)))
        Report(time, builder_.AddTimedFact(when, *fact, /*holds=*/is_plain));
    } else if (const auto term = formulas_.ReadFunctionTerm(subject)) {
      Report(time, builder_.AddTimedValue(when, {term->function, ObjectsOf(term->arguments),
                                                 ReadNumber(rest.front(), reporter_).value_or(0)}));
    }
  }

  void ReadValue(Node item) {
    if (!formulas_.ExpectArguments(item, 2)) return;
    Nodes rest = item.arguments();
    const Node target = rest.Take();
    const Node number = rest.front();
    const std::optional<double> value = ReadNumber(number, reporter_);
    if (IsNullary(target, kTotalCost)) {
      if (value) Report(number, builder_.SetInitialCost(*value));
    } else if (const auto term = formulas_.ReadFunctionTerm(target); term && value) {
      Report(number, builder_.AddValue({term->function, ObjectsOf(term->arguments), *value}));
    }
  }

  // `(not fact)` says nothing new, unless it contradicts a fact or settles a doubt.
  void CheckDenials() {
    Budget& budget = builder_.vocabulary().budget();
    Vector<TupleSet> listed;
    listed.reserve(task_.domain->predicates.size());
    for (const model::Predicate& predicate : task_.domain->predicates) {
      budget.Spend(8);
      listed.emplace_back(predicate.parameters.size());
    }
    for (const model::Fact& fact : task_.initial_facts) {
      budget.Spend(16);
      listed[fact.predicate].Insert(TupleOf(fact.arguments).data());
    }
    for (const Node denial : denials_) {
      if (reporter_.full()) return;
      const std::optional<model::Fact> fact = ReadFact(denial, formulas_.PredicateOf(denial));
      if (fact &&
          listed[fact->predicate].Find(TupleOf(fact->arguments).data()) != TupleSet::kAbsent) {
        reporter_.Error(denial.place(), "this fact is listed as both true and false");
      } else if (fact && !task_.doubts.empty()) {
        model::Doubt& certainty = task_.doubts.emplace_back(model::Doubt{model::Doubt::Kind::kOr});
        certainty.parts.emplace_back().kind = model::Condition::Kind::kNot;
        certainty.parts[0].parts.push_back(formulas_.ReadCondition(denial));
      }
    }
  }

  void ReadInitialNetwork() {
    const std::optional<Node> section = OnlySection(":htn");
    if (!section) return;
    model::Network& network = task_.network.emplace();
    Vocabulary& vocabulary = builder_.vocabulary();
    const auto keys = Keys::Read(section->arguments(), std::span(kMethodKeys).subspan(2),
                                 "task network", vocabulary.budget(), reporter_);
    FormulaReader formulas(vocabulary, requirements_, network.variables);
    if (keys) ReadNetwork(*keys, formulas, network);
  }

  // `(know-whether fact)` may stand in the outer conjunction.
  model::Condition ReadGoalPart(Node node) {
    const std::string_view head = formulas_.PredicateOf(node).valid() ? "" : node.head();
    if (head != "and" && ConstraintReader::HasPreference(node)) {
      Constraints().ReadGoal(node);
      return {};
    }
    if (head != "and" && head != "know-whether") return formulas_.ReadCondition(node);
    builder_.vocabulary().CountFormula([&] { return node.place(); });
    model::Condition all;
    if (head == "and") all.parts.reserve(node.arguments().size());
    for (const Node part : node.arguments()) {
      if (reporter_.full()) break;
      if (head == "and") {
        all.parts.push_back(ReadGoalPart(part));
      } else if (std::optional<model::Fact> fact = ReadFact(part, formulas_.PredicateOf(part))) {
        Report(part, builder_.AddQuestion(*std::move(fact)));
      }
    }
    return all;
  }

  // `(:goal :agent a :condition c)`, where `a` is an object or `?a - type`.
  model::Condition ReadActorGoal(Node section) {
    constexpr auto kKeys = std::to_array<std::string_view>({":agent", ":condition"});
    const auto keys =
        Keys::Read(section.arguments(), kKeys, "goal", builder_.vocabulary().budget(), reporter_);
    if (!keys) return {};
    const std::optional<Node> condition = (*keys)[":condition"];
    const std::optional<Nodes>& agent = keys->agent();
    if (!condition || !agent || agent->empty()) {
      reporter_.Error(section.place(), "expected '(:goal :agent name :condition (...))'");
      return {};
    }
    if (!agent->front().word().starts_with('?')) {
      formulas_.ReadTerm(agent->front());
      return ReadGoalPart(*condition);
    }
    model::Condition each{.kind = model::Condition::Kind::kForall,
                          .variables = formulas_.Bind(*agent)};
    each.parts.push_back(formulas_.ReadCondition(*condition));
    formulas_.Unbind(each.variables);
    return each;
  }

  void ReadGoal() {
    Vector<model::Condition> goals;
    bool has_common_goal = false;
    ForEachSection(definition_, ":goal", [&](Node section) {
      Nodes conditions = section.arguments();
      if (!conditions.empty() && conditions.front().word().starts_with(':'))
        return goals.push_back(ReadActorGoal(section));
      if (std::exchange(has_common_goal, true))
        reporter_.Error(section.place(), "the problem has a second ':goal'");
      goals.push_back(conditions.empty() ? model::Condition() : ReadGoalPart(conditions.Take()));
      if (!conditions.empty()) {
        reporter_.Error(conditions.front().place(),
                        "the goal is one condition; join several with '(and ...)'");
      }
    });
    if (goals.empty() && !task_.network)
      reporter_.Error(definition_.name.place(), "the problem has no ':goal'");
    if (goals.size() == 1) {
      task_.goal.condition = std::move(goals[0]);
    } else {
      task_.goal.condition.parts = std::move(goals);
    }
  }

  const Definition& definition_;
  TaskBuilder& builder_;
  model::Task& task_;
  Reporter& reporter_;
  Requirements requirements_;
  FormulaReader formulas_;
  Array<Node> denials_;
};

}  // namespace

std::optional<model::Task> ReadProblem(std::shared_ptr<const model::Domain> domain,
                                       const Source& source, Budget& budget,
                                       Diagnostics& diagnostics) {
  const BudgetScope scope(budget);
  Reporter reporter(budget, diagnostics);
  const Syntax syntax(source, budget, reporter);
  const auto definition = FindDefinition(syntax, "problem", kProblemSections, budget, reporter);
  if (!definition) return std::nullopt;
  TaskBuilder builder(std::move(domain), budget, reporter);
  ProblemReader(*definition, builder).Read();
  return std::move(builder).Finish();
}

}  // namespace planyard::language
