#ifndef PLANYARD_ENGINE_SCHEDULING_PORTFOLIO_SCHEDULER_H_
#define PLANYARD_ENGINE_SCHEDULING_PORTFOLIO_SCHEDULER_H_

#include <functional>

#include "engine/scheduling/board.h"
#include "engine/scheduling/time_bounds.h"

namespace planyard::scheduling {

// The default method. It makes a first schedule by list scheduling, and then runs the searches that
// suit the problem's shape and size on the budget's threads, until the board is settled or, if
// `first_only`, has a schedule. `on_turn` is called after the first schedule and then every few
// milliseconds, from any of the threads. The problem must have activities, and `times` no cycle.
// Throws LimitReached.
void FindSchedules(const SearchContext& context, const TimeBounds& times, bool first_only,
                   const std::function<void()>& on_turn);

}  // namespace planyard::scheduling

#endif  // PLANYARD_ENGINE_SCHEDULING_PORTFOLIO_SCHEDULER_H_
