#ifndef PLANYARD_ENGINE_EXPLANATION_SOLVER_H_
#define PLANYARD_ENGINE_EXPLANATION_SOLVER_H_

#include <functional>
#include <optional>

#include "engine/model/plan_graph.h"
#include "engine/planning/solve.h"

namespace planyard::explanation {

// What came of planning for a variant of a task. An error counts as kLimitReached.
struct Answer {
  planning::Outcome outcome = planning::Outcome::kLimitReached;
  std::optional<planning::CheckedPlan> plan;
  std::optional<model::PlanGraph> graph;
  bool optimal = false;
};

enum class Quality { kAny, kAsRequested };

// Plans for the unsolvable task with other goals or another initial state, as the request would.
using Solver = std::function<Answer(model::Task task, Quality quality, Budget& budget)>;

// Tries variants, each with a part of the work, so that one hard variant does not end the inquiry.
// The arguments must outlive it.
class Prober {
 public:
  Prober(const Solver& solver, uint64_t work_each, Budget& budget)
      : solver_(solver), work_each_(work_each), budget_(budget) {}

  Budget& budget() const { return budget_; }

  // Throws LimitReached if the whole budget is spent.
  Answer Try(model::Task task) const {
    budget_.Spend(5000 + 40 * (task.initial_facts.size() + task.objects.size()));
    budget_.Check();
    Budget budget(&budget_, Clock::time_point::max(), work_each_);
    return solver_(std::move(task), Quality::kAny, budget);
  }
  bool Solves(model::Task task) const {
    return Try(std::move(task)).outcome == planning::Outcome::kSolved;
  }

 private:
  const Solver& solver_;
  const uint64_t work_each_;
  Budget& budget_;
};

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_SOLVER_H_
