#include "engine/htn/lifted/summaries.h"

#include <algorithm>

#include "engine/grounding/flat_effect.h"

namespace planyard::htn {
namespace {

using grounding::ObjectSet;
using model::Term;

// These keep the analysis near-linear. Fewer needs and wider changes are still true.
constexpr size_t kMostNeeds = 40;
constexpr size_t kLongNetwork = 256;
constexpr size_t kMostNeedsInLongNetwork = 3;
constexpr size_t kMostChangesOfAPredicate = 48;

// Turns a variable of a method into the parameter of its task that it is, if it is one.
bool RaiseToHead(const model::Terms& head, Term& term) {
  if (!term.is_variable) return true;
  term.index = std::ranges::find(head, term) - head.begin();
  return term.index < head.size();
}

}  // namespace

Summaries::Summaries(const TaskGraph& graph, grounding::Database& database)
    : database_(database),
      budget_(database.budget()),
      added_(database.relation_count()),
      compounds_(graph.component.size()) {
  const model::Domain& domain = *database.task().domain;
  for (const model::ActionSchema& action : domain.actions) actions_.push_back(Summarize(action));
  const auto users = Lists<model::MethodId>::Grouped(compounds_.size(), [&](auto emit) {
    for (const model::MethodId id : graph.methods) {
      for (const model::Subtask& subtask : domain.methods[id].network.subtasks) {
        if (subtask.compound.valid()) emit(subtask.compound, id);
      }
    }
  });
  Vector<Array<uint32_t>> changes_seen(domain.methods.size());
  BitSet is_due(domain.methods.size());
  Array<model::MethodId> due = graph.methods;
  std::reverse(due.begin(), due.end());
  for (const model::MethodId id : due) is_due.Set(id);
  for (size_t next = 0; next < due.size(); ++next) {
    const model::MethodId id = due[next];
    is_due.Reset(id);
    changes_seen[id].resize(domain.methods[id].network.subtasks.size());
    if (!Update(domain.methods[id], changes_seen[id])) continue;
    for (const model::MethodId user : users[domain.methods[id].task]) {
      budget_.Spend();
      if (is_due.Insert(user)) due.push_back(user);
    }
  }
}

Summary Summaries::Summarize(const model::ActionSchema& action) {
  Summary summary{.least_steps = 1};
  AppendLiterals(action.precondition, summary.needs);
  if (summary.needs.size() > kMostNeeds) summary.needs.resize(kMostNeeds);
  const auto add = [&](const model::Atom& atom, bool adds) {
    if (adds) added_.Set(atom.predicate);
    Change change{atom.predicate, adds};
    for (const Term term : atom.arguments) {
      const bool is_any = term.is_variable && term.index >= action.parameter_count;
      change.arguments.push_back(
          {is_any, is_any ? Term() : term,
           term.is_variable ? &database_.RangeOf(action.variables[term.index]) : nullptr});
    }
    AddChange(std::move(change), summary);
  };
  for (const grounding::FlatEffect& effect : grounding::FlattenEffects(action.effect, budget_)) {
    for (const model::Atom* atom : effect.adds) add(*atom, true);
    for (const model::Atom* atom : effect.deletes) add(*atom, false);
  }
  return summary;
}

double Summaries::LeastSteps(const model::Network& network) {
  budget_.Spend(8 * network.parameter_count + network.subtasks.size());
  for (size_t index = 0; index < network.parameter_count; ++index) {
    if (database_.RangeOf(network.variables[index]).objects.empty()) return kInfinity;
  }
  double steps = 0;
  for (const model::Subtask& subtask : network.subtasks) {
    if (Of(subtask).least_steps == kInfinity) return kInfinity;
    steps = std::min(steps + Of(subtask).least_steps, 1e15);
  }
  return steps;
}

bool Summaries::Update(const model::Method& method, std::span<uint32_t> changes_seen) {
  const model::Network& network = method.network;
  const double steps = LeastSteps(network);
  if (steps == kInfinity) return false;
  Summary& summary = compounds_[method.task];
  bool changed = false;
  for (size_t index = 0; index < network.subtasks.size(); ++index) {
    const model::Subtask& subtask = network.subtasks[index];
    for (uint32_t& seen = changes_seen[index]; seen < Of(subtask).changes.size(); ++seen) {
      Change change = InNetwork(Of(subtask).changes[seen], subtask, network);
      for (Change::Argument& argument : change.arguments) {
        if (!argument.is_any && !RaiseToHead(method.task_arguments, argument.term))
          argument = {true, {}, argument.range};
      }
      changed |= AddChange(std::move(change), summary);
    }
  }
  changed |= UpdateNeeds(method, summary);
  changed |= steps < summary.least_steps;
  summary.least_steps = std::min(summary.least_steps, steps);
  return changed;
}

// Needs only ever shrink, from those of the first method that has a refinement.
bool Summaries::UpdateNeeds(const model::Method& method, Summary& summary) {
  const bool is_first = summary.least_steps == kInfinity;
  if (!is_first && summary.needs.empty()) return false;
  Literals own;
  AppendLiterals(method.network.precondition, own);
  if (!method.network.subtasks.empty()) {
    const Literals later = std::move(NeedsAlong(method.network)[0]);
    own.insert(own.end(), later.begin(), later.end());
  }
  Literals needs;
  for (Literal& literal : own) {
    budget_.Spend(20 + needs.size() + summary.needs.size());
    const auto raise = [&](Term& term) { return RaiseToHead(method.task_arguments, term); };
    if (needs.size() < kMostNeeds && std::ranges::all_of(literal.arguments, raise) &&
        !Contains(needs, literal) && (is_first || Contains(summary.needs, literal)))
      needs.push_back(std::move(literal));
  }
  const bool changed = needs.size() != summary.needs.size();
  if (changed) summary.needs = std::move(needs);
  return changed;
}

bool Summaries::AddChange(Change change, Summary& summary) {
  budget_.Spend(20 + 2 * summary.changes.size());
  const auto is_alike = [&](const Change& known) {
    return known.predicate == change.predicate && known.adds == change.adds;
  };
  if (std::cmp_greater_equal(std::ranges::count_if(summary.changes, is_alike),
                             kMostChangesOfAPredicate))
    std::ranges::fill(change.arguments,
                      Change::Argument{true, {}, &database_.RangeOf({"", {model::kRootType}})});
  if (Contains(summary.changes, change)) return false;
  summary.changes.push_back(std::move(change));
  return true;
}

Change Summaries::InNetwork(const Change& change, const model::Subtask& subtask,
                            const model::Network& network) {
  budget_.Spend(10 + 8 * change.arguments.size());
  Change result = change;
  for (Change::Argument& argument : result.arguments) {
    if (argument.is_any || !argument.term.is_variable) continue;
    argument.term = subtask.arguments[argument.term.index];
    const ObjectSet* range = argument.term.is_variable
                                 ? &database_.RangeOf(network.variables[argument.term.index])
                                 : nullptr;
    if (range == nullptr || range->objects.size() < argument.range->objects.size())
      argument.range = range;
  }
  return result;
}

bool Summaries::Overlap(const ObjectSet* left, const ObjectSet* right) {
  const auto [entry, fresh] = overlaps_.try_emplace({left, right});
  if (fresh) {
    budget_.Spend(left->objects.size());
    entry->second =
        std::ranges::any_of(left->objects, [&](uint32_t object) { return right->members[object]; });
  }
  return entry->second;
}

bool Summaries::MayAchieve(const model::Subtask& subtask, const Literal& literal,
                           const model::Network& network) {
  const auto may_be = [&](const Change::Argument& argument, Term term) {
    if (!term.is_variable)
      return argument.range == nullptr ? argument.term == term
                                       : argument.range->members[term.index];
    const ObjectSet& range = database_.RangeOf(network.variables[term.index]);
    return argument.range == nullptr ? range.members[argument.term.index]
                                     : Overlap(argument.range, &range);
  };
  budget_.Spend(4 + Of(subtask).changes.size());
  return std::ranges::any_of(Of(subtask).changes, [&](const Change& change) {
    return change.predicate == literal.predicate && change.adds == literal.positive &&
           std::ranges::equal(InNetwork(change, subtask, network).arguments, literal.arguments,
                              may_be);
  });
}

Vector<Literals> Summaries::NeedsAlong(const model::Network& network) {
  // Each position keeps its own copy, which in a long list of tasks would outweigh the search.
  const size_t most_needs =
      network.subtasks.size() > kLongNetwork ? kMostNeedsInLongNetwork : kMostNeeds;
  Vector<Literals> along(network.subtasks.size());
  for (size_t index = along.size(); index-- > 0;) {
    const model::Subtask& subtask = network.subtasks[index];
    Literals& needs = along[index];
    budget_.Spend(20 + 20 * Of(subtask).needs.size());
    needs = Of(subtask).needs;
    for (Literal& literal : needs) {
      for (Term& term : literal.arguments) {
        if (term.is_variable) term = subtask.arguments[term.index];
      }
    }
    if (index + 1 == along.size()) continue;
    for (const Literal& literal : along[index + 1]) {
      budget_.Spend(10 + needs.size());
      if (needs.size() < most_needs && !Contains(needs, literal) &&
          !MayAchieve(subtask, literal, network))
        needs.push_back(literal);
    }
  }
  return along;
}

}  // namespace planyard::htn
