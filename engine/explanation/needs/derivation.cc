#include "engine/explanation/needs/derivation.h"

#include <queue>

namespace planyard::explanation {

Derivation Derive(const NeedGraph& graph, Array<uint64_t> prices, Total total, Budget& budget) {
  constexpr uint64_t kDearest = uint64_t{1} << 60;
  using Entry = std::pair<uint64_t, uint32_t>;
  Derivation result{std::move(prices), Array<uint32_t>(graph.nodes.size(), Derivation::kAssumed)};
  std::priority_queue<Entry, Vector<Entry>, std::greater<>> queue;
  for (uint32_t node = 0; node < graph.nodes.size(); ++node) {
    if (result.costs[node] != Derivation::kNever) queue.emplace(result.costs[node], node);
  }
  Array<uint32_t> missing;
  Array<uint64_t> sums(graph.ways.size());
  const auto offer = [&](uint32_t way, uint64_t cost) {
    const uint32_t node = graph.ways[way].node;
    if (cost >= result.costs[node]) return;
    result.costs[node] = cost;
    result.ways[node] = way;
    queue.emplace(cost, node);
  };
  for (uint32_t way = 0; way < graph.ways.size(); ++way) {
    missing.push_back(graph.needs[way].size());
    if (missing.back() == 0) offer(way, 0);
  }
  while (!queue.empty()) {
    const auto [cost, node] = queue.top();
    queue.pop();
    if (cost != result.costs[node]) continue;
    budget.Spend(30 + 3 * graph.users[node].size());
    for (const uint32_t way : graph.users[node]) {
      sums[way] = std::min(sums[way] + cost, kDearest);
      if (--missing[way] == 0) offer(way, total == Total::kSum ? sums[way] : cost + 1);
    }
  }
  return result;
}

Array<uint32_t> AssumptionsOf(const NeedGraph& graph, const Derivation& derivation, uint32_t node) {
  Array<uint32_t> assumptions;
  BitSet seen(graph.nodes.size());
  for (Array<uint32_t> pending = {node}; !pending.empty();) {
    const uint32_t next = pending.back();
    pending.pop_back();
    if (!seen.Insert(next)) continue;
    derivation.ways[next] == Derivation::kAssumed
        ? assumptions.push_back(next)
        : pending.append(graph.needs[derivation.ways[next]]);
  }
  return assumptions;
}

Consequences::Consequences(const NeedGraph& graph, Budget& budget)
    : graph_(graph), budget_(budget), reached_(graph.nodes.size()) {
  for (uint32_t way = 0; way < graph.ways.size(); ++way)
    missing_.push_back(graph.needs[way].size());
  for (uint32_t way = 0; way < graph.ways.size(); ++way) {
    if (graph.needs[way].empty()) Assume(graph.ways[way].node);
  }
}

void Consequences::Assume(uint32_t node) {
  size_t next = trail_.size();
  if (reached_.Insert(node)) trail_.push_back(node);
  for (; next < trail_.size(); ++next) {
    const uint32_t reached = trail_[next];
    budget_.Spend(6 + 3 * graph_.users[reached].size());
    wants_met_ += reached < graph_.want_count ? 1 : 0;
    for (const uint32_t way : graph_.users[reached]) {
      --missing_[way];
      if (missing_[way] == 0 && reached_.Insert(graph_.ways[way].node))
        trail_.push_back(graph_.ways[way].node);
    }
  }
}

void Consequences::Retract(size_t mark) {
  for (const uint32_t node : std::span(trail_).subspan(mark)) {
    reached_.Reset(node);
    wants_met_ -= node < graph_.want_count ? 1 : 0;
    for (const uint32_t way : graph_.users[node]) ++missing_[way];
  }
  trail_.resize(mark);
}

}  // namespace planyard::explanation
