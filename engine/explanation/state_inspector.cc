#include "engine/explanation/state_inspector.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/grounding/datalog/clauses.h"
#include "engine/model/describe.h"
#include "engine/model/quantities.h"
#include "engine/model/uncertainty.h"

namespace planyard::explanation {
namespace {

using model::Fact;

constexpr size_t kMostGrounds = 200;

model::Objects AsObjects(const Binding& binding) {
  model::Objects objects;
  for (const uint32_t object : binding) objects.emplace_back(object);
  return objects;
}

}  // namespace

StateInspector::StateInspector(const model::Task& task, std::span<const model::Step> steps,
                               Budget& budget)
    : task_(task),
      steps_(steps),
      budget_(budget),
      database_(task, budget),
      compiled_(task, budget),
      simulation_(compiled_) {
  for (uint32_t step = 0; step < steps.size(); ++step) {
    for (const validation::AtomId atom :
         simulation_.Apply(simulation_.Prepare(steps[step])).changed)
      changed_by_[atom] = step;
  }
  for (const model::Doubt& doubt : task.doubts) {
    for (const Condition& part : doubt.parts) {
      model::ForEachFact(part, [&](const Fact& fact) {
        if (!simulation_.world().state().Holds(AtomOf(fact))) uncertain_.insert(model::KeyOf(fact));
      });
    }
  }
}

validation::AtomId StateInspector::AtomOf(const Fact& fact) {
  budget_.Spend(10);
  simulation_.world().Derive({&fact.predicate, 1});
  return compiled_.atoms().Intern(fact.predicate, {fact.arguments.begin(), fact.arguments.end()});
}

bool StateInspector::IsTrue(const Fact& fact) {
  return simulation_.world().state().Holds(AtomOf(fact));
}

Vector<Fact> StateInspector::Match(const Fact& pattern) {
  const auto fits = [](model::ObjectId wanted, model::ObjectId object) {
    return !wanted.valid() || wanted == object;
  };
  simulation_.world().Derive({&pattern.predicate, 1});
  Vector<Fact> facts;
  for (const validation::AtomId atom : compiled_.atoms().Of(pattern.predicate)) {
    budget_.Spend(20);
    Fact fact = compiled_.atoms().FactOf(atom);
    if (std::ranges::equal(pattern.arguments, fact.arguments, fits) &&
        (simulation_.world().state().Holds(atom) || uncertain_.contains(model::KeyOf(fact))))
      facts.push_back(std::move(fact));
  }
  return facts;
}

Finding StateInspector::Examine(const Fact& fact) {
  if (uncertain_.contains(model::KeyOf(fact)))
    return {std::nullopt, {{0, model::Describe(task_, fact) + " is uncertain"}}};
  justified_.clear();
  Justify(fact, 0);
  return {IsTrue(fact), std::exchange(grounds_, {})};
}

// For a true fact: whether it may serve as a ground for `proving_`.
bool StateInspector::IsEarlier(const Fact& fact) {
  const Vector<model::Predicate>& predicates = task_.domain->predicates;
  if (!proving_ || !predicates[fact.predicate].derived ||
      predicates[fact.predicate].stratum != predicates[proving_->predicate].stratum)
    return true;
  return simulation_.world().TurnOf(AtomOf(fact)) < simulation_.world().TurnOf(AtomOf(*proving_));
}

bool StateInspector::Holds(const Condition& condition, bool truth, Scope scope, Binding& binding) {
  const model::Objects objects = ObjectsOf(condition.atom.arguments, binding);
  if (condition.kind == Condition::Kind::kEquals) return (objects[0] == objects[1]) == truth;
  if (condition.kind == Condition::Kind::kAtom) {
    const Fact fact{condition.atom.predicate, objects};
    return truth ? IsTrue(fact) && IsEarlier(fact) : !IsTrue(fact);
  }
  if (condition.kind == Condition::Kind::kCompare) {
    validation::Scope bound(scope, compiled_.ranges());
    bound.binding.assign(AsObjects(binding));
    return model::Compares(condition.comparison, simulation_.Evaluate(condition.sides[0], bound),
                           simulation_.Evaluate(condition.sides[1], bound)) == truth;
  }
  return PartsGive(
      truth, condition, scope, binding, database_,
      [&](const Condition& part, bool value) { return Holds(part, value, scope, binding); });
}

void StateInspector::Justify(const Fact& fact, uint32_t depth) {
  budget_.Spend(200);
  const std::string text =
      model::Describe(task_, fact) + (IsTrue(fact) ? " holds" : " does not hold");
  if (task_.domain->predicates[fact.predicate].derived) return JustifyDerived(fact, text, depth);
  if (const auto step = changed_by_.find(AtomOf(fact)); step != changed_by_.end()) {
    grounds_.push_back({depth, absl::StrCat(text, " since step ", step->second + 1, ", ",
                                            model::Describe(task_, steps_[step->second]))});
  } else {
    grounds_.push_back(
        {depth, absl::StrCat(text, IsTrue(fact) ? ": it is an" : ": it is no", " initial fact",
                             steps_.empty() ? "" : ", and no step has changed it")});
  }
}

void StateInspector::JustifyDerived(const Fact& fact, const std::string& text, uint32_t depth) {
  if (!justified_.insert(model::KeyOf(fact)).second)
    return grounds_.push_back({depth, text + ", as above"});
  if (grounds_.size() >= kMostGrounds)
    return grounds_.push_back({depth, text + "; ask about it for more"});
  const bool truth = IsTrue(fact);
  grounds_.push_back(
      {depth, text + (truth ? ", as it is derived from:" : ", as no derivation applies:")});
  const std::optional<Fact> outer =
      std::exchange(proving_, truth ? std::optional(fact) : std::nullopt);
  for (const model::Derivation& derivation : task_.domain->derivations) {
    Binding binding = Unbound(derivation.variables);
    bool fits = derivation.head == fact.predicate;
    for (size_t at = 0; fits && at < fact.arguments.size(); ++at) {
      binding[at] = fact.arguments[at];
      fits = database_.RangeOf(derivation.variables[at]).members[binding[at]];
    }
    if (Binding scratch = binding;
        !fits || !Holds(derivation.body, truth, derivation.variables, scratch))
      continue;
    Justify(derivation.body, truth, derivation.variables, binding, depth + 1);
    if (truth) break;
  }
  proving_ = outer;
}

// `condition` has this truth. A conjunction rests on all its parts, and a disjunction on one.
void StateInspector::Justify(const Condition& condition, bool truth, Scope scope, Binding& binding,
                             uint32_t depth) {
  if (condition.kind == Condition::Kind::kAtom)
    return Justify({condition.atom.predicate, ObjectsOf(condition.atom.arguments, binding)}, depth);
  const bool needs_all = grounding::IsConjunctive(condition, truth);
  if (condition.parts.empty() || (IsQuantifier(condition) && needs_all))
    return grounds_.push_back({depth, model::Describe(task_, condition, scope, AsObjects(binding)) +
                                          (truth ? " holds" : " does not hold")});
  Binding inner = binding;
  AnyBinding(condition.variables, scope, inner, database_, [&] {
    for (size_t part = 0; part < condition.parts.size(); ++part) {
      const bool polarity = grounding::PolarityOfPart(condition, part, truth);
      if (Binding scratch = inner; !Holds(condition.parts[part], polarity, scope, scratch))
        continue;
      Justify(condition.parts[part], polarity, scope, inner, depth);
      if (!needs_all) return true;
    }
    return false;
  });
}

Finding ExamineType(const model::Task& task, model::ObjectId object, model::TypeId type) {
  const Vector<model::Type>& types = task.domain->types;
  const auto& [name, declared] = task.objects[object];
  // For each type that is reached, the one below it; a declared one has itself.
  Array<model::TypeId> below(types.size());
  Array<model::TypeId> queue(declared);
  for (const model::TypeId own : declared) below[own] = own;
  for (size_t next = 0; next < queue.size(); ++next) {
    for (const model::TypeId parent : types[queue[next]].parents) {
      if (below[parent].valid()) continue;
      below[parent] = queue[next];
      queue.push_back(parent);
    }
  }
  const std::string text = absl::StrCat("(", types[type].name, " ", name, ")");
  if (!below[type].valid()) {
    const auto show = [&](std::string* out, model::TypeId own) { *out += types[own].name; };
    return {false,
            {{0, absl::StrCat(text, " does not hold: ", name, " is declared as ",
                              absl::StrJoin(declared, " and ", show))}}};
  }
  Finding finding{true, {{0, text + " holds"}}};
  for (; below[type] != type; type = below[type])
    finding.grounds.push_back(
        {1, absl::StrCat(types[below[type]].name, " is a subtype of ", types[type].name)});
  finding.grounds.push_back({1, absl::StrCat(name, " is declared as ", types[type].name)});
  std::reverse(finding.grounds.begin() + 1, finding.grounds.end());
  return finding;
}

}  // namespace planyard::explanation
