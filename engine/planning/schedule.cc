#include "engine/planning/schedule.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <string_view>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/planning/phase_log.h"
#include "engine/planning/plan_check.h"
#include "engine/scheduling/complete/conflict.h"
#include "engine/scheduling/fixed_schedule.h"
#include "engine/scheduling/list/priority_rules.h"
#include "engine/scheduling/lower_bound.h"
#include "engine/scheduling/overload.h"
#include "engine/scheduling/portfolio/scheduler.h"
#include "engine/scheduling/slack.h"

namespace planyard::planning {
namespace {

using model::ScheduleConstraint;
using model::ScheduleProblem;
using scheduling::Board;

constexpr std::string_view kCriticalPath = "critical-path";
constexpr std::string_view kMinimumSlack = "minimum-slack";
constexpr std::string_view kPins = "pins";

// The search does this many times the work of one validation before the next.
constexpr uint64_t kSearchPerValidation = 30;

// Leaves time to validate and analyse a schedule that is found at the last moment.
Clock::time_point SearchDeadline(const ScheduleProblem& problem, Clock::time_point deadline) {
  const Clock::duration left = std::max(deadline - Clock::now(), Clock::duration::zero());
  const int64_t size = problem.activities.size() + problem.precedences.size();
  const Clock::duration reserve =
      std::min<Clock::duration>(left / 100, std::chrono::milliseconds(50)) +
      size * std::chrono::nanoseconds(1500);
  return deadline - std::min(reserve, left / 3);
}

ScheduleProblem WithoutResources(const ScheduleProblem& problem, Budget& budget) {
  ScheduleProblem relaxed{.jobs = problem.jobs,
                          .families = problem.families,
                          .precedences = problem.precedences,
                          .objective = problem.objective};
  for (const model::Activity& activity : problem.activities) {
    budget.Spend(100 * activity.modes.size());
    for (model::ActivityMode& mode : relaxed.activities.emplace_back(activity).modes) {
      mode.demands.clear();
      mode.stock_changes.clear();
    }
  }
  return relaxed;
}

// A small overload is left to the search, whose conflict is minimal.
std::vector<ScheduleConstraint> CountShortage(const ScheduleProblem& problem, Budget& budget) {
  constexpr size_t kLargeConflict = 14;
  std::vector<ScheduleConstraint> conflict = scheduling::FindShortage(problem, budget);
  if (conflict.empty()) conflict = scheduling::FindStockDeadlock(problem, budget);
  if (!conflict.empty()) return conflict;
  conflict = scheduling::FindOverload(problem, budget);
  if (conflict.size() < kLargeConflict && problem.activities.size() < 10 * kLargeConflict)
    conflict.clear();
  return conflict;
}

// One call of Schedule().
class ScheduleRun {
 public:
  ScheduleRun(const ScheduleProblem& problem, const ScheduleOptions& options, Budget& budget,
              const ScheduleObserver& observer)
      : problem_(&problem), options_(options), budget_(budget), observer_(observer) {}

  absl::StatusOr<ScheduleResult> Execute() && {
    UntilLimit(&ScheduleRun::Search);
    if (status_.ok() && result_.outcome != Outcome::kUnsolvable) UntilLimit(&ScheduleRun::Conclude);
    if (!status_.ok()) return status_;
    if (result_.outcome == Outcome::kUnsolvable) {
      result_.limit.reset();
    } else {
      result_.lower_bound = board_.infeasible() ? 0 : board_.lower_bound();
    }
    if (result_.schedule) {
      result_.algorithm = result_.schedule->algorithm;
      result_.optimal = result_.lower_bound == result_.schedule->objective.total;
      if (result_.optimal || options_.mode != Mode::kOptimal) result_.outcome = Outcome::kSolved;
      if (result_.optimal || options_.mode == Mode::kFirst) result_.limit.reset();
    }
    result_.phases = phases_.uses();
    return std::move(result_);
  }

 private:
  void UntilLimit(void (ScheduleRun::*stage)()) {
    try {
      (this->*stage)();
    } catch (const LimitReached& reached) {
      if (!result_.limit) result_.limit = reached.limit();
    }
  }

  // Returns nullopt if that has settled the problem.
  std::optional<scheduling::TimeBounds> Prepare() {
    Announce(Phase::kGround);
    Budget budget(&budget_);
    const PhaseLog::Span span(phases_, Phase::kGround, budget);
    budget.Check();
    if (options_.algorithm == kCriticalPath) {
      relaxed_ = WithoutResources(*problem_, budget);
      problem_ = &relaxed_;
    }
    scheduling::TimeBounds times = scheduling::FindTimeBounds(*problem_, budget);
    if (!times.cycle.empty()) {
      const bool only_precedences = std::ranges::all_of(times.cycle, [](ScheduleConstraint item) {
        return item.kind == ScheduleConstraint::Kind::kPrecedence;
      });
      Refute(kCriticalPath,
             only_precedences
                 ? "the precedences form a cycle, in which an activity would come after itself"
                 : "a chain of activities does not fit between its limits in time",
             std::move(times.cycle));
    } else if (auto shortage = CountShortage(*problem_, budget); !shortage.empty()) {
      Refute("counting", "more is needed of a resource than there is in time", std::move(shortage));
    } else if (auto fixed = scheduling::FixedSchedule(*problem_, budget)) {
      SettleByPins(*std::move(fixed), budget);
    } else {
      board_.RaiseLowerBound(scheduling::QuickLowerBound(*problem_, times, budget), kCriticalPath);
      return times;
    }
    return std::nullopt;
  }

  void SettleByPins(model::Schedule schedule, Budget& budget) {
    const auto verdict = validation::ValidateSchedule(*problem_, schedule, budget);
    if (!verdict.valid()) {
      return RefuteWithSearchedConflict(
          kPins, absl::StrCat("every activity is pinned, and ", verdict.failure->message));
    }
    board_.RaiseLowerBound(verdict.objective.total, kPins);
    board_.Offer(std::move(schedule), verdict.objective.total, kPins);
  }

  void Search() {
    const std::optional<scheduling::TimeBounds> times = Prepare();
    if (!times) return;
    Announce(Phase::kSearch);
    Budget budget(&budget_, SearchDeadline(*problem_, budget_.limits().deadline));
    const BudgetScope scope(budget);
    const PhaseLog::Span span(phases_, Phase::kSearch, budget);
    const scheduling::SearchContext context{*problem_, board_, budget, options_.seed};
    if (options_.algorithm == kMinimumSlack) {
      scheduling::list::ApplyMinimumSlackRule(context, {*problem_, *times, budget});
      if (board_.has_schedule()) return;
      status_ = absl::UnimplementedError(
          "the minimum-slack rule never goes back, and it missed a deadline, a pin, a maximum lag "
          "or a stock of this problem; leave the algorithm unset");
      return;
    }
    // A streaming caller's cancellation, too, should find a checked schedule ready.
    scheduling::FindSchedules(context, *times, options_.mode == Mode::kFirst, [&] {
      const std::unique_lock lock(mutex_, std::try_to_lock);
      if (!lock.owns_lock()) return;
      if (budget.work() >= next_validation_) {
        const uint64_t work = DeliverBest();
        next_validation_ = budget.work() + kSearchPerValidation * work;
      }
      if (Clock::now() >= next_progress_) Announce(Phase::kSearch);
    });
  }

  void Conclude() {
    if (!board_.has_schedule()) {
      if (!board_.infeasible()) return;
      return RefuteWithSearchedConflict(
          board_.prover(), "a complete search found that every way to place the activities fails");
    }
    Announce(Phase::kValidate);
    DeliverBest();
    if (board_.lower_bound() > board_.objective()) {
      status_ = absl::InternalError(absl::StrCat("a valid schedule refutes the lower bound by ",
                                                 std::string(board_.prover())));
      return;
    }
    Budget budget = Budget::WithoutWorkLimit(&budget_);
    const BudgetScope scope(budget);
    const PhaseLog::Span span(phases_, Phase::kValidate, budget);
    scheduling::SlackAnalysis slack =
        scheduling::AnalyzeSlack(*problem_, result_.schedule->schedule, budget);
    result_.windows.reserve(slack.earliest_start.size());
    for (size_t index = 0; index < slack.earliest_start.size(); ++index)
      result_.windows.push_back({slack.earliest_start[index], slack.latest_start[index]});
    result_.critical_path = std::move(slack.critical_path);
  }

  // Validates the board's schedule if it is new, and returns the work of that. A refused schedule
  // ends the search the way a cancellation would.
  uint64_t DeliverBest() {
    const std::shared_ptr<const Board::Entry> best = board_.best();
    if (best == nullptr ||
        (result_.schedule && result_.schedule->objective.total <= best->objective))
      return 0;
    Budget budget = Budget::WithoutWorkLimit(&budget_);
    const BudgetScope scope(budget);
    const PhaseLog::Span span(phases_, Phase::kValidate, budget);
    auto verdict = validation::ValidateSchedule(*problem_, best->schedule, budget);
    std::string algorithm(options_.algorithm.empty() ? best->algorithm : options_.algorithm);
    if (!verdict.valid() || verdict.objective.total != best->objective) {
      status_ = FailedCheck(algorithm, verdict.valid()
                                           ? absl::StrCat("it costs ", verdict.objective.total,
                                                          ", not ", best->objective)
                                           : verdict.failure->message);
      budget_.Cancel();
      throw LimitReached(Limit::kCancelled);
    }
    result_.schedule = {best->schedule, verdict.objective, std::move(verdict.resources),
                        std::move(verdict.consumables), std::move(algorithm)};
    if (observer_.on_schedule) observer_.on_schedule(*result_.schedule);
    return budget.work();
  }

  void Refute(std::string_view algorithm, std::string reason,
              std::vector<ScheduleConstraint> conflict) {
    result_.outcome = Outcome::kUnsolvable;
    result_.algorithm = algorithm;
    result_.reason = std::move(reason);
    result_.conflict = std::move(conflict);
  }

  void RefuteWithSearchedConflict(std::string_view algorithm, std::string reason) {
    Refute(algorithm, std::move(reason), {});
    Budget budget(&budget_, SearchDeadline(*problem_, budget_.limits().deadline));
    const PhaseLog::Span span(phases_, Phase::kSearch, budget);
    const scheduling::Conflict conflict = scheduling::FindConflict(*problem_, budget);
    result_.conflict.assign(conflict.constraints.begin(), conflict.constraints.end());
  }

  void Announce(Phase phase) {
    next_progress_ = Clock::now() + kProgressInterval;
    if (!observer_.on_progress || board_.infeasible()) return;
    ScheduleProgress progress{.phase = phase, .lower_bound = board_.lower_bound()};
    if (board_.has_schedule()) progress.objective = board_.objective();
    observer_.on_progress(progress);
  }

  // The caller's, or relaxed_.
  const ScheduleProblem* problem_;
  ScheduleProblem relaxed_;
  const ScheduleOptions& options_;
  Budget& budget_;
  const ScheduleObserver& observer_;
  PhaseLog phases_;
  Board board_;
  // Guards the members below, and the observer, while the search's threads run.
  std::mutex mutex_;
  ScheduleResult result_;
  absl::Status status_;
  uint64_t next_validation_ = 0;
  Clock::time_point next_progress_;
};

}  // namespace

std::span<const AlgorithmInfo> ScheduleAlgorithms() {
  static const auto* const kTable = new std::vector<AlgorithmInfo>{
      {std::string(kCriticalPath), "The earliest times, with resources ignored",
       Completeness::kDecides, true},
      {std::string(kMinimumSlack), "Places the activity with the least slack first",
       Completeness::kMayGiveUp}};
  return *kTable;
}

absl::StatusOr<ScheduleResult> Schedule(const ScheduleProblem& problem,
                                        const ScheduleOptions& options, Budget& budget,
                                        const ScheduleObserver& observer) {
  if (absl::Status status = CheckChoice(ScheduleAlgorithms(), options.algorithm,
                                        options.mode == Mode::kOptimal, "a schedule");
      !status.ok())
    return status;
  Budget run_budget(&budget);
  const BudgetScope scope(run_budget);
  return ScheduleRun(problem, options, run_budget, observer).Execute();
}

}  // namespace planyard::planning
