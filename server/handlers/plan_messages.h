#ifndef PLANYARD_SERVER_HANDLERS_PLAN_MESSAGES_H_
#define PLANYARD_SERVER_HANDLERS_PLAN_MESSAGES_H_

#include "engine/planning/solve.h"
#include "engine/validation/validate.h"
#include "planyard/v1/planning.pb.h"
#include "planyard/v1/validation.pb.h"

// From the planner's results to messages, in the names of `task`.
namespace planyard::handlers {

void AddNames(const model::Task& task, const model::Objects& objects,
              google::protobuf::RepeatedPtrField<std::string>& names);
void ToProto(const model::Task& task, const model::Fact& fact, v1::Fact& proto);
void ToProto(const validation::Failure& failure, v1::PlanFailure& proto);
void ToProto(const planning::Progress& progress, v1::SearchStatistics& proto);

void ToProto(const model::Task& task, const planning::CheckedPlan& plan, v1::Plan& proto);
void ToProto(const model::Task& task, const planning::Result& result, v1::PlanResponse& response);
// All but the phase and the time.
void ToProto(const planning::Progress& progress, v1::Progress& proto);

// `counts` are by PreferenceId.
void AddViolations(const model::Task& task, const std::vector<uint32_t>& counts,
                   google::protobuf::RepeatedPtrField<v1::Violation>& violations);

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_PLAN_MESSAGES_H_
