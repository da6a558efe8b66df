#ifndef PLANYARD_ENGINE_EXECUTION_TRACKING_OUTLOOK_H_
#define PLANYARD_ENGINE_EXECUTION_TRACKING_OUTLOOK_H_

#include "engine/execution/situation.h"
#include "engine/validation/validate.h"

namespace planyard::execution {

// What is left to do in a situation, as an ordinary task and plan. Steps that run are taken to
// succeed, and avoided ones are not applicable.
struct Outlook {
  model::Task task;
  model::Plan plan;
  // By step.
  Array<uint32_t> ids;
  // The plan's first steps that no repair may change. In a decomposition they are the past, and
  // the task starts before them. With time, each stands for the remainder of a step that runs.
  uint32_t fixed = 0;
  // For a decomposition, as in validation::Past.
  Vector<Vector<model::FactLiteral>> past;
  // The caller's time at the task's time 0.
  double origin = 0;
  // The task's time before which no other step starts.
  double earliest = 0;
};

// Throws LimitReached. For a graph only the task is set.
Outlook LookAhead(const Situation& situation, Budget& budget);

// The validator's verdict on the outlook's plan, or on one that begins with the same fixed steps.
validation::Verdict Assess(const Outlook& outlook, const model::Plan& plan, Budget& budget);

// For a decomposition: the task from just before one of the plan's steps, without its network.
model::Task TaskBefore(const Outlook& outlook, const model::Plan& plan, size_t step,
                       Budget& budget);

// Puts a failure of the outlook's plan in the terms of the situation: its `step` is an id, and its
// message has no numbers of steps and no times.
validation::Failure Retell(validation::Failure failure, const Outlook& outlook,
                           const Situation& situation);

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_TRACKING_OUTLOOK_H_
