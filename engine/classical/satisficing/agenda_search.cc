#include "engine/classical/satisficing/agenda_search.h"

#include <optional>

#include "engine/base/random.h"
#include "engine/classical/satisficing/alternation_search.h"
#include "engine/classical/satisficing/step_elimination.h"
#include "engine/classical/state/simulator.h"

namespace planyard::classical {
namespace {

class AgendaSearch : public Search {
 public:
  AgendaSearch(const SearchContext& context, Guidance& guidance)
      : context_(context),
        problem_(context_.problem),
        guidance_(guidance),
        random_(context.seed),
        simulator_(problem_.task(), context.budget),
        heuristic_(problem_.task(), guidance.Relaxed(context.budget), Weighting::kUnit,
                   context.budget) {
    DrawUpAgenda();
  }

  bool Step() override {
    if (!leg_) return StartLeg();
    const uint64_t before = leg_->board.evaluated();
    const bool running = leg_->search->Step();
    context_.board.CountEvaluated(leg_->board.evaluated() - before);
    if (running && leg_->board.evaluated() < patience_) return true;
    context_.board.CountExpanded(leg_->board.expanded());
    const Scoreboard::Entry found = leg_->board.best();
    leg_.reset();
    if (found.cost < kInfiniteCost) {
      Advance(found.plan);
    } else {
      patience_ += patience_ / 8;
      Promote(starts_.size() - 1, [&](FactId goal) { return goal == agenda_[starts_.size() - 1]; });
    }
    return true;
  }

 private:
  // The search for one more goal.
  struct Leg {
    explicit Leg(const GroundTask& task) : board(task) {}

    Scoreboard board;
    std::unique_ptr<Search> search;
  };

  // Each goal comes after those whose pursuit would undo it; goals that hold already come last.
  void DrawUpAgenda() {
    const LandmarkGraph& graph = guidance_.Landmarks(context_.budget);
    const Lists<uint32_t> spoilers = Invert<uint32_t>(graph.spoiled_goals, graph.goal_count);
    Array<uint32_t> order;
    for (uint32_t goal = 0; goal < graph.goal_count; ++goal) order.push_back(goal);
    random_.Shuffle(order);
    std::stable_partition(order.begin(), order.end(),
                          [&](uint32_t goal) { return problem_.initial[graph.facts[goal][0]]; });

    agenda_.clear();
    BitSet opened(graph.goal_count);
    BitSet placed(graph.goal_count);
    while (!order.empty()) {
      const uint32_t goal = order.back();
      context_.budget.Spend(20);
      if (opened.Insert(goal)) {
        for (const uint32_t other : spoilers[goal]) {
          if (other < graph.goal_count && !opened[other]) order.push_back(other);
        }
        continue;
      }
      order.pop_back();
      if (placed.Insert(goal)) agenda_.push_back(graph.facts[goal][0]);
    }
    starts_.assign(1, 0);
    GoBackTo(0);
  }

  bool StartLeg() {
    while (starts_.size() <= agenda_.size() && state_[agenda_[starts_.size() - 1]])
      starts_.push_back(plan_.size());
    if (starts_.size() > agenda_.size()) {
      context_.board.Offer(context_.board.has_plan()
                               ? EliminateSteps(problem_, plan_, 5'000'000, context_.budget)
                               : plan_,
                           "agenda");
      DrawUpAgenda();
      return agenda_.size() > 1;
    }

    const Problem part{problem_.space, state_, Facts(agenda_).first(starts_.size())};
    leg_.emplace(problem_.task());
    // No one kind of search suits every domain, so each leg draws its own.
    AlternationOptions options{.landmarks = false, .shuffle = true};
    if (context_.board.has_plan() || random_.OneIn(2)) options.weighting = Weighting::kCost;
    if (random_.OneIn(2)) options.lookahead = Lookahead::Manner::kCareful;
    if (random_.OneIn(2)) options.boost = 0;
    leg_->search = MakeAlternationSearch({part, leg_->board, context_.budget, random_.Next()},
                                         guidance_, options);
    return true;
  }

  void Advance(const Plan& steps) {
    for (const ActionId action : steps) simulator_.Apply(action, state_);
    plan_.append(steps);
    if (heuristic_.Evaluate(state_, problem_.goal)) return starts_.push_back(plan_.size());
    Promote(starts_.size() - 1, [&](FactId goal) { return !heuristic_.IsReachable(goal); });
  }

  // Moves the goals to blame, from `position` on, to a random earlier place.
  template <typename IsToBlame>
  void Promote(size_t position, IsToBlame is_to_blame) {
    Array<FactId> blamed;
    Array<FactId> others;
    const size_t target = random_.OneIn(3) ? 0 : random_.Below(position);
    context_.budget.Spend(2 * agenda_.size());
    for (size_t at = target; at < agenda_.size(); ++at) {
      (at >= position && is_to_blame(agenda_[at]) ? blamed : others).push_back(agenda_[at]);
    }
    // A goal that fails even in first place may need another to go before it.
    if (position == 0 && !others.empty() && blamed[0] == agenda_[0])
      std::swap(blamed[0], others[random_.Below(others.size())]);
    agenda_.resize(target);
    agenda_.append(blamed);
    agenda_.append(others);
    GoBackTo(target);
  }

  void GoBackTo(size_t position) {
    starts_.resize(position + 1);
    plan_.resize(starts_.back());
    state_ = problem_.initial;
    for (const ActionId action : plan_) simulator_.Apply(action, state_);
  }

  const SearchContext context_;
  const Problem& problem_;
  Guidance& guidance_;
  Random random_;
  Simulator simulator_;
  RelaxedPlanHeuristic heuristic_;
  // How many states a leg may evaluate.
  uint64_t patience_ = 1000;

  Array<FactId> agenda_;
  // For each goal met, and for the one at hand, the length of the plan when its turn came.
  Array<size_t> starts_;
  Plan plan_;
  State state_;
  std::optional<Leg> leg_;
};

}  // namespace

std::unique_ptr<Search> MakeAgendaSearch(const SearchContext& context, Guidance& guidance) {
  return std::make_unique<AgendaSearch>(context, guidance);
}

}  // namespace planyard::classical
