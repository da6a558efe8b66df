#include "tests/support/random_schedule_problem.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/base/random.h"

namespace planyard::test_support {
namespace {

using model::ActivityId;
using model::Endpoint;
using model::FamilyId;

constexpr uint32_t kFamilies = 3;

class ScheduleGenerator {
 public:
  ScheduleGenerator(uint64_t seed, const ScheduleProblemShape& shape)
      : random_(seed),
        harsh_(shape.may_be_infeasible),
        count_(Between(shape.fewest_activities, shape.most_activities)) {}

  model::ScheduleProblem Generate() && {
    for (uint32_t family = 0; setups_ && family < kFamilies; ++family) {
      problem_.families.push_back(Name("family", family));
    }
    for (int64_t left = Between(1, 2 + count_ / 6); left > 0; --left) AddResource();
    for (int64_t left = stocks_ ? Between(1, 2) : 0; left > 0; --left) {
      problem_.consumables.push_back(
          {Name("stock", left), harsh_ ? Between(0, count_) : 2 * count_});
    }
    for (int64_t index = 0; index < count_; ++index) AddActivity();
    for (int64_t left = count_ > 0 ? Between(0, count_) : 0; left > 0; --left) AddPrecedence();
    if (costs_) {
      problem_.objective = {Between(0, 2), Between(0, 2), Between(0, 2), Between(0, 2)};
    }
    return std::move(problem_);
  }

 private:
  static std::string Name(const char* kind, size_t number) { return kind + std::to_string(number); }
  int64_t Between(int64_t low, int64_t high) { return low + random_.Below(high - low + 1); }
  bool Sometimes(bool feature, uint32_t one_in) { return feature && random_.OneIn(one_in); }
  model::DueDate Due() { return {Between(0, 2 * count_), Between(1, 3)}; }

  void AddResource() {
    model::Resource& resource = problem_.resources.emplace_back();
    resource.name = Name("resource", problem_.resources.size());
    const bool has_setups = setups_ && !random_.OneIn(4);
    resource.capacity = has_setups ? 1 : Between(1, 4);
    model::Time time = 0;
    for (int64_t left = calendars_ ? Between(0, 1 + count_ / 2) : 0; left > 0; --left) {
      const model::Time start = time + Between(0, 3);
      time = start + Between(1, 2);
      resource.calendar.push_back(
          {start, time, random_.OneIn(2) ? 0 : Between(0, has_setups ? 1 : 4)});
    }
    if (Sometimes(harsh_ && calendars_, 8)) {
      resource.calendar.push_back({time, time + Between(3, 8), resource.capacity});
      resource.capacity = 0;
    }
    if (has_setups) AddSetups(resource);
  }

  void AddSetups(model::Resource& resource) {
    for (uint32_t from = 0; from < kFamilies; ++from) {
      for (uint32_t to = 0; to < kFamilies; ++to) {
        if (random_.OneIn(from == to ? 5 : 2)) {
          resource.setups.push_back({FamilyId(from), FamilyId(to), Between(0, 4), Between(0, 4)});
        }
      }
    }
    resource.default_setup_time = Between(0, 2);
    resource.default_setup_cost = Between(0, 2);
    if (random_.OneIn(2)) resource.initial_family = FamilyId(random_.Below(kFamilies));
  }

  model::ActivityMode Mode() {
    model::ActivityMode mode;
    mode.duration = random_.OneIn(10) ? 0 : Between(1, 3);
    mode.cost = Between(0, 4);
    if (setups_ && !random_.OneIn(6)) mode.family = FamilyId(random_.Below(kFamilies));
    const uint32_t resources = problem_.resources.size();
    for (uint32_t index = 0; index < resources; ++index) {
      if (random_.Below(2 * resources + 2) >= 4 - (resources == 1)) continue;
      const model::Amount most = std::max<model::Amount>(problem_.resources[index].capacity, 1);
      mode.demands.push_back({model::ResourceId(index), Between(1, most + Sometimes(harsh_, 12))});
    }
    for (uint32_t index = 0; index < problem_.consumables.size(); ++index) {
      if (random_.OneIn(3)) continue;
      mode.stock_changes.push_back(
          {model::ConsumableId(index), Between(0, 2), random_.OneIn(2) ? Between(1, 3) : 0});
    }
    return mode;
  }

  void AddActivity() {
    model::Activity activity;
    activity.name = Name("activity", problem_.activities.size());
    for (int64_t left = modes_ ? Between(1, 3) : 1; left > 0; --left) {
      activity.modes.push_back(Mode());
    }
    if (Sometimes(windows_, 2)) activity.release = Between(0, count_);
    if (Sometimes(windows_ && harsh_, 3)) {
      activity.deadline = activity.release + Between(2, 2 * count_ + 2);
    }
    if (Sometimes(costs_, 2)) activity.due = Due();
    if (Sometimes(costs_, 2)) {
      if (problem_.jobs.empty() || random_.OneIn(3)) {
        problem_.jobs.push_back({Name("job", problem_.jobs.size()), Due()});
      }
      activity.job = model::JobId(problem_.jobs.size() - 1);
    }
    activity.pausable = Sometimes(calendars_, 2);
    if (Sometimes(optional_, 2)) {
      activity.optional = true;
      activity.penalty = Between(0, 8);
    } else {
      if (Sometimes(pins_ && harsh_, 3)) activity.pinned_start = Between(0, count_ + 2);
      if (Sometimes(pins_, 3)) {
        activity.pinned_mode = model::ModeId(random_.Below(activity.modes.size()));
      }
    }
    problem_.activities.push_back(std::move(activity));
  }

  void AddPrecedence() {
    model::Precedence precedence = {ActivityId(random_.Below(count_)),
                                    ActivityId(random_.Below(count_))};
    if (!Sometimes(lags_ && harsh_, 4)) {
      if (precedence.from == precedence.to) return;
      if (precedence.from > precedence.to) std::swap(precedence.from, precedence.to);
    }
    if (lags_) {
      if (random_.OneIn(3)) precedence.from_point = Endpoint::kStart;
      if (random_.OneIn(3)) precedence.to_point = Endpoint::kEnd;
      precedence.min_lag = Between(-2, 3);
      if (Sometimes(harsh_, 2)) precedence.max_lag = precedence.min_lag + Between(0, 3);
    }
    problem_.precedences.push_back(std::move(precedence));
  }

  Random random_;
  const bool harsh_;
  const int64_t count_;
  const bool modes_ = random_.OneIn(2);
  const bool calendars_ = random_.OneIn(2);
  const bool costs_ = random_.OneIn(2);
  const bool setups_ = random_.OneIn(3);
  const bool stocks_ = random_.OneIn(3);
  const bool lags_ = random_.OneIn(3);
  const bool windows_ = random_.OneIn(3);
  const bool optional_ = random_.OneIn(3);
  const bool pins_ = random_.OneIn(5);
  model::ScheduleProblem problem_;
};

}  // namespace

model::ScheduleProblem RandomScheduleProblem(uint64_t seed, const ScheduleProblemShape& shape) {
  return ScheduleGenerator(seed, shape).Generate();
}

}  // namespace planyard::test_support
