#ifndef PLANYARD_ENGINE_EXPLANATION_GOAL_SETS_H_
#define PLANYARD_ENGINE_EXPLANATION_GOAL_SETS_H_

#include "engine/explanation/solver.h"
#include "engine/explanation/subsets.h"
#include "engine/explanation/terms/goals.h"

namespace planyard::explanation {

// Both functions keep their result true at all times, so it can be used after LimitReached.

struct GoalConflict {
  // It is proved that no plan meets them all.
  Subset goals;
  // It is proved that there is one without any one of them.
  bool minimal = false;
};

// Narrows `conflict`.
void MinimizeConflict(const model::Task& task, std::span<const Want> goals, const Prober& prober,
                      GoalConflict& conflict);

struct GoalChoice {
  Subset dropped;
  // It is proved that no plan drops fewer.
  bool fewest = false;
  // For the others.
  Answer answer;
};

// Finds a plan for as many goals as it can. The `unreachable` ones are known to be lost.
void ChooseGoals(const model::Task& task, std::span<const Want> goals, const Subset& unreachable,
                 const Prober& prober, std::optional<GoalChoice>& best);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_GOAL_SETS_H_
