#ifndef PLANYARD_SERVER_HANDLERS_FOLLOWING_COURSE_H_
#define PLANYARD_SERVER_HANDLERS_FOLLOWING_COURSE_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/execution/monitoring/monitor.h"
#include "engine/execution/repair/options.h"
#include "engine/execution/tracking/news.h"
#include "planyard/store/v1/snapshot.pb.h"
#include "server/handlers/context.h"

namespace planyard::handlers {

// v1::RepairOptions, checked and with their defaults.
struct FollowingOptions {
  execution::RepairOptions repair;
  execution::Rules rules;
  int64_t frozen_horizon = 0;
  v1::ExplainOptions explain;
};

// Appends errors.
FollowingOptions ReadOptions(const v1::RepairOptions& proto, Diagnostics& diagnostics);

struct Absorbed {
  bool surprising = false;
  std::vector<v1::Deviation> failures;
};

// At most one of the first three is set.
struct Assessment {
  std::optional<v1::Deviation> deviation;
  std::optional<v1::Question> question;
  std::optional<v1::GoalReached> goal_reached;
  // All that may begin, whether or not it was handed out before.
  v1::Dispatch due;
};

// A plan or a schedule that is being followed, in terms of messages. Const functions are
// thread-safe. Errors in input and the budget are handled as in inputs.h, and leave it spoiled.
class Course {
 public:
  virtual ~Course() = default;

  virtual std::unique_ptr<Course> Clone() const = 0;

  // `path` is the place of `news`. `changes` gets the facts that changed, unless it is null.
  virtual std::optional<Absorbed> Absorb(const v1::News& news, const std::string& path,
                                         const execution::Rules& rules, v1::Reported* changes,
                                         Context& context) = 0;
  virtual void Note(const v1::Dispatch& dispatch) = 0;
  virtual bool Adopt(const v1::ReplanResponse& planned, Context& context) = 0;

  // Fills all of `response` but what RunUnderBudget() does.
  virtual absl::Status Repair(const FollowingOptions& options, Budget& budget,
                              v1::ReplanResponse& response) const = 0;
  // Fits what Repair() gave for an earlier state, with the same plan, to the present one.
  // `has_moved` says whether there has been news of steps since. Returns false if that cannot be
  // done.
  virtual bool CatchUp(v1::ReplanResponse& planned, bool has_moved) const = 0;
  virtual bool LeavesOutTheSame(const v1::ReplanResponse& planned) const = 0;
  virtual Assessment Assess(execution::Level level, execution::Occasion occasion,
                            Budget& budget) const = 0;
  virtual bool has_plan() const = 0;
  // Whether no plan can be made until a step has ended.
  virtual bool awaits_outcome() const = 0;
  // Whether a surprise may make other goals worth pursuing.
  virtual bool HasGoalsToReview(execution::Level level) const = 0;

  // What is left of the plan, without costs.
  virtual void ShowPlan(v1::ReplanResponse& response) const = 0;
  // Fills all that it knows. Each provenance lacks its cause.
  virtual bool Show(const v1::GetExecutionRequest& request, Context& context,
                    v1::GetExecutionResponse& response) const = 0;
  virtual void Save(store::v1::Snapshot& snapshot) const = 0;
};

// What Replan and StartExecution both get. Absent parts are null.
struct CourseInputs {
  const v1::Domain* domain = nullptr;
  const v1::Problem* problem = nullptr;
  const v1::ScheduleProblem* schedule_problem = nullptr;
  const v1::Plan* plan = nullptr;
  const v1::Source* plan_source = nullptr;
  const v1::PlanGraph* graph = nullptr;
  const v1::Schedule* schedule = nullptr;
  const google::protobuf::RepeatedPtrField<std::string>* actor_types = nullptr;
  bool task_insertion = false;
  v1::Observability observability = v1::OBSERVABILITY_UNSPECIFIED;
  // Of Replan. Its new objects are known from the start, so that a repaired plan can be sent back.
  const google::protobuf::RepeatedPtrField<v1::News>* history = nullptr;
};

template <typename Request>
CourseInputs InputsOf(const Request& request) {
  return {request.has_domain() ? &request.domain() : nullptr,
          request.has_problem() ? &request.problem() : nullptr,
          request.has_schedule_problem() ? &request.schedule_problem() : nullptr,
          request.has_plan() ? &request.plan() : nullptr,
          request.has_plan_source() ? &request.plan_source() : nullptr,
          request.has_graph() ? &request.graph() : nullptr,
          request.has_schedule() ? &request.schedule() : nullptr,
          &request.actor_types(),
          request.allow_task_insertion(),
          request.observability()};
}

// Both give null after an error.
std::unique_ptr<Course> ReadCourse(const CourseInputs& inputs, Context& context);
std::unique_ptr<Course> RestoreCourse(const store::v1::Snapshot& snapshot, Context& context);

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_FOLLOWING_COURSE_H_
