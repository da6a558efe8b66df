#ifndef PLANYARD_ENGINE_EXPLANATION_NEEDS_PROPOSALS_H_
#define PLANYARD_ENGINE_EXPLANATION_NEEDS_PROPOSALS_H_

#include <optional>

#include "engine/explanation/needs/derivation.h"

namespace planyard::explanation {

// Sets of nodes whose assumption meets all wants of a NeedGraph, the likeliest first. The arguments
// must outlive it.
class Proposals {
 public:
  Proposals(const NeedGraph& graph, Budget& budget);

  // Another set, of which no node can be spared; or nullopt.
  std::optional<Array<uint32_t>> Next();

  // The next likely node that meets all wants alone.
  std::optional<uint32_t> NextSingle();

  // Whether it is proved that no single change meets all wants.
  bool NeedsSeveral();

 private:
  uint32_t Gain(uint32_t node);
  void FindMoreSingles();
  std::optional<Array<uint32_t>> Cover();
  Array<uint32_t> CheapestForOneMore();
  void DropNeedless(Array<uint32_t>& chosen);

  const NeedGraph& graph_;
  Budget& budget_;
  Consequences consequences_;
  // By node. Those of a set that was given rise, so that the next set differs.
  Array<uint64_t> prices_;
  // The nodes with a price, cheapest first.
  Array<uint32_t> candidates_;
  size_t next_candidate_ = 0;
  // Of equal rank; the best comes last.
  Array<uint32_t> singles_;
  int singles_given_ = 0;
};

// The narrow graph, which is far smaller, if one likely change in it meets all wants. Otherwise the
// wide one.
NeedGraph FindLikelyNeeds(std::span<const Want> wants, const Plausibility& plausibility,
                          Possibilities& possible, uint64_t work);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_NEEDS_PROPOSALS_H_
