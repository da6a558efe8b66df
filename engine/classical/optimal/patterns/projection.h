#ifndef PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PROJECTION_H_
#define PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PROJECTION_H_

#include <algorithm>
#include <cstdint>
#include <span>

#include "engine/classical/optimal/costs/dijkstra_queue.h"
#include "engine/classical/pruning/finite_task.h"

namespace planyard::classical {

// Sorted stored variables.
using Pattern = std::span<const uint32_t>;

// A goal distance in a projection, in scaled costs. Larger ones are cut down to kLongestDistance.
using Distance = uint16_t;
inline constexpr Distance kDeadEnd = 0xffff;
inline constexpr Distance kLongestDistance = kDeadEnd - 1;

// Whether some state that is not a dead end is away from the goal.
inline bool HasCost(std::span<const Distance> distances) {
  return std::ranges::any_of(
      distances, [](Distance distance) { return distance != 0 && distance != kDeadEnd; });
}

// The transition system of a task as seen through a pattern. Plain data. Operators that act alike
// in it share a label, and those that cannot change its state have none.
struct Projection {
  struct Arc {
    uint32_t source;
    uint32_t label;
  };

  uint32_t state_count() const { return incoming.size(); }
  // A measure of its memory, and of the work to compute distances in it.
  size_t size() const { return state_count() + incoming.items().size() + operators.items().size(); }

  uint32_t StateOf(const Value* state) const {
    uint32_t index = 0;
    for (size_t at = 0; at < pattern.size(); ++at) index += strides[at] * state[pattern[at]];
    return index - offset;
  }

  Array<uint32_t> pattern;
  Array<uint32_t> strides;
  // What the strides give for the first value of each variable, modulo 2^32.
  uint32_t offset = 0;
  Array<uint32_t> goal_states;
  // For each state. Loops are left out.
  Lists<Arc> incoming;
  // For each label.
  Lists<uint32_t> operators;
  Array<bool> loops;
};

// Computes goal distances in projections, and the costs that they use up. Each call takes time
// about linear in the projection. `budget` must outlive it.
class Saturator {
 public:
  explicit Saturator(Budget& budget) : budget_(budget) {}

  // Replaces `distances` by those under the operator costs `costs`. Stops at the distance of state
  // `horizon`, if one is given, and gives that distance to all states that are further or dead.
  void ComputeDistances(const Projection& projection, std::span<const int32_t> costs,
                        Array<Distance>& distances, uint32_t horizon = kNoHorizon);

  // For each label, the least cost, perhaps negative, under which `distances` stay consistent.
  // Valid until the next call.
  std::span<const int32_t> SaturatedCosts(const Projection& projection,
                                          std::span<const Distance> distances);

  // Takes the saturated costs out of `costs`.
  void Subtract(const Projection& projection, std::span<const Distance> distances,
                std::span<int32_t> costs);

 private:
  static constexpr uint32_t kNoHorizon = ~uint32_t{0};

  Budget& budget_;
  DijkstraQueue queue_;
  Array<int32_t> label_costs_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PROJECTION_H_
