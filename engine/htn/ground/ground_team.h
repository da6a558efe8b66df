#ifndef PLANYARD_ENGINE_HTN_GROUND_GROUND_TEAM_H_
#define PLANYARD_ENGINE_HTN_GROUND_GROUND_TEAM_H_

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "engine/htn/ground/progression_search.h"

namespace planyard::htn {

// The grounding of one task, kept from one team to the next.
struct GroundingAttempts {
  std::optional<GroundModel> model;
  absl::Status status;
  // The work that the next attempt may take.
  uint64_t allowance = 30'000'000;
  // Whether the model has rounded costs. Only this may be read while a team runs.
  std::atomic<bool> has_inexact_costs = false;
};

struct GroundMember {
  ProgressionOptions options;
  double share = 1;
};

// Grounds the task, then runs `members` in turns. Grounding cannot be paused, and the task may be
// far too large for it, so it is tried with an ever larger allowance of work. `attempts` must
// outlive the team, and serve no other meanwhile.
std::unique_ptr<Search> MakeGroundTeam(const SearchContext& context, GroundingAttempts& attempts,
                                       std::vector<GroundMember> members);

}  // namespace planyard::htn

#endif  // PLANYARD_ENGINE_HTN_GROUND_GROUND_TEAM_H_
