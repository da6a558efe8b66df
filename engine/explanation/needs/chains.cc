#include "engine/explanation/needs/chains.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/explanation/needs/derivation.h"
#include "engine/model/describe.h"

namespace planyard::explanation {
namespace {

using Kind = Role::Kind;
using Node = NeedGraph::Node;

// Of a longer chain, the sentence has only the ends.
constexpr size_t kLinksTold = 6;
constexpr size_t kMostWantsTraced = 100;

// Roots are cheapest. The others end a chain that would run in circles.
Array<uint64_t> PricesOfEnds(const NeedGraph& graph, std::span<const uint32_t> suspects) {
  constexpr uint64_t kScale = 1000;
  Array<uint64_t> prices(graph.nodes.size(), Derivation::kNever);
  for (uint32_t index = graph.want_count; index < graph.nodes.size(); ++index) {
    const Node& node = graph.nodes[index];
    const bool is_root = node.is_expanded && !node.has_ways;
    if (node.fact.predicate.valid())
      prices[index] =
          kScale * (node.price.value_or(2 * Plausibility::kGrantsGoal) + (is_root ? 0 : 10'000));
  }
  for (const uint32_t suspect : suspects) {
    if (!graph.nodes[suspect].has_ways || graph.nodes[suspect].price < Plausibility::kFarFetched)
      prices[suspect] = 0;
  }
  return prices;
}

class Tracer {
 public:
  Tracer(const NeedGraph& graph, std::span<const uint32_t> suspects, Possibilities& possible)
      : graph_(graph),
        possible_(possible),
        model_(possible.model()),
        budget_(possible.database().budget()),
        derivation_(Derive(graph, PricesOfEnds(graph, suspects), Total::kDearestPlusOne, budget_)) {
  }

  Chain Trace(uint32_t node) {
    Chain chain;
    named_.clear();
    const Node* root = nullptr;
    for (std::string_view needed_by; derivation_.ways[node] != Derivation::kAssumed;) {
      const uint32_t way = derivation_.ways[node];
      if (graph_.needs[way].empty()) break;
      if (!graph_.ways[way].name.empty()) needed_by = graph_.ways[way].name;
      node = std::ranges::min(graph_.needs[way], {}, [&](uint32_t need) {
        return std::pair(derivation_.costs[need], IsValue(need));
      });
      const Node& need = graph_.nodes[node];
      if (!need.fact.predicate.valid() || model_.roles[need.fact.predicate].kind == Kind::kHidden)
        continue;
      std::string text = Show(need, /*may_generalize=*/!needed_by.empty());
      if (chain.causes.empty() || chain.causes.back().condition != text)
        chain.causes.push_back({std::move(text), std::string(needed_by)});
      root = &need;
    }
    if (root != nullptr) chain.words = Tell(chain.causes) + WhyNot(*root);
    return chain;
  }

 private:
  bool IsValue(uint32_t node) const {
    const model::PredicateId predicate = graph_.nodes[node].fact.predicate;
    return predicate.valid() && model_.roles[predicate].kind == Kind::kValue;
  }

  static std::string Tell(std::span<const Cause> causes) {
    if (causes.size() > 1 && causes[0].needed_by.empty()) causes = causes.subspan(1);
    std::vector<std::string> links;
    for (const auto& [condition, needed_by] : causes)
      links.push_back(
          absl::StrCat(needed_by.empty() ? "it" : "'" + needed_by + "'", " needs ", condition));
    if (links.size() > kLinksTold) {
      links[kLinksTold / 2 - 1] += ", and so on";
      links.erase(links.begin() + kLinksTold / 2, links.end() - kLinksTold / 2);
    }
    return absl::StrJoin(links, "; for that, ");
  }

  std::string WhyNot(const Node& node) {
    const Role& role = model_.roles[node.fact.predicate];
    if (role.kind == Kind::kValue) return ", which the problem does not give";
    if (role.kind == Kind::kTest)
      return ", but " + ShowSides(node.fact) + ", and no action brings that closer";
    if (role.kind == Kind::kTask)
      return node.has_ways ? ", which cannot be done either" : ", for which there is no way";
    if (role.kind == Kind::kDerived) return ", which never holds";
    return absl::StrCat(", which is not so at first, and which no action ",
                        possible_.IsRigid(node.fact.predicate) ? "" : "that can be taken ",
                        "brings about");
  }

  template <typename Formula>
  std::string ShowInTest(const Formula& formula, const model::Fact& fact) const {
    const Role& role = model_.roles[fact.predicate];
    model::Objects objects;
    for (const uint32_t object : role.Bind(fact.arguments)) objects.emplace_back(object);
    return model::Describe(model_.task, formula, role.variables, objects);
  }

  std::string ShowSides(const model::Fact& fact) {
    const Role& role = model_.roles[fact.predicate];
    const Binding binding = role.Bind(fact.arguments);
    std::vector<std::string> sides;
    for (const model::Expression& side : role.test.sides) {
      const std::optional<double> value = possible_.database().Evaluate(side, binding);
      if (side.kind != model::Expression::Kind::kNumber && value)
        sides.push_back(ShowInTest(side, fact) + " is " + model::Describe(*value));
    }
    return sides.empty() ? "it is not so" : absl::StrJoin(sides, " and ");
  }

  std::string Show(const Node& node, bool may_generalize) {
    const Role& role = model_.roles[node.fact.predicate];
    model::Fact fact = node.fact;
    if (may_generalize && node.truth && role.kind <= Kind::kDerived) Generalize(fact);
    named_ = fact.arguments;
    std::string text = role.kind == Kind::kTest ? ShowInTest(role.test, fact) : ShowPattern(fact);
    if (role.kind == Kind::kValue) text = "a value for " + text;
    return node.truth ? text : "(not " + text + ")";
  }

  // Blanks each object that the link before did not name, if no other would do either.
  void Generalize(model::Fact& pattern) {
    const TupleSet& atoms = possible_.AtomsOf(pattern.predicate);
    const auto fits = [](model::ObjectId wanted, uint32_t object) {
      return !wanted.valid() || wanted == object;
    };
    for (model::ObjectId& argument : pattern.arguments) {
      if (Contains(named_, argument)) continue;
      budget_.Spend(atoms.size());
      const model::ObjectId object = std::exchange(argument, {});
      for (uint32_t atom = 0; atom < atoms.size() && !argument.valid(); ++atom) {
        if (std::ranges::equal(pattern.arguments, atoms[atom], fits)) argument = object;
      }
    }
  }

  std::string ShowPattern(const model::Fact& pattern) const {
    const model::Condition atom = model::Holds(
        {pattern.predicate, model::TermsOf(model::FirstVariables(pattern.arguments.size()))});
    return model::Describe(model_.task, atom,
                           model_.task.domain->predicates[pattern.predicate].parameters,
                           pattern.arguments);
  }

  const NeedGraph& graph_;
  Possibilities& possible_;
  const RelaxedModel& model_;
  Budget& budget_;
  const Derivation derivation_;
  // The objects in the last link.
  model::Objects named_;
};

}  // namespace

std::vector<Chain> TraceChains(const NeedGraph& graph, std::span<const uint32_t> suspects,
                               Possibilities& possible) {
  Tracer tracer(graph, suspects, possible);
  std::vector<Chain> chains(graph.want_count);
  for (uint32_t want = 0; want < std::min(chains.size(), kMostWantsTraced); ++want)
    chains[want] = tracer.Trace(want);
  return chains;
}

}  // namespace planyard::explanation
