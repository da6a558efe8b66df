#ifndef PLANYARD_ENGINE_EXPLANATION_RELAXATION_RELAXED_MODEL_H_
#define PLANYARD_ENGINE_EXPLANATION_RELAXATION_RELAXED_MODEL_H_

#include "engine/explanation/terms/bindings.h"
#include "engine/explanation/terms/goals.h"
#include "engine/model/build.h"

namespace planyard::explanation {

// What a predicate of a RelaxedModel stands for.
struct Role {
  enum class Kind {
    kFact,
    kDerived,
    // `function` has a value for the arguments.
    kValue,
    // `test` holds at first, with the arguments for `tested`. It cannot become true later.
    kTest,
    // The task or action can be done.
    kTask,
    // A step would need `function`'s value for the arguments, and there is none.
    kLack,
    // Not for the caller's eyes.
    kHidden,
  };

  // For kTest: `variables`, with a fact's arguments for `tested` and the others unbound.
  Binding Bind(const model::Objects& arguments) const {
    Binding binding = Unbound(variables);
    for (size_t at = 0; at < tested.size(); ++at) binding[tested[at]] = arguments[at];
    return binding;
  }

  Kind kind = Kind::kFact;
  model::FunctionId function;
  model::Condition test;
  Vector<model::Variable> variables;
  model::VariableIds tested;
};

// A task of any kind as a classical one in which at least as much can happen. So what cannot be
// reached here cannot be reached there. Time, constraints and the order of subtasks are ignored,
// every outcome happens, and numbers count only where they are missing or can only get worse.
// The original predicates keep their ids.
struct RelaxedModel {
  // Without a goal.
  model::Task task;
  Vector<Role> roles;
  // They may be true or false at first.
  Vector<model::Fact> open_facts;
  // Those that were given, then the constraints that ask for something, then the tasks of the
  // network.
  Vector<Want> wants;
  // For a review: by original action, that some step of it can be taken.
  Vector<Want> actions;
};

enum class Purpose { kExplanation, kReview };

RelaxedModel Relax(const model::Task& task, Vector<Want> goals, Purpose purpose, Budget& budget);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_RELAXATION_RELAXED_MODEL_H_
