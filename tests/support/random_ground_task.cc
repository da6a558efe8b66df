#include "tests/support/random_ground_task.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/base/random.h"

namespace planyard::test_support {
namespace {

using grounding::Cost;
using grounding::FactId;
using grounding::GroundTask;
using FactList = std::vector<FactId>;
// For each copy, the copy that it is mapped to.
using Permutation = std::vector<uint32_t>;

struct DraftEffect {
  FactList conditions;
  FactList adds;
  FactList deletes;
};

// Draws the atoms as the values of variables, so that the mutex groups are true by construction.
// A symmetric task gets every action, axiom and goal once under each permutation of the copies.
class GroundTaskGenerator {
 public:
  GroundTaskGenerator(uint64_t seed, const RandomTaskOptions& options)
      : random_(seed), options_(options) {}

  GroundTask Run() && {
    ChoosePermutations();
    AddVariables();
    AddNegations();
    AddAxioms();
    const uint32_t actions = task_.atom_count * (3 + random_.Below(6)) / 2;
    while (task_.action_count() < actions) AddAction();
    ChooseInitialState();
    ChooseGoal();
    return std::move(task_);
  }

 private:
  template <typename Range>
  auto Pick(const Range& items) {
    return items[random_.Below(items.size())];
  }

  void ChoosePermutations() {
    copies_ = options_.symmetric ? 2 + random_.Below(2) : 1;
    Permutation permutation(copies_);
    std::iota(permutation.begin(), permutation.end(), 0);
    if (random_.OneIn(2)) {
      do {
        permutations_.push_back(permutation);
      } while (std::next_permutation(permutation.begin(), permutation.end()));
      return;
    }
    for (uint32_t turn = 0; turn < copies_; ++turn) {
      permutations_.push_back(permutation);
      std::rotate(permutation.begin(), permutation.begin() + 1, permutation.end());
    }
  }

  // One fact that the copies share, or one for each.
  FactList NewFacts(bool copied) {
    FactList facts;
    for (uint32_t copy = 0; copy < (copied ? copies_ : 1); ++copy) {
      facts.emplace_back(task_.fact_count++);
      copy_of_.push_back(copied ? static_cast<int>(copy) : -1);
    }
    return facts;
  }

  Array<FactId> Image(const FactList& facts, const Permutation& permutation) const {
    Array<FactId> image;
    for (const FactId fact : facts) {
      const int copy = copy_of_[fact];
      image.push_back(copy < 0 ? fact : FactId(fact - copy + permutation[copy]));
    }
    SortUnique(image);
    return image;
  }

  void AddVariables() {
    const uint32_t wanted = 3 + random_.Below(5);
    uint64_t states = 1;
    for (uint32_t drawn = 0; drawn < wanted && task_.fact_count < 18; ++drawn) {
      const bool copied = drawn == 0 || random_.OneIn(2);
      const uint32_t size = random_.OneIn(3) ? 1 : 2 + random_.Below(3);
      std::vector<FactList> made(copied ? copies_ : 1);
      uint64_t grown = states;
      for (size_t copy = 0; copy < made.size(); ++copy) grown *= size + 1;
      if (drawn > 0 && grown > options_.max_states) continue;
      states = grown;
      for (uint32_t value = 0; value < size; ++value) {
        const FactList facts = NewFacts(copied);
        for (size_t copy = 0; copy < made.size(); ++copy) made[copy].push_back(facts[copy]);
      }
      for (const FactList& variable : made) {
        variables_.push_back(variable);
        if (size > 1) task_.mutex_groups.push_back(variable);
      }
    }
    task_.atom_count = task_.fact_count;
    for (uint32_t atom = 0; atom < task_.atom_count; ++atom) NameFact(atom);
  }

  void NameFact(uint32_t atom) {
    task_.fact_predicates.push_back(model::PredicateId(atom));
    task_.fact_arguments.push_back({});
  }

  void AddNegations() {
    negation_of_.resize(task_.atom_count);
    for (uint32_t atom = 0; options_.negations && atom < task_.atom_count; ++atom) {
      if (copy_of_[atom] > 0 || task_.fact_count > 36 || !random_.OneIn(3)) continue;
      uint32_t negated = atom;
      for (const FactId negation : NewFacts(copy_of_[atom] == 0)) {
        NameFact(negated);
        negation_of_[negated++] = negation;
      }
    }
    task_.stored_count = task_.fact_count;
  }

  void AddAxioms() {
    for (int layer = 0; options_.axioms && layer < 2; ++layer) {
      std::vector<FactList> heads(1 + random_.Below(2));
      for (FactList& head : heads) head = NewFacts(random_.OneIn(2));
      for (const FactList& head : heads) {
        for (uint32_t count = 1 + random_.Below(3); count > 0; --count) AddAxiom(head[0]);
      }
      const FactList negations = NewFacts(copy_of_[heads[0][0]] == 0);
      for (size_t copy = 0; copy < negations.size(); ++copy) {
        task_.derived_negations.push_back({negations[copy], heads[0][copy]});
      }
    }
  }

  void AddAxiom(FactId head) {
    FactList body(random_.OneIn(20) ? 0 : 1 + random_.Below(2));
    for (FactId& fact : body) fact = AnyFact();
    for (const Permutation& permutation : permutations_) {
      task_.axiom_heads.push_back(Image({head}, permutation)[0]);
      task_.axiom_bodies.push_back(Image(body, permutation));
    }
  }

  FactId AnyFact() { return FactId(random_.Below(task_.fact_count)); }

  Cost DrawCost() {
    if (options_.zero_costs && random_.OneIn(3)) return 0;
    if (options_.huge_costs && random_.OneIn(2)) {
      return grounding::kMaxActionCost / (1 + random_.Below(4)) - random_.Below(1000);
    }
    return options_.varied_costs ? 1 + random_.Below(9) : 1;
  }

  void ChangeVariable(const FactList& variable, DraftEffect& effect) {
    const FactId from = Pick(variable);
    const FactId to = Pick(variable);
    if (random_.OneIn(variable.size() == 1 ? 3 : 10)) {
      if (random_.OneIn(2)) effect.conditions.push_back(from);
      effect.deletes.push_back(from);
    } else if (from == to) {
      for (const FactId fact : variable)
        (fact == to ? effect.adds : effect.deletes).push_back(fact);
    } else {
      effect.conditions.push_back(from);
      effect.deletes.push_back(from);
      effect.adds.push_back(to);
    }
  }

  // Effects on a lone atom may clash. Those on a larger variable start from different values.
  void ChangeConditionally(const FactList& variable, std::vector<DraftEffect>& effects) {
    if (variable.size() == 1) {
      if (random_.OneIn(3)) ChangeVariable(variable, effects[0]);
      for (uint32_t count = 1 + random_.Below(2); count > 0; --count) {
        effects.push_back({.conditions = {AnyFact()}});
        ChangeVariable(variable, effects.back());
      }
      return;
    }
    for (const FactId from : variable) {
      const FactId to = Pick(variable);
      if (from == to) continue;
      effects.push_back({.conditions = {from}, .adds = {to}, .deletes = {from}});
      if (random_.OneIn(2)) effects.back().conditions.push_back(AnyFact());
    }
  }

  void MirrorInNegations(DraftEffect& effect) const {
    const DraftEffect atoms = effect;
    for (const FactId atom : atoms.adds) {
      if (negation_of_[atom].valid()) effect.deletes.push_back(negation_of_[atom]);
    }
    for (const FactId atom : atoms.deletes) {
      if (negation_of_[atom].valid()) effect.adds.push_back(negation_of_[atom]);
    }
  }

  void AddAction() {
    // The first holds the preconditions and the unconditional effects.
    std::vector<DraftEffect> effects(1);
    random_.Shuffle(variables_);
    const size_t changed = std::min<size_t>(variables_.size(), 1 + random_.Below(5) / 3);
    for (size_t index = 0; index < changed; ++index) {
      if (options_.conditional_effects && random_.OneIn(3)) {
        ChangeConditionally(variables_[index], effects);
      } else {
        ChangeVariable(variables_[index], effects[0]);
      }
    }
    for (uint32_t count = random_.Below(3); count > 0; --count) {
      effects[0].conditions.push_back(AnyFact());
    }
    for (DraftEffect& effect : effects) MirrorInNegations(effect);
    const Cost cost = DrawCost();
    for (const Permutation& permutation : permutations_) Emit(effects, cost, permutation);
  }

  void Emit(const std::vector<DraftEffect>& effects, Cost cost, const Permutation& permutation) {
    task_.schemas.push_back(model::SchemaId(task_.action_count()));
    task_.arguments.push_back({});
    task_.costs.push_back(cost);
    task_.preconditions.push_back(Image(effects[0].conditions, permutation));
    task_.adds.push_back(Image(effects[0].adds, permutation));
    task_.deletes.push_back(Image(effects[0].deletes, permutation));
    for (size_t index = 1; index < effects.size(); ++index) {
      task_.effect_conditions.push_back(Image(effects[index].conditions, permutation));
      task_.effect_adds.push_back(Image(effects[index].adds, permutation));
      task_.effect_deletes.push_back(Image(effects[index].deletes, permutation));
    }
    task_.first_effect.push_back(task_.effect_conditions.size());
  }

  void ChooseInitialState() {
    for (const FactList& variable : variables_) {
      if (!random_.OneIn(variable.size() == 1 ? 2 : 12)) task_.initial.push_back(Pick(variable));
    }
    for (FactId atom(0); atom < task_.atom_count; ++atom) {
      if (negation_of_[atom].valid() && !Contains(task_.initial, atom)) {
        task_.initial.push_back(negation_of_[atom]);
      }
    }
    SortUnique(task_.initial);
  }

  void ChooseGoal() {
    FactList goal;
    random_.Shuffle(variables_);
    const size_t count = std::min<size_t>(variables_.size(), 1 + random_.Below(6) / copies_);
    for (size_t index = 0; index < count; ++index) goal.push_back(Pick(variables_[index]));
    if (task_.fact_count > task_.atom_count && random_.OneIn(2)) {
      goal.back() = FactId(task_.atom_count + random_.Below(task_.fact_count - task_.atom_count));
    }
    for (const Permutation& permutation : permutations_) {
      task_.goal.append(Image(goal, permutation));
    }
    SortUnique(task_.goal);
  }

  Random random_;
  const RandomTaskOptions options_;
  GroundTask task_;
  uint32_t copies_ = 1;
  std::vector<Permutation> permutations_;
  // For each fact; -1 if it is shared.
  std::vector<int> copy_of_;
  std::vector<FactList> variables_;
  FactList negation_of_;
};

}  // namespace

RandomTaskOptions RandomOptions(uint64_t seed) {
  Random random(~seed);
  return {.varied_costs = random.OneIn(2),
          .zero_costs = random.OneIn(3),
          .huge_costs = random.OneIn(10),
          .negations = random.OneIn(3),
          .conditional_effects = random.OneIn(3),
          .axioms = random.OneIn(4),
          .symmetric = random.OneIn(3)};
}

GroundTask RandomGroundTask(uint64_t seed, const RandomTaskOptions& options) {
  return GroundTaskGenerator(seed, options).Run();
}

}  // namespace planyard::test_support
