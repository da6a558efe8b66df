#include "engine/htn/ground/ground_team.h"

#include <algorithm>
#include <utility>

namespace planyard::htn {
namespace {

class GroundTeam : public Search {
 public:
  GroundTeam(const SearchContext& context, GroundingAttempts& attempts,
             std::vector<GroundMember> members)
      : context_(context),
        attempts_(attempts),
        members_(std::move(members)),
        searches_(members_.size()),
        clocks_(members_.size()) {}

  // Each member is complete, so the team is done when one is.
  bool Step() override {
    if (!attempts_.model) return attempts_.status.ok() && TryToGround();
    const size_t next = std::ranges::min_element(clocks_) - clocks_.begin();
    const uint64_t start = context_.budget.work();
    if (searches_[next] == nullptr)
      searches_[next] = MakeProgressionSearch(context_, *attempts_.model, members_[next].options);
    const bool more = searches_[next]->Step();
    clocks_[next] += static_cast<double>(context_.budget.work() - start) / members_[next].share;
    return more;
  }

 private:
  bool TryToGround() {
    absl::StatusOr<std::optional<GroundHierarchy>> ground;
    try {
      Budget budget(&context_.budget, Clock::time_point::max(), attempts_.allowance);
      ground = GroundTheHierarchy(context_.task, budget);
    } catch (const LimitReached& reached) {
      if (reached.limit() != Limit::kWork) throw;
      context_.budget.Check();
      // An attempt is one turn, so a long one keeps the other searches waiting.
      attempts_.allowance *= attempts_.allowance < 100'000'000 ? 6 : 2;
      return true;
    }
    attempts_.status = ground.status();
    if (!ground.ok()) return false;
    if (!*ground) {
      context_.RaiseLowerBound(kInfinity, "reachability");
      return false;
    }
    const GroundHierarchy& hierarchy =
        attempts_.model.emplace(**std::move(ground), context_.budget).hierarchy;
    attempts_.has_inexact_costs = !hierarchy.has_exact_costs;
    context_.board.facts = hierarchy.steps.fact_count;
    context_.board.actions = hierarchy.steps.action_count();
    context_.RaiseLowerBound(
        static_cast<double>(hierarchy.least_costs[0]) * hierarchy.steps.cost_unit, "reachability");
    return true;
  }

  const SearchContext context_;
  GroundingAttempts& attempts_;
  const std::vector<GroundMember> members_;
  std::vector<std::unique_ptr<Search>> searches_;
  std::vector<double> clocks_;
};

}  // namespace

std::unique_ptr<Search> MakeGroundTeam(const SearchContext& context, GroundingAttempts& attempts,
                                       std::vector<GroundMember> members) {
  return std::make_unique<GroundTeam>(context, attempts, std::move(members));
}

}  // namespace planyard::htn
