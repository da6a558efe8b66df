#ifndef PLANYARD_ENGINE_CLASSICAL_SAT_SAT_SOLVER_H_
#define PLANYARD_ENGINE_CLASSICAL_SAT_SAT_SOLVER_H_

#include <memory>
#include <span>

#include "engine/base/budget.h"

namespace planyard::classical {

// CaDiCaL under a budget. It reports neither its work nor its memory, so both are estimated from
// the clauses and conflicts; the estimates repeat from run to run. Variables count from 1, and a
// negative number is a negation. `budget` must outlive it.
class SatSolver {
 public:
  enum class Answer { kSatisfiable, kUnsatisfiable, kUnknown };

  SatSolver(uint64_t seed, Budget& budget);
  SatSolver(const SatSolver&) = delete;
  SatSolver& operator=(const SatSolver&) = delete;
  ~SatSolver();

  // Makes room for the variables up to `count`.
  void Reserve(int count);
  // Each clause ends with a 0. `offset` is added to every variable.
  void Add(std::span<const int> clauses, int offset);
  // Clauses learned in one call serve the next. Throws LimitReached.
  Answer Solve(std::span<const int> assumptions, int most_conflicts);
  // After kSatisfiable.
  bool IsTrue(int variable);

 private:
  struct Engine;

  void Charge(size_t bytes);

  Budget& budget_;
  std::shared_ptr<Engine> engine_;
  int variable_count_ = 0;
  size_t charged_bytes_ = 0;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_SAT_SAT_SOLVER_H_
