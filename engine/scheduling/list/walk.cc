#include "engine/scheduling/list/walk.h"

#include <algorithm>
#include <cmath>

namespace planyard::scheduling::list {
namespace {

constexpr uint32_t kRepairsOfAMove = 200;
// The share of losses that are smaller than the typical one.
constexpr double kLossQuantile = 0.15;
// A trial that falls this many typical losses further behind than allowed seldom catches up.
constexpr double kHopelessLosses = 1.5;

}  // namespace

Walk::Walk(const SearchContext& context, const Instance& instance, std::string_view name)
    : context_(context),
      instance_(instance),
      name_(name),
      random_(context.seed),
      builder_(instance, kRepairsOfAMove, context.budget),
      mutator_(instance, random_, context.budget),
      placements_(instance.size),
      partial_energy_(instance.size),
      trial_energy_(instance.size) {}

double Walk::TrialEnergy() const {
  const Score& score = builder_.score();
  const double makespan_weight = instance_.problem.objective.makespan;
  // The mean end tells apart schedules of one objective: the tighter has more room to improve.
  const double end_price = (0.5 * makespan_weight + 0.01) / instance_.size;
  double energy = score.cost + makespan_weight * score.makespan +
                  violation_price_ * score.violation + end_price * score.sum_of_ends;
  if (builder_.size() > window_.last_free) {
    energy += window_.lookout_price *
              (score.sum_of_ends - builder_.ScoreBefore(window_.last_free).sum_of_ends);
  }
  return energy;
}

double Walk::AllowedLoss(double temperature) {
  if (temperature == kAcceptAll) return kAcceptAll;
  constexpr uint32_t kResolution = 1U << 30;
  return -temperature * typical_loss_ * std::log((random_.Below(kResolution) + 1.0) / kResolution);
}

void Walk::RepriceViolations() {
  violation_price_ = std::clamp(violation_price_ * (score_.violation > 0 ? 1.1 : 0.99), 1.0, 1e18);
  if (score_.violation > 0) Focus(window_);
}

void Walk::RewindTo(size_t position) {
  builder_.Truncate(std::min(agreed_, position));
  while (builder_.size() < position) {
    const uint32_t activity = list_.order[builder_.size()];
    builder_.Replay(activity, list_.choices[activity], placements_[activity]);
  }
  builder_.ResetLowWaterMark();
}

void Walk::AppendTrial(size_t position) {
  const uint32_t activity = trial_.order[position];
  builder_.Append(activity, trial_.choices[activity],
                  trial_.floors.empty() ? 0 : trial_.floors[activity]);
  trial_energy_[position] = TrialEnergy();
}

void Walk::TryList(const ActivityList& list, double temperature) {
  window_ = {0, instance_.size, instance_.size};
  trial_ = list;
  list_.order.resize(instance_.size);
  list_.choices.resize(instance_.size);
  RewindTo(0);
  for (size_t position = 0; position < window_.end; ++position) AppendTrial(position);
  trial_.floors.clear();
  Conclude({0, window_.end - 1}, AllowedLoss(temperature));
}

void Walk::Focus(const Window& window) {
  window_ = window;
  RewindTo(window.first);
  for (size_t position = window.first; position < window.end; ++position) AppendTrial(position);
  Conclude({window.first, window.first}, kAcceptAll);
}

void Walk::TryMove(double temperature) {
  const Mutator::Change change =
      mutator_.Mutate(trial_, placements_, window_.first, window_.last_free);
  if (change.first > change.last) return;
  RewindTo(change.first);
  const double allowed_loss = AllowedLoss(temperature);
  const double hopeless =
      typical_loss_ > 0 ? allowed_loss + kHopelessLosses * typical_loss_ : kAcceptAll;
  for (size_t position = change.first; position < window_.end; ++position) {
    AppendTrial(position);
    if (position < change.last) continue;
    if (position == change.last && KeepIfNeutral(change)) return;
    if (trial_energy_[position] > partial_energy_[position] + hopeless) {
      RecordLoss(kAcceptAll);
      return Reject(change);
    }
  }
  if (builder_.score().violation == 0 || score_.violation > 0) RecordLoss(TrialEnergy() - energy_);
  Conclude(change, allowed_loss);
}

// If the changed part gives the same placements, then so does the rest.
bool Walk::KeepIfNeutral(Mutator::Change change) {
  // A repair may have moved what was placed earlier.
  if (builder_.low_water_mark() < change.first) return false;
  for (size_t position = change.first; position <= change.last; ++position) {
    const uint32_t activity = trial_.order[position];
    if (builder_.placements()[activity] != placements_[activity]) return false;
  }
  CopyChange(trial_, list_, change);
  std::copy(&trial_energy_[change.first], &trial_energy_[change.last] + 1,
            &partial_energy_[change.first]);
  agreed_ = builder_.size();
  return true;
}

void Walk::RecordLoss(double loss) {
  constexpr double kRate = 0.02;
  if (loss <= 0) return;
  if (typical_loss_ == 0) typical_loss_ = loss;
  typical_loss_ *=
      loss > typical_loss_ ? 1 + kRate * kLossQuantile : 1 - kRate * (1 - kLossQuantile);
  typical_loss_ = std::min(typical_loss_, energy_);
}

void Walk::Conclude(Mutator::Change change, double allowed_loss) {
  if (window_.end == instance_.size && builder_.score().violation == 0 &&
      builder_.objective() < context_.board.objective())
    context_.board.Offer(builder_.ToSchedule(), builder_.objective(), name_);
  const double energy = TrialEnergy();
  if (energy > energy_ + allowed_loss) return Reject(change);
  CopyChange(trial_, list_, change);
  for (size_t position = builder_.low_water_mark(); position < window_.end; ++position) {
    const uint32_t activity = list_.order[position];
    placements_[activity] = builder_.placements()[activity];
    if (position >= change.first) partial_energy_[position] = trial_energy_[position];
    // Fixed modes keep one change from upsetting all that follows.
    if (!placements_[activity].left_out())
      trial_.choices[activity] = list_.choices[activity] = placements_[activity].mode;
  }
  context_.budget.Spend(window_.end - builder_.low_water_mark());
  score_ = builder_.score();
  energy_ = energy;
  agreed_ = window_.end;
}

void Walk::Reject(Mutator::Change change) {
  agreed_ = builder_.low_water_mark();
  CopyChange(list_, trial_, change);
}

void Walk::CopyChange(const ActivityList& from, ActivityList& to, Mutator::Change change) {
  context_.budget.Spend((change.last - change.first) / 2);
  for (size_t position = change.first; position <= change.last; ++position) {
    const uint32_t activity = to.order[position] = from.order[position];
    to.choices[activity] = from.choices[activity];
  }
}

}  // namespace planyard::scheduling::list
