#include "engine/base/bdd.h"

#include <algorithm>

namespace planyard {
namespace {

constexpr size_t kSmallestCache = 1 << 10;
constexpr size_t kLargestCache = 1 << 19;

}  // namespace

Bdds::Bdds(size_t variable_count, Budget& budget)
    : variable_count_(variable_count),
      budget_(budget),
      cache_(kSmallestCache),
      replacements_(variable_count, kKeep) {
  for (const Bdd constant : {kFalse, kTrue}) {
    const uint32_t node[] = {variable_count_, constant, constant};
    nodes_.Insert(node);
  }
}

Bdd Bdds::Make(uint32_t variable, Bdd low, Bdd high) {
  if (low == high) return low;
  budget_.Spend(15);
  const uint32_t node[] = {variable, low, high};
  if (nodes_.size() > 2 * cache_.size() && cache_.size() < kLargestCache)
    cache_.assign(2 * cache_.size(), {});
  return nodes_.Insert(node).first;
}

Bdd Bdds::Cube(Array<Literal> literals) {
  std::ranges::sort(literals);
  Bdd cube = kTrue;
  for (; !literals.empty(); literals.pop_back()) {
    const auto [variable, value] = literals.back();
    cube = value ? Make(variable, kFalse, cube) : Make(variable, cube, kFalse);
  }
  return cube;
}

Bdd Bdds::Ite(Bdd condition, Bdd then, Bdd otherwise) {
  if (then == condition) then = kTrue;
  if (otherwise == condition) otherwise = kFalse;
  if (condition == kTrue || then == otherwise) return then;
  if (condition == kFalse) return otherwise;
  if (then == kTrue && otherwise == kFalse) return condition;
  budget_.Spend(8);
  const uint64_t hash = (condition * 0x9e3779b97f4a7c15 + then * 0xc2b2ae3d27d4eb4f +
                         otherwise * 0x165667b19e3779f9U) >>
                        32;
  if (const CacheEntry known = cache_[hash & (cache_.size() - 1)];
      known.condition == condition && known.then == then && known.otherwise == otherwise)
    return known.result;
  const uint32_t top = std::min({nodes_[condition][0], nodes_[then][0], nodes_[otherwise][0]});
  const auto branch = [&](int side) {
    const auto part = [&](Bdd f) { return nodes_[f][0] == top ? nodes_[f][side] : f; };
    return Ite(part(condition), part(then), part(otherwise));
  };
  const Bdd low = branch(1);
  const Bdd result = Make(top, low, branch(2));
  cache_[hash & (cache_.size() - 1)] = {condition, then, otherwise, result};
  return result;
}

// From the bottom up, so that each step rebuilds little.
Bdd Bdds::Fold(std::span<const Bdd> parts, bool all) {
  Array<Bdd> sorted(parts);
  budget_.Spend(8 * parts.size());
  std::ranges::sort(sorted, {}, [&](Bdd f) { return std::pair(nodes_[f][0], f); });
  Bdd result = all ? kTrue : kFalse;
  for (; !sorted.empty(); sorted.pop_back())
    result = all ? And(sorted.back(), result) : Or(sorted.back(), result);
  return result;
}

Bdd Bdds::ExactlyOne(std::span<const Bdd> parts) {
  Array<Bdd> sorted(parts);
  std::ranges::sort(sorted, {}, [&](Bdd f) { return std::pair(nodes_[f][0], f); });
  Bdd none = kTrue;
  Bdd one = kFalse;
  for (; !sorted.empty(); sorted.pop_back()) {
    one = Ite(sorted.back(), none, one);
    none = AndNot(none, sorted.back());
  }
  return one;
}

void Bdds::StartPass() {
  if (++pass_ == 0) throw LimitReached(Limit::kMemory);
  memos_.resize(nodes_.size());
}

// No variable from `end` on has a replacement.
Bdd Bdds::Rewrite(Bdd f, uint32_t end, bool quantifies) {
  const Node node = NodeOf(f);
  if (node.variable >= end) return f;
  if (memos_[f].pass == pass_) return memos_[f].result;
  budget_.Spend(6);
  const Bdd replacement = replacements_[node.variable];
  const Bdd low = replacement == kTrue && !quantifies ? kFalse : Rewrite(node.low, end, quantifies);
  const Bdd high = replacement == kFalse ? kFalse : Rewrite(node.high, end, quantifies);
  Bdd result = kFalse;
  if (replacement != kKeep) {
    result = quantifies ? Or(low, high) : Ite(replacement, high, low);
  } else if (std::min(nodes_[low][0], nodes_[high][0]) > node.variable) {
    result = Make(node.variable, low, high);
  } else {
    result = Ite(Variable(node.variable), high, low);
  }
  memos_[f] = {pass_, result};
  return result;
}

Bdd Bdds::Exists(Bdd f, std::span<const uint32_t> variables) {
  if (variables.empty()) return f;
  for (const uint32_t variable : variables) replacements_[variable] = kTrue;
  StartPass();
  f = Rewrite(f, std::ranges::max(variables) + 1, /*quantifies=*/true);
  for (const uint32_t variable : variables) replacements_[variable] = kKeep;
  return f;
}

Bdd Bdds::Compose(Bdd f, std::span<const Substitution> substitutions) {
  uint32_t end = 0;
  for (const auto [variable, value] : substitutions) {
    replacements_[variable] = value;
    end = std::max(end, variable + 1);
  }
  StartPass();
  f = Rewrite(f, end, /*quantifies=*/false);
  for (const Substitution substitution : substitutions)
    replacements_[substitution.variable] = kKeep;
  return f;
}

Bdd Bdds::Image(Bdd f, std::span<const Substitution> updates, std::span<const uint32_t> forgotten) {
  Array<uint32_t> old(forgotten);
  Array<Literal> constants;
  Array<Substitution> renaming;
  for (const auto [variable, value] : updates) {
    if (value <= kTrue) {
      constants.push_back({variable, value == kTrue});
    } else {
      const Bdd change = Ite(Variable(variable), Not(value), value);
      if (And(f, change) == kFalse) continue;
      const Bdd next = Variable(variable + 1);
      f = And(f, Ite(value, next, Not(next)));
      renaming.push_back({variable + 1, Variable(variable)});
    }
    old.push_back(variable);
  }
  return And(Compose(Exists(f, old), renaming), Cube(std::move(constants)));
}

bool Bdds::Evaluate(Bdd f, absl::FunctionRef<bool(uint32_t)> value_of) const {
  while (f > kTrue) {
    budget_.Spend(3);
    f = nodes_[f][value_of(nodes_[f][0]) ? 2 : 1];
  }
  return f == kTrue;
}

Array<bool> Bdds::Pick(Bdd f, absl::FunctionRef<bool(uint32_t)> preferred) const {
  budget_.Spend(3 * uint64_t{variable_count_});
  Array<bool> values(variable_count_);
  for (uint32_t variable = 0; variable < variable_count_; ++variable) {
    values[variable] = preferred(variable);
    const Node node = NodeOf(f);
    if (node.variable != variable) continue;
    if (node.low == kFalse || node.high == kFalse) values[variable] = node.low == kFalse;
    f = values[variable] ? node.high : node.low;
  }
  return values;
}

Array<Bdds::Values> Bdds::ValuesIn(Bdd f) {
  budget_.Spend(2 * uint64_t{variable_count_});
  Array<Values> values(variable_count_);
  // By variable: up to where an arc skips the variables from there on.
  Array<uint32_t> skipped_to(variable_count_ + 1);
  Array<Bdd> pending;
  StartPass();
  const auto follow = [&](uint32_t from, Bdd to) {
    if (to == kFalse) return false;
    skipped_to[from] = std::max(skipped_to[from], nodes_[to][0]);
    if (to != kTrue && std::exchange(memos_[to].pass, pass_) != pass_) pending.push_back(to);
    return true;
  };
  for (follow(0, f); !pending.empty();) {
    budget_.Spend(6);
    const Node node = NodeOf(pending.back());
    pending.pop_back();
    values[node.variable].can_be_false |= follow(node.variable + 1, node.low);
    values[node.variable].can_be_true |= follow(node.variable + 1, node.high);
  }
  for (uint32_t variable = 0, end = 0; variable < variable_count_; ++variable) {
    end = std::max(end, skipped_to[variable]);
    if (variable < end) values[variable] = {true, true};
  }
  return values;
}

}  // namespace planyard
