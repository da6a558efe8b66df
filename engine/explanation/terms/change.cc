#include "engine/explanation/terms/change.h"

#include "engine/base/hash_map.h"
#include "engine/model/terms.h"

namespace planyard::explanation {

model::Task Changed(model::Task task, std::span<const Change> changes, Budget& budget) {
  budget.Spend(
      40 * (changes.size() + task.initial_facts.size() + task.values.size() + task.objects.size()));
  HashSet<model::Key> removed;
  HashSet<model::Key> replaced;
  Vector<model::FunctionValue> values;
  for (const auto& [kind, fact, number] : changes) {
    if (kind == Change::Kind::kAdd) task.initial_facts.push_back(fact);
    if (kind == Change::Kind::kRemove) removed.insert(model::KeyOf(fact));
    if (kind == Change::Kind::kSet &&
        replaced.insert(model::KeyOf(number.function, number.arguments)).second)
      values.push_back(number);
  }
  std::erase_if(task.initial_facts,
                [&](const model::Fact& fact) { return removed.contains(model::KeyOf(fact)); });
  std::erase_if(task.values, [&](const model::FunctionValue& value) {
    return replaced.contains(model::KeyOf(value.function, value.arguments));
  });
  task.values.insert(task.values.end(), values.begin(), values.end());
  return task;
}

}  // namespace planyard::explanation
