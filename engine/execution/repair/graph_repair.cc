#include "engine/execution/repair/graph_repair.h"

#include <algorithm>
#include <utility>

#include "engine/base/bit_set.h"
#include "engine/execution/repair/difference.h"
#include "engine/execution/tracking/belief.h"
#include "engine/execution/tracking/outlook.h"
#include "engine/model/describe.h"
#include "engine/planning/contingent.h"
#include "engine/validation/graph/validate_graph.h"

namespace planyard::execution {
namespace {

using model::GraphNode;
using model::PlanGraph;
using validation::Failure;

constexpr uint64_t kRejoinWork = 20'000'000;

// The nodes that `entries` lead to, nearest first.
Array<uint32_t> ReachableNodes(const PlanGraph& graph, const Vector<model::GraphEdge>& entries) {
  Array<uint32_t> nodes;
  BitSet is_reached(graph.nodes.size());
  const auto follow = [&](const Vector<model::GraphEdge>& edges) {
    for (const model::GraphEdge& edge : edges) {
      if (is_reached.Insert(edge.next)) nodes.push_back(edge.next);
    }
  };
  follow(entries);
  for (size_t next = 0; next < nodes.size(); ++next) follow(graph.nodes[nodes[next]].edges);
  return nodes;
}

PlanGraph From(const PlanGraph& graph, const Vector<model::GraphEdge>& entries) {
  const Array<uint32_t> nodes = ReachableNodes(graph, entries);
  Array<uint32_t> moved(graph.nodes.size());
  PlanGraph part{entries};
  for (const uint32_t node : nodes) {
    moved[node] = part.nodes.size();
    part.nodes.push_back(graph.nodes[node]);
  }
  for (model::GraphEdge& edge : part.entries) edge.next = moved[edge.next];
  for (GraphNode& node : part.nodes) {
    for (model::GraphEdge& edge : node.edges) edge.next = moved[edge.next];
  }
  return part;
}

PlanGraph OnlyStep(const model::Step& step) {
  return {{{{}, 0}}, {{GraphNode::Kind::kAction, step, {{{}, 1}}}, {GraphNode::Kind::kReplan}}};
}

// A goal node that answers what is known of the goal's questions.
PlanGraph OnlyGoal(const model::Task& task, Budget& budget) {
  PlanGraph graph{{{{}, 0}}, {{}}};
  const Vector<model::Fact>& questions = task.goal.know_whether;
  const Array<Truth> truths = questions.empty() ? Array<Truth>() : Ask(task, questions, budget);
  for (size_t index = 0; index < questions.size(); ++index)
    graph.nodes[0].known.push_back({questions[index], truths[index] == Truth::kTrue});
  return graph;
}

class GraphRepair {
 public:
  GraphRepair(const Situation& situation, const RepairOptions& options, Budget& budget)
      : situation_(situation),
        options_(options),
        budget_(budget),
        task_(LookAhead(situation, budget).task) {}

  absl::StatusOr<Repaired> Run() && {
    const PlanGraph& old = situation_.graph;
    if (situation_.has_plan) {
      repaired_.failure = CheckGraph(situation_, task_, /*next_step_only=*/false, budget_);
      repaired_.still_works = !repaired_.failure;
    }
    if (!situation_.steps.empty() && situation_.steps[0].has_begun()) {
      // What follows depends on how it ends.
      if (!repaired_.still_works ||
          !Accept(From(old, old.entries), "unchanged", /*if_partial=*/true)) {
        repaired_.graph = OnlyStep(situation_.steps[0].step);
        repaired_.partial = true;
        repaired_.result.reason = "a step is running; replan when it has ended";
      }
    } else if (!Accept(OnlyGoal(task_, budget_), "repair") &&
               !(repaired_.still_works && Accept(From(old, old.entries), "unchanged")) &&
               !Rejoin()) {
      if (absl::Status status = PlanAfresh(); !status.ok()) return status;
    }
    if (repaired_.graph) Compare();
    return std::move(repaired_);
  }

 private:
  bool Accept(PlanGraph graph, const char* algorithm, bool if_partial = false) {
    const validation::GraphVerdict verdict = validation::ValidateGraph(task_, graph, budget_);
    if (verdict.failure || (verdict.partial && !if_partial)) return false;
    repaired_.result = {
        .outcome = verdict.partial ? planning::Outcome::kLimitReached : planning::Outcome::kSolved,
        .reason = verdict.partial ? "the graph has open branches" : "",
        .algorithm = algorithm};
    repaired_.graph = std::move(graph);
    repaired_.guarantee = verdict.guarantee;
    repaired_.partial = verdict.partial;
    return true;
  }

  bool Rejoin() {
    if (options_.stability == 0) return false;
    const PlanGraph& old = situation_.graph;
    const uint64_t last_work = budget_.work() + kRejoinWork;
    Array<std::pair<uint32_t, uint32_t>> by_size;
    for (uint32_t node = 0;
         node < old.nodes.size() && 2 * budget_.work() < 2 * last_work - kRejoinWork; ++node) {
      by_size.push_back({ReachableNodes(old, {{{}, node}}).size(), node});
      budget_.Spend(10 * by_size.back().first);
    }
    std::ranges::sort(by_size);
    return std::ranges::any_of(by_size, [&](auto entry) {
      return budget_.work() < last_work && Accept(From(old, {{{}, entry.second}}), "repair");
    });
  }

  absl::Status PlanAfresh() {
    absl::StatusOr<planning::ContingentResult> fresh =
        planning::PlanContingently(task_, {.seed = options_.seed}, budget_);
    if (!fresh.ok()) return fresh.status();
    repaired_.result = {.outcome = fresh->outcome,
                        .limit = fresh->limit,
                        .reason = fresh->reason,
                        .unreachable_goals = fresh->unreachable_goals,
                        .algorithm = fresh->algorithm,
                        .totals = fresh->totals,
                        .phases = fresh->phases};
    repaired_.graph = std::move(fresh->plan);
    repaired_.guarantee = fresh->guarantee;
    repaired_.partial = repaired_.graph && fresh->outcome != planning::Outcome::kSolved;
    return absl::OkStatus();
  }

  void Compare() {
    Vector<model::Step> old_steps;
    Array<uint32_t> ids;
    for (const uint32_t node : ReachableNodes(situation_.graph, situation_.graph.entries)) {
      if (situation_.graph.nodes[node].kind != GraphNode::Kind::kAction) continue;
      old_steps.push_back(situation_.graph.nodes[node].step);
      ids.push_back(situation_.first_node_id + node);
    }
    Vector<model::Step> steps;
    for (const GraphNode& node : repaired_.graph->nodes) steps.push_back(node.step);
    for (const uint32_t origin : Match(old_steps, steps))
      repaired_.origins.push_back(origin == kNewStep ? kNewStep
                                                     : std::exchange(ids[origin], kNewStep));
    EraseIf(ids, [](uint32_t id) { return id == kNewStep; });
    repaired_.dropped = std::move(ids);
  }

  const Situation& situation_;
  const RepairOptions& options_;
  Budget& budget_;
  const model::Task task_;
  Repaired repaired_;
};

}  // namespace

bool MeetsGoal(const model::Task& task, Budget& budget) {
  return !validation::ValidateGraph(task, OnlyGoal(task, budget), budget).failure;
}

std::optional<Failure> CheckGraph(const Situation& situation, const model::Task& task,
                                  bool next_step_only, Budget& budget) {
  const PlanGraph& graph = situation.graph;
  const Array<uint32_t> nodes = ReachableNodes(graph, graph.entries);
  if (nodes.size() == 1 && graph.nodes[nodes[0]].kind == GraphNode::Kind::kReplan)
    return Failure{Failure::Kind::kGoal, std::nullopt, "", "the plan has no steps from here"};
  next_step_only = next_step_only && !situation.steps.empty();
  const std::optional<validation::GraphFailure> failure =
      validation::ValidateGraph(
          task, next_step_only ? OnlyStep(situation.steps[0].step) : From(graph, graph.entries),
          budget)
          .failure;
  if (!failure) return std::nullopt;
  using Kind = validation::GraphFailure::Kind;
  if (failure->kind == Kind::kUnobserved && failure->path.empty())
    return Failure{Failure::Kind::kPrecondition, std::nullopt, "",
                   "what the last step observed has not been reported"};
  if (failure->path.empty() ||
      graph.nodes[nodes[failure->path.back()]].kind != GraphNode::Kind::kAction)
    return Failure{Failure::Kind::kGoal, std::nullopt, "", "the plan may not reach the goal"};
  const uint32_t node = nodes[failure->path.back()];
  const bool is_blocked = failure->kind == Kind::kPrecondition;
  return Failure{is_blocked ? Failure::Kind::kPrecondition : Failure::Kind::kGoal,
                 situation.first_node_id + node, "",
                 model::Describe(task, graph.nodes[node].step) +
                     (is_blocked ? " may not be applicable" : " may leave no way to the goal")};
}

absl::StatusOr<Repaired> RepairGraph(const Situation& situation, const RepairOptions& options,
                                     Budget& budget) {
  return GraphRepair(situation, options, budget).Run();
}

}  // namespace planyard::execution
