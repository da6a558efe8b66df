#ifndef PLANYARD_ENGINE_EXECUTION_STAGE_H_
#define PLANYARD_ENGINE_EXECUTION_STAGE_H_

#include <span>

#include "engine/model/plan.h"
#include "engine/model/plan_graph.h"
#include "engine/validation/simulation.h"
#include "engine/validation/timing/touches.h"

namespace planyard::execution {

using validation::AtomId;
using validation::Moment;

// The start or the end of a step.
struct Event {
  uint32_t step = 0;
  Moment moment = Moment::kStart;
};

// In the order of time, or without durative actions in that of the steps.
Array<Event> OrderEvents(const model::Domain& domain, const model::Plan& plan);

// A state on which steps take effect whether or not they are applicable, as a report says they
// did. It starts as the task's initial state. The arguments must outlive it.
class Stage {
 public:
  Stage(const model::Task& task, Budget& budget) : compiled_(task, budget) {}

  validation::CompiledTask& compiled() { return compiled_; }
  validation::Simulation& simulation() { return simulation_; }
  validation::World& world() { return simulation_.world(); }

  AtomId AtomOf(const model::Fact& fact);
  validation::NumberId NumberOf(const model::FunctionValue& value);
  // `binding` is for the first variables.
  bool Holds(const model::Condition& condition, std::span<const model::Variable> variables,
             std::span<const model::ObjectId> binding = {});

  // The result lasts until the next call.
  const validation::Transition& Take(const model::Step& step, Moment moment = Moment::kStart,
                                     double duration = 0);
  // Like Take(), and returns what it touched. Both ends of a step read its invariant.
  Array<validation::Touch> TakeAndTell(const model::Step& step, Moment moment, double duration);
  // Their effects may depend on each other.
  void TakeTogether(std::span<const model::Step> steps);
  void Take(const model::TimedEffect& timed);
  // Appends the facts that `transition`, which has just been applied, changed.
  void NoteChanges(const validation::Transition& transition, Vector<model::FactLiteral>& changes);

  // Makes this the initial state of `task`, which may be the stage's own if it is not used again.
  void Save(model::Task& task);

 private:
  validation::CompiledTask compiled_;
  validation::Simulation simulation_{compiled_};
  validation::Touches touches_{compiled_, simulation_.world().numbers()};
};

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_STAGE_H_
