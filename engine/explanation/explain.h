#ifndef PLANYARD_ENGINE_EXPLANATION_EXPLAIN_H_
#define PLANYARD_ENGINE_EXPLANATION_EXPLAIN_H_

#include <optional>
#include <string>
#include <vector>

#include "engine/explanation/needs/chains.h"
#include "engine/explanation/solver.h"
#include "engine/explanation/terms/change.h"

namespace planyard::explanation {

struct UnreachableGoal {
  std::string condition;
  std::vector<Cause> causes;
  std::string message;
};

struct Conflict {
  // Empty if there is no plan even without goals.
  std::vector<std::string> goals;
  // It is proved that there is a plan without any one of them.
  bool minimal = false;
};

struct Remedy {
  // The solver found a plan after them.
  Changes changes;
  // It is proved that no fewer will do.
  bool smallest = false;
};

struct Compromise {
  std::vector<std::string> dropped_goals;
  // It is proved that no plan drops fewer.
  bool fewest = false;
  Answer answer;
};

struct Explanation {
  std::vector<UnreachableGoal> unreachable_goals;
  // If no goal is unreachable.
  std::optional<Conflict> conflict;
  std::optional<Remedy> remedy;
  std::optional<Compromise> compromise;
};

struct Inquiry {
  // It is proved unsolvable.
  const model::Task& task;
  // What the causes are looked for in. It is `task`, or has its objects and predicates and says
  // more exactly what can happen.
  const model::Task& outlook;
  // The goals that the proof found unreachable.
  std::vector<std::string> unreachable_goals;
  Solver solver;
  bool wants_causes = true;
  bool wants_compromise = false;
};

// Says why there is no plan, and what would help. It takes a second or two at most, or as long
// again as `budget` has worked; a compromise may take all that is left. What it has no budget for
// is left out. Re-entrant.
Explanation Explain(const Inquiry& inquiry, Budget& budget);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_EXPLAIN_H_
