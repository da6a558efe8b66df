#include "engine/validation/graph/reach_proof.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/model/describe.h"
#include "engine/validation/graph/liveness.h"
#include "engine/validation/graph/state_sets.h"

namespace planyard::validation {
namespace {

using NodeKind = model::GraphNode::Kind;

class ReachProof {
 public:
  ReachProof(const Circuit& circuit, const model::PlanGraph& graph, CompiledTask& task)
      : circuit_(circuit),
        graph_(graph),
        task_(task),
        sets_(circuit, task.task(), task.budget()),
        bdds_(sets_.bdds()),
        reached_(circuit.nodes().size()),
        fresh_(reached_.size()),
        arrivals_(reached_.size()) {}

  std::optional<GraphFailure> Run(std::span<const uint32_t> order, bool has_cycle) {
    if (sets_.initial() == Bdds::kFalse)
      return GraphFailure{.message = "no initial state satisfies the problem's 'oneof' and 'or'"};
    live_ = FindLiveVariables(circuit_, order, task_.budget());
    reached_[circuit_.start()] = fresh_[circuit_.start()] = sets_.initial();
    for (bool again = true; std::exchange(again, false);) {
      task_.budget().Spend(order.size());
      for (const uint32_t node : order) {
        if (fresh_[node] == Bdds::kFalse) continue;
        again = true;
        if (auto failure = Visit(node, std::exchange(fresh_[node], Bdds::kFalse))) return failure;
      }
    }
    return has_cycle ? FindEndlessRun(order) : std::nullopt;
  }

 private:
  // States that first came to a node from some of the states of `source`. Those had come earlier.
  struct Arrival {
    Bdd states = Bdds::kFalse;
    uint32_t from = 0;
    Bdd source = Bdds::kFalse;
    // With the values of the variables that no longer matter.
    Bdd in_full = Bdds::kFalse;
  };

  NodeKind KindOf(uint32_t node) const {
    return node == circuit_.start() ? NodeKind::kAction : graph_.nodes[node].kind;
  }

  std::string Name(uint32_t node) const {
    if (node == circuit_.start()) return "the start";
    if (KindOf(node) != NodeKind::kAction) return absl::StrCat("node ", node);
    return absl::StrCat("node ", node, ", ", model::Describe(task_.task(), graph_.nodes[node].step),
                        ",");
  }

  // A literal of a conjunction that is false in `state`, if there is one to name.
  std::string Culprit(uint32_t gate, Bdd state) {
    using GateKind = Circuit::Gate::Kind;
    while (circuit_.gates()[gate].kind == GateKind::kAnd && gate != Circuit::kTrue)
      gate = *std::ranges::find_if(circuit_.InputsOf(gate), [&](uint32_t input) {
        return !bdds_.Implies(state, sets_.Where(input));
      });
    const bool negated = circuit_.gates()[gate].kind == GateKind::kNot;
    const Circuit::Gate literal = circuit_.gates()[negated ? circuit_.InputsOf(gate)[0] : gate];
    if (literal.kind != GateKind::kVariable || !circuit_.variables()[literal.index].atom.valid())
      return "";
    return absl::StrCat(
        ": ",
        model::Describe(task_.task(),
                        task_.atoms().FactOf(circuit_.variables()[literal.index].atom)),
        negated ? " is true" : " is false");
  }

  std::optional<GraphFailure> Visit(uint32_t node, Bdd states) {
    const uint32_t precondition = circuit_.nodes()[node].precondition;
    if (const Bdd bad = bdds_.AndNot(states, sets_.Where(precondition)); bad != Bdds::kFalse) {
      const bool is_goal = KindOf(node) == NodeKind::kGoal;
      return Fail(is_goal ? GraphFailure::Kind::kGoal : GraphFailure::Kind::kPrecondition, node,
                  bad,
                  (is_goal ? "is no goal" : "is not applicable") +
                      Culprit(precondition, sets_.PickState(bad)));
    }
    if (KindOf(node) == NodeKind::kAction) return Follow(node, states);
    for (size_t index = 0; KindOf(node) == NodeKind::kGoal && index < circuit_.questions().size();
         ++index) {
      const Bdd holds = bdds_.And(reached_[node], sets_.Where(circuit_.questions()[index]));
      if (holds != Bdds::kFalse && holds != reached_[node])
        return Fail(GraphFailure::Kind::kGoal, node, holds,
                    "does not tell whether " +
                        model::Describe(task_.task(), task_.task().goal.know_whether[index]));
    }
    return std::nullopt;
  }

  std::optional<GraphFailure> Follow(uint32_t node, Bdd states) {
    const auto before = [&](Bdd after) { return bdds_.And(states, sets_.Before(node, after)); };
    Bdd left = sets_.After(node, states);
    const Vector<Circuit::Edge>& edges = circuit_.nodes()[node].edges;
    for (size_t index = 0; index < edges.size() && left != Bdds::kFalse; ++index) {
      // Once a literal is false, the later ones of the edge need not be seen.
      Bdd taken = left;
      for (size_t at = 0; at < edges[index].tests.size(); ++at) {
        const auto [gate, holds, visible] = edges[index].tests[at];
        if (const Bdd blind = bdds_.AndNot(taken, sets_.Where(visible)); blind != Bdds::kFalse) {
          const auto& source = node == circuit_.start() ? graph_.entries : graph_.nodes[node].edges;
          return Fail(GraphFailure::Kind::kUnobserved, node, before(blind),
                      "branches on " + model::Describe(task_.task(), source[index].when[at].fact) +
                          ", which is not observed there");
        }
        taken =
            holds ? bdds_.And(taken, sets_.Where(gate)) : bdds_.AndNot(taken, sets_.Where(gate));
      }
      left = bdds_.AndNot(left, taken);
      const uint32_t next = edges[index].next;
      const Bdd fresh = bdds_.AndNot(sets_.Keep(taken, live_[next]), reached_[next]);
      if (fresh == Bdds::kFalse) continue;
      reached_[next] = bdds_.Or(reached_[next], fresh);
      fresh_[next] = bdds_.Or(fresh_[next], fresh);
      arrivals_[next].push_back({fresh, node, states, taken});
    }
    if (left == Bdds::kFalse) return std::nullopt;
    return Fail(GraphFailure::Kind::kNoEdge, node, before(left),
                "has no edge for one of its outcomes");
  }

  std::optional<GraphFailure> FindEndlessRun(std::span<const uint32_t> order) {
    Array<Bdd> can_end(reached_.size());
    for (bool again = true; std::exchange(again, false);) {
      task_.budget().Spend(order.size());
      for (size_t at = order.size(); at-- > 0;) {
        const uint32_t node = order[at];
        if (can_end[node] == reached_[node]) continue;
        Bdd onwards = Bdds::kFalse;
        const Vector<Circuit::Edge>& edges = circuit_.nodes()[node].edges;
        for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge)
          onwards = bdds_.Ite(sets_.Where(*edge), can_end[edge->next], onwards);
        const Bdd now =
            edges.empty() ? reached_[node] : bdds_.And(reached_[node], sets_.Before(node, onwards));
        again = std::exchange(can_end[node], now) != now || again;
      }
    }
    for (size_t at = order.size(); at-- > 0;) {
      if (const Bdd stuck = bdds_.AndNot(reached_[order[at]], can_end[order[at]]);
          stuck != Bdds::kFalse)
        return Fail(GraphFailure::Kind::kEndless, order[at], stuck,
                    "is in a loop that never reaches the goal");
    }
    return std::nullopt;
  }

  // Traces one of `states` at `node` back to the start.
  GraphFailure Fail(GraphFailure::Kind kind, uint32_t node, Bdd states, const std::string& why) {
    GraphFailure failure{.kind = kind, .message = absl::StrCat(Name(node), " ", why)};
    Bdd state = sets_.PickState(states);
    while (node != circuit_.start()) {
      failure.path.push_back(node);
      const Arrival arrival = *std::ranges::find_if(
          arrivals_[node], [&](const Arrival& one) { return bdds_.Implies(state, one.states); });
      state = bdds_.And(arrival.in_full, sets_.Keep(state, live_[node]));
      node = arrival.from;
      state = sets_.PickState(bdds_.And(arrival.source, sets_.Before(node, state)));
    }
    std::ranges::reverse(failure.path);
    for (const uint32_t index : sets_.TrueVariables(state)) {
      const Circuit::Variable& variable = circuit_.variables()[index];
      if (variable.is_uncertain) failure.world.push_back(task_.atoms().FactOf(variable.atom));
    }
    return failure;
  }

  const Circuit& circuit_;
  const model::PlanGraph& graph_;
  CompiledTask& task_;
  StateSets sets_;
  Bdds& bdds_;
  // By node: all its states so far, the variables that they keep, and those that have not gone on
  // yet.
  Array<Bdd> reached_;
  Vector<BitSet> live_;
  Array<Bdd> fresh_;
  Vector<Array<Arrival>> arrivals_;
};

}  // namespace

std::optional<GraphFailure> FindFailingRun(const Circuit& circuit, std::span<const uint32_t> order,
                                           bool has_cycle, const model::PlanGraph& graph,
                                           CompiledTask& task) {
  return ReachProof(circuit, graph, task).Run(order, has_cycle);
}

}  // namespace planyard::validation
