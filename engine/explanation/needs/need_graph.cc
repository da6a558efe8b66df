#include "engine/explanation/needs/need_graph.h"

#include <array>

#include "engine/grounding/datalog/clauses.h"
#include "engine/grounding/flat_effect.h"

namespace planyard::explanation {
namespace {

using model::Condition;
using model::VariableId;

class Builder {
 public:
  Builder(const Plausibility& plausibility, Possibilities& possible, Breadth breadth)
      : breadth_(breadth),
        plausibility_(plausibility),
        possible_(possible),
        model_(possible.model()),
        budget_(possible.database().budget()),
        producers_(model_.roles.size()) {
    const model::Domain& domain = *model_.task.domain;
    for (const model::ActionSchema& action : domain.actions) {
      for (const grounding::FlatEffect& effect :
           effects_.emplace_back(grounding::FlattenEffects(action.effect, budget_))) {
        for (const bool truth : {true, false}) {
          for (const model::Atom* atom : truth ? effect.adds : effect.deletes)
            producers_[atom->predicate].push_back({&action, &effect, atom, truth});
        }
      }
    }
  }

  NeedGraph Run(std::span<const Want> wants, uint64_t work) && {
    graph_.want_count = wants.size();
    graph_.nodes.resize(wants.size(), {.is_expanded = true});
    for (uint32_t index = 0; index < wants.size(); ++index) {
      const Conjunct want{&wants[index].condition, true};
      AddWay(index, {}, {&want, 1}, wants[index].variables, Unbound(wants[index].variables));
    }
    for (NeedGraph::Node& node : graph_.nodes) {
      if (node.price && node.truth && model_.roles[node.fact.predicate].kind == Role::Kind::kFact &&
          !possible_.IsRigid(node.fact.predicate))
        node.price = Plausibility::kGrantsGoal;
    }
    const uint64_t end = budget_.work() + work;
    for (uint32_t node = 0; node < graph_.nodes.size(); ++node) {
      if (graph_.nodes[node].is_expanded) continue;
      if (budget_.work() < end) {
        Expand(node);
      } else {
        graph_.is_complete = false;
      }
    }
    graph_.users = Invert<uint32_t>(graph_.needs, graph_.nodes.size());
    return std::move(graph_);
  }

 private:
  struct Producer {
    const model::ActionSchema* action;
    const grounding::FlatEffect* effect;
    const model::Atom* atom;
    bool truth;
    std::unique_ptr<NearMisses> near_misses;
  };

  uint32_t NodeOf(model::Fact fact, bool truth) {
    budget_.Spend(20);
    const auto [entry, fresh] =
        literals_[truth ? 1 : 0].try_emplace(model::KeyOf(fact), graph_.nodes.size());
    if (!fresh) return entry->second;
    // A number can be changed for a test in more ways than the graph has.
    if (model_.roles[fact.predicate].kind == Role::Kind::kTest) graph_.is_complete = false;
    const std::optional<uint32_t> price = plausibility_.Price(fact, truth);
    graph_.nodes.push_back({std::move(fact), truth, price});
    return entry->second;
  }

  void Expand(uint32_t node) {
    const model::Fact fact = graph_.nodes[node].fact;
    const bool truth = graph_.nodes[node].truth;
    graph_.nodes[node].is_expanded = true;
    if (model_.task.domain->predicates[fact.predicate].derived)
      return ExpandDerived(node, fact, truth);
    for (Producer& producer : producers_[fact.predicate]) {
      const model::ActionSchema& action = *producer.action;
      Binding binding = Unbound(action.variables);
      if (producer.truth != truth ||
          !Unify(producer.atom->arguments, fact.arguments, action.variables, binding))
        continue;
      if (producer.near_misses == nullptr) {
        Array<Conjunct> conjuncts;
        AppendConjuncts({&action.precondition, true}, conjuncts);
        AppendConjuncts({&producer.effect->condition, true}, conjuncts);
        Array<VariableId> variables = producer.effect->variables;
        variables.append(model::FirstVariables(action.parameter_count));
        EraseIf(variables,
                [&](VariableId variable) { return model::ObjectId(binding[variable]).valid(); });
        producer.near_misses = std::make_unique<NearMisses>(
            std::move(conjuncts), std::move(variables), action.variables, plausibility_, possible_);
      }
      AddWays(node, action.name, *producer.near_misses, binding);
    }
  }

  // It holds by any one derivation, and fails by all.
  void ExpandDerived(uint32_t node, const model::Fact& fact, bool truth) {
    const std::string_view name = model_.task.domain->predicates[fact.predicate].name;
    const model::Terms head = model::TermsOf(model::FirstVariables(fact.arguments.size()));
    Array<uint32_t> needs;
    // A recursive one may fail for lack of a base case, which no finite chain shows.
    graph_.is_complete = graph_.is_complete && truth;
    for (const model::Derivation& derivation : model_.task.domain->derivations) {
      Binding binding = Unbound(derivation.variables);
      if (derivation.head != fact.predicate ||
          !Unify(head, fact.arguments, derivation.variables, binding))
        continue;
      const Conjunct body{&derivation.body, truth};
      if (truth) {
        AddWay(node, name, {&body, 1}, derivation.variables, binding);
      } else if (!Collect(body, derivation.variables, binding, needs)) {
        return;
      }
    }
    if (!truth) AddWay(node, name, std::move(needs));
  }

  bool Unify(const model::Terms& terms, const model::Objects& objects, Scope scope,
             Binding& binding) {
    budget_.Spend(20);
    for (size_t at = 0; at < terms.size(); ++at) {
      const model::ObjectId bound(grounding::ValueOf(terms[at], binding));
      if (bound.valid()
              ? bound != objects[at]
              : !possible_.database().RangeOf(scope[terms[at].index]).members[objects[at]])
        return false;
      if (!bound.valid()) binding[terms[at].index] = objects[at];
    }
    return true;
  }

  void AddWays(uint32_t node, std::string_view name, NearMisses& near_misses,
               const Binding& binding) {
    const Lists<uint32_t> bindings = near_misses.Find(binding, breadth_, graph_.is_complete);
    for (size_t index = 0; index < bindings.size(); ++index)
      AddWay(node, name, near_misses.conjuncts(), near_misses.scope(), Binding(bindings[index]));
  }

  void AddWay(uint32_t node, std::string_view name, std::span<const Conjunct> conjuncts,
              Scope scope, Binding binding) {
    Array<uint32_t> needs;
    if (std::ranges::all_of(
            conjuncts, [&](Conjunct conjunct) { return Collect(conjunct, scope, binding, needs); }))
      AddWay(node, name, std::move(needs));
  }

  void AddWay(uint32_t node, std::string_view name, Array<uint32_t> needs) {
    budget_.Spend(40);
    SortUnique(needs);
    if (Contains(needs, node)) return;
    graph_.nodes[node].has_ways = true;
    graph_.ways.push_back({node, name});
    graph_.needs.push_back(needs);
  }

  // Appends the nodes that keep `conjunct` from being possible. Returns false if nothing can help.
  bool Collect(Conjunct conjunct, Scope scope, Binding& binding, Array<uint32_t>& needs) {
    const Condition& condition = *conjunct.condition;
    if (possible_.CanBe(conjunct.truth, condition, scope, binding)) return true;
    if (condition.kind == Condition::Kind::kEquals) return false;
    if (condition.kind == Condition::Kind::kAtom) {
      needs.push_back(
          NodeOf({condition.atom.predicate, ObjectsOf(condition.atom.arguments, binding)},
                 conjunct.truth));
      return true;
    }
    Array<Conjunct> parts;
    for (size_t part = 0; part < condition.parts.size(); ++part)
      parts.push_back(
          {&condition.parts[part], grounding::PolarityOfPart(condition, part, conjunct.truth)});
    if (condition.kind == Condition::Kind::kNot ||
        grounding::IsConjunctive(condition, conjunct.truth)) {
      return !AnyBinding(condition.variables, scope, binding, possible_.database(), [&] {
        return !std::ranges::all_of(
            parts, [&](Conjunct part) { return Collect(part, scope, binding, needs); });
      });
    }
    needs.push_back(AddDisjunction(condition, parts, scope, binding));
    return graph_.nodes[needs.back()].has_ways;
  }

  uint32_t AddDisjunction(const Condition& condition, std::span<const Conjunct> parts, Scope scope,
                          const Binding& binding) {
    const uint32_t node = graph_.nodes.size();
    graph_.nodes.push_back({.is_expanded = true});
    if (!IsQuantifier(condition)) {
      for (const Conjunct& part : parts) AddWay(node, {}, {&part, 1}, scope, binding);
      return node;
    }
    Array<Conjunct> conjuncts;
    AppendConjuncts(parts[0], conjuncts);
    NearMisses near_misses(std::move(conjuncts), Array<VariableId>(condition.variables), scope,
                           plausibility_, possible_);
    AddWays(node, {}, near_misses, binding);
    return node;
  }

  const Breadth breadth_;
  const Plausibility& plausibility_;
  Possibilities& possible_;
  const RelaxedModel& model_;
  Budget& budget_;
  // By action.
  Vector<Vector<grounding::FlatEffect>> effects_;
  // By predicate.
  Vector<Vector<Producer>> producers_;
  // The nodes of false literals, and of true ones.
  std::array<HashMap<model::Key, uint32_t>, 2> literals_;
  NeedGraph graph_;
};

}  // namespace

NeedGraph FindNeeds(std::span<const Want> wants, const Plausibility& plausibility,
                    Possibilities& possible, Breadth breadth, uint64_t work) {
  return Builder(plausibility, possible, breadth).Run(wants, work);
}

}  // namespace planyard::explanation
