#include "engine/classical/relaxation/lookahead.h"

#include <limits>
#include <numeric>

namespace planyard::classical {

namespace {

constexpr uint32_t kNoPlace = std::numeric_limits<uint32_t>::max();
// How many errands may fail in one scan. It keeps the time linear in the length of the plan.
constexpr int kMaxMisses = 400;

}  // namespace

Lookahead::Lookahead(const StateSpace& space, const RelaxedTask& relaxed, Manner manner,
                     Simulator& simulator, Budget& budget)
    : task_(space.task),
      relaxed_(relaxed),
      manner_(manner),
      simulator_(simulator),
      budget_(budget),

      variables_(relaxed.node_count),
      demand_(relaxed.node_count),
      listed_(relaxed.node_count),
      awaited_(relaxed.node_count) {
  std::iota(variables_.begin(), variables_.end(), 0);
  for (size_t variable = 0; variable < space.variables.size(); ++variable) {
    for (const FactId fact : space.variables[variable])
      variables_[fact] = space.variables[variable][0];
  }
}

std::span<const ActionId> Lookahead::Follow(const State& state, Facts goal,
                                            const RelaxedPlanHeuristic& heuristic) {
  state_ = state;
  path_.clear();
  ListErrands(goal, heuristic);
  IndexErrands(goal);
  while (TakeNextInOrder()) {
  }
  return path_;
}

void Lookahead::IndexErrands(Facts goal) {
  budget_.Spend(relaxed_.node_count / 2 + 10 * errands_.size());
  users_ = Lists<uint32_t>::Grouped(relaxed_.node_count, [&](auto emit) {
    for (uint32_t errand = 0; errand < errands_.size(); ++errand) {
      for (const FactId fact : relaxed_.bodies[errands_[errand].rule]) emit(fact, errand);
    }
  });
  closed_users_.assign(relaxed_.node_count, 0);
  for (uint32_t node = 0; node < relaxed_.node_count; ++node) demand_[node] = users_[node].size();
  for (const FactId fact : goal) ++demand_[fact];
  servers_.assign(relaxed_.node_count, kNoPlace);
  first_ = 0;
  next_.clear();
  for (uint32_t errand = 0; errand < errands_.size(); ++errand) {
    servers_[errands_[errand].purpose] = errand;
    next_.push_back(errand + 1);
  }
}

void Lookahead::ListErrands(Facts goal, const RelaxedPlanHeuristic& heuristic) {
  errands_.clear();
  listed_.Clear();
  const auto sort_from = [&](size_t begin) {
    std::sort(stack_.begin() + begin, stack_.end(), [](const Visit& left, const Visit& right) {
      return left.rank != right.rank ? left.rank < right.rank : left.fact > right.fact;
    });
  };
  for (const FactId fact : goal) {
    if (!state_[fact]) stack_.push_back({fact, ~heuristic.Distance(fact), false});
  }
  budget_.Spend(20 * stack_.size());
  sort_from(0);
  while (!stack_.empty()) {
    const Visit visit = stack_.back();
    const uint32_t rule = heuristic.Supporter(visit.fact);
    budget_.Spend(10);
    if (!visit.expanded && listed_.Insert(visit.fact)) {
      stack_.back().expanded = true;
      const size_t begin = stack_.size();
      PushBody(relaxed_.bodies[rule], heuristic);
      sort_from(begin);
      continue;
    }
    stack_.pop_back();
    if (visit.expanded && relaxed_.IsPlain(rule)) errands_.push_back({rule, visit.fact});
  }
}

// A fact whose own action needs the variable of another comes first: load, then drive.
void Lookahead::PushBody(Facts body, const RelaxedPlanHeuristic& heuristic) {
  for (const FactId fact : body) {
    if (fact < task_.fact_count && state_[fact]) continue;
    uint32_t shared = 0;
    for (const FactId needed : relaxed_.bodies[heuristic.Supporter(fact)]) {
      budget_.Spend(body.size());
      for (const FactId other : body)
        shared += other != fact && variables_[other] == variables_[needed] ? 1 : 0;
    }
    stack_.push_back({fact, std::min(shared, 255U) << 16 | heuristic.Distance(fact), false});
  }
}

// An errand falls together with those that served only it.
void Lookahead::Close(uint32_t errand) {
  for (closing_.assign(1, errand); !closing_.empty();) {
    errand = closing_.back();
    closing_.pop_back();
    if (errand == kNoPlace || !std::exchange(errands_[errand].open, false)) continue;
    budget_.Spend(6);
    for (const FactId fact : relaxed_.bodies[errands_[errand].rule]) {
      if (--demand_[fact] == 0) closing_.push_back(servers_[fact]);
    }
  }
}

// Its own action if that can be applied, or else the cheapest that can and serves the purpose.
ActionId Lookahead::ActionFor(const Errand& errand) {
  budget_.Spend(4);
  if (!relaxed_.actions[errand.rule].valid()) return {};
  if (state_.ContainsAll(relaxed_.bodies[errand.rule])) return relaxed_.actions[errand.rule];
  budget_.Spend(2 * relaxed_.rules_by_head[errand.purpose].size());
  ActionId best;
  for (const uint32_t rule : relaxed_.rules_by_head[errand.purpose]) {
    if (!relaxed_.IsPlain(rule) || !state_.ContainsAll(relaxed_.bodies[rule])) continue;
    const ActionId action = relaxed_.actions[rule];
    if (action.valid() && (!best.valid() || task_.costs[action] < task_.costs[best])) best = action;
  }
  return best;
}

bool Lookahead::TakeNextInOrder() {
  ++pass_;
  const auto disturbs = [&](ActionId action) {
    const Facts deletes = task_.deletes[action];
    return std::any_of(deletes.begin(), deletes.end(),
                       [&](FactId fact) { return awaited_[variables_[fact]] == pass_; });
  };
  int misses = 0;
  for (uint32_t* link = &first_; *link < errands_.size() && misses < kMaxMisses;) {
    const uint32_t errand = *link;
    budget_.Spend(5);
    if (state_[errands_[errand].purpose]) Close(errand);
    if (!errands_[errand].open) {
      *link = next_[errand];
      continue;
    }
    const uint32_t rule = errands_[errand].rule;
    if (relaxed_.actions[rule].valid() && !disturbs(relaxed_.actions[rule])) {
      if (const ActionId action = ActionFor(errands_[errand]);
          action.valid() && !disturbs(action)) {
        TakeWhatIsAtHand(errand, action);
        if (errands_[errand].open && simulator_.IsApplicable(action, state_)) Take(errand, action);
        return true;
      }
    }
    if (manner_ == Manner::kCareful) {
      for (const FactId fact : relaxed_.bodies[rule]) awaited_[variables_[fact]] = pass_;
    }
    link = &next_[errand];
    ++misses;
  }
  return false;
}

// Runs the later errands that use, and leave in place, a fact that `leaving` would take away.
void Lookahead::TakeWhatIsAtHand(uint32_t errand, ActionId leaving) {
  const auto is_needed = [&](FactId fact) { return Contains(task_.preconditions[leaving], fact); };
  for (const FactId lost : task_.deletes[leaving]) {
    if (!state_[lost]) continue;
    const std::span<const uint32_t> users = users_[lost];
    uint32_t& closed = closed_users_[lost];
    while (closed < users.size() && !errands_[users[closed]].open) ++closed;
    int misses = 0;
    for (const uint32_t other : users.subspan(closed)) {
      budget_.Spend(2);
      if (other <= errand || !errands_[other].open) continue;
      const ActionId own = relaxed_.actions[errands_[other].rule];
      const ActionId action = own.valid() && !Contains(task_.deletes[own], lost)
                                  ? ActionFor(errands_[other])
                                  : ActionId();
      if (action.valid() && std::ranges::none_of(task_.deletes[action], is_needed)) {
        Take(other, action);
      } else if (++misses == kMaxMisses) {
        break;
      }
    }
  }
}

void Lookahead::Take(uint32_t errand, ActionId action) {
  simulator_.Apply(action, state_);
  path_.push_back(action);
  // It may have failed, through a conditional effect, but gets no second try.
  Close(errand);
  for (const FactId fact : task_.adds[action]) Close(servers_[fact]);
}

}  // namespace planyard::classical
