#ifndef PLANYARD_ENGINE_CLASSICAL_OPTIMAL_MAX_EXPLORATION_H_
#define PLANYARD_ENGINE_CLASSICAL_OPTIMAL_MAX_EXPLORATION_H_

#include <cstdint>
#include <limits>
#include <span>

#include "engine/classical/optimal/costs/dijkstra_queue.h"
#include "engine/classical/pruning/finite_task.h"

namespace planyard::classical {

// The h-max costs of all values (Bonet and Geffner 2001), kept up to date as operators get cheaper.
// It works on rules: one for each operator, with the operator's number, then one for each
// conditional effect, one for each axiom and one for the goal. Derived negations count as true.
// Linear in the size of the task. `task` and `budget` must outlive it.
class MaxExploration {
 public:
  static constexpr int32_t kUnreached = std::numeric_limits<int32_t>::max();
  static constexpr uint32_t kNoOperator = ~uint32_t{0};

  struct Rule {
    int32_t cost;
    // The number of conditions that are not reached.
    uint32_t missing;
    // The dearest condition, once all are reached.
    Value supporter;
    int32_t supporter_cost;
  };

  // The cost that no operator may exceed, lest a sum overflow.
  static int32_t LargestCost(const FiniteTask& task) {
    return std::max<int32_t>(1, kUnreached / (task.value_count() + 4));
  }

  MaxExploration(const FiniteTask& task, std::span<const int32_t> costs, Budget& budget);

  // Restores the costs. Must come before each Explore().
  void Reset();
  // Makes an operator cheaper, before Explore().
  void Discount(uint32_t op, int32_t amount) {
    ForEachRule(op, [&](uint32_t rule) { rules_[rule].cost -= amount; });
  }
  // Stops early, with other costs unfinished, if the goal turns out to be free.
  void Explore(const Value* state);
  // Makes operators cheaper, after Explore().
  void DiscountAndUpdate(std::span<const uint32_t> operators, int32_t amount);

  // Two values follow those of the task: one that always holds, and this one.
  Value goal() const { return task_.value_count() + 1; }
  int32_t CostOf(Value value) const { return value_costs_[value]; }
  const Rule& rule(uint32_t index) const { return rules_[index]; }
  std::span<const uint32_t> Achievers(Value value) const { return achievers_[value]; }
  uint32_t OperatorOf(uint32_t rule) const { return operator_of_[rule]; }

 private:
  template <typename Visit>
  void ForEachRule(uint32_t op, Visit visit) const {
    visit(op);
    if (!task_.has_conditional_effects()) return;
    for (uint32_t effect = task_.first_conditional[op]; effect < task_.first_conditional[op + 1];
         ++effect) {
      visit(task_.operator_count() + effect);
    }
  }

  void Offer(Value value, int32_t cost) {
    if (cost >= value_costs_[value]) return;
    value_costs_[value] = cost;
    queue_.Push(cost, value);
  }
  void Fire(uint32_t rule) {
    const int32_t cost = rules_[rule].supporter_cost + rules_[rule].cost;
    for (const Value value : results_[rule]) Offer(value, cost);
  }

  const FiniteTask& task_;
  Budget& budget_;
  Lists<Value> conditions_;
  Lists<Value> results_;
  Lists<uint32_t> consumers_;
  Lists<uint32_t> achievers_;
  Array<uint32_t> operator_of_;
  Array<Rule> fresh_rules_;
  Array<Rule> rules_;
  Array<int32_t> value_costs_;
  DijkstraQueue queue_;
};

}  // namespace planyard::classical

#endif  // PLANYARD_ENGINE_CLASSICAL_OPTIMAL_MAX_EXPLORATION_H_
