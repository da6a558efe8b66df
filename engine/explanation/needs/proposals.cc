#include "engine/explanation/needs/proposals.h"

namespace planyard::explanation {
namespace {

constexpr int kMostSingles = 6;
constexpr size_t kMostSinglesOfOneRank = 3;
constexpr uint64_t kWorkToCompareSingles = 10'000'000;

}  // namespace

Proposals::Proposals(const NeedGraph& graph, Budget& budget)
    : graph_(graph), budget_(budget), consequences_(graph, budget) {
  for (uint32_t node = 0; node < graph.nodes.size(); ++node) {
    const std::optional<uint32_t> price = graph.nodes[node].price;
    prices_.push_back(price ? *price : Derivation::kNever);
    if (price) candidates_.push_back(node);
  }
  std::ranges::stable_sort(candidates_, {}, [&](uint32_t node) {
    return std::pair(prices_[node], graph.nodes[node].has_ways);
  });
}

uint32_t Proposals::Gain(uint32_t node) {
  const size_t mark = consequences_.Mark();
  const uint32_t before = consequences_.wants_met();
  consequences_.Assume(node);
  const uint32_t gain = consequences_.wants_met() - before;
  consequences_.Retract(mark);
  return gain;
}

bool Proposals::NeedsSeveral() {
  return graph_.is_complete && std::ranges::none_of(candidates_, [&](uint32_t node) {
           return consequences_.wants_met() + Gain(node) == graph_.want_count;
         });
}

// Among equally likely changes, the one with the most consequences has the best chance in the real
// task, such as the fullest tank.
void Proposals::FindMoreSingles() {
  const auto rank = [&](uint32_t node) {
    return std::pair(graph_.nodes[node].price, graph_.nodes[node].has_ways);
  };
  const size_t mark = consequences_.Mark();
  const uint64_t end = budget_.work() + kWorkToCompareSingles;
  Array<size_t> reach(graph_.nodes.size());
  for (; next_candidate_ < candidates_.size(); ++next_candidate_) {
    const uint32_t node = candidates_[next_candidate_];
    if (graph_.nodes[node].price >= Plausibility::kFarFetched) break;
    if (!singles_.empty() && (rank(node) != rank(singles_[0]) || budget_.work() > end)) break;
    consequences_.Assume(node);
    if (consequences_.wants_met() == graph_.want_count) singles_.push_back(node);
    reach[node] = consequences_.Mark();
    consequences_.Retract(mark);
  }
  std::ranges::stable_sort(singles_, std::greater(), [&](uint32_t node) { return reach[node]; });
  singles_.resize(std::min(singles_.size(), kMostSinglesOfOneRank));
  std::ranges::reverse(singles_);
}

std::optional<uint32_t> Proposals::NextSingle() {
  if (singles_given_ == kMostSingles) return std::nullopt;
  if (singles_.empty()) FindMoreSingles();
  if (singles_.empty()) return std::nullopt;
  ++singles_given_;
  const uint32_t node = singles_.back();
  singles_.pop_back();
  return node;
}

std::optional<Array<uint32_t>> Proposals::Next() {
  const std::optional<uint32_t> single = NextSingle();
  std::optional<Array<uint32_t>> chosen = single ? Array<uint32_t>{*single} : Cover();
  if (!chosen) return std::nullopt;
  for (const uint32_t node : *chosen) prices_[node] = 4 * prices_[node] + Plausibility::kFarFetched;
  return chosen;
}

// Greedy set cover.
std::optional<Array<uint32_t>> Proposals::Cover() {
  const size_t mark = consequences_.Mark();
  Array<uint32_t> chosen;
  while (consequences_.wants_met() < graph_.want_count) {
    Array<uint32_t> best;
    uint32_t best_gain = 0;
    for (const uint32_t node : candidates_) {
      const uint32_t gain = prices_[node] < Plausibility::kFarFetched ? Gain(node) : 0;
      if (gain <= best_gain) continue;
      best = {node};
      best_gain = gain;
    }
    if (best.empty()) best = CheapestForOneMore();
    if (best.empty()) break;
    for (const uint32_t node : best) consequences_.Assume(node);
    chosen.append(best);
  }
  const bool is_enough = consequences_.wants_met() == graph_.want_count;
  consequences_.Retract(mark);
  if (!is_enough) return std::nullopt;
  DropNeedless(chosen);
  return chosen;
}

Array<uint32_t> Proposals::CheapestForOneMore() {
  Array<uint64_t> prices = prices_;
  for (uint32_t node = 0; node < prices.size(); ++node) {
    if (consequences_.Includes(node)) prices[node] = 0;
  }
  const Derivation derivation = Derive(graph_, std::move(prices), Total::kSum, budget_);
  uint32_t want = 0;
  while (consequences_.Includes(want)) ++want;
  if (derivation.costs[want] == Derivation::kNever) return {};
  Array<uint32_t> assumptions = AssumptionsOf(graph_, derivation, want);
  EraseIf(assumptions, [&](uint32_t node) { return consequences_.Includes(node); });
  return assumptions;
}

void Proposals::DropNeedless(Array<uint32_t>& chosen) {
  const size_t mark = consequences_.Mark();
  for (const uint32_t tried : Array<uint32_t>(chosen)) {
    for (const uint32_t node : chosen) {
      if (node != tried) consequences_.Assume(node);
    }
    if (consequences_.wants_met() == graph_.want_count)
      EraseIf(chosen, [&](uint32_t node) { return node == tried; });
    consequences_.Retract(mark);
  }
}

NeedGraph FindLikelyNeeds(std::span<const Want> wants, const Plausibility& plausibility,
                          Possibilities& possible, uint64_t work) {
  NeedGraph narrow = FindNeeds(wants, plausibility, possible, Breadth::kNarrow, work);
  if (Proposals(narrow, possible.database().budget()).NextSingle()) return narrow;
  return FindNeeds(wants, plausibility, possible, Breadth::kWide, work);
}

}  // namespace planyard::explanation
