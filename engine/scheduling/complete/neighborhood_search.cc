#include "engine/scheduling/complete/neighborhood_search.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "engine/base/random.h"
#include "engine/scheduling/complete/complete_search.h"
#include "engine/scheduling/complete/encoding/encoding.h"
#include "engine/scheduling/complete/neighborhood_picker.h"
#include "engine/scheduling/objective.h"

namespace planyard::scheduling {
namespace {

using lcg::NeighborhoodPicker;
using lcg::Verdict;
using model::ScheduleCost;

constexpr std::string_view kNeighborhoodName = "large-neighbourhood";
constexpr size_t kMostModes = 50'000;
constexpr uint64_t kFirstScheduleWork = 100'000;
constexpr uint64_t kSolveWork = 1'000'000;
constexpr double kFirstSize = 10;
constexpr double kLeastSize = 3;
constexpr double kLargestSize = 300;
constexpr double kGrowth = 1.04;

class NeighborhoodSearch final : public Search {
 public:
  explicit NeighborhoodSearch(const SearchContext& context)
      : context_(context),
        board_(context.board),
        budget_(context.budget),
        random_(context.seed),
        tables_(context.problem, budget_),
        picker_(context.problem, budget_, random_),
        may_solve_whole_(SuitsCompleteSearch(context.problem)) {
    sizes_.fill(kFirstSize);
  }

  bool Step() override {
    if (board_.has_schedule()) {
      whole_.reset();
      AdoptBest();
      SolveNeighborhood();
    } else if (may_solve_whole_) {
      SeekFirstSchedule();
    } else {
      budget_.Spend(4);
    }
    return !board_.settled();
  }

 private:
  // A random guide sets this search apart from the complete one.
  void SeekFirstSchedule() {
    if (!whole_) {
      whole_.emplace(tables_, kInfiniteCost, budget_);
      model::Schedule guide;
      for (const model::Activity& activity : context_.problem.activities) {
        const model::Time start = activity.release + random_.Below(16);
        guide.activities.push_back(
            {start, start, model::ModeId(random_.Below(activity.modes.size()))});
      }
      whole_->Guide(guide);
    }
    const Verdict verdict = whole_->solver().Solve(kFirstScheduleWork);
    if (verdict == Verdict::kSatisfied) Accept(*whole_);
    if (verdict == Verdict::kInfeasible) board_.ProveInfeasible(kNeighborhoodName);
  }

  void AdoptBest() {
    if (board_.objective() >= best_cost_) return;
    const std::shared_ptr<const Board::Entry> best = board_.best();
    current_ = best->schedule;
    cost_ = best_cost_ = best->objective;
  }

  void Accept(const lcg::Encoding& encoding) {
    current_ = encoding.Solution();
    cost_ = ObjectiveOf(context_.problem, current_, budget_);
    if (cost_ >= best_cost_) return;
    best_cost_ = cost_;
    board_.Offer(current_, cost_, kNeighborhoodName);
  }

  void SolveNeighborhood() {
    auto kind = static_cast<NeighborhoodPicker::Kind>(random_.Below(sizes_.size()));
    double& size = sizes_[kind];
    const lcg::Neighborhood& neighborhood = picker_.Pick(current_, kind, size);
    // Schedules that cost the same are welcome: they lead to new neighbourhoods.
    lcg::Encoding encoding(tables_, cost_, budget_, &neighborhood);
    lcg::Solver& solver = encoding.solver();
    const uint64_t end = budget_.work() + kSolveWork + 2000 * current_.activities.size();
    Verdict verdict = Verdict::kSatisfied;
    while (verdict == Verdict::kSatisfied) {
      verdict = solver.Solve(end - std::min(end, budget_.work()));
      if (verdict != Verdict::kSatisfied) break;
      Accept(encoding);
      solver.brancher().GuideByTrail();
      solver.AddClause({lcg::AtMost(encoding.objective(), cost_ - 1)});
    }
    size = verdict == Verdict::kInfeasible ? size * kGrowth : size / kGrowth;
    size = std::clamp(size, kLeastSize, kLargestSize);
  }

  const SearchContext context_;
  Board& board_;
  Budget& budget_;
  Random random_;
  const lcg::ProblemTables tables_;
  NeighborhoodPicker picker_;
  const bool may_solve_whole_;
  std::optional<lcg::Encoding> whole_;

  model::Schedule current_;
  ScheduleCost cost_ = kInfiniteCost;
  ScheduleCost best_cost_ = kInfiniteCost;
  std::array<double, NeighborhoodPicker::kKinds> sizes_;
};

}  // namespace

bool SuitsNeighborhoodSearch(const model::ScheduleProblem& problem) {
  size_t modes = 0;
  for (const model::Activity& activity : problem.activities) modes += activity.modes.size();
  return modes <= kMostModes;
}

std::unique_ptr<Search> MakeNeighborhoodSearch(const SearchContext& context) {
  return std::make_unique<NeighborhoodSearch>(context);
}

}  // namespace planyard::scheduling
