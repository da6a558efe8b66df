#ifndef PLANYARD_ENGINE_HTN_LIFTED_PROGRAM_H_
#define PLANYARD_ENGINE_HTN_LIFTED_PROGRAM_H_

#include <cstdint>
#include <memory>
#include <span>

#include "engine/grounding/datalog/enumerator.h"
#include "engine/htn/lifted/summaries.h"

namespace planyard::htn {

// How a subtask leads back to the task of its own method, if it does.
enum class Recursion : uint8_t { kNone, kLast, kFirst, kInner };

// Binds `outputs` so that `condition` holds.
struct Query {
  Array<model::VariableId> outputs;
  model::Condition condition;
  // Made at its first use, when the sizes of the relations are better known.
  std::unique_ptr<grounding::Enumerator> enumerator;
};

// Atoms over the live variables of a point.
struct Stakes {
  // By the rest of the routine.
  Vector<model::Atom> needed;
  // By the routine's own steps. Only at its first point.
  Vector<model::Atom> deleted;
};

// The place before one subtask of a routine.
struct Point {
  const model::Network* network = nullptr;
  uint32_t position = 0;
  Recursion recursion = Recursion::kNone;
  // The variables that are bound here and still needed.
  Array<model::VariableId> live;
  // Binds the rest of the subtask's variables.
  Query query;
  // Those of the subtask's parameters.
  Array<const grounding::ObjectSet*> ranges;
  // Of atoms that no action adds, and of those that some action does.
  Stakes consumable;
  Stakes renewable;

  const model::Subtask& subtask() const { return network->subtasks[position]; }
  bool is_last() const { return position + 1 == network->subtasks.size(); }
};

// A method or the initial network, as subtasks to do one after the other.
struct Routine {
  // None for the initial network.
  model::MethodId method;
  const model::Network* network = nullptr;
  std::span<const model::Term> head;
  Array<const grounding::ObjectSet*> head_ranges;
  double least_steps = 0;
  // Binds the variables of the precondition.
  Query entry;
  uint32_t first_point = 0;
};

// The hierarchy compiled for progression. A variable is bound as late as it can be, and under
// every condition that can be pulled up to there.
struct Program {
  Program(const TaskGraph& graph, Summaries& summaries, grounding::Database& database);

  // By compound task, and last for the initial network. Only those that have a refinement.
  Vector<Vector<Routine>> routines;
  Vector<Point> points;
  size_t most_variables = 0;
};

}  // namespace planyard::htn

#endif  // PLANYARD_ENGINE_HTN_LIFTED_PROGRAM_H_
