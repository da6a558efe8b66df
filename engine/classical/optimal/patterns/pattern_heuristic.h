#ifndef PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PATTERN_HEURISTIC_H_
#define PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PATTERN_HEURISTIC_H_

#include <cstdint>
#include <span>

#include "engine/classical/optimal/costs/scaled_costs.h"
#include "engine/classical/optimal/patterns/projection.h"

namespace planyard::classical {

// The maximum over several sums of pattern databases, each under one cost partitioning.
// It starts as zero and is admissible on every state that a plan passes through. It forgets sums
// that do not help. An evaluation is linear in the number of databases. Holds scratch space. The
// arguments must outlive it.
class PatternHeuristic {
 public:
  // A pattern database: a projection's number and its distances, dead ends included.
  struct Table {
    uint32_t projection;
    Array<Distance> distances;
  };

  PatternHeuristic(const FiniteTask& task, Budget& budget);

  // The costs that the sums share out.
  const ScaledCosts& scale() const { return scale_; }
  size_t sum_count() const { return sums_.size(); }
  size_t table_bytes() const { return table_bytes_; }

  // Returns kInfiniteCost for a dead end. May stop as soon as the estimate reaches `enough`.
  Cost Evaluate(const Value* state, Cost enough = kInfiniteCost);

  // `projections` may only have grown since the last call.
  void AddSum(std::span<const Projection> projections, std::span<const Table> tables);

  // Keeps the `count` sums that reached `enough` most often of late.
  void KeepBest(size_t count);

 private:
  struct Term {
    uint32_t variable;
    uint32_t stride;
  };
  // How to find the state of a projection that some sum uses.
  struct Indexer {
    uint32_t projection;
    uint32_t offset;
    uint32_t terms_end;
  };
  struct Lookup {
    uint32_t projection;
    uint32_t start;
  };
  struct Sum {
    Array<Lookup> lookups;
    Array<Distance> distances;
    // How often it reached `enough` first, fading with time.
    double wins = 0;
    // In sorts.
    int age = 0;
    // The indexers up to here serve it and the sums before it.
    size_t indexers_end = 0;
  };

  void SortSums();
  void RebuildIndexers();

  Budget& budget_;
  const ScaledCosts scale_;
  Vector<Sum> sums_;
  size_t table_bytes_ = 0;
  uint64_t evaluations_ = 0;
  // For each projection.
  Lists<Term> all_terms_;
  Array<uint32_t> offsets_;
  Array<uint32_t> states_;
  Array<Indexer> indexers_;
  Array<Term> terms_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_OPTIMAL_PATTERNS_PATTERN_HEURISTIC_H_
