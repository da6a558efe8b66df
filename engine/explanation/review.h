#ifndef PLANYARD_ENGINE_EXPLANATION_REVIEW_H_
#define PLANYARD_ENGINE_EXPLANATION_REVIEW_H_

#include <string>
#include <vector>

#include "engine/base/budget.h"
#include "engine/model/task.h"

namespace planyard::explanation {

// Likely mistakes in a model that is well formed, as sentences. Both throw LimitReached.

// Predicates that nothing uses.
std::vector<std::string> Review(const model::Domain& domain, Budget& budget);

// Those too, and types without objects, predicates that nothing sets, missing numbers, actions that
// never apply and goals out of reach. For the last three it spends a second or two at most, and
// says if that was not enough.
std::vector<std::string> Review(const model::Task& task, Budget& budget);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_REVIEW_H_
