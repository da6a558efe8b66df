#include "engine/scheduling/complete/complete_search.h"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "engine/scheduling/complete/encoding/encoding.h"
#include "engine/scheduling/objective.h"

namespace planyard::scheduling {
namespace {

using model::ScheduleCost;

constexpr std::string_view kCompleteName = "clause-learning";
constexpr uint64_t kLargestEncoding = 600'000;
constexpr uint64_t kStepWork = 100'000;
// One step in so many of each round probes the lower bound.
constexpr uint64_t kProbingShare = 8;
constexpr uint64_t kFirstRound = 64;

class CompleteSearch final : public Search {
 public:
  explicit CompleteSearch(const SearchContext& context)
      : context_(context),
        board_(context.board),
        tables_(context.problem, context.budget),
        encoding_(tables_, board_.objective() - 1, context.budget) {}

  bool Step() override {
    AdoptBest();
    const std::optional<ScheduleCost> target = NextTarget();
    lcg::Solver& solver = encoding_.solver();
    const lcg::Verdict verdict = solver.Solve(
        kStepWork, target ? lcg::AtMost(encoding_.objective(), *target) : lcg::Is(lcg::kTrue));
    if (verdict == lcg::Verdict::kInfeasible) {
      board_.RaiseLowerBound(to_beat_, kCompleteName);
      return false;
    }
    if (verdict == lcg::Verdict::kSatisfied) {
      model::Schedule schedule = encoding_.Solution();
      const ScheduleCost cost = ObjectiveOf(context_.problem, schedule, context_.budget);
      board_.Offer(std::move(schedule), cost, kCompleteName);
    }
    if (target && verdict != lcg::Verdict::kUndecided) {
      // A probe that succeeds earns another, which reaches further.
      stride_ = std::min(2 * stride_, to_beat_);
      target_.reset();
      steps_ = 0;
    }
    const ScheduleCost bound = solver.trail().RootLower(encoding_.objective());
    if (bound > board_.lower_bound())
      board_.RaiseLowerBound(std::min(bound, to_beat_), kCompleteName);
    return !board_.settled();
  }

 private:
  void AdoptBest() {
    if (board_.objective() >= to_beat_) return;
    const std::shared_ptr<const Board::Entry> best = board_.best();
    if (to_beat_ == kInfiniteCost) stride_ = std::max<ScheduleCost>(1, best->objective / 64);
    to_beat_ = best->objective;
    encoding_.solver().AddClause({lcg::AtMost(encoding_.objective(), to_beat_ - 1)});
    encoding_.Guide(best->schedule);
  }

  // The cost to refute in this step, or nullopt to seek any better schedule.
  std::optional<ScheduleCost> NextTarget() {
    if (to_beat_ == kInfiniteCost) return std::nullopt;
    if (++steps_ > round_) {
      steps_ = 1;
      round_ += round_ / 2;
      stride_ = std::max<ScheduleCost>(1, stride_ / 4);
      target_.reset();
    }
    const ScheduleCost bound = board_.lower_bound();
    if (steps_ > round_ / kProbingShare || bound + 1 >= to_beat_) return std::nullopt;
    if (!target_ || *target_ < bound || *target_ >= to_beat_) {
      stride_ = std::min(stride_, (to_beat_ - bound) / 2);
      target_ = bound + stride_ - 1;
    }
    return target_;
  }

  const SearchContext context_;
  Board& board_;
  const lcg::ProblemTables tables_;
  lcg::Encoding encoding_;
  // The solver knows only schedules that cost less.
  ScheduleCost to_beat_ = kInfiniteCost;

  uint64_t round_ = kFirstRound;
  uint64_t steps_ = 0;
  ScheduleCost stride_ = 1;
  std::optional<ScheduleCost> target_;
};

}  // namespace

bool SuitsCompleteSearch(const model::ScheduleProblem& problem) {
  return lcg::EncodingSize(problem) <= kLargestEncoding;
}

std::unique_ptr<Search> MakeCompleteSearch(const SearchContext& context) {
  return std::make_unique<CompleteSearch>(context);
}

}  // namespace planyard::scheduling
