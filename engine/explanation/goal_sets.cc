#include "engine/explanation/goal_sets.h"

namespace planyard::explanation {

using planning::Outcome;

void MinimizeConflict(const model::Task& task, std::span<const Want> goals, const Prober& prober,
                      GoalConflict& conflict) {
  // Only the last round of tests, of one goal at a time, is what shows a set minimal.
  Subset undecided;
  Minimize(conflict.goals, [&](std::span<const uint32_t> kept) {
    const Outcome outcome = prober.Try(WithGoals(task, goals, kept)).outcome;
    if (outcome == Outcome::kLimitReached && kept.size() + 1 == conflict.goals.size())
      undecided.append(Without(conflict.goals, kept));
    return outcome == Outcome::kUnsolvable;
  });
  conflict.minimal = std::ranges::find_first_of(conflict.goals, undecided) == conflict.goals.end();
}

// A greedy choice comes first. Then any better one must drop a goal of each known conflict, and is
// tried; if it fails, it yields another conflict (Davies and Bacchus 2011).
void ChooseGoals(const model::Task& task, std::span<const Want> goals, const Subset& unreachable,
                 const Prober& prober, std::optional<GoalChoice>& best) {
  const Subset all = FirstIndexes(goals.size());
  const Subset reachable = Without(all, unreachable);
  const auto attempt = [&](const Subset& dropped) {
    const Subset kept = Without(reachable, dropped);
    Answer answer = prober.Try(WithGoals(task, goals, kept));
    const Outcome outcome = answer.outcome;
    if (outcome == Outcome::kSolved) best = {Without(all, kept), false, std::move(answer)};
    return outcome;
  };
  Subset dropped = reachable;
  if (attempt({}) == Outcome::kSolved) {
    best->fewest = true;
    return;
  }
  if (attempt(dropped) != Outcome::kSolved) return;
  // What is listed first is kept first.
  std::ranges::reverse(dropped);
  Minimize(dropped, [&](std::span<const uint32_t> fewer) {
    return attempt(Subset(fewer)) == Outcome::kSolved;
  });

  Vector<Subset> conflicts;
  while (const std::optional<Subset> fewer =
             FindHittingSet(conflicts, dropped.size(), prober.budget())) {
    const Outcome outcome = attempt(*fewer);
    if (outcome == Outcome::kLimitReached) return;
    if (outcome == Outcome::kSolved) break;
    GoalConflict conflict{Without(reachable, *fewer)};
    MinimizeConflict(task, goals, prober, conflict);
    conflicts.push_back(std::move(conflict.goals));
  }
  best->fewest = true;
}

}  // namespace planyard::explanation
