#ifndef PLANYARD_ENGINE_EXPLANATION_RELAXATION_TRENDS_H_
#define PLANYARD_ENGINE_EXPLANATION_RELAXATION_TRENDS_H_

#include "engine/base/array.h"
#include "engine/model/task.h"

namespace planyard::explanation {

// Which ways the numbers of a task can move, judged by function rather than by value.
class Trends {
 public:
  explicit Trends(const model::Task& task);

  // Whether a value that the problem lacks can be given later.
  bool IsAssigned(model::FunctionId function) const { return functions_[function].is_assigned; }
  // Whether a comparison that is not so at first can come to have this truth.
  bool CanBecome(const model::Condition& comparison, bool truth) const;

 private:
  struct Trend {
    bool rises = false;
    bool falls = false;
  };
  struct Function {
    Trend trend;
    bool is_changed = false;
    bool is_assigned = false;
    bool has_negative_value = false;
  };

  bool IsNeverNegative(const model::Expression& expression) const;
  Trend TrendOf(const model::Expression& expression) const;

  Array<Function> functions_;
};

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_RELAXATION_TRENDS_H_
