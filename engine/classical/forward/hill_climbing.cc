#include "engine/classical/forward/hill_climbing.h"

#include "engine/classical/forward/best_first_search.h"
#include "engine/classical/relaxation/relaxed_plan_heuristic.h"

namespace planyard::classical {
namespace {

constexpr char kName[] = "ehc";

class HillClimbing : public Search {
 public:
  HillClimbing(const SearchContext& context, Guidance& guidance)
      : context_(context),
        task_(context.problem.task()),
        guidance_(guidance),
        relaxed_(guidance.Relaxed(context.budget)),
        heuristic_(task_, relaxed_, Weighting::kUnit, context.budget),
        state_(context.problem.initial),
        child_(state_),
        wanted_(relaxed_.node_count) {
    if (const auto estimate = heuristic_.Evaluate(child_, context.problem.goal))
      BeginPlateau(*estimate);
  }

  bool Step() override {
    if (fall_back_) return fall_back_->Step();
    if (child_.ContainsAll(context_.problem.goal)) {
      context_.board.Offer(plan_, kName);
      return false;
    }
    if (next_ < arrivals_.size()) {
      Expand(StateId(next_++));
    } else {
      const auto ff = std::ranges::find(Heuristics(), "ff", &HeuristicChoice::name);
      fall_back_ = MakeBestFirstSearch(context_, guidance_, Strategy::kGreedy, *ff, kName);
    }
    return true;
  }

 private:
  // From `child_`, which was just evaluated.
  void BeginPlateau(uint32_t estimate) {
    height_ = estimate;
    registry_.emplace(context_.problem.space, context_.budget).Insert(child_);
    arrivals_.assign(1, {});
    helpful_ = {};
    next_ = 0;
    ListHelpfulActions();
  }

  void Expand(StateId id) {
    context_.board.CountExpanded();
    registry_->Load(id, state_);
    for (const ActionId action : Array<ActionId>(helpful_[id])) {
      const auto [child, fresh] = registry_->InsertSuccessor(id, state_, action);
      if (!fresh) continue;
      arrivals_.push_back({id, action});
      registry_->Load(child, child_);
      context_.board.CountEvaluated();
      const std::optional<uint32_t> estimate = heuristic_.Evaluate(child_, context_.problem.goal);
      if (!estimate) {
        helpful_.push_back({});
      } else if (*estimate < height_ || child_.ContainsAll(context_.problem.goal)) {
        plan_.append(TracePlan(arrivals_, child));
        return BeginPlateau(*estimate);
      } else {
        ListHelpfulActions();
      }
    }
  }

  // The first steps of the relaxed plan, then the other actions that add what it needs of those.
  void ListHelpfulActions() {
    wanted_.Clear();
    const auto want = [&](Facts facts) {
      for (const FactId fact : facts) {
        if (fact < task_.fact_count && !child_[fact]) wanted_.Set(fact);
      }
    };
    want(context_.problem.goal);
    for (const uint32_t rule : heuristic_.rules()) want(relaxed_.bodies[rule]);
    Array<ActionId> helpful(heuristic_.preferred());
    context_.problem.space.successors.Applicable(child_, applicable_, context_.budget);
    for (const ActionId action : applicable_) {
      if (std::ranges::any_of(task_.adds[action], [&](FactId fact) { return wanted_[fact]; }) &&
          !Contains(heuristic_.preferred(), action))
        helpful.push_back(action);
    }
    helpful_.push_back(helpful);
  }

  const SearchContext context_;
  const GroundTask& task_;
  Guidance& guidance_;
  const RelaxedTask& relaxed_;
  RelaxedPlanHeuristic heuristic_;
  // The way to the plateau.
  Plan plan_;
  uint32_t height_ = 0;
  // The plateau's states, in the order of breadth-first search.
  std::optional<StateRegistry> registry_;
  Array<Arrival> arrivals_;
  Lists<ActionId> helpful_;
  uint32_t next_ = 0;
  std::unique_ptr<Search> fall_back_;

  State state_;
  State child_;
  BitSet wanted_;
  Array<ActionId> applicable_;
};

}  // namespace

std::unique_ptr<Search> MakeHillClimbing(const SearchContext& context, Guidance& guidance) {
  return std::make_unique<HillClimbing>(context, guidance);
}

}  // namespace planyard::classical
