#ifndef PLANYARD_SERVER_HANDLERS_EXPLANATION_MESSAGES_H_
#define PLANYARD_SERVER_HANDLERS_EXPLANATION_MESSAGES_H_

#include "engine/explanation/explain.h"
#include "planyard/v1/budget.pb.h"
#include "planyard/v1/explanation.pb.h"

namespace planyard::handlers {

// What the proof itself gave.
void ToProto(const std::string& reason, const std::vector<std::string>& unreachable_goals,
             v1::Explanation& proto);

// Adds what `options` ask for, as far as the budget goes.
void Explain(explanation::Inquiry inquiry, const v1::ExplainOptions& options, Budget& budget,
             v1::Explanation& proto, v1::Usage& usage);

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_EXPLANATION_MESSAGES_H_
