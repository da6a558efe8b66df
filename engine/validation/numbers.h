#ifndef PLANYARD_ENGINE_VALIDATION_NUMBERS_H_
#define PLANYARD_ENGINE_VALIDATION_NUMBERS_H_

#include <string>

#include "engine/base/sequence_set.h"
#include "engine/model/quantities.h"
#include "engine/validation/scope.h"

namespace planyard::validation {

using NumberId = Id<struct NumberSlotTag>;

// The values of a task's functions, at first its initial ones. NaN is undefined. `task` must
// outlive it.
class Numbers {
 public:
  Numbers(const model::Task& task, Budget& budget);

  // For a kFunction.
  NumberId Intern(const model::Expression& term, const Scope& scope);
  NumberId Intern(model::FunctionId function, Tuple arguments);
  // Those that have a value.
  Vector<model::FunctionValue> All() const;

  double ValueOf(NumberId number) const { return values_[number]; }
  void Set(NumberId number, double value) { values_[number] = value; }
  std::string NameOf(NumberId number) const;
  model::FunctionValue EntryOf(NumberId number) const;

  // If `missing` is given and empty, it gets the name of the first value that is lacking.
  double Evaluate(const model::Expression& expression, const Scope& scope,
                  std::string* missing = nullptr);

 private:
  const model::Task& task_;
  Budget& budget_;
  // The arguments, then the function.
  SequenceSet keys_;
  Array<double> values_;
};

}  // namespace planyard::validation

#endif  // PLANYARD_ENGINE_VALIDATION_NUMBERS_H_
