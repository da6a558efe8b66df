#include "server/executions/execution.h"

#include <algorithm>
#include <new>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "server/handlers/budgets.h"
#include "server/handlers/repeated_fields.h"
#include "server/handlers/text.h"

namespace planyard::executions {
namespace {

using handlers::Assessment;
using handlers::Context;

template <typename Ids, typename Names>
void Forget(const Ids& ids, const Names& names, v1::Dispatch& ready) {
  const absl::flat_hash_set<uint32_t> steps(ids.begin(), ids.end());
  const absl::flat_hash_set<std::string> activities(names.begin(), names.end());

  handlers::EraseItems(*ready.mutable_steps(),
                       [&](const v1::Step& step) { return steps.contains(step.id()); });
  handlers::EraseItems(*ready.mutable_activities(), [&](const v1::Placement& activity) {
    return activities.contains(activity.name());
  });
}

// Appends to `fresh` what is due and was not handed out in just that way, and to `recalled` the
// keys of what was handed out and is not due.
template <typename List, typename Keys, typename KeyOf, typename IsSame>
void Compare(const List& ready, const List& due, const KeyOf& key_of, const IsSame& is_same,
             List& fresh, Keys& recalled) {
  using Item = typename List::value_type;
  absl::flat_hash_map<decltype(key_of(Item())), const Item*> left;
  for (const Item& item : ready) left[key_of(item)] = &item;
  for (const Item& item : due) {
    const auto old = left.extract(key_of(item));
    if (!old || !is_same(*old.mapped(), item)) *fresh.Add() = item;
  }
  for (const Item& item : ready) {
    if (left.contains(key_of(item))) *recalled.Add() = key_of(item);
  }
}

bool ChangesNothing(const v1::ReplanResponse& answer) { return answer.algorithm() == "unchanged"; }

}  // namespace

std::optional<Execution> Execution::From(const v1::StartExecutionRequest& request,
                                         Context& context) {
  handlers::ReadOptions(request.options(), context.diagnostics);
  if (!v1::MonitoringLevel_IsValid(request.level()))
    context.diagnostics.push_back(handlers::FieldError("level", "unknown level"));
  if (HasErrors(context.diagnostics)) return std::nullopt;
  std::unique_ptr<handlers::Course> course =
      handlers::ReadCourse(handlers::InputsOf(request), context);
  if (course == nullptr) return std::nullopt;
  store::v1::Snapshot state;
  state.set_level(request.level());
  *state.mutable_options() = request.options();
  *state.mutable_budget() = request.budget();
  state.set_status(v1::EXECUTION_STATUS_PLANNING);
  return Execution(std::move(state), 0, std::move(course));
}

std::optional<Execution> Execution::From(store::v1::Snapshot snapshot, uint64_t sequence,
                                         Context& context) {
  std::unique_ptr<handlers::Course> course = handlers::RestoreCourse(snapshot, context);
  if (course == nullptr) return std::nullopt;
  snapshot.clear_course();
  return Execution(std::move(snapshot), sequence, std::move(course));
}

execution::Level Execution::level() const {
  if (state_.level() == v1::MONITORING_LEVEL_ACTION) return execution::Level::kAction;
  return state_.level() == v1::MONITORING_LEVEL_GOAL ? execution::Level::kGoal
                                                     : execution::Level::kPlan;
}

handlers::FollowingOptions Execution::options() const {
  Diagnostics none;
  handlers::FollowingOptions options = handlers::ReadOptions(state_.options(), none);
  options.repair.reconsider = level() == execution::Level::kGoal;
  return options;
}

v1::Update& Execution::Emit(Updates& updates) {
  v1::Update& update = updates.emplace_back();
  update.set_sequence(++sequence_);
  return update;
}

Updates Execution::Seal(Updates updates) {
  for (v1::Update& update : updates) update.set_status(status());
  return updates;
}

Updates Execution::Begin(Budget& budget) {
  Updates updates;
  if (!course_->has_plan()) return updates;
  v1::ReplanResponse& given = *Emit(updates).mutable_planned();
  course_->ShowPlan(given);
  given.set_algorithm("given");
  state_.set_last_plan(sequence_);
  Act(course_->Assess(level(), {.may_be_lucky = false}, budget), /*reviews=*/false, updates);
  return Seal(std::move(updates));
}

std::optional<handlers::Absorbed> Execution::Absorb(v1::Reported& reported, bool lists_changes,
                                                    Context& context) {
  const v1::News& news = reported.news();
  std::optional<handlers::Absorbed> absorbed =
      course_->Absorb(news, "news", options().rules, lists_changes ? &reported : nullptr, context);
  if (!absorbed) return absorbed;
  if (absorbed->surprising) state_.set_last_surprise(sequence_);
  if (news.started_size() + news.finished_size() + news.failed_size() > 0)
    state_.set_last_progress(sequence_);
  Forget(news.started(), news.schedule().started(), *state_.mutable_ready());
  Forget(news.finished(), news.schedule().finished(), *state_.mutable_ready());
  Forget(news.failed(), news.schedule().failed(), *state_.mutable_ready());
  return absorbed;
}

std::optional<Updates> Execution::Report(const v1::ReportRequest& request, Context& context) {
  Updates updates;
  v1::Reported& reported = *Emit(updates).mutable_reported();
  reported.set_report_id(request.report_id());
  *reported.mutable_news() = request.news();
  std::optional<handlers::Absorbed> absorbed = Absorb(reported, /*lists_changes=*/true, context);
  if (!absorbed) return std::nullopt;
  for (v1::Deviation& failure : absorbed->failures) {
    failure.set_cause(state_.last_surprise());
    *Emit(updates).mutable_deviation() = std::move(failure);
  }
  if (status() == v1::EXECUTION_STATUS_DEAD_END &&
      (absorbed->surprising || state_.last_progress() == updates[0].sequence()))
    state_.set_status(v1::EXECUTION_STATUS_PLANNING);
  if (status() != v1::EXECUTION_STATUS_DEAD_END && status() != v1::EXECUTION_STATUS_PLANNING) {
    const bool reviews = status() == v1::EXECUTION_STATUS_REVIEWING ||
                         (absorbed->surprising && course_->HasGoalsToReview(level()));
    const execution::Occasion occasion{absorbed->surprising, absorbed->surprising,
                                       state_.last_surprise() > state_.last_plan()};
    Act(course_->Assess(level(), occasion, *context.budget), reviews, updates);
  }
  return Seal(std::move(updates));
}

void Execution::Act(Assessment assessment, bool reviews, Updates& updates) {
  if (assessment.deviation) {
    assessment.deviation->set_cause(state_.last_surprise());
    *Emit(updates).mutable_deviation() = *std::move(assessment.deviation);
    return state_.set_status(v1::EXECUTION_STATUS_PLANNING);
  }
  HandOut(assessment.due, updates);
  if (assessment.question) *Emit(updates).mutable_question() = *std::move(assessment.question);
  if (reviews || !assessment.goal_reached)
    return state_.set_status(reviews ? v1::EXECUTION_STATUS_REVIEWING
                                     : v1::EXECUTION_STATUS_RUNNING);
  if (status() != v1::EXECUTION_STATUS_GOAL_REACHED)
    *Emit(updates).mutable_goal_reached() = *std::move(assessment.goal_reached);
  state_.set_status(v1::EXECUTION_STATUS_GOAL_REACHED);
}

void Execution::HandOut(const v1::Dispatch& due, Updates& updates) {
  v1::Dispatch dispatch;
  Compare(
      state_.ready().steps(), due.steps(), [](const v1::Step& step) { return step.id(); },
      [](const v1::Step& one, const v1::Step& other) {
        return one.start() == other.start() && one.duration() == other.duration();
      },
      *dispatch.mutable_steps(), *dispatch.mutable_recalled_steps());
  Compare(
      state_.ready().activities(), due.activities(),
      [](const v1::Placement& activity) { return activity.name(); },
      [](const v1::Placement& one, const v1::Placement& other) {
        return one.start() == other.start() && one.mode() == other.mode();
      },
      *dispatch.mutable_activities(), *dispatch.mutable_recalled_activities());
  if (dispatch.ByteSizeLong() == 0) return;
  Note(dispatch);
  *Emit(updates).mutable_dispatch() = std::move(dispatch);
}

void Execution::Note(const v1::Dispatch& dispatch) {
  course_->Note(dispatch);
  std::vector<uint32_t> ids(dispatch.recalled_steps().begin(), dispatch.recalled_steps().end());
  std::vector<std::string> names(dispatch.recalled_activities().begin(),
                                 dispatch.recalled_activities().end());
  std::ranges::transform(dispatch.steps(), std::back_inserter(ids), &v1::Step::id);
  std::ranges::transform(dispatch.activities(), std::back_inserter(names), &v1::Placement::name);
  v1::Dispatch& ready = *state_.mutable_ready();
  Forget(ids, names, ready);
  ready.mutable_steps()->MergeFrom(dispatch.steps());
  ready.mutable_activities()->MergeFrom(dispatch.activities());
}

void Execution::GiveUp(v1::ReplanResponse answer, Updates& updates) {
  HandOut({}, updates);
  *Emit(updates).mutable_dead_end() = std::move(answer);
  state_.set_status(v1::EXECUTION_STATUS_DEAD_END);
}

Updates Execution::Conclude(v1::ReplanResponse answer, uint64_t basis, Context& context) {
  Updates updates;
  if (!needs_plan() || state_.last_plan() > basis) return updates;
  const bool is_review = status() == v1::EXECUTION_STATUS_REVIEWING;
  const bool is_fresh = sequence_ == basis;
  const bool is_outdated = state_.last_surprise() > basis;
  const bool has_moved = state_.last_progress() > basis;
  const bool has_plan = answer.outcome() == v1::OUTCOME_SOLVED || answer.has_graph();
  if (!has_plan && !is_review) {
    if (!is_outdated && !has_moved) GiveUp(std::move(answer), updates);
    return Seal(std::move(updates));
  }
  // The indexes in these would not survive CatchUp(), and dispatch says the same.
  if (answer.has_plan()) answer.mutable_plan()->clear_actor_plans();
  const bool is_wanted =
      has_plan && !(is_review && ChangesNothing(answer) && course_->LeavesOutTheSame(answer));
  const bool is_adopted = is_wanted && course_->CatchUp(answer, has_moved);
  if (is_adopted) {
    if (!course_->Adopt(answer, context)) {
      // It names an object that has been withdrawn since.
      context.diagnostics.clear();
      return {};
    }
    *Emit(updates).mutable_planned() = answer;
    state_.set_last_plan(sequence_);
  } else if (!course_->has_plan() && !course_->awaits_outcome()) {
    return {};
  }
  Assessment assessment = course_->Assess(level(), {true, is_outdated, true}, *context.budget);
  if (assessment.deviation && is_adopted && is_fresh) {
    // Planning again would give the same.
    answer.Clear();
    answer.set_outcome(v1::OUTCOME_LIMIT_REACHED);
    answer.set_limit(v1::LIMIT_METHOD);
    answer.mutable_explanation()->set_reason("the best plan that was found cannot be followed: " +
                                             assessment.deviation->message());
    GiveUp(std::move(answer), updates);
  } else {
    Act(std::move(assessment),
        (is_outdated || (is_wanted && !is_adopted && has_moved)) &&
            course_->HasGoalsToReview(level()),
        updates);
  }
  if (updates.empty()) Emit(updates);
  return Seal(std::move(updates));
}

bool Execution::Replay(const v1::Update& update, Context& context) {
  sequence_ = update.sequence();
  state_.set_status(update.status());
  if (update.has_dispatch()) Note(update.dispatch());
  if (update.has_planned()) {
    state_.set_last_plan(sequence_);
    // The first snapshot has the caller's own plan.
    return update.planned().algorithm() == "given" || course_->Adopt(update.planned(), context);
  }
  if (!update.has_reported()) return true;
  v1::Reported reported;
  *reported.mutable_news() = update.reported().news();
  return Absorb(reported, /*lists_changes=*/false, context).has_value();
}

v1::ReplanResponse Execution::Repair(Budget& budget, absl::Status& status) const {
  v1::ReplanResponse answer;
  v1::Limit limit = v1::LIMIT_METHOD;
  try {
    const BudgetScope scope(budget);
    status = course_->Repair(options(), budget, answer);
    answer.mutable_usage()->set_peak_memory_bytes(budget.peak_memory_bytes());
    if (status.ok()) return answer;
  } catch (const LimitReached& reached) {
    limit = handlers::ToProto(reached.limit());
  } catch (const std::bad_alloc&) {
    limit = v1::LIMIT_MEMORY;
  } catch (const std::exception& error) {
    status = absl::InternalError(error.what());
  }
  answer.Clear();
  answer.set_outcome(v1::OUTCOME_LIMIT_REACHED);
  answer.set_limit(limit);
  if (!status.ok())
    answer.mutable_explanation()->set_reason(handlers::ValidUtf8(std::string(status.message())));
  return answer;
}

bool Execution::Show(const v1::GetExecutionRequest& request, Context& context,
                     v1::GetExecutionResponse& response) const {
  *response.mutable_ready() = state_.ready();
  return course_->Show(request, context, response);
}

store::v1::Snapshot Execution::Save() const {
  store::v1::Snapshot snapshot = state_;
  course_->Save(snapshot);
  return snapshot;
}

}  // namespace planyard::executions
