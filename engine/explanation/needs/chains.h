#ifndef PLANYARD_ENGINE_EXPLANATION_NEEDS_CHAINS_H_
#define PLANYARD_ENGINE_EXPLANATION_NEEDS_CHAINS_H_

#include <string>
#include <vector>

#include "engine/explanation/needs/need_graph.h"

namespace planyard::explanation {

// A condition that never holds.
struct Cause {
  // With a variable, it holds for no object.
  std::string condition;
  // The action, method or derived predicate that needs it, if any.
  std::string needed_by;
};

// Why a want cannot be met: each cause is missing for the one before it.
struct Chain {
  std::vector<Cause> causes;
  // Such as "'drive' needs (road ?from island), which is ...".
  std::string words;
};

// For each want of the graph, the way to it that comes closest to working. They lead to the
// `suspects` where they can.
std::vector<Chain> TraceChains(const NeedGraph& graph, std::span<const uint32_t> suspects,
                               Possibilities& possible);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_NEEDS_CHAINS_H_
