#include "engine/explanation/needs/plausibility.h"

#include <cmath>

#include "engine/base/random.h"
#include "engine/explanation/terms/bindings.h"
#include "engine/grounding/flat_effect.h"
#include "engine/model/quantities.h"

namespace planyard::explanation {

using model::Fact;
using model::PredicateId;
using Kind = Role::Kind;

namespace {

uint64_t HashOf(uint32_t predicate, uint32_t at) {
  return Random(uint64_t{predicate} << 32 | at).Next();
}

// Whether each action that adds a fact of the predicate also deletes one.
bool IsAlwaysReplaced(const model::Domain& domain, PredicateId predicate) {
  return std::ranges::all_of(domain.actions, [&](const model::ActionSchema& action) {
    bool adds = false;
    bool deletes = false;
    model::ForEachPart(action.effect, [&](const model::Effect& effect) {
      if (effect.atom.predicate == predicate)
        (effect.kind == model::Effect::Kind::kAdd ? adds : deletes) = true;
    });
    return !adds || deletes;
  });
}

Fact Reverse(const Fact& fact) {
  return {fact.predicate, {fact.arguments.rbegin(), fact.arguments.rend()}};
}

}  // namespace

Plausibility::Plausibility(const RelaxedModel& model, Budget& budget)
    : model_(model),
      domain_(*model.task.domain),
      database_(model.task, budget),
      counts_(domain_.predicates.size()) {
  for (const Fact& fact : model.task.initial_facts) {
    budget.Spend(60);
    if (model.roles[fact.predicate].kind != Kind::kFact ||
        !initial_.insert(model::KeyOf(fact)).second)
      continue;
    ++counts_[fact.predicate];
    for (uint32_t at = 0; at < fact.arguments.size(); ++at) {
      const Slot slot(fact.predicate, at);
      if (!fillers_.try_emplace({slot, fact.arguments[at]}, &fact).second)
        shared_slots_.insert(slot);
    }
  }
  FindProfiles(budget);
  FindKinds(budget);
  FindTokens(budget);
}

void Plausibility::FindProfiles(Budget& budget) {
  symmetric_counts_.resize(counts_.size());
  for (const Fact& fact : model_.task.initial_facts) {
    budget.Spend(40);
    if (fact.arguments.size() == 2 && initial_.contains(model::KeyOf(Reverse(fact))))
      ++symmetric_counts_[fact.predicate];
  }
  profiles_.resize(model_.task.objects.size());
  for (const auto& [filling, fact] : fillers_)
    profiles_[filling.second] += HashOf(filling.first.first, filling.first.second);
  known_profiles_.insert(profiles_.begin(), profiles_.end());
}

// How much the fact would stand out among the initial ones.
uint32_t Plausibility::Oddness(const Fact& fact) const {
  const uint32_t count = counts_[fact.predicate];
  uint32_t oddness = count == 0 ? 6 : 0;
  for (uint32_t at = 0; at < fact.arguments.size(); ++at) {
    const Slot slot(fact.predicate, at);
    const model::ObjectId object = fact.arguments[at];
    if (!fillers_.contains({slot, object})) {
      // The object would be like no other.
      oddness += known_profiles_.contains(profiles_[object] + HashOf(fact.predicate, at)) ? 0 : 1;
    } else if (count > 2 && !shared_slots_.contains(slot)) {
      // Such as a second city for a place, where every other has one.
      oddness += 3;
    }
  }
  if (fact.arguments.size() != 2) return oddness;
  // Such as a one-way road among two-way ones.
  const bool is_two_way = 2 * symmetric_counts_[fact.predicate] > count;
  if (initial_.contains(model::KeyOf(Reverse(fact))) != is_two_way) oddness += is_two_way ? 1 : 7;
  return oddness;
}

void Plausibility::FindKinds(Budget& budget) {
  kind_bits_.resize(domain_.predicates.size());
  kinds_.resize(model_.task.objects.size());
  uint64_t bit = 1;
  for (PredicateId predicate(0); predicate < domain_.predicates.size(); ++predicate) {
    if (counts_[predicate] > 0 && domain_.predicates[predicate].parameters.size() == 1 &&
        database_.IsStatic(predicate))
      kind_bits_[predicate] = std::exchange(bit, bit << 1);
  }
  for (const Fact& fact : model_.task.initial_facts) {
    if (kind_bits_[fact.predicate] != 0) kinds_[fact.arguments[0]] |= kind_bits_[fact.predicate];
  }
  budget.Spend(20 * kinds_.size());
  distinct_kinds_ = kinds_;
  SortUnique(distinct_kinds_);
}

bool Plausibility::Suits(PredicateId predicate, uint32_t object) const {
  database_.budget().Spend(distinct_kinds_.size());
  const uint64_t wanted = kinds_[object] | kind_bits_[predicate];
  return std::ranges::any_of(distinct_kinds_,
                             [&](uint64_t kind) { return (kind & wanted) == wanted; });
}

void Plausibility::FindTokens(Budget& budget) {
  for (const Fact& fact : model_.task.initial_facts) {
    if (counts_[fact.predicate] == 1 && !database_.IsStatic(fact.predicate) &&
        IsAlwaysReplaced(domain_, fact.predicate))
      sole_facts_[fact.predicate] = &fact;
  }
  for (PredicateId predicate(0); predicate < domain_.predicates.size(); ++predicate) {
    if (model_.roles[predicate].kind != Kind::kFact || database_.IsStatic(predicate)) continue;
    for (uint32_t at = 0; at < domain_.predicates[predicate].parameters.size(); ++at) {
      if (auto family = FindFamily({predicate, at}, budget))
        families_[{predicate, at}] = *std::move(family);
    }
  }
}

// Each action that puts an object into one of the slots must take it out of another. A durative
// action may do that at its start, which has the same name.
std::optional<Vector<Plausibility::Slot>> Plausibility::FindFamily(Slot slot,
                                                                   Budget& budget) const {
  using model::Effect;
  Vector<Slot> family = {slot};
  const auto is_balanced = [&](const model::ActionSchema& action, model::Term term) {
    Vector<Slot> sources;
    for (const model::ActionSchema& part : domain_.actions) {
      budget.Spend(5);
      if (part.name != action.name) continue;
      model::ForEachPart(part.effect, [&](const Effect& effect) {
        const model::Terms& terms = effect.atom.arguments;
        if (effect.kind == Effect::Kind::kDelete && Contains(terms, term))
          sources.emplace_back(effect.atom.predicate,
                               std::ranges::find(terms, term) - terms.begin());
      });
    }
    if (!sources.empty() && std::ranges::find_first_of(sources, family) == sources.end())
      family.push_back(sources[0]);
    return !sources.empty();
  };
  bool holds = true;
  for (size_t next = 0; next < family.size() && holds; ++next) {
    const Slot member = family[next];
    holds = !shared_slots_.contains(member);
    for (const model::ActionSchema& action : domain_.actions) {
      model::ForEachPart(action.effect, [&](const Effect& effect) {
        budget.Spend();
        if (effect.kind == Effect::Kind::kAdd && effect.atom.predicate == member.first)
          holds = holds && is_balanced(action, effect.atom.arguments[member.second]);
      });
    }
  }
  return holds ? std::optional(std::move(family)) : std::nullopt;
}

// The initial fact that has one of the fact's objects somewhere else.
const Fact* Plausibility::FindRival(const Fact& fact) const {
  if (const auto sole = sole_facts_.find(fact.predicate); sole != sole_facts_.end())
    return sole->second;
  for (uint32_t at = 0; at < fact.arguments.size(); ++at) {
    const auto family = families_.find(Slot(fact.predicate, at));
    if (family == families_.end()) continue;
    for (const Slot& slot : family->second) {
      if (const auto filler = fillers_.find({slot, fact.arguments[at]}); filler != fillers_.end())
        return filler->second;
    }
  }
  return nullptr;
}

std::optional<uint32_t> Plausibility::Price(const Fact& fact, bool truth) const {
  database_.budget().Spend(60);
  const Kind kind = model_.roles[fact.predicate].kind;
  if (kind == Kind::kValue && truth) return 8;
  if (kind == Kind::kTest && PassTest(fact, truth)) return 15;
  if (kind != Kind::kFact) return std::nullopt;
  if (!truth) return 10;
  if (FindRival(fact) != nullptr) return kFarFetched;
  return (database_.IsStatic(fact.predicate) ? 10 : 11) + Oddness(fact);
}

Changes Plausibility::Realize(const Fact& fact, bool truth) const {
  const Role& role = model_.roles[fact.predicate];
  if (role.kind == Kind::kValue)
    return {
        {.kind = Change::Kind::kSet,
         .number = {role.function, fact.arguments, TypicalValue(role.function, fact.arguments)}}};
  if (role.kind == Kind::kTest)
    return {{.kind = Change::Kind::kSet, .number = *PassTest(fact, truth)}};
  Changes changes = {{truth ? Change::Kind::kAdd : Change::Kind::kRemove, fact}};
  if (const Fact* rival = truth ? FindRival(fact) : nullptr)
    changes.push_back({Change::Kind::kRemove, *rival});
  return changes;
}

// That for the arguments in reverse, or else the median.
double Plausibility::TypicalValue(model::FunctionId function,
                                  const model::Objects& arguments) const {
  database_.budget().Spend(4 * model_.task.values.size());
  Array<double> values;
  for (const model::FunctionValue& value : model_.task.values) {
    if (value.function != function) continue;
    if (std::equal(arguments.rbegin(), arguments.rend(), value.arguments.begin()))
      return value.value;
    values.push_back(value.value);
  }
  if (values.empty()) return 1;
  std::ranges::nth_element(values, values.begin() + values.size() / 2);
  return values[values.size() / 2];
}

// A value for one side of the comparison that gives it this truth.
std::optional<model::FunctionValue> Plausibility::PassTest(const Fact& fact, bool truth) const {
  const Role& role = model_.roles[fact.predicate];
  const Binding binding = role.Bind(fact.arguments);
  const auto gives = [&](double difference) {
    return model::Compares(role.test.comparison, difference, 0) == truth;
  };
  const double margin = gives(0) ? 0 : gives(1) ? 1 : -1;
  for (const size_t side : {0, 1}) {
    const model::Expression& term = role.test.sides[side];
    const std::optional<double> other = database_.Evaluate(role.test.sides[1 - side], binding);
    if (term.kind == model::Expression::Kind::kFunction && other && std::isfinite(*other))
      return model::FunctionValue{term.function, ObjectsOf(term.arguments, binding),
                                  *other + (side == 0 ? margin : -margin)};
  }
  return std::nullopt;
}

}  // namespace planyard::explanation
