#include "engine/scheduling/list/sweep.h"

#include <algorithm>

#include "engine/scheduling/list/walk.h"

namespace planyard::scheduling::list {
namespace {

constexpr double kFirstSweepTemperature = 0.1;
constexpr uint64_t kFirstMovesPerWindow = 100;
constexpr size_t kNarrowestWindow = 24;
constexpr double kWidthPerConcurrentActivity = 8;

class Sweep : public Search {
 public:
  Sweep(const SearchContext& context, const Instance& instance)
      : context_(context), instance_(instance), walk_(context, instance, "rolling-horizon") {
    StartSweep();
  }

  bool Step() override {
    const double progress = static_cast<double>(moves_) / moves_per_window_;
    walk_.TryMove(kFirstSweepTemperature * (1 - progress));
    if (++moves_ < moves_per_window_) return true;
    if (first_ + width_ >= instance_.size) {
      moves_per_window_ = std::min<uint64_t>(moves_per_window_ * 1.5, 1'000'000);
      StartSweep();
      return true;
    }
    first_ += width_ / 3;
    // Long sweeps show their gains on the way.
    if (context_.budget.work() >= next_report_) {
      const uint64_t work = context_.budget.work();
      walk_.Focus({first_, instance_.size, instance_.size});
      next_report_ = context_.budget.work() + 10 * (context_.budget.work() - work);
    }
    OpenWindow();
    return true;
  }

 private:
  void StartSweep() {
    const std::shared_ptr<const Board::Entry> best = context_.board.best();
    walk_.TryList(ListOfSchedule(instance_, best->schedule.activities, context_.budget),
                  Walk::kAcceptAll);
    WeighDelays();
    double busy_time = 0;
    for (const model::Placement& placement : walk_.placements())
      busy_time += placement.end - placement.start;
    const double concurrency = busy_time / (1 + walk_.score().makespan);
    width_ = std::max<size_t>(kNarrowestWindow, kWidthPerConcurrentActivity * concurrency);
    first_ = 0;
    OpenWindow();
  }

  // What it costs to delay all from each position on by one unit.
  void WeighDelays() {
    context_.budget.Spend(5 * instance_.size);
    Array<bool> counted(instance_.job_due.size());
    delay_price_.assign(instance_.size + 1, instance_.problem.objective.makespan);
    for (size_t position = instance_.size; position-- > 0;) {
      const uint32_t index = walk_.list().order[position];
      const Instance::Activity& activity = instance_.activities[index];
      const Time end = walk_.placements()[index].end;
      double& price = delay_price_[position] = delay_price_[position + 1];
      if (end >= activity.due.time) price += activity.due.weight;
      if (!activity.job.valid() || counted[activity.job]) continue;
      counted[activity.job] = true;
      const model::DueDate& due = instance_.job_due[activity.job];
      if (end >= due.time) price += due.weight;
    }
  }

  void OpenWindow() {
    moves_ = 0;
    const size_t lookout = width_ / 2;
    const size_t end = std::min<size_t>(instance_.size, first_ + width_ + lookout);
    const double price = end == instance_.size ? 0 : delay_price_[end] / lookout;
    walk_.Focus({first_, std::min(end, first_ + width_), end, price});
  }

  const SearchContext context_;
  const Instance& instance_;
  Walk walk_;
  Array<double> delay_price_;
  size_t width_ = 0;
  size_t first_ = 0;
  uint64_t moves_ = 0;
  uint64_t moves_per_window_ = kFirstMovesPerWindow;
  uint64_t next_report_ = 0;
};

}  // namespace

std::unique_ptr<Search> MakeSweep(const SearchContext& context, const Instance& instance) {
  return std::make_unique<Sweep>(context, instance);
}

}  // namespace planyard::scheduling::list
