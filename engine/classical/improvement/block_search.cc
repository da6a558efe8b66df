#include "engine/classical/improvement/block_search.h"

#include <cmath>
#include <optional>

#include "engine/classical/improvement/plan_blocks.h"
#include "engine/classical/improvement/weighted_search.h"
#include "engine/classical/satisficing/step_elimination.h"

namespace planyard::classical {
namespace {

constexpr std::string_view kName = "block-search";
// Many short tries gain more than a few thorough ones.
constexpr uint64_t kMaxBlockWork = 3'000'000;
constexpr uint64_t kStatesPerStep = 30;

class BlockSearch : public Search {
 public:
  explicit BlockSearch(const SearchContext& context)
      : context_(context),
        space_(context.problem.space),
        task_(space_.task),
        budget_(context.budget),
        random_(context.seed),
        simulator_(task_, budget_),
        usable_(task_.action_count()),
        is_free_(space_.variables.size()) {
    changers_ = Lists<ActionId>::Grouped(space_.variables.size(), [&](auto emit) {
      for (ActionId action(0); action < task_.action_count(); ++action) {
        uint32_t last = TupleSet::kAbsent;
        ForEachChanged(action, [&](uint32_t variable) {
          if (std::exchange(last, variable) != variable) emit(variable, action);
        });
      }
    });
  }

  bool Step() override {
    if (!context_.board.has_plan()) {
      // Lets the turn pass to the searches that can find one.
      context_.budget.Spend(100'000);
      return true;
    }
    if (context_.board.upper_bound() < cost_) Adopt(context_.board.best().plan);
    const size_t steps = blocks_->plan().size();
    if (steps == 0) return false;
    // Small blocks are cheap and soon used up, so sizes are spread evenly over the magnitudes.
    const double largest = std::min<double>(steps, 30 + failures_ / 8.0);
    const auto size =
        static_cast<size_t>(4 * std::pow(std::max(largest / 4, 1.0), random_.Below(1000) / 999.0));
    const SplitPlan split =
        blocks_->Pick(size, 1 + static_cast<int>(random_.Below(3)), random_, budget_);
    ++failures_;
    const std::optional<Plan> block = Replan(split);
    if (!block) return true;
    Plan plan = split.before;
    plan.append(*block);
    plan.append(split.after);
    // The goal of the block ignores some ways in which conditional effects and axioms interfere.
    if (!Solves(plan)) return true;
    plan = EliminateSteps(context_.problem, std::move(plan), 200'000, budget_);
    if (context_.board.Offer(plan, kName)) failures_ /= 2;
    Adopt(std::move(plan));
    return true;
  }

 private:
  template <typename Visit>
  void ForEachChanged(ActionId action, Visit visit) const {
    const auto visit_all = [&](Facts facts) {
      for (const FactId fact : facts) visit(space_.variable_of[fact]);
    };
    visit_all(task_.adds[action]);
    visit_all(task_.deletes[action]);
    for (uint32_t effect = task_.EffectsBegin(action); effect < task_.EffectsEnd(action);
         ++effect) {
      visit_all(task_.effect_adds[effect]);
      visit_all(task_.effect_deletes[effect]);
    }
  }

  void Adopt(Plan plan) {
    cost_ = CostOf(task_, plan);
    blocks_.emplace(space_, std::move(plan), budget_);
  }

  bool Solves(const Plan& plan) {
    State state = context_.problem.initial;
    for (const ActionId action : plan) {
      if (!simulator_.IsApplicable(action, state)) return false;
      simulator_.Apply(action, state);
    }
    return state.ContainsAll(context_.problem.goal);
  }

  // The facts of `state` that `rest` relies on to reach the goal.
  Array<FactId> NeededBy(const Plan& rest, State state) {
    const State start = state;
    BitSet given(task_.fact_count);
    Array<FactId> needed;
    const auto need = [&](Facts facts) {
      for (const FactId fact : facts) {
        if (start[fact] && given.Insert(fact)) needed.push_back(fact);
      }
    };
    for (const ActionId action : rest) {
      need(task_.preconditions[action]);
      for (uint32_t effect = task_.EffectsBegin(action); effect < task_.EffectsEnd(action);
           ++effect) {
        if (state.ContainsAll(task_.effect_conditions[effect]))
          need(task_.effect_conditions[effect]);
      }
      ForEachChange(task_, action, state, [](FactId) {}, [&](FactId fact) { given.Set(fact); });
      simulator_.Apply(action, state);
    }
    need(context_.problem.goal);
    return needed;
  }

  // Frees the block's variables, and sometimes those of a few actions that could join in.
  void ChooseActions(const Plan& block, const State& start) {
    is_free_.Clear();
    Array<uint32_t> free;
    const auto set_free = [&](uint32_t variable) {
      if (is_free_.Insert(variable)) free.push_back(variable);
    };
    for (const ActionId action : block) ForEachChanged(action, set_free);
    for (int extra = random_.OneIn(2) ? 0 : 1 << random_.Below(4); extra > 0 && !free.empty();
         --extra) {
      const std::span<const ActionId> changers = changers_[free[random_.Below(free.size())]];
      if (changers.empty()) continue;
      const ActionId action = changers[random_.Below(changers.size())];
      ForEachChanged(action, set_free);
      for (const FactId fact : task_.preconditions[action]) {
        if (!task_.IsDerived(fact)) set_free(space_.variable_of[fact]);
      }
    }
    usable_.Clear();
    for (const uint32_t variable : free) {
      budget_.Spend(5 * changers_[variable].size());
      for (const ActionId action : changers_[variable]) {
        const Facts precondition = task_.preconditions[action];
        bool fits =
            !usable_[action] &&
            std::all_of(precondition.begin(), precondition.end(), [&](FactId fact) {
              return start[fact] || task_.IsDerived(fact) || is_free_[space_.variable_of[fact]];
            });
        for (const FactId fact : task_.deletes[action]) {
          fits = fits && (is_free_[space_.variable_of[fact]] || !start[fact]);
        }
        if (fits) usable_.Set(action);
      }
    }
  }

  std::optional<Plan> Replan(const SplitPlan& split) {
    State start = context_.problem.initial;
    for (const ActionId action : split.before) simulator_.Apply(action, start);
    State end = start;
    for (const ActionId action : split.block) simulator_.Apply(action, end);
    const Array<FactId> goal = NeededBy(split.after, end);
    ChooseActions(split.block, start);

    const RelaxedTask relaxed(task_, &usable_, budget_);
    Scoreboard board(task_);
    // A block of the same cost is welcome too: it moves the search across a plateau.
    const Cost bound = CostOf(task_, split.block) + (random_.OneIn(2) ? 1 : 0);
    const double weight = 1 + random_.Below(4) * 0.5;
    WeightedSearch search({{space_, start, goal}, board, budget_}, relaxed, &usable_,
                          {.weight = weight, .trust = 0.8, .bound = bound});
    const uint64_t stop = budget_.work() + kMaxBlockWork;
    const uint64_t states = kStatesPerStep * split.block.size();
    while (budget_.work() < stop && board.evaluated() < states && search.Step()) {
    }
    context_.board.CountEvaluated(board.evaluated());
    context_.board.CountExpanded(board.expanded());
    return board.has_plan() && board.upper_bound() < bound ? std::optional(board.best().plan)
                                                           : std::nullopt;
  }

  const SearchContext context_;
  const StateSpace& space_;
  const GroundTask& task_;
  Budget& budget_;
  Random random_;
  Simulator simulator_;
  Lists<ActionId> changers_;
  std::optional<PlanBlocks> blocks_;
  Cost cost_ = kInfiniteCost;
  uint64_t failures_ = 0;
  BitSet usable_;
  BitSet is_free_;
};

}  // namespace

std::unique_ptr<Search> MakeBlockSearch(const SearchContext& context) {
  return std::make_unique<BlockSearch>(context);
}

}  // namespace planyard::classical
