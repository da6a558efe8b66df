#include "engine/execution/tracking/observations.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "engine/execution/terms.h"
#include "engine/execution/tracking/belief.h"
#include "engine/execution/tracking/constraints.h"
#include "engine/model/describe.h"

namespace planyard::execution {
namespace {

// `stage` has the present state, or is null if `task` has.
Vector<model::FactLiteral> ListObservations(const News& news, const model::Task& task, Stage* stage,
                                            Budget& budget) {
  Vector<model::FactLiteral> observed;
  for (const auto* part : {&news.removed, &news.added}) {
    if (!*part) continue;
    for (const model::Fact& fact : (*part)->initial_facts)
      observed.push_back({fact, part == &news.added});
  }
  const auto is_withdrawn = [&](model::ObjectId object) {
    return Contains(news.withdrawn_objects, object);
  };
  if (news.withdrawn_objects.empty()) return observed;
  model::Task present = {.domain = task.domain,
                         .objects = task.objects,
                         .initial_facts = task.initial_facts,
                         .doubts = task.doubts};
  if (stage != nullptr) stage->Save(present);
  std::erase_if(observed, [&](const model::FactLiteral& literal) {
    return std::ranges::any_of(literal.fact.arguments, is_withdrawn);
  });
  for (const Verity& verity : ListPossibleFacts(present, budget)) {
    if (!task.domain->predicates[verity.fact.predicate].derived &&
        std::ranges::any_of(verity.fact.arguments, is_withdrawn))
      observed.push_back({verity.fact, false});
  }
  return observed;
}

void RefuseDerived(const News& news, const model::Task& task, const model::Fact& fact,
                   Impact& impact) {
  if (impact.refusal) return;
  const bool is_added = news.added && Contains(news.added->initial_facts, fact);
  const Vector<model::Fact>& facts = (is_added ? news.added : news.removed)->initial_facts;
  const size_t index = std::ranges::find(facts, fact) - facts.begin();
  impact.refusal = Refusal{
      absl::StrCat(is_added ? "add" : "remove", ".facts[", index, "]"),
      model::Describe(task, fact) +
          " is derived, and the other facts say otherwise; report those that it follows from"};
}

void ToggleChange(const model::FactLiteral& literal, Vector<model::FactLiteral>& changes) {
  if (std::erase_if(changes, [&](const model::FactLiteral& other) {
        return other.fact == literal.fact;
      }) == 0)
    changes.push_back(literal);
}

void ObserveNumbers(const model::Task& added, Stage& stage, Impact& impact) {
  for (const model::FunctionValue& value : added.values) {
    const validation::NumberId number = stage.NumberOf(value);
    impact.surprising |= stage.world().numbers().ValueOf(number) != value.value;
    stage.world().Set(number, value.value);
  }
}

}  // namespace

void ObserveOnStage(const News& news, Stage& stage, Situation& situation, Impact& impact,
                    Budget& budget) {
  model::Task& task = situation.task;
  const Vector<model::FactLiteral> observed = ListObservations(news, task, &stage, budget);
  const auto is_derived = [&](const model::Fact& fact) {
    return task.domain->predicates[fact.predicate].derived;
  };
  const auto last =
      std::find_if(situation.steps.rbegin(), situation.steps.rend(),
                   [](const LiveStep& step) { return step.state == LiveStep::State::kFinished; });
  if (!news.added && observed.empty()) return;
  PassState(stage, task.constraints, [&] {
    for (const model::FactLiteral& literal : observed) {
      if (is_derived(literal.fact) || !stage.world().Set(stage.AtomOf(literal.fact), literal.holds))
        continue;
      impact.surprising = true;
      if (task.network && last != situation.steps.rend()) ToggleChange(literal, last->changes);
    }
    if (news.added) ObserveNumbers(*news.added, stage, impact);
  });
  for (const auto& [fact, holds] : observed) {
    if (is_derived(fact) && stage.Holds(model::Holds(AtomOf(fact)), {}) != holds)
      RefuseDerived(news, task, fact, impact);
  }
}

void ObserveInBelief(const News& news, model::Task& task, Impact& impact, Budget& budget) {
  if (news.added && !news.added->values.empty()) {
    Stage stage(task, budget);
    ObserveNumbers(*news.added, stage, impact);
    stage.Save(task);
  }
  const Learning learning = Learn(ListObservations(news, task, nullptr, budget), task, budget);
  if (learning.contradiction) RefuseDerived(news, task, *learning.contradiction, impact);
  impact.surprising |= learning.revised;
}

}  // namespace planyard::execution
