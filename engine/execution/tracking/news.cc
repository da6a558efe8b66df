#include "engine/execution/tracking/news.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/hash_map.h"
#include "engine/execution/stage.h"
#include "engine/execution/tracking/amendments.h"
#include "engine/execution/tracking/belief.h"
#include "engine/execution/tracking/constraints.h"
#include "engine/execution/tracking/observations.h"
#include "engine/execution/tracking/position.h"
#include "engine/execution/tree_edits.h"
#include "engine/model/describe.h"
#include "engine/model/features.h"
#include "engine/model/quantities.h"

namespace planyard::execution {
namespace {

using State = LiveStep::State;
using Fault = std::optional<std::string>;

// Takes a situation through the steps of some news, and then has it take in what was seen.
class Tracker {
 public:
  Tracker(const News& news, const Rules& rules, Situation& situation, Budget& budget)
      : news_(news), rules_(rules), situation_(situation), task_(situation.task), budget_(budget) {
    if (!situation.branches) stage_.emplace(task_, budget);
  }

  Impact Run() && {
    if (news_.time) AdvanceClock(*news_.time);
    ForEachStep(news_.finished, "finished", &Tracker::Finish);
    ForEachStep(news_.failed, "failed", &Tracker::Fail);
    ForEachStep(news_.started, "started", &Tracker::Start);
    for (size_t index = 0; index < news_.expected_ends.size(); ++index)
      Check("expected_ends", index, Expect(news_.expected_ends[index]));
    if (impact_.refusal) return std::move(impact_);
    for (const model::Step& step : news_.avoided) SetbackOf(step).avoided = true;
    for (const model::Step& step : news_.allowed) Forgive(step, /*even_if_avoided=*/true);
    if (is_concurrent_) SettleJointSteps();
    if (has_clock_ && task_.domain->scheduled) PutOffWaitingSteps();
    if (stage_) {
      ObserveOnStage(news_, *stage_, situation_, impact_, budget_);
      stage_->Save(task_);
    } else {
      ObserveInBelief(news_, task_, impact_, budget_);
    }
    if (task_.network && !rules_.keeps_finished_tasks) DropFinishedRoots(situation_);
    return std::move(impact_);
  }

 private:
  void Check(const char* field, size_t index, Fault fault) {
    if (fault && !impact_.refusal)
      impact_.refusal = {absl::StrCat(field, "[", index, "]"), *std::move(fault)};
  }

  // Indexes into `ids`. A graph has no order but that of the report.
  Array<uint32_t> InPlannedOrder(const std::vector<uint32_t>& ids) const {
    Array<uint32_t> order(ids.size());
    std::iota(order.begin(), order.end(), 0);
    if (situation_.branches || ids.size() < 2) return order;
    const bool by_ends = &ids == &news_.finished && task_.domain->temporal;
    HashMap<uint32_t, std::pair<double, size_t>> places;
    for (const LiveStep& step : situation_.steps)
      places.try_emplace(step.id, by_ends ? step.time.start + step.time.duration : 0,
                         places.size());
    std::ranges::stable_sort(order, {}, [&](uint32_t index) { return places[ids[index]]; });
    return order;
  }

  void ForEachStep(const std::vector<uint32_t>& ids, const char* field,
                   Fault (Tracker::*take)(LiveStep&)) {
    for (const uint32_t index : InPlannedOrder(ids)) {
      if (impact_.refusal) return;
      const uint32_t id = ids[index];
      if (&ids == &news_.started && (Contains(news_.finished, id) || Contains(news_.failed, id)))
        continue;
      if (situation_.branches) FollowEdgeTo(id);
      LiveStep* step = Find(id);
      if (step != nullptr && step->state == State::kWaiting) impact_.surprising = true;
      Check(field, index,
            step == nullptr ? absl::StrCat("step ", id, " is not in the plan, or has finished")
                            : (this->*take)(*step));
    }
  }

  LiveStep* Find(uint32_t id) {
    Vector<LiveStep>& steps = situation_.steps;
    budget_.Spend(steps.size());
    const auto step = std::ranges::find(steps, id, &LiveStep::id);
    if (step != steps.end()) return step->state == State::kFinished ? nullptr : &*step;
    const auto recalled = std::ranges::find(situation_.recalled, id, &LiveStep::id);
    if (recalled == situation_.recalled.end()) return nullptr;
    LiveStep back = std::move(*recalled);
    situation_.recalled.erase(recalled);
    impact_.surprising = true;
    // A tree or a graph has no place for it.
    if (situation_.branches || task_.network) DiscardPlan(situation_);
    const auto place =
        is_concurrent_
            ? std::ranges::find_if(
                  steps, [&](const LiveStep& other) { return other.time.start >= back.time.start; })
            : std::ranges::find_if_not(steps, &LiveStep::has_begun);
    return &*steps.insert(place, std::move(back));
  }

  // Taking a node's step tells what was seen on the way to it.
  void FollowEdgeTo(uint32_t id) {
    if (Locate(situation_, budget_).empty()) return;
    const Vector<model::GraphEdge>& edges = situation_.graph.entries;
    const auto leads_there = [&](const model::GraphEdge& edge) {
      return situation_.first_node_id + edge.next == id;
    };
    const auto edge = std::ranges::find_if(edges, leads_there);
    if (edge == edges.end()) return;
    if (std::ranges::count_if(edges, leads_there) == 1)
      impact_.surprising |= Learn(edge->when, task_, budget_).revised;
    situation_.graph.entries = {{{}, edge->next}};
    Locate(situation_, budget_);
  }

  bool IsDurative(const LiveStep& step) const {
    return task_.domain->actions[step.step.action].span.has_value();
  }

  void Pass(absl::FunctionRef<void()> change) { PassState(*stage_, task_.constraints, change); }

  void AdvanceClock(double time) {
    situation_.time = std::max(situation_.time, time);
    Vector<model::TimedEffect>& timed = task_.timed_effects;
    std::ranges::stable_sort(timed, {}, &model::TimedEffect::time);
    const auto end =
        std::ranges::upper_bound(timed, situation_.time, {}, &model::TimedEffect::time);
    for (auto effect = timed.begin(); effect != end; ++effect) Pass([&] { stage_->Take(*effect); });
    impact_.surprising = impact_.surprising || end != timed.begin();
    timed.erase(timed.begin(), end);
  }

  Fault CheckTurn(const LiveStep& step) const {
    if (!task_.network) return std::nullopt;
    const LiveStep& next = *std::ranges::find_if(
        situation_.steps, [](const LiveStep& other) { return other.state != State::kFinished; });
    if (&next == &step) return std::nullopt;
    return absl::StrCat("the steps of a task network are taken in order, and step ", next.id,
                        " has not finished");
  }

  Fault Start(LiveStep& step) {
    if (step.state == State::kRunning)
      return absl::StrCat("step ", step.id, " has already started");
    if (Fault fault = CheckTurn(step)) return fault;
    step.state = State::kRunning;
    if (!has_clock_) return std::nullopt;
    if (!news_.time) AdvanceClock(step.time.start);
    // One that is also reported as finished began when it had to.
    const bool is_over = news_.time && Contains(news_.finished, step.id);
    if (news_.time && !is_over) slip_ = std::max(slip_, *news_.time - step.time.start);
    if (news_.time)
      step.time.start = is_over ? std::max(0.0, *news_.time - step.time.duration) : *news_.time;
    if (IsDurative(step)) Pass([&] { TakeStart(step); });
    return std::nullopt;
  }

  void TakeStart(LiveStep& step) {
    validation::Simulation& simulation = stage_->simulation();
    const validation::Transition& transition =
        simulation.Foresee(simulation.Prepare(step.step, Moment::kStart, step.time.duration));
    for (const auto [number, adds, value] : transition.changes) {
      model::FunctionValue shift = stage_->world().numbers().EntryOf(number);
      shift.value = adds ? value : value - shift.value;
      if (std::isfinite(shift.value)) step.shifts.push_back(std::move(shift));
    }
    stage_->NoteChanges(simulation.Apply(transition), step.changes);
  }

  Fault Finish(LiveStep& step) {
    if (step.state != State::kRunning) {
      if (Fault fault = Start(step)) return fault;
    }
    step.state = State::kFinished;
    Forgive(step.step, /*even_if_avoided=*/false);
    if (is_concurrent_) return std::nullopt;
    if (has_clock_ && !news_.time) AdvanceClock(step.time.start + step.time.duration);
    if (situation_.branches) {
      Predict(step.step, task_, budget_);
      if (situation_.has_plan)
        situation_.graph.entries = situation_.graph.nodes[step.id - situation_.first_node_id].edges;
    } else if (task_.network) {
      stage_->NoteChanges(stage_->Take(step.step), step.changes);
      return std::nullopt;
    } else {
      Pass([&] {
        stage_->Take(step.step, IsDurative(step) ? Moment::kEnd : Moment::kStart,
                     step.time.duration);
      });
    }
    situation_.steps.erase(situation_.steps.begin() + (&step - situation_.steps.data()));
    return std::nullopt;
  }

  Fault Fail(LiveStep& step) {
    validation::World* world = stage_ ? &stage_->world() : nullptr;
    for (const auto& [fact, holds] : std::exchange(step.changes, {}))
      world->Set(stage_->AtomOf(fact), !holds);
    for (const model::FunctionValue& shift : std::exchange(step.shifts, {})) {
      const validation::NumberId number = stage_->NumberOf(shift);
      world->Set(number, world->numbers().ValueOf(number) - shift.value);
    }
    step.state = State::kWaiting;
    Setback& setback = SetbackOf(step.step);
    ++setback.failures;
    setback.avoided = setback.avoided || setback.failures >= rules_.most_tries;
    impact_.failures.push_back(
        {step.id, model::Describe(task_, step.step), setback.failures, setback.avoided});
    impact_.surprising = true;
    return std::nullopt;
  }

  Fault Expect(ExpectedEnd end) {
    LiveStep* step = Find(end.step);
    if (step == nullptr || step->state != State::kRunning)
      return absl::StrCat("step ", end.step, " is not running");
    if (!has_clock_) return "the task has no times";
    if (!model::IsTime(end.time) || end.time < step->time.start)
      return absl::StrCat("step ", end.step, " cannot end at ", end.time, "; it started at ",
                          step->time.start);
    slip_ = std::max(slip_, end.time - step->time.start - step->time.duration);
    step->time.duration = end.time - step->time.start;
    impact_.surprising = true;
    return std::nullopt;
  }

  // Moved together, scheduled steps keep out of each other's way and of those that are running.
  void PutOffWaitingSteps() {
    for (const LiveStep& step : situation_.steps) {
      if (!step.has_begun()) slip_ = std::max(slip_, situation_.time - step.time.start);
    }
    for (LiveStep& step : situation_.steps) step.time.start += step.has_begun() ? 0 : slip_;
  }

  Setback& SetbackOf(const model::Step& step) {
    const auto known = std::ranges::find(situation_.setbacks, step, &Setback::step);
    return known != situation_.setbacks.end() ? *known
                                              : situation_.setbacks.emplace_back(Setback{step});
  }

  void Forgive(const model::Step& step, bool even_if_avoided) {
    std::erase_if(situation_.setbacks, [&](const Setback& setback) {
      return setback.step == step && (even_if_avoided || !setback.avoided);
    });
  }

  // With concurrency conditions, a joint step takes effect once all of it has finished.
  void SettleJointSteps() {
    Vector<LiveStep>& steps = situation_.steps;
    std::erase_if(steps, [&](const LiveStep& step) {
      const auto setback = std::ranges::find(situation_.setbacks, step.step, &Setback::step);
      const bool goes =
          !step.has_begun() && setback != situation_.setbacks.end() && setback->avoided;
      if (goes) Recall(step, situation_);
      return goes;
    });
    for (auto first = steps.begin(); first != steps.end();) {
      const auto end = std::find_if(first, steps.end(), [&](const LiveStep& step) {
        return step.time.start != first->time.start;
      });
      Vector<model::Step> finished;
      for (auto step = first; step != end && step->state == State::kFinished; ++step)
        finished.push_back(step->step);
      const bool is_over = std::cmp_equal(finished.size(), end - first);
      if (is_over) Pass([&] { stage_->TakeTogether(finished); });
      first = is_over ? steps.erase(first, end) : end;
    }
  }

  const News& news_;
  const Rules& rules_;
  Situation& situation_;
  model::Task& task_;
  Budget& budget_;

  const bool is_concurrent_ = model::IsConcurrent(task_);
  const bool has_clock_ = model::IsTemporal(task_) || (task_.domain->scheduled && !task_.network);
  // None for a graph.
  std::optional<Stage> stage_;
  // How far behind their plan the steps are.
  double slip_ = 0;
  Impact impact_;
};

}  // namespace

Impact Absorb(const News& news, const Rules& rules, Situation& situation, Budget& budget) {
  const BudgetScope scope(budget);
  if (news.time && !model::IsTime(*news.time))
    return {Refusal{"time", absl::StrCat("a time must be from 0 to ", model::kLatestTime)}};
  const bool has_new_objects =
      news.added && news.added->objects.size() > situation.task.objects.size();
  if (news.added) situation.task.objects = news.added->objects;
  Impact impact = Tracker(news, rules, situation, budget).Run();
  if (!impact.refusal) impact.refusal = Amend(news, situation, impact.surprising);
  impact.surprising =
      impact.surprising || has_new_objects || !news.avoided.empty() || !news.allowed.empty();
  if (situation.branches && !impact.refusal) Locate(situation, budget);
  return impact;
}

}  // namespace planyard::execution
