#ifndef PLANYARD_SERVER_HANDLERS_FOLLOWING_REPAIR_EXPLANATION_H_
#define PLANYARD_SERVER_HANDLERS_FOLLOWING_REPAIR_EXPLANATION_H_

#include "engine/execution/repair/repair.h"
#include "planyard/v1/replanning.pb.h"
#include "server/handlers/following/course.h"

namespace planyard::handlers {

// Says why a situation has no plan. `response` has the outcome of its repair, and the goals that
// were set aside all the same.
void ExplainRepair(execution::Situation situation, const FollowingOptions& options,
                   std::vector<std::string> unreachable_goals, Budget& budget,
                   v1::ReplanResponse& response);

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_FOLLOWING_REPAIR_EXPLANATION_H_
