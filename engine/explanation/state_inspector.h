#ifndef PLANYARD_ENGINE_EXPLANATION_STATE_INSPECTOR_H_
#define PLANYARD_ENGINE_EXPLANATION_STATE_INSPECTOR_H_

#include <optional>
#include <string>
#include <vector>

#include "engine/explanation/terms/bindings.h"
#include "engine/model/plan.h"
#include "engine/model/terms.h"
#include "engine/validation/simulation.h"

namespace planyard::explanation {

// A line of an argument, which the deeper lines after it support.
struct Ground {
  uint32_t depth = 0;
  std::string text;
};

struct Finding {
  // None if the task leaves it uncertain.
  std::optional<bool> holds;
  std::vector<Ground> grounds;
};

// Tells what holds in a state, and why. The arguments must outlive it.
class StateInspector {
 public:
  // The state after these steps, which must be applicable in turn. A task with doubts can have
  // neither steps nor questions about derived facts.
  StateInspector(const model::Task& task, std::span<const model::Step> steps, Budget& budget);

  // The facts that may hold and fit `pattern`, in which an invalid object stands for any.
  Vector<model::Fact> Match(const model::Fact& pattern);
  Finding Examine(const model::Fact& fact);

 private:
  using Condition = model::Condition;

  validation::AtomId AtomOf(const model::Fact& fact);
  bool IsTrue(const model::Fact& fact);
  bool IsEarlier(const model::Fact& fact);
  bool Holds(const Condition& condition, bool truth, Scope scope, Binding& binding);
  void Justify(const model::Fact& fact, uint32_t depth);
  void JustifyDerived(const model::Fact& fact, const std::string& text, uint32_t depth);
  void Justify(const Condition& condition, bool truth, Scope scope, Binding& binding,
               uint32_t depth);

  const model::Task& task_;
  const std::span<const model::Step> steps_;
  Budget& budget_;
  Database database_;
  validation::CompiledTask compiled_;
  validation::Simulation simulation_;
  // By atom, the step that last changed it.
  HashMap<uint32_t, uint32_t> changed_by_;
  HashSet<model::Key> uncertain_;

  // Of one call of Examine().
  std::vector<Ground> grounds_;
  HashSet<model::Key> justified_;
  // The true derived fact that is being justified. Its grounds must not rest on it.
  std::optional<model::Fact> proving_;
};

// Whether an object has a type, by the way from the type that it was declared with.
Finding ExamineType(const model::Task& task, model::ObjectId object, model::TypeId type);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_STATE_INSPECTOR_H_
