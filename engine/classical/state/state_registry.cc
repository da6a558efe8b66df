#include "engine/classical/state/state_registry.h"

namespace planyard::classical {
namespace {

// A look-up usually misses the cache.
constexpr uint64_t kLookUpWork = 30;

}  // namespace

StateRegistry::StateRegistry(const StateSpace& space, Budget& budget)
    : space_(space),
      budget_(budget),
      simulator_(space.task, budget),
      states_(space.packer.width()),
      packed_(space.packer.width()),
      unpacked_(space.task.fact_count) {}

void StateRegistry::PackState(const State& state) {
  budget_.Spend(kLookUpWork + space_.variables.size());
  space_.packer.Pack(state, packed_.data());
}

void StateRegistry::PackSuccessor(StateId parent, const State& parent_state, ActionId action) {
  const GroundTask& task = space_.task;
  budget_.Spend(kLookUpWork + packed_.size() +
                4 * (task.EffectsEnd(action) - task.EffectsBegin(action)));
  uint32_t* packed = packed_.data();
  std::copy_n(states_[parent].data(), packed_.size(), packed);
  ForEachChange(
      task, action, parent_state, [&](FactId fact) { space_.packer.Clear(fact, packed); },
      [&](FactId fact) { space_.packer.Set(fact, packed); });
}

std::pair<StateId, bool> StateRegistry::InsertPacked() {
  const auto [index, fresh] = states_.Insert(packed_.data());
  return {StateId(index), fresh};
}

std::pair<StateId, bool> StateRegistry::Insert(const State& state) {
  PackState(state);
  return InsertPacked();
}

std::pair<StateId, bool> StateRegistry::InsertSuccessor(StateId parent, const State& parent_state,
                                                        ActionId action) {
  PackSuccessor(parent, parent_state, action);
  return InsertPacked();
}

std::pair<StateId, bool> StateRegistry::InsertSuccessor(StateId parent, ActionId action) {
  if (space_.task.EffectsBegin(action) != space_.task.EffectsEnd(action) &&
      unpacked_id_ != parent) {
    Load(parent, unpacked_);
    unpacked_id_ = parent;
  }
  return InsertSuccessor(parent, unpacked_, action);
}

void StateRegistry::Load(StateId id, State& state) {
  budget_.Spend(10 + space_.variables.size() / 2 + state.words().size() / 4);
  space_.packer.Unpack(states_[id].data(), state);
  simulator_.Derive(state);
}

}  // namespace planyard::classical
