#include "server/handlers/following/course.h"

#include "engine/model/schedule_check.h"
#include "server/handlers/following/schedule_course.h"
#include "server/handlers/following/task_course.h"
#include "server/handlers/run_messages.h"

namespace planyard::handlers {

FollowingOptions ReadOptions(const v1::RepairOptions& proto, Diagnostics& diagnostics) {
  FollowingOptions options{
      .repair = {.seed = proto.seed(), .set_goals_aside = proto.set_aside_unreachable_goals()},
      .frozen_horizon = proto.frozen_horizon(),
      .explain = proto.explain()};
  if (proto.has_stability()) options.repair.stability = proto.stability();
  if (proto.max_tries() > 0) options.rules.most_tries = proto.max_tries();
  if (proto.mode() == v1::MODE_ANYTIME) options.repair.mode = planning::Mode::kAnytime;
  if (!(options.repair.stability >= 0 && options.repair.stability <= 1))
    diagnostics.push_back(FieldError("options.stability", "must be from 0 to 1"));
  if (proto.mode() < v1::MODE_UNSPECIFIED || proto.mode() > v1::MODE_ANYTIME)
    diagnostics.push_back(FieldError(
        "options.mode", "a repair is never proved optimal; use MODE_FIRST or MODE_ANYTIME"));
  if (proto.frozen_horizon() < 0 || proto.frozen_horizon() > model::kMaxTime)
    diagnostics.push_back(FieldError("options.frozen_horizon", "must be from 0 to 2^50"));
  return options;
}

std::unique_ptr<Course> ReadCourse(const CourseInputs& inputs, Context& context) {
  if (inputs.schedule_problem == nullptr && inputs.schedule == nullptr)
    return ReadTaskCourse(inputs, context);
  if (inputs.schedule_problem != nullptr && inputs.domain == nullptr && inputs.problem == nullptr &&
      inputs.plan == nullptr && inputs.plan_source == nullptr && inputs.graph == nullptr)
    return ReadScheduleCourse(inputs, context);
  context.diagnostics.push_back(
      FieldError("schedule_problem",
                 "a schedule goes with this, and with no domain, planning problem or plan"));
  return nullptr;
}

std::unique_ptr<Course> RestoreCourse(const store::v1::Snapshot& snapshot, Context& context) {
  return snapshot.has_schedule() ? RestoreScheduleCourse(snapshot.schedule(), context)
                                 : RestoreTaskCourse(snapshot.task(), context);
}

}  // namespace planyard::handlers
