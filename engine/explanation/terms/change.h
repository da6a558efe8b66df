#ifndef PLANYARD_ENGINE_EXPLANATION_TERMS_CHANGE_H_
#define PLANYARD_ENGINE_EXPLANATION_TERMS_CHANGE_H_

#include <span>

#include "engine/base/budget.h"
#include "engine/model/task.h"

namespace planyard::explanation {

// A change to the initial state.
struct Change {
  enum class Kind { kAdd, kRemove, kSet };

  Kind kind = Kind::kAdd;
  // kAdd and kRemove.
  model::Fact fact;
  // kSet.
  model::FunctionValue number;
};

using Changes = Vector<Change>;

model::Task Changed(model::Task task, std::span<const Change> changes, Budget& budget);

}  // namespace planyard::explanation

#endif  // PLANYARD_ENGINE_EXPLANATION_TERMS_CHANGE_H_
