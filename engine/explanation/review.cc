#include "engine/explanation/review.h"

#include "absl/strings/str_cat.h"
#include "engine/base/deadlines.h"
#include "engine/explanation/needs/chains.h"
#include "engine/explanation/needs/proposals.h"
#include "engine/model/describe.h"

namespace planyard::explanation {
namespace {

using model::Condition;
using model::PredicateId;
using Warnings = std::vector<std::string>;

constexpr uint64_t kExplorationWork = 150'000'000;
constexpr uint64_t kTracingWork = 20'000'000;
constexpr size_t kMostOfOneKind = 10;

// Which predicates conditions read, and which effects can make true.
struct Usage {
  Usage(const model::Domain& domain, Budget& budget)
      : is_read(domain.predicates.size()), is_set(is_read), is_changed(is_read) {
    const auto read = [&](const Condition& condition) { Read(condition); };
    for (const auto* actions : {&domain.actions, &domain.percepts}) {
      for (const model::ActionSchema& action : *actions) {
        budget.Spend(100);
        model::ForEachCondition(action, read);
        model::ForEachEffect(action, [&](const model::Effect& effect) { Write(effect); });
        for (const model::Atom& atom : action.observed) is_read.Set(atom.predicate);
      }
    }
    for (const model::Derivation& derivation : domain.derivations) {
      Read(derivation.body);
      is_set.Set(derivation.head);
    }
    for (const model::Method& method : domain.methods) Read(method.network.precondition);
    for (const model::Description& description : domain.descriptions) {
      Read(description.precondition);
      for (const model::Effect* whole : {&description.effect, &description.may})
        model::ForEachPart(*whole, [&](const model::Effect& effect) { Read(effect.condition); });
    }
    for (const model::Constraint& constraint : domain.constraints) Read(constraint);
  }

  void Read(const model::Constraint& constraint) {
    Read(constraint.first);
    Read(constraint.second);
  }

  void Read(const Condition& whole) {
    model::ForEachPart(whole, [&](const Condition& part) {
      if (part.kind == Condition::Kind::kAtom) is_read.Set(part.atom.predicate);
    });
  }
  void Write(const model::Effect& effect) {
    if (effect.kind == model::Effect::Kind::kAdd) is_set.Set(effect.atom.predicate);
    if (effect.kind == model::Effect::Kind::kAdd || effect.kind == model::Effect::Kind::kDelete)
      is_changed.Set(effect.atom.predicate);
  }

  BitSet is_read;
  BitSet is_set;
  BitSet is_changed;
};

bool IsCallers(const model::Predicate& predicate) {
  return !predicate.name.empty() && !predicate.action.valid();
}

// Keeps the first few of the warnings from `first` on.
void Abridge(size_t first, const char* kind, Warnings& warnings) {
  if (warnings.size() <= first + kMostOfOneKind) return;
  const size_t omitted = warnings.size() - first - kMostOfOneKind;
  warnings.resize(first + kMostOfOneKind);
  warnings.push_back(absl::StrCat("there are ", omitted, " more ", kind));
}

void FindEmptyTypes(const model::Task& task, Budget& budget, Warnings& warnings) {
  const size_t first = warnings.size();
  Database database(task, budget);
  BitSet is_told(task.domain->types.size());
  for (const model::ActionSchema& action : task.domain->actions) {
    for (const model::Variable& variable : action.variables) {
      if (!database.RangeOf(variable).objects.empty() || !is_told.Insert(variable.types[0]))
        continue;
      warnings.push_back(absl::StrCat("the type '", task.domain->types[variable.types[0]].name,
                                      "' has no objects, but '", action.name, "' uses it"));
    }
  }
  Abridge(first, "types without objects", warnings);
}

void FindUnsetPredicates(const RelaxedModel& model, Budget& budget, Warnings& warnings) {
  const size_t first = warnings.size();
  const model::Domain& domain = *model.task.domain;
  Usage usage(domain, budget);
  for (const Want& want : model.wants) usage.Read(want.condition);
  for (const auto* facts : {&model.task.initial_facts, &model.open_facts}) {
    for (const model::Fact& fact : *facts) usage.is_set.Set(fact.predicate);
  }
  for (PredicateId id(0); id < domain.predicates.size(); ++id) {
    if (model.roles[id].kind == Role::Kind::kFact && usage.is_read[id] && !usage.is_set[id])
      warnings.push_back(absl::StrCat("nothing sets the predicate '", domain.predicates[id].name,
                                      "': it is in no initial fact, and no action adds it"));
  }
  Abridge(first, "predicates that nothing sets", warnings);
}

void FindMissingNumbers(Possibilities& possible, Warnings& warnings) {
  const size_t first = warnings.size();
  const RelaxedModel& model = possible.model();
  for (PredicateId id(0); id < model.roles.size(); ++id) {
    const TupleSet& lacking = possible.AtomsOf(id);
    if (model.roles[id].kind != Role::Kind::kLack || lacking.size() == 0) continue;
    // With so many gaps, they are the model's way of saying what cannot be done.
    const size_t given = std::ranges::count(model.task.values, model.roles[id].function,
                                            &model::FunctionValue::function);
    if (given > 2 && 2 * size_t{lacking.size()} > given) continue;
    model::Fact example{id};
    for (const uint32_t object : lacking[0]) example.arguments.emplace_back(object);
    warnings.push_back(absl::StrCat(
        model::Describe(model.task, example), " has no value, which rules out a step that needs it",
        lacking.size() > 1
            ? absl::StrCat("; ", lacking.size() - 1, " more of the function's values are missing")
            : ""));
  }
  Abridge(first, "functions with missing values", warnings);
}

void FindImpossible(Vector<Want> wants, const char* before, const char* after, const char* kind,
                    Possibilities& possible, Warnings& warnings) {
  const size_t first = warnings.size();
  std::erase_if(wants, [&](const Want& want) { return possible.CanMeet(want); });
  if (wants.empty()) return;
  Budget& budget = possible.database().budget();
  const NeedGraph graph =
      FindLikelyNeeds(wants, Plausibility(possible.model(), budget), possible, kTracingWork);
  const std::vector<Chain> chains =
      TraceChains(graph, Proposals(graph, budget).Next().value_or(Array<uint32_t>()), possible);
  for (size_t index = 0; index < wants.size(); ++index)
    warnings.push_back(absl::StrCat(before, wants[index].text, after,
                                    chains[index].words.empty() ? "" : ": ", chains[index].words));
  Abridge(first, kind, warnings);
}

Warnings FindUnusedPredicates(const model::Domain& domain, const Usage& usage, const char* ending) {
  Warnings warnings;
  for (PredicateId id(0); id < domain.predicates.size(); ++id) {
    const model::Predicate& predicate = domain.predicates[id];
    if (IsCallers(predicate) && !predicate.derived && !usage.is_read[id] && !usage.is_changed[id])
      warnings.push_back(absl::StrCat("the domain declares the predicate '", predicate.name,
                                      "' but never uses it", ending));
  }
  Abridge(0, "unused predicates", warnings);
  return warnings;
}

}  // namespace

Warnings Review(const model::Domain& domain, Budget& budget) {
  return FindUnusedPredicates(domain, Usage(domain, budget), ", though a problem may");
}

Warnings Review(const model::Task& task, Budget& budget) {
  Usage usage(*task.domain, budget);
  usage.Read(task.goal.condition);
  if (task.network) usage.Read(task.network->precondition);
  for (const model::Constraint& constraint : task.constraints) usage.Read(constraint);
  for (const model::Doubt& doubt : task.doubts) {
    for (const Condition& part : doubt.parts) usage.Read(part);
  }
  for (const model::Fact& fact : task.goal.know_whether) usage.is_read.Set(fact.predicate);
  Warnings warnings = FindUnusedPredicates(*task.domain, usage, "");
  FindEmptyTypes(task, budget, warnings);
  try {
    Budget exploration(&budget, DeadlineAfter(0.8, budget), kExplorationWork);
    const BudgetScope scope(exploration);
    const RelaxedModel model =
        Relax(task, SplitGoal(task, exploration), Purpose::kReview, exploration);
    FindUnsetPredicates(model, exploration, warnings);
    Possibilities possible(model, exploration);
    if (!possible.Explore().ok()) return warnings;
    FindMissingNumbers(possible, warnings);
    FindImpossible(model.actions, "the action '", "' can never apply", "actions that never apply",
                   possible, warnings);
    FindImpossible(model.wants, "cannot reach ", "", "goals out of reach", possible, warnings);
  } catch (const LimitReached&) {
    budget.Check();
    warnings.emplace_back(
        "the task is too large for a full check of its actions, numbers and goals");
  }
  return warnings;
}

}  // namespace planyard::explanation
