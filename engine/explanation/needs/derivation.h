#ifndef PLANYARD_ENGINE_EXPLANATION_NEEDS_DERIVATION_H_
#define PLANYARD_ENGINE_EXPLANATION_NEEDS_DERIVATION_H_

#include <span>

#include "engine/explanation/needs/need_graph.h"

namespace planyard::explanation {

// For each node of a NeedGraph, the cheapest way to it from nodes that are simply assumed.
struct Derivation {
  static constexpr uint64_t kNever = ~uint64_t{0};
  static constexpr uint32_t kAssumed = ~uint32_t{0};

  Array<uint64_t> costs;
  Array<uint32_t> ways;
};

// What a way costs, given its needs.
enum class Total { kSum, kDearestPlusOne };

// By Knuth's generalisation of Dijkstra's algorithm (1977). `prices` are those of assuming each
// node, or kNever.
Derivation Derive(const NeedGraph& graph, Array<uint64_t> prices, Total total, Budget& budget);

// The assumed nodes that `node` rests on.
Array<uint32_t> AssumptionsOf(const NeedGraph& graph, const Derivation& derivation, uint32_t node);

// What follows from assuming some nodes, in time linear in that. The arguments must outlive it.
class Consequences {
 public:
  Consequences(const NeedGraph& graph, Budget& budget);

  bool Includes(uint32_t node) const { return reached_[node]; }
  uint32_t wants_met() const { return wants_met_; }

  void Assume(uint32_t node);
  // To take back all that is assumed from now on.
  size_t Mark() const { return trail_.size(); }
  void Retract(size_t mark);

 private:
  const NeedGraph& graph_;
  Budget& budget_;
  BitSet reached_;
  Array<uint32_t> trail_;
  // By way.
  Array<uint32_t> missing_;
  uint32_t wants_met_ = 0;
};

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_NEEDS_DERIVATION_H_
