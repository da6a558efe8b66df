#include "server/handlers/following/task_course.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/hash_map.h"
#include "engine/execution/tracking/belief.h"
#include "engine/execution/tracking/position.h"
#include "engine/execution/tracking/withdrawal.h"
#include "engine/execution/tree_edits.h"
#include "engine/model/quantities.h"
#include "engine/model/uncertainty.h"
#include "engine/planning/support.h"
#include "server/handlers/following/news_reader.h"
#include "server/handlers/following/problem_writer.h"
#include "server/handlers/following/repair_explanation.h"
#include "server/handlers/following/repair_messages.h"
#include "server/handlers/following/situation_records.h"
#include "server/handlers/graph_messages.h"
#include "server/handlers/inputs.h"
#include "server/handlers/plan_messages.h"
#include "server/handlers/repeated_fields.h"
#include "server/handlers/text.h"

namespace planyard::handlers {
namespace {

using execution::LiveStep;
using execution::Situation;
using execution::Truth;
using StepState = LiveStep::State;

constexpr uint32_t kGreatestId = 1U << 31;

bool Refuse(std::string path, std::string message, Context& context) {
  context.diagnostics.push_back(FieldError(std::move(path), std::move(message)));
  return false;
}

bool IsSupported(const Situation& situation, const std::string& path, Context& context) {
  const absl::Status status = planning::CheckSupport(situation.task, situation.branches);
  if (!status.ok())
    context.diagnostics.push_back(
        {Diagnostic::Kind::kUnsupported, {.field_path = path}, std::string(status.message())});
  return status.ok();
}

// `proto` is where `plan` came from, if it was a message.
bool AdoptPlan(model::Plan plan, const v1::Plan& proto, Situation& situation, Context& context) {
  if (std::ranges::any_of(plan.steps,
                          [](const model::Step& step) { return step.promise != nullptr; }))
    return Refuse("plan", "an abstract plan cannot be followed; refine it first", context);
  if (plan.decomposition.has_value() != situation.task.network.has_value() ||
      (plan.decomposition && !execution::Measure(plan)))
    return Refuse("plan",
                  "it must have a decomposition, in the shape of a forest, if and only if the "
                  "problem has a task network",
                  context);
  if (model::IsJoint(situation.task)) {
    for (size_t step = plan.times.size(); step < plan.steps.size(); ++step)
      plan.times.push_back({static_cast<double>(step)});
  }
  Array<uint32_t> order(plan.steps.size());
  std::iota(order.begin(), order.end(), 0);
  const bool has_times =
      !plan.times.empty() && model::HasMakespan(situation.task) && !plan.decomposition;
  if (has_times && !situation.task.domain->scheduled)
    std::ranges::stable_sort(order, {}, [&](uint32_t step) { return plan.times[step].start; });
  model::Plan sorted{.decomposition = std::move(plan.decomposition)};
  Array<uint32_t> ids;
  HashSet<uint32_t> known;
  for (const uint32_t step : order) {
    const bool has_id = !proto.steps().empty() && proto.steps(static_cast<int>(step)).has_id();
    ids.push_back(has_id ? proto.steps(static_cast<int>(step)).id() : step);
    const auto path = [&] { return absl::StrCat("plan.steps[", step, "]"); };
    if (!known.insert(ids.back()).second ||
        (!situation.has_plan && situation.next_id == 0 && ids.back() > kGreatestId))
      return Refuse(path() + ".id", "ids must differ, and be at most 2^31", context);
    sorted.steps.push_back(plan.steps[step]);
    if (!has_times) continue;
    const model::StepTime& time = sorted.times.emplace_back(plan.times[step]);
    if (!model::IsTime(time.start) || !model::IsTime(time.duration))
      return Refuse(path(), "a time must be from 0 to 4e9", context);
  }
  execution::Adopt(sorted, ids, situation);
  return true;
}

v1::Deviation ToDeviation(const execution::FailedStep& failure) {
  v1::Deviation deviation;
  deviation.set_kind(failure.avoided ? v1::Deviation::KIND_AVOIDED : v1::Deviation::KIND_FAILED);
  deviation.add_steps(failure.id);
  deviation.set_message(ValidUtf8(
      absl::StrCat(failure.step, " failed",
                   failure.failures > 1 ? absl::StrCat(" ", failure.failures, " times") : "",
                   failure.avoided ? ", and is avoided from now on" : "")));
  return deviation;
}

class TaskCourse final : public Course {
 public:
  TaskCourse(std::shared_ptr<const v1::Domain> domain, Situation situation)
      : domain_(std::move(domain)), situation_(std::move(situation)) {}

  std::unique_ptr<Course> Clone() const override { return std::make_unique<TaskCourse>(*this); }

  std::optional<Absorbed> Absorb(const v1::News& proto, const std::string& path,
                                 const execution::Rules& rules, v1::Reported* changes,
                                 Context& context) override {
    Budget& budget = *context.budget;
    const model::Task& task = situation_.task;
    const std::optional<execution::News> news = ReadNews(task, proto, path, context);
    if (!news) return std::nullopt;
    const auto before = changes != nullptr ? execution::ListPossibleFacts(task, budget)
                                           : Vector<execution::Verity>();
    const execution::Impact impact = execution::Absorb(*news, rules, situation_, budget);
    if (impact.refusal)
      Refuse(absl::StrCat(path, ".", impact.refusal->field), impact.refusal->message, context);
    if (impact.refusal || !IsSupported(situation_, path, context)) return std::nullopt;
    if (changes != nullptr) {
      for (const auto& [fact, truth] :
           execution::Changes(before, execution::ListPossibleFacts(task, budget)))
        ToProto(task, fact,
                truth == Truth::kTrue    ? *changes->add_became_true()
                : truth == Truth::kFalse ? *changes->add_became_false()
                                         : *changes->add_became_unknown());
    }
    execution::RemoveObjects(news->withdrawn_objects, situation_);
    Absorbed absorbed{impact.surprising};
    std::ranges::transform(impact.failures, std::back_inserter(absorbed.failures), ToDeviation);
    return absorbed;
  }

  void Note(const v1::Dispatch& dispatch) override {
    HashMap<uint32_t, StepState> states;
    for (const uint32_t id : dispatch.recalled_steps()) states[id] = StepState::kWaiting;
    for (const v1::Step& step : dispatch.steps()) states[step.id()] = StepState::kReady;
    for (LiveStep& step : situation_.steps) {
      if (const auto state = states.find(step.id); state != states.end() && !step.has_begun())
        step.state = state->second;
    }
  }

  bool Adopt(const v1::ReplanResponse& planned, Context& context) override {
    situation_.set_aside.assign(planned.set_aside_goals().begin(), planned.set_aside_goals().end());
    if (!situation_.branches) {
      std::optional<model::Plan> plan = ReadPlan(situation_.task, planned.plan(), "plan", context);
      return plan && AdoptPlan(*std::move(plan), planned.plan(), situation_, context);
    }
    std::optional<model::PlanGraph> graph = ReadGraph(situation_.task, planned.graph(), context);
    if (!graph) return false;
    execution::Adopt(*std::move(graph), planned.first_node_id(), situation_);
    execution::Locate(situation_, *context.budget);
    return true;
  }

  absl::Status Repair(const FollowingOptions& options, Budget& budget,
                      v1::ReplanResponse& response) const override {
    absl::StatusOr<execution::Repaired> repaired =
        execution::Repair(situation_, options.repair, budget);
    if (!repaired.ok()) return repaired.status();
    std::vector<std::string> unreachable_goals = repaired->result.unreachable_goals;
    ToProto(situation_, *std::move(repaired), response);
    if (response.outcome() == v1::OUTCOME_UNSOLVABLE)
      ExplainRepair(situation_, options, std::move(unreachable_goals), budget, response);
    return absl::OkStatus();
  }

  bool LeavesOutTheSame(const v1::ReplanResponse& planned) const override {
    return std::ranges::equal(planned.set_aside_goals(), situation_.set_aside);
  }

  bool CatchUp(v1::ReplanResponse& planned, bool has_moved) const override {
    if (!has_moved) return !awaits_outcome();
    if (situation_.branches || situation_.task.network || model::IsConcurrent(situation_.task))
      return false;
    HashSet<uint32_t> open;
    for (const LiveStep& step : situation_.steps) {
      if (!step.has_begun()) open.insert(step.id);
    }
    const auto has_begun = [&](uint32_t id) {
      return id < situation_.next_id && !open.contains(id);
    };

    EraseItems(*planned.mutable_plan()->mutable_steps(),
               [&](const v1::Step& step) { return has_begun(step.id()); });
    EraseItems(*planned.mutable_difference()->mutable_kept(), has_begun);
    EraseItems(*planned.mutable_difference()->mutable_dropped(), has_begun);
    return true;
  }

  Assessment Assess(execution::Level level, execution::Occasion occasion,
                    Budget& budget) const override {
    return ToAssessment(situation_, execution::Monitor(situation_, level, occasion, budget));
  }

  bool has_plan() const override { return situation_.has_plan; }
  bool awaits_outcome() const override {
    return situation_.branches && std::ranges::any_of(situation_.steps, &LiveStep::has_begun);
  }

  bool HasGoalsToReview(execution::Level level) const override {
    return !situation_.set_aside.empty() ||
           (level == execution::Level::kGoal && !situation_.task.preferences.empty());
  }

  void ShowPlan(v1::ReplanResponse& response) const override {
    if (!situation_.has_plan) return;
    for (const std::string& goal : situation_.set_aside)
      response.add_set_aside_goals(ValidUtf8(goal));
    if (situation_.branches) {
      response.set_first_node_id(situation_.first_node_id);
      return ToProto(situation_.task, situation_.graph, *response.mutable_graph());
    }
    ToProto(situation_, *response.mutable_plan());
    response.set_begun_steps(std::ranges::find_if_not(situation_.steps, &LiveStep::has_begun) -
                             situation_.steps.begin());
  }

  bool Show(const v1::GetExecutionRequest& request, Context& context,
            v1::GetExecutionResponse& response) const override {
    const model::Task& task = situation_.task;
    ToProto(task, *response.mutable_problem());
    const Vector<execution::Verity> facts = execution::ListPossibleFacts(task, *context.budget);
    for (const auto& [fact, truth] : facts) {
      if (truth == Truth::kUnknown) ToProto(task, fact, *response.add_unknown_facts());
      if (truth == Truth::kTrue && task.domain->predicates[fact.predicate].derived)
        ToProto(task, fact, *response.add_derived_facts());
    }
    response.set_time(situation_.time);
    ShowPlan(*response.mutable_remaining());
    for (const LiveStep& step : situation_.steps) {
      if (step.state == StepState::kRunning) response.add_running_steps(step.id);
    }
    for (const execution::Setback& setback : situation_.setbacks) {
      if (setback.avoided) ToProto(task, setback.step, *response.add_avoided());
    }
    NameReader names(task, context);
    for (const v1::Fact& asked : request.explain()) {
      context.budget->Spend(facts.size());
      const model::Fact fact =
          names.Read(asked, absl::StrCat("explain[", response.provenance_size(), "]"));
      if (names.failed()) return false;
      v1::Provenance& provenance = *response.add_provenance();
      ToProto(task, fact, *provenance.mutable_fact());
      const auto verity = std::ranges::find(facts, fact, &execution::Verity::fact);
      if (verity == facts.end() || verity->truth == Truth::kTrue)
        provenance.set_holds(verity != facts.end());
    }
    return true;
  }

  void Save(store::v1::Snapshot& snapshot) const override {
    *snapshot.mutable_task()->mutable_domain() = *domain_;
    ToProto(situation_, *snapshot.mutable_task());
  }

 private:
  std::shared_ptr<const v1::Domain> domain_;
  Situation situation_;
};

bool AddLaterObjects(const google::protobuf::RepeatedPtrField<v1::News>& history, model::Task& task,
                     Context& context) {
  for (int index = 0; index < history.size(); ++index) {
    if (history[index].add().objects().empty()) continue;
    v1::ProblemPart part;
    *part.mutable_objects() = history[index].add().objects();
    std::optional<model::Task> read =
        ReadPart(task, part, absl::StrCat("history[", index, "].add"), context);
    if (!read) return false;
    task.objects = std::move(read->objects);
  }
  return true;
}

bool ReadFirstPlan(const CourseInputs& inputs, Situation& situation, Context& context) {
  const model::Task& task = situation.task;
  std::optional<model::Plan> plan;
  std::optional<model::PlanGraph> graph;
  if (inputs.plan != nullptr) plan = ReadPlan(task, *inputs.plan, "plan", context);
  if (inputs.plan_source != nullptr) plan = ReadPlan(task, *inputs.plan_source, context);
  if (inputs.graph != nullptr) graph = ReadGraph(task, *inputs.graph, context);
  if (plan && !situation.branches)
    return AdoptPlan(*std::move(plan),
                     inputs.plan != nullptr ? *inputs.plan : v1::Plan::default_instance(),
                     situation, context);
  if (plan) graph = model::AsGraph(*plan);
  if (graph) {
    execution::Adopt(*std::move(graph), 0, situation);
    execution::Locate(situation, *context.budget);
  }
  return !HasErrors(context.diagnostics);
}

}  // namespace

std::unique_ptr<Course> ReadTaskCourse(const CourseInputs& inputs, Context& context) {
  const v1::Domain& domain =
      inputs.domain != nullptr ? *inputs.domain : v1::Domain::default_instance();
  std::optional<model::Task> task = ReadTask(
      domain, inputs.problem != nullptr ? *inputs.problem : v1::Problem::default_instance(),
      context);
  if (!task || !ReadActorTypes(*inputs.actor_types, *task, context)) return nullptr;
  if (inputs.history != nullptr && !AddLaterObjects(*inputs.history, *task, context))
    return nullptr;
  task->task_insertion = inputs.task_insertion;
  task->observability = ReadObservability(inputs.observability, context.diagnostics);
  if (HasErrors(context.diagnostics)) return nullptr;
  const bool branches = inputs.graph != nullptr || model::IsUncertain(*task);
  Situation situation = execution::Begin(*std::move(task), branches);
  if (!IsSupported(situation, "problem", context)) return nullptr;
  if (!situation.task.doubts.empty() && !execution::HasWorld(situation.task, *context.budget)) {
    Refuse("problem", "no initial state satisfies the problem's 'oneof' and 'or'", context);
    return nullptr;
  }
  if (!ReadFirstPlan(inputs, situation, context)) return nullptr;
  return std::make_unique<TaskCourse>(std::make_shared<v1::Domain>(domain), std::move(situation));
}

std::unique_ptr<Course> RestoreTaskCourse(const store::v1::TaskState& state, Context& context) {
  std::optional<Situation> situation = ReadSituation(state, context);
  if (!situation) return nullptr;
  return std::make_unique<TaskCourse>(std::make_shared<v1::Domain>(state.domain()),
                                      *std::move(situation));
}

}  // namespace planyard::handlers
