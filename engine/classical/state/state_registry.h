#ifndef PLANYARD_ENGINE_CLASSICAL_STATE_STATE_REGISTRY_H_
#define PLANYARD_ENGINE_CLASSICAL_STATE_STATE_REGISTRY_H_

#include <utility>

#include "engine/base/id.h"
#include "engine/base/tuple_set.h"
#include "engine/classical/state/simulator.h"
#include "engine/classical/state/state_space.h"

namespace planyard::classical {

using StateId = Id<struct StateTag>;

// Keeps each distinct state once, packed, and numbers them from 0. One instance per search.
// Insertions return the id and whether the state is new.
class StateRegistry {
 public:
  StateRegistry(const StateSpace& space, Budget& budget);

  uint32_t size() const { return states_.size(); }

  std::pair<StateId, bool> Insert(const State& state);

  // Works on the packed form. `parent_state` is read only if `action` has conditional effects.
  std::pair<StateId, bool> InsertSuccessor(StateId parent, const State& parent_state,
                                           ActionId action);
  // For callers that do not have the parent unpacked.
  std::pair<StateId, bool> InsertSuccessor(StateId parent, ActionId action);

  // `state` must have the task's size. Derived facts are filled in.
  void Load(StateId id, State& state);

  Simulator& simulator() { return simulator_; }

 private:
  void PackState(const State& state);
  void PackSuccessor(StateId parent, const State& parent_state, ActionId action);
  std::pair<StateId, bool> InsertPacked();

  const StateSpace& space_;
  Budget& budget_;
  Simulator simulator_;
  TupleSet states_;
  Array<uint32_t> packed_;
  StateId unpacked_id_;
  State unpacked_;
};

// How a search reached a state.
struct Arrival {
  // Invalid for the start.
  StateId parent;
  ActionId action;
};

// The actions from the start to `state`. `arrivals[id]` has `parent` and `action`, as Arrival does.
template <typename Arrivals>
Plan TracePlan(const Arrivals& arrivals, StateId state) {
  Plan plan;
  for (; arrivals[state].parent.valid(); state = arrivals[state].parent)
    plan.push_back(arrivals[state].action);
  std::reverse(plan.begin(), plan.end());
  return plan;
}

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_STATE_STATE_REGISTRY_H_
