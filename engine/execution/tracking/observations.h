#ifndef PLANYARD_ENGINE_EXECUTION_TRACKING_OBSERVATIONS_H_
#define PLANYARD_ENGINE_EXECUTION_TRACKING_OBSERVATIONS_H_

#include "engine/execution/stage.h"
#include "engine/execution/tracking/news.h"

namespace planyard::execution {

// These take in the facts and numbers that news has seen, and make the facts of withdrawn objects
// false. They note in `impact` what is surprising, and refuse a derived fact that is at odds with
// the others. They throw LimitReached.

// Where the state is known. `stage` has it, and it remains to Save() that.
void ObserveOnStage(const News& news, Stage& stage, Situation& situation, Impact& impact,
                    Budget& budget);

// Where the task's initial state is a belief.
void ObserveInBelief(const News& news, model::Task& task, Impact& impact, Budget& budget);

}  // namespace planyard::execution

#endif  // PLANYARD_ENGINE_EXECUTION_TRACKING_OBSERVATIONS_H_
