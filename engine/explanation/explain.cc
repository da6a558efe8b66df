#include "engine/explanation/explain.h"

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "engine/base/deadlines.h"
#include "engine/explanation/goal_sets.h"
#include "engine/explanation/needs/proposals.h"
#include "engine/explanation/remedy_search.h"

namespace planyard::explanation {
namespace {

// For each of the three stages that nobody asked for.
constexpr uint64_t kLeastStageWork = 120'000'000;
constexpr size_t kMostGoalsNamed = 100;
constexpr int kMostProposals = 10;

std::vector<std::string> TextsOf(std::span<const Want> goals, Subset chosen) {
  SortUnique(chosen);
  std::vector<std::string> texts;
  texts.reserve(chosen.size());
  for (const uint32_t goal : chosen) texts.push_back(goals[goal].text);
  return texts;
}

class Explainer {
 public:
  Explainer(const Inquiry& inquiry, Budget& budget)
      : inquiry_(inquiry),
        task_(inquiry.task),
        budget_(budget),
        stage_work_(std::max(kLeastStageWork, budget.work() / 3)) {}

  Explanation Run() && {
    if (inquiry_.wants_causes || inquiry_.wants_compromise)
      Stage(stage_work_, 0.2, [&](Budget& budget) { goals_ = SplitGoal(task_, budget); });
    if (goals_ && inquiry_.wants_causes) Diagnose();
    for (const std::string& goal : inquiry_.unreachable_goals) {
      if (result_.unreachable_goals.size() < kMostGoalsNamed &&
          std::ranges::count(result_.unreachable_goals, goal, &UnreachableGoal::condition) == 0)
        result_.unreachable_goals.push_back({goal, {}, "cannot reach " + goal});
    }
    if (goals_ && inquiry_.wants_compromise) FindCompromise();
    return std::move(result_);
  }

 private:
  // Runs `body` on this work and this share of the time that is left. Whatever it has found by then
  // stays.
  void Stage(uint64_t work, double share, absl::FunctionRef<void(Budget&)> body) {
    try {
      Budget budget(&budget_, DeadlineAfter(share, budget_), work);
      const BudgetScope scope(budget);
      budget.Check();
      body(budget);
    } catch (const LimitReached&) {
      return;
    }
  }

  Prober ProberOn(Budget& budget) const {
    return {inquiry_.solver, budget.limits().work / 2, budget};
  }

  void Diagnose() {
    const double share = inquiry_.wants_compromise ? 0.25 : 0.6;
    Stage(2 * stage_work_, share, [&](Budget& budget) { FindCauses(budget); });
    if (result_.unreachable_goals.empty() && inquiry_.unreachable_goals.empty()) {
      GoalConflict conflict{FirstIndexes(goals_->size())};
      Stage(stage_work_, share,
            [&](Budget& budget) { MinimizeConflict(task_, *goals_, ProberOn(budget), conflict); });
      result_.conflict = {TextsOf(*goals_, conflict.goals), conflict.minimal};
    }
    if (!remedy_ && model_ && !is_hard_)
      Stage(stage_work_, share, [&](Budget& budget) { SearchMore(budget); });
    if (!remedy_) remedy_ = last_resort_;
    if (remedy_) result_.remedy = {*remedy_, remedy_->size() <= fewest_changes_};
  }

  void FindCauses(Budget& budget) {
    model_ = Relax(inquiry_.outlook, *goals_, Purpose::kExplanation, budget);
    Possibilities possible(*model_, budget);
    if (!possible.Explore().ok()) return;
    Vector<Want> lost;
    for (uint32_t want = 0; want < model_->wants.size(); ++want) {
      if (possible.CanMeet(model_->wants[want])) continue;
      lost.push_back(model_->wants[want]);
      if (want < goals_->size()) unreachable_.push_back(want);
    }
    if (lost.empty()) return;
    Report(lost, std::vector<Chain>(lost.size()));

    const Plausibility plausibility(*model_, budget);
    const NeedGraph graph = FindLikelyNeeds(lost, plausibility, possible, stage_work_ / 5);
    Report(lost, TraceChains(graph, {}, possible));
    TryProposals(lost, graph, plausibility, possible, budget);
  }

  // Until one is a remedy. The chains then lead to it.
  void TryProposals(std::span<const Want> lost, const NeedGraph& graph,
                    const Plausibility& plausibility, Possibilities& possible, Budget& budget) {
    Proposals proposals(graph, budget);
    for (int tried = 0; tried < kMostProposals && !remedy_; ++tried) {
      const std::optional<Array<uint32_t>> nodes = proposals.Next();
      if (!nodes) return;
      const Changes changes = ChangesOf(graph, *nodes, plausibility);
      const bool is_likely = std::ranges::all_of(*nodes, [&](uint32_t node) {
        return graph.nodes[node].price < Plausibility::kFarFetched;
      });
      if (tried == 0) {
        Report(lost, TraceChains(graph, *nodes, possible));
        if (is_likely) base_ = changes;
      }
      const planning::Outcome outcome =
          ProberOn(budget).Try(Changed(task_, changes, budget)).outcome;
      is_hard_ = is_hard_ || outcome == planning::Outcome::kLimitReached;
      if (outcome != planning::Outcome::kSolved) continue;
      if (!is_likely && !base_.empty()) {
        last_resort_ = changes;
        return;
      }
      remedy_ = changes;
      if (tried > 0 && is_likely) Report(lost, TraceChains(graph, *nodes, possible));
      // A graph that was cut short may lack the ways that make some of them needless.
      Subset needed = *nodes;
      Minimize(needed, [&](std::span<const uint32_t> fewer) {
        Changes some = ChangesOf(graph, fewer, plausibility);
        if (fewer.empty() || !ProberOn(budget).Solves(Changed(task_, some, budget))) return false;
        remedy_ = std::move(some);
        return true;
      });
    }
    if (remedy_ && remedy_->size() == 2 && proposals.NeedsSeveral()) fewest_changes_ = 2;
  }

  void Report(std::span<const Want> lost, std::vector<Chain> chains) {
    result_.unreachable_goals.clear();
    for (size_t index = 0; index < std::min(lost.size(), kMostGoalsNamed); ++index) {
      auto& [causes, words] = chains[index];
      const std::string& goal = lost[index].text;
      if (!causes.empty() && causes[0].needed_by.empty() && causes[0].condition == goal)
        causes.erase(causes.begin());
      result_.unreachable_goals.push_back(
          {goal, std::move(causes),
           absl::StrCat("cannot reach ", goal, words.empty() ? "" : ": ", words)});
    }
  }

  void SearchMore(Budget& budget) {
    Possibilities at_first(*model_, budget);
    const Plausibility plausibility(*model_, budget);
    const NeedGraph graph =
        FindNeeds(model_->wants, plausibility, at_first, Breadth::kWide, stage_work_ / 10);
    SearchForRemedy(task_, base_, graph, plausibility, ProberOn(budget), remedy_);
  }

  void FindCompromise() {
    const Vector<Want>& goals = *goals_;
    for (uint32_t goal = 0; goal < goals.size(); ++goal) {
      if (Contains(inquiry_.unreachable_goals, goals[goal].text)) unreachable_.push_back(goal);
    }
    std::optional<GoalChoice> choice;
    Stage(kUnlimitedWork, 0.6, [&](Budget& budget) {
      // A variant that is hard to decide must not keep the others from being tried.
      for (uint64_t work = stage_work_; !choice || !choice->fewest;
           work = std::min(4 * work, kUnlimitedWork / 4)) {
        const uint64_t start = budget.work();
        std::optional<GoalChoice> earlier = std::exchange(choice, std::nullopt);
        const absl::Cleanup keep_better = [&] {
          if (earlier && (!choice || earlier->dropped.size() < choice->dropped.size()))
            choice = std::move(earlier);
        };
        ChooseGoals(task_, goals, unreachable_, {inquiry_.solver, work, budget}, choice);
        if (budget.work() - start < work) break;
      }
    });
    if (!choice) return;
    Stage(kUnlimitedWork, 0.95, [&](Budget& budget) {
      Answer best = inquiry_.solver(
          WithGoals(task_, goals, Without(FirstIndexes(goals.size()), choice->dropped)),
          Quality::kAsRequested, budget);
      if (best.plan || best.outcome == planning::Outcome::kSolved) choice->answer = std::move(best);
    });
    result_.compromise = {TextsOf(goals, choice->dropped), choice->fewest,
                          std::move(choice->answer)};
  }

  const Inquiry& inquiry_;
  const model::Task& task_;
  Budget& budget_;
  const uint64_t stage_work_;
  std::optional<Vector<Want>> goals_;
  std::optional<RelaxedModel> model_;
  Subset unreachable_;
  // The likeliest changes that bring every goal within reach, though they may not be enough.
  Changes base_;
  std::optional<Changes> remedy_;
  // It works, but is far-fetched.
  std::optional<Changes> last_resort_;
  // A mended task could not be decided, so a search among many would be in vain.
  bool is_hard_ = false;
  size_t fewest_changes_ = 1;
  Explanation result_;
};

}  // namespace

Explanation Explain(const Inquiry& inquiry, Budget& budget) {
  return Explainer(inquiry, budget).Run();
}

}  // namespace planyard::explanation
