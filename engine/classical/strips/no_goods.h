#ifndef PLANYARD_ENGINE_CLASSICAL_STRIPS_NO_GOODS_H_
#define PLANYARD_ENGINE_CLASSICAL_STRIPS_NO_GOODS_H_

#include "engine/classical/state/state.h"

namespace planyard::classical {

// Sets of facts, in a trie that finds one within a given set (Hoffmann and Koehler 1999).
// All sets are sorted.
class NoGoods {
 public:
  size_t size() const { return sets_.size(); }
  // Valid until the next Add().
  Facts operator[](size_t index) const { return sets_[index]; }

  void Add(Facts facts) {
    uint32_t node = 0;
    for (const FactId fact : facts) {
      uint32_t child = nodes_[node].first_child;
      while (child != kNone && nodes_[child].fact != fact) child = nodes_[child].sibling;
      if (child == kNone) {
        child = nodes_.size();
        nodes_.push_back({.fact = fact, .sibling = nodes_[node].first_child});
        nodes_[node].first_child = child;
      }
      node = child;
    }
    nodes_[node].set = sets_.size();
    sets_.push_back(facts);
  }

  // Returns a stored subset of `facts`, or an empty span.
  Facts FindWithin(const BitSet& facts, Budget& budget) {
    for (pending_.assign(1, 0); !pending_.empty();) {
      const Node node = nodes_[pending_.back()];
      pending_.pop_back();
      if (node.set != kNone) return sets_[node.set];
      for (uint32_t child = node.first_child; child != kNone; child = nodes_[child].sibling) {
        budget.Spend(2);
        if (facts[nodes_[child].fact]) pending_.push_back(child);
      }
    }
    return {};
  }

 private:
  static constexpr uint32_t kNone = ~uint32_t{0};
  struct Node {
    FactId fact;
    uint32_t sibling = kNone;
    uint32_t first_child = kNone;
    uint32_t set = kNone;
  };

  Array<Node> nodes_ = {Node()};
  Lists<FactId> sets_;
  Array<uint32_t> pending_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STRIPS_NO_GOODS_H_
