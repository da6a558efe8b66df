#include "engine/explanation/remedy_search.h"

#include <cmath>
#include <map>

#include "engine/explanation/subsets.h"

namespace planyard::explanation {
namespace {

// A remedy of more changes is of no use to anyone.
constexpr size_t kMostChanges = 50;

class RemedySearch {
 public:
  RemedySearch(const model::Task& task, Changes base, const Prober& prober,
               std::optional<Changes>& best)
      : task_(task),
        prober_(prober),
        best_(best),
        changes_(std::move(base)),
        base_(FirstIndexes(changes_.size())) {}

  void Run(const NeedGraph& graph, const Plausibility& plausibility) {
    ListFacts(graph, plausibility);
    ListNumbers();
    Subset all;
    for (const Subset& group : groups_) {
      const auto single =
          FindSingle(group, [&](std::span<const uint32_t> some) { return Works(WithBase(some)); });
      if (single) return Finish(WithBase({&*single, 1}));
      all.append(group);
    }
    groups_.push_back(std::move(all));
    for (const Subset& group : groups_) {
      if (Works(WithBase(group))) return Finish(WithBase(group));
    }
    for (const Subset& last_resort : far_fetched_) {
      // Both halves of a move are needed for it to make sense.
      if (Works(WithBase(last_resort))) return Finish(base_, last_resort);
    }
  }

 private:
  Subset Add(const Changes& changes) {
    Subset indexes;
    for (const Change& change : changes) {
      indexes.push_back(changes_.size());
      changes_.push_back(change);
    }
    return indexes;
  }

  // Missing values go with every trial, since a new road needs a length.
  void ListFacts(const NeedGraph& graph, const Plausibility& plausibility) {
    Subset nodes = FirstIndexes(graph.nodes.size());
    EraseIf(nodes, [&](uint32_t node) { return !graph.nodes[node].price; });
    std::ranges::stable_sort(nodes, {}, [&](uint32_t node) { return graph.nodes[node].price; });
    std::map<std::pair<uint32_t, bool>, size_t> group_of;
    for (const uint32_t index : nodes) {
      const NeedGraph::Node& node = graph.nodes[index];
      const Subset added = Add(plausibility.Realize(node.fact, node.truth));
      if (node.price >= Plausibility::kFarFetched) {
        far_fetched_.push_back(added);
      } else if (changes_.back().kind == Change::Kind::kSet &&
                 !FirstValue(changes_.back().number)) {
        base_.append(added);
      } else {
        const size_t group =
            group_of.try_emplace({node.fact.predicate, node.truth}, groups_.size()).first->second;
        groups_.resize(group_of.size());
        groups_[group].append(added);
      }
    }
  }

  // More of something that is compared, such as fuel or capacity. Giving that is likelier to be
  // possible than a new fact, so these come first.
  void ListNumbers() {
    const model::Domain& domain = *task_.domain;
    BitSet is_compared(domain.functions.size());
    const auto note = [&](const model::Expression& whole) {
      model::ForEachPart(whole, [&](const model::Expression& part) {
        if (part.kind == model::Expression::Kind::kFunction) is_compared.Set(part.function);
      });
    };
    for (const model::ActionSchema& action : domain.actions) {
      model::ForEachCondition(action, [&](const model::Condition& whole) {
        model::ForEachPart(
            whole, [&](const model::Condition& part) { std::ranges::for_each(part.sides, note); });
      });
      for (const model::ResourceNeed& need : action.needs) note(need.resource);
    }
    Vector<model::FunctionValue> values = task_.values;
    for (const model::FunctionValue& value : values)
      plenty_ = std::max(plenty_, 16 * std::ceil(std::abs(value.value)));
    // A typical value for a missing one may be too little.
    for (const uint32_t index : base_) {
      if (changes_[index].kind == Change::Kind::kSet && !FirstValue(changes_[index].number))
        values.push_back(changes_[index].number);
    }
    Vector<Subset> groups(domain.functions.size());
    for (const model::FunctionValue& value : values) {
      if (is_compared[value.function] && plenty_ < 1e9)
        groups[value.function].append(Add(
            {{.kind = Change::Kind::kSet, .number = {value.function, value.arguments, plenty_}}}));
    }
    std::erase_if(groups, [](const Subset& group) { return group.empty(); });
    groups_.insert(groups_.begin(), groups.begin(), groups.end());
  }

  std::optional<double> FirstValue(const model::FunctionValue& number) const {
    prober_.budget().Spend(task_.values.size());
    const auto found = std::ranges::find_if(task_.values, [&](const model::FunctionValue& value) {
      return value.function == number.function && value.arguments == number.arguments;
    });
    return found == task_.values.end() ? std::nullopt : std::optional(found->value);
  }

  Subset WithBase(std::span<const uint32_t> some) const {
    Subset all(some);
    all.append(base_);
    return all;
  }

  bool Works(std::span<const uint32_t> indexes) {
    Changes changes;
    for (const uint32_t index : indexes) changes.push_back(changes_[index]);
    if (!prober_.Solves(Changed(task_, changes, prober_.budget()))) return false;
    if (changes.size() <= (best_ ? best_->size() : kMostChanges)) best_ = std::move(changes);
    return true;
  }

  void Finish(Subset chosen, const Subset& fixed = {}) {
    const auto works_with_fixed = [&](std::span<const uint32_t> some) {
      Subset all = fixed;
      all.append(some);
      return !all.empty() && Works(all);
    };
    Minimize(chosen, works_with_fixed);
    for (const uint32_t index : chosen) {
      model::FunctionValue& number = changes_[index].number;
      if (changes_[index].kind != Change::Kind::kSet || number.value != plenty_) continue;
      // The least whole number that is enough.
      double enough = number.value;
      for (double too_little = std::floor(FirstValue(number).value_or(0));
           enough - too_little >= 2;) {
        number.value = std::floor((too_little + enough) / 2);
        (works_with_fixed(chosen) ? enough : too_little) = number.value;
      }
      number.value = enough;
    }
  }

  const model::Task& task_;
  const Prober& prober_;
  std::optional<Changes>& best_;
  // The sets below are of these.
  Changes changes_;
  Subset base_;
  Vector<Subset> groups_;
  Vector<Subset> far_fetched_;
  // More than any number of the task.
  double plenty_ = 1 << 16;
};

}  // namespace

Changes ChangesOf(const NeedGraph& graph, std::span<const uint32_t> nodes,
                  const Plausibility& plausibility) {
  Changes changes;
  for (const uint32_t node : nodes) {
    const Changes own = plausibility.Realize(graph.nodes[node].fact, graph.nodes[node].truth);
    changes.insert(changes.end(), own.begin(), own.end());
  }
  return changes;
}

void SearchForRemedy(const model::Task& task, const Changes& base, const NeedGraph& graph,
                     const Plausibility& plausibility, const Prober& prober,
                     std::optional<Changes>& best) {
  RemedySearch(task, base, prober, best).Run(graph, plausibility);
}

}  // namespace planyard::explanation
