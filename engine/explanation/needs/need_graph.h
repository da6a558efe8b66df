#ifndef PLANYARD_ENGINE_EXPLANATION_NEEDS_NEED_GRAPH_H_
#define PLANYARD_ENGINE_EXPLANATION_NEEDS_NEED_GRAPH_H_

#include <optional>
#include <string_view>

#include "engine/explanation/needs/near_misses.h"

namespace planyard::explanation {

// What stands between some wants and the possible: an AND-OR graph of conditions that are not
// possible, each with the ways in which it would be if others were. Plain data.
struct NeedGraph {
  struct Node {
    // A literal; without a predicate, a want or a disjunction.
    model::Fact fact;
    bool truth = true;
    // Of making it hold at first, if that can be done.
    std::optional<uint32_t> price;
    // Whether its ways were looked for.
    bool is_expanded = false;
    bool has_ways = false;
  };
  struct Way {
    uint32_t node;
    // The action, method or derived predicate, in the RelaxedModel.
    std::string_view name;
  };

  // The wants come first.
  Vector<Node> nodes;
  uint32_t want_count = 0;
  Array<Way> ways;
  // By way.
  Lists<uint32_t> needs;
  // By node, the ways that need it.
  Lists<uint32_t> users;
  // No one change to the initial state helps in a way that the graph lacks.
  bool is_complete = true;
};

// Works backward from the wants, breadth first and without grounding, for about `work`.
NeedGraph FindNeeds(std::span<const Want> wants, const Plausibility& plausibility,
                    Possibilities& possible, Breadth breadth, uint64_t work);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_NEEDS_NEED_GRAPH_H_
