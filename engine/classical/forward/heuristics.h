#ifndef PLANYARD_ENGINE_CLASSICAL_FORWARD_HEURISTICS_H_
#define PLANYARD_ENGINE_CLASSICAL_FORWARD_HEURISTICS_H_

#include <memory>
#include <span>
#include <string_view>

#include "engine/base/algorithm_table.h"
#include "engine/classical/portfolio/search.h"
#include "engine/classical/satisficing/guidance.h"
#include "engine/classical/state/state_registry.h"

namespace planyard::classical {

// What an estimate counts: steps, or the costs of the task.
enum class Measure { kSteps, kCosts };

// One face for the heuristics that callers can choose between. One instance per search.
class Heuristic {
 public:
  virtual ~Heuristic() = default;

  // Returns kInfiniteCost for a proved dead end. `parent` is invalid for the start, and otherwise
  // was evaluated before.
  virtual Cost Evaluate(const State& state, StateId id, StateId parent) = 0;
};

struct HeuristicChoice {
  std::string_view name;
  std::string_view summary;
  bool admissible;
  Features lacks;
  // The arguments must outlive the result.
  std::unique_ptr<Heuristic> (*make)(const SearchContext& context, Guidance& guidance,
                                     Measure measure);
};

std::span<const HeuristicChoice> Heuristics();

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_FORWARD_HEURISTICS_H_
