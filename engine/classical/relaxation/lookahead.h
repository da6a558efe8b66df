#ifndef PLANYARD_ENGINE_CLASSICAL_RELAXATION_LOOKAHEAD_H_
#define PLANYARD_ENGINE_CLASSICAL_RELAXATION_LOOKAHEAD_H_

#include <span>

#include "engine/classical/relaxation/relaxed_plan_heuristic.h"
#include "engine/classical/state/simulator.h"
#include "engine/classical/state/state_space.h"

namespace planyard::classical {

// Carries out as much of a relaxed plan as really works, and swaps an action that does not for
// another that gives the same fact (Vidal 2004). One heuristic evaluation can so move a search
// many steps. To keep plans cheap it serves the nearest goal first, and does what is at hand before
// leaving a place. Holds scratch space: one instance per thread. The arguments must outlive it.
class Lookahead {
 public:
  enum class Manner {
    // Lets no action disturb a variable that an earlier one still waits on. Gives cheaper plans.
    kCareful,
    // Gets further.
    kBold,
  };

  Lookahead(const StateSpace& space, const RelaxedTask& relaxed, Manner manner,
            Simulator& simulator, Budget& budget);

  // Returns actions that can be applied to `state` in turn. `heuristic` has just evaluated it.
  std::span<const ActionId> Follow(const State& state, Facts goal,
                                   const RelaxedPlanHeuristic& heuristic);

  // Where the last path ends.
  const State& end() const { return state_; }

 private:
  // A rule of the relaxed plan, and the fact that it is there for.
  struct Errand {
    uint32_t rule;
    FactId purpose;
    bool open = true;
  };
  struct Visit {
    FactId fact;
    uint32_t rank;
    bool expanded;
  };

  void ListErrands(Facts goal, const RelaxedPlanHeuristic& heuristic);
  void PushBody(Facts body, const RelaxedPlanHeuristic& heuristic);
  void IndexErrands(Facts goal);
  void Close(uint32_t errand);
  ActionId ActionFor(const Errand& errand);
  bool TakeNextInOrder();
  void TakeWhatIsAtHand(uint32_t errand, ActionId leaving);
  void Take(uint32_t errand, ActionId action);

  const GroundTask& task_;
  const RelaxedTask& relaxed_;
  const Manner manner_;
  Simulator& simulator_;
  Budget& budget_;

  // For each node; derived facts have one each.
  Array<uint32_t> variables_;

  State state_;
  Array<Errand> errands_;
  // The first open errand, and for each the one after it. Closed ones are unlinked when met.
  uint32_t first_ = 0;
  Array<uint32_t> next_;
  // For each node: the errand that is there for it, the errands that need it, how many of the first
  // of those are closed, and how many open errands and goals need it.
  Array<uint32_t> servers_;
  Lists<uint32_t> users_;
  Array<uint32_t> closed_users_;
  Array<uint32_t> demand_;
  BitSet listed_;
  // For each variable, the last pass over the errands in which a stuck one needed it.
  Array<uint64_t> awaited_;
  uint64_t pass_ = 0;
  Array<uint32_t> closing_;
  Array<Visit> stack_;
  Array<ActionId> path_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_RELAXATION_LOOKAHEAD_H_
