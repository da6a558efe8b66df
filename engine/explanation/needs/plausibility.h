#ifndef PLANYARD_ENGINE_EXPLANATION_NEEDS_PLAUSIBILITY_H_
#define PLANYARD_ENGINE_EXPLANATION_NEEDS_PLAUSIBILITY_H_

#include <optional>

#include "engine/base/hash_map.h"
#include "engine/explanation/relaxation/relaxed_model.h"
#include "engine/explanation/terms/change.h"
#include "engine/grounding/datalog/database.h"
#include "engine/model/terms.h"

namespace planyard::explanation {

// Guesses how likely it is that the caller forgot a fact, from the patterns in those that are
// there. It only ranks: nothing that is claimed rests on it. `model` must outlive it.
class Plausibility {
 public:
  // From here on a change is no slip of the caller's: it moves a thing, or grants a goal.
  static constexpr uint32_t kFarFetched = 200;
  static constexpr uint32_t kGrantsGoal = 1000;

  Plausibility(const RelaxedModel& model, Budget& budget);

  // Lower is likelier. Nullopt if no change gives the fact this truth.
  std::optional<uint32_t> Price(const model::Fact& fact, bool truth) const;
  // For a fact with a price: what to change.
  Changes Realize(const model::Fact& fact, bool truth) const;

  // For a predicate of one object that serves as a type: whether some object has it together with
  // all such predicates that `object` has.
  bool Suits(model::PredicateId predicate, uint32_t object) const;

 private:
  // A place in a predicate's arguments.
  using Slot = std::pair<uint32_t, uint32_t>;

  void FindProfiles(Budget& budget);
  void FindKinds(Budget& budget);
  void FindTokens(Budget& budget);
  std::optional<Vector<Slot>> FindFamily(Slot slot, Budget& budget) const;
  uint32_t Oddness(const model::Fact& fact) const;
  const model::Fact* FindRival(const model::Fact& fact) const;
  double TypicalValue(model::FunctionId function, const model::Objects& arguments) const;
  std::optional<model::FunctionValue> PassTest(const model::Fact& fact, bool truth) const;

  const RelaxedModel& model_;
  const model::Domain& domain_;
  mutable grounding::Database database_;
  HashSet<model::Key> initial_;
  // By predicate.
  Array<uint32_t> counts_;
  // How many of its facts also hold with their arguments in reverse.
  Array<uint32_t> symmetric_counts_;
  // For each object, a hash of the slots that it fills; and the hashes that some object has.
  Array<uint64_t> profiles_;
  HashSet<uint64_t> known_profiles_;
  // For each slot and object, the initial facts that have it there.
  HashMap<std::pair<Slot, uint32_t>, const model::Fact*> fillers_;
  // Those in which some object stands twice.
  HashSet<Slot> shared_slots_;
  // For a slot whose objects are in one place at a time, all the slots that tell where.
  HashMap<Slot, Vector<Slot>> families_;
  // For a predicate of which one fact holds at a time, that of the initial state.
  HashMap<uint32_t, const model::Fact*> sole_facts_;
  // A bit for each predicate that serves as a type, by predicate and by object.
  Array<uint64_t> kind_bits_;
  Array<uint64_t> kinds_;
  Array<uint64_t> distinct_kinds_;
};

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_NEEDS_PLAUSIBILITY_H_
