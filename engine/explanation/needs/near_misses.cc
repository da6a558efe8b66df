#include "engine/explanation/needs/near_misses.h"

#include <numeric>

#include "engine/grounding/datalog/clauses.h"

namespace planyard::explanation {
namespace {

using model::Condition;
using model::VariableId;

constexpr uint32_t kMostSteps = 200'000;
constexpr size_t kMostResults = 400;

// How many of `variables` the conjunct has.
size_t CountMentions(Conjunct conjunct, std::span<const VariableId> variables) {
  return std::ranges::count_if(variables, [&](VariableId variable) {
    bool is_mentioned = false;
    model::ForEachPart(*conjunct.condition, [&](const Condition& part) {
      is_mentioned |= Contains(part.atom.arguments, model::Term::Of(variable));
    });
    return is_mentioned;
  });
}

}  // namespace

void AppendConjuncts(Conjunct whole, Array<Conjunct>& conjuncts) {
  const Condition& condition = *whole.condition;
  const bool is_connective = condition.kind <= Condition::Kind::kImply;
  if (!is_connective ||
      (condition.parts.size() != 1 && !grounding::IsConjunctive(condition, whole.truth)))
    return conjuncts.push_back(whole);
  for (size_t part = 0; part < condition.parts.size(); ++part)
    AppendConjuncts(
        {&condition.parts[part], grounding::PolarityOfPart(condition, part, whole.truth)},
        conjuncts);
}

NearMisses::NearMisses(Array<Conjunct> conjuncts, Array<VariableId> variables, Scope scope,
                       const Plausibility& plausibility, Possibilities& possible)
    : conjuncts_(std::move(conjuncts)), scope_(scope), possible_(possible) {
  OrderVariables(std::move(variables));
  for (Level& level : std::span(levels_).subspan(1)) ListSuitable(level, plausibility);
}

// Next comes the variable that lets the most be tested.
void NearMisses::OrderVariables(Array<VariableId> variables) {
  Array<Conjunct> untested = conjuncts_;
  for (VariableId next;;) {
    possible_.database().budget().Spend(
        10 * (1 + untested.size() * variables.size() * variables.size()));
    Level& level = levels_.emplace_back(Level{next});
    EraseIf(untested, [&](Conjunct conjunct) {
      if (CountMentions(conjunct, variables) > 0) return false;
      level.tests.push_back(conjunct);
      return true;
    });
    if (variables.empty()) return;
    next = std::ranges::max(variables, {}, [&](VariableId variable) {
      return std::ranges::count_if(untested, [&](Conjunct conjunct) {
        return CountMentions(conjunct, {&variable, 1}) == 1 &&
               CountMentions(conjunct, variables) == 1;
      });
    });
    EraseIf(variables, [&](VariableId variable) { return variable == next; });
  }
}

// In a domain without types, this keeps a parcel from being tried as a truck.
void NearMisses::ListSuitable(Level& level, const Plausibility& plausibility) {
  for (const uint32_t object : possible_.database().RangeOf(scope_[level.variable]).objects) {
    const bool suits = std::ranges::all_of(level.tests, [&](Conjunct test) {
      const Condition& condition = *test.condition;
      return !test.truth || condition.kind != Condition::Kind::kAtom ||
             condition.atom.arguments.size() != 1 ||
             plausibility.Suits(condition.atom.predicate, object);
    });
    if (suits) level.suitable.push_back(object);
    has_unsuitable_ |= !suits;
  }
}

Lists<uint32_t> NearMisses::Find(Binding binding, Breadth breadth, bool& is_complete) {
  binding_ = std::move(binding);
  found_ = {};
  tallies_.clear();
  is_complete = is_complete && breadth == Breadth::kWide;
  for (const uint32_t most_rigid : {0U, 1U, 2U, ~0U}) {
    most_rigid_ = most_rigid;
    steps_left_ = kMostSteps;
    Descend(0, {});
    if (most_rigid == 1 && (steps_left_ == 0 || has_unsuitable_ || found_.size() > kMostResults))
      is_complete = false;
    if (!found_.empty() && (most_rigid > 0 || breadth == Breadth::kNarrow)) break;
  }
  Array<uint32_t> order(found_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](uint32_t index) { return tallies_[index]; });
  Lists<uint32_t> best;
  for (const uint32_t index : std::span(order).first(std::min(order.size(), kMostResults)))
    best.push_back(found_[index]);
  return best;
}

void NearMisses::Descend(size_t depth, Tally tally) {
  for (const auto [condition, truth] : levels_[depth].tests) {
    if (possible_.CanBe(truth, *condition, scope_, binding_)) continue;
    if (condition->kind == Condition::Kind::kEquals) return;
    ++(condition->kind == Condition::Kind::kAtom && possible_.IsRigid(condition->atom.predicate)
           ? tally.rigid
           : tally.others);
    if (tally.rigid > most_rigid_) return;
  }
  if (depth + 1 == levels_.size()) {
    // The first round has found those.
    if (tally.rigid == 0 && most_rigid_ == 1) return;
    possible_.database().budget().Spend(30);
    found_.push_back(binding_);
    tallies_.push_back(tally);
    return;
  }
  const Level& next = levels_[depth + 1];
  for (const uint32_t object : most_rigid_ <= 2
                                   ? next.suitable
                                   : possible_.database().RangeOf(scope_[next.variable]).objects) {
    if (steps_left_ == 0) return;
    --steps_left_;
    binding_[next.variable] = object;
    Descend(depth + 1, tally);
  }
}

}  // namespace planyard::explanation
