#ifndef PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_COST_PARTITIONER_H_
#define PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_COST_PARTITIONER_H_

#include <algorithm>
#include <cstdint>

#include "engine/base/random.h"
#include "engine/classical/optimal/patterns/pattern_heuristic.h"
#include "engine/classical/optimal/patterns/projection.h"

namespace planyard::classical {

// Keeps a collection of projections and shares the operator costs out among them by saturated cost
// partitioning (Seipp, Keller and Helmert 2020), in a greedy order made for one state. At first a
// projection takes only what that state needs; a second round shares out the rest. Projections that
// have long been of no use are retired. The arguments must outlive it.
class CostPartitioner {
 public:
  CostPartitioner(PatternHeuristic& heuristic, Random& random, Budget& budget);

  bool Has(Pattern pattern) const {
    return std::ranges::binary_search(pattern_hashes_, HashOf(pattern));
  }
  void Add(Projection projection);
  // The sum of Projection::size().
  size_t total_size() const { return total_size_; }

  // Starts a partitioning with the first round for `state`, which must stay valid until Finish().
  // Both take time about linear in total_size().
  void Start(const Value* state);
  std::span<const int32_t> remaining_costs() const { return remaining_; }
  // Like Add(), and gives the projection its turn in the first round.
  void Extend(Projection projection);
  // Adds the sum to the heuristic, and returns true, if that raises the estimate for the state.
  bool Finish();

 private:
  // What a projection gives and takes when it has the full costs.
  struct Profile {
    Array<Distance> distances;
    Array<int32_t> label_costs;
    // How much of what it takes the others want as well.
    int64_t stolen = 0;
    // The first rounds since it last raised an estimate in one.
    int idle_rounds = 0;
  };
  struct Ranked {
    double score;
    uint32_t projection;
  };

  // A clash only keeps a pattern out.
  static uint64_t HashOf(Pattern pattern);
  void Retire(uint32_t index);
  void UpdateStolenCosts();
  void Order(const Value* state);
  void ServeState(uint32_t index);
  void Accumulate(uint32_t projection);

  PatternHeuristic& heuristic_;
  Random& random_;
  Budget& budget_;
  Saturator saturator_;
  Vector<Projection> projections_;
  Vector<Profile> profiles_;
  // Sorted.
  Vector<uint64_t> pattern_hashes_;
  size_t total_size_ = 0;
  // For each operator, its cost less what all projections want.
  Array<int64_t> surplus_;
  bool stolen_costs_stale_ = false;

  const Value* state_ = nullptr;
  // The state's scaled estimate so far, or kInfiniteCost.
  Cost estimate_ = 0;
  // Those not retired.
  Array<Ranked> order_;
  Array<int32_t> remaining_;
  Array<Distance> distances_;
  Vector<PatternHeuristic::Table> tables_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_COST_PARTITIONER_H_
