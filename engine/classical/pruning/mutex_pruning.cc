#include "engine/classical/pruning/mutex_pruning.h"

#include "engine/classical/pruning/finite_task.h"
#include "engine/classical/pruning/mutex_analysis.h"

namespace planyard::classical {

std::optional<BitSet> FindUsableActions(const Problem& problem, Budget& budget,
                                        uint64_t work_limit) {
  const FiniteTask task = MakeFiniteTask(problem, budget);
  MutexAnalysis analysis(problem, task, budget);
  analysis.Run(work_limit);
  if (analysis.unsolvable()) return std::nullopt;
  return analysis.Actions(problem.task().action_count());
}

uint64_t EstimateMutexWork(const Problem& problem) {
  constexpr uint64_t kUsualSweeps = 16;
  constexpr uint64_t kUsualPasses = 3;
  const GroundTask& task = problem.task();
  const uint64_t values = task.stored_count + problem.space.variables.size();
  const uint64_t rows = task.preconditions.items().size() + task.adds.items().size() +
                        task.deletes.items().size() + task.effect_adds.items().size() +
                        task.effect_deletes.items().size();
  return kUsualSweeps * rows * (3 + WordsFor(values) / 3) + kUsualPasses * values * values;
}

}  // namespace planyard::classical
