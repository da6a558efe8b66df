#ifndef PLANYARD_ENGINE_EXPLANATION_NEEDS_NEAR_MISSES_H_
#define PLANYARD_ENGINE_EXPLANATION_NEEDS_NEAR_MISSES_H_

#include "engine/explanation/needs/plausibility.h"
#include "engine/explanation/relaxation/possibilities.h"

namespace planyard::explanation {

// Whether bindings that lack a fact which no action gives count even where others do not.
enum class Breadth { kNarrow, kWide };

// A condition that is to be true, or false.
struct Conjunct {
  const model::Condition* condition;
  bool truth;
};

// Appends the parts that must all be as they say for `whole` to be.
void AppendConjuncts(Conjunct whole, Array<Conjunct>& conjuncts);

// Finds the bindings under which a conjunction comes closest to being possible: those that lack
// the fewest facts which no action gives, then the fewest others. The arguments must outlive it.
class NearMisses {
 public:
  NearMisses(Array<Conjunct> conjuncts, Array<model::VariableId> variables, Scope scope,
             const Plausibility& plausibility, Possibilities& possible);

  std::span<const Conjunct> conjuncts() const { return conjuncts_; }
  Scope scope() const { return scope_; }

  // Completes `binding`, which has all other variables, in up to some hundred ways. Clears
  // `is_complete` unless they include all that lack at most one fact which no action gives.
  Lists<uint32_t> Find(Binding binding, Breadth breadth, bool& is_complete);

 private:
  struct Level {
    // Invalid for the first.
    model::VariableId variable;
    // Those that can be tested once it is bound.
    Array<Conjunct> tests;
    // The objects that look as if they could meet the conditions on the variable alone.
    Array<uint32_t> suitable;
  };
  struct Tally {
    uint32_t rigid = 0;
    uint32_t others = 0;
    friend auto operator<=>(const Tally&, const Tally&) = default;
  };

  void OrderVariables(Array<model::VariableId> variables);
  void ListSuitable(Level& level, const Plausibility& plausibility);
  void Descend(size_t depth, Tally tally);

  const Array<Conjunct> conjuncts_;
  const Scope scope_;
  Possibilities& possible_;
  Vector<Level> levels_;
  bool has_unsuitable_ = false;

  // Of one call.
  Binding binding_;
  uint32_t most_rigid_ = 0;
  uint32_t steps_left_ = 0;
  Lists<uint32_t> found_;
  Array<Tally> tallies_;
};

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_NEEDS_NEAR_MISSES_H_
