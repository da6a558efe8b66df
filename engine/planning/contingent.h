#ifndef PLANYARD_ENGINE_PLANNING_CONTINGENT_H_
#define PLANYARD_ENGINE_PLANNING_CONTINGENT_H_

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "engine/model/plan_graph.h"
#include "engine/planning/solve.h"

namespace planyard::planning {

std::span<const AlgorithmInfo> ContingentAlgorithms();

struct ContingentOptions {
  // Empty: chosen from the task's features.
  std::string algorithm;
  uint64_t seed = 0;
  bool acyclic = false;
  // Acyclic too: from each node on, the dearest branch is as cheap as it can be.
  bool minimize_cost = false;
  // Of nodes with an action.
  size_t most_nodes = std::numeric_limits<size_t>::max();
};

struct ContingentResult {
  Outcome outcome = Outcome::kLimitReached;
  // The validator has accepted it. With kLimitReached it is partial, if there is one.
  std::optional<model::PlanGraph> plan;
  // With kSolved.
  model::Guarantee guarantee = model::Guarantee::kConformant;
  bool optimal = false;
  // With kLimitReached: the budget's limit, or that on nodes, or else `reason` says why.
  std::optional<Limit> limit;
  bool reached_node_limit = false;
  std::string reason;
  std::vector<std::string> unreachable_goals;
  std::string algorithm;
  Progress totals;
  std::vector<PhaseUse> phases;
};

// Like Solve(), for a task that is uncertain or has sensing.
// Errors: also InvalidArgument if no initial state is possible, and Unimplemented for a network.
absl::StatusOr<ContingentResult> PlanContingently(const model::Task& task,
                                                  const ContingentOptions& options, Budget& budget);

}  // namespace planyard::planning

#endif  // PLANYARD_ENGINE_PLANNING_CONTINGENT_H_
