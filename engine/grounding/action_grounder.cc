#include "engine/grounding/action_grounder.h"

#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "engine/grounding/effect_writer.h"
#include "engine/grounding/plain_schema.h"
#include "engine/model/describe.h"

namespace planyard::grounding {
namespace {

constexpr size_t kMaxConditionalCosts = 12;

class ActionGrounder {
 public:
  ActionGrounder(model::SchemaId schema, std::span<const FlatEffect> effects,
                 const FactTable& facts, ConditionGrounder& conditions, Database& database,
                 GroundTask& task, Array<double>& costs)
      : schema_(schema),
        action_(database.task().domain->actions[schema]),
        effects_(effects),
        facts_(facts),
        conditions_(conditions),
        database_(database),
        task_(task),
        costs_(costs),
        writer_(facts, task, database.budget()),
        binding_(action_.variables.size()) {
    for (const FlatEffect& effect : effects.subspan(1)) {
      enumerators_.emplace_back(effect.variables, effect.condition, true, action_.variables,
                                database);
    }
  }

  absl::StatusOr<bool> Run(const TupleSet& instances) {
    std::optional<PlainSchema> plain = PlainSchema::Of(action_, effects_, facts_, database_);
    arguments_.resize(instances.width());
    for (uint32_t row = 0; row < instances.size() && status_.ok(); ++row) {
      const std::span<const uint32_t> objects = instances[row];
      for (size_t at = 0; at < objects.size(); ++at) {
        binding_[at] = objects[at];
        arguments_[at] = model::ObjectId(objects[at]);
      }
      if (plain) {
        GroundInstance(*plain);
      } else {
        GroundInstance();
      }
    }
    if (!status_.ok()) return status_;
    return plain.has_value();
  }

 private:
  struct ConditionalCost {
    Array<FactId> when;
    std::optional<Array<FactId>> otherwise;
    std::optional<double> amount;
  };

  void GroundInstance(PlainSchema& plain) {
    const std::optional<double> cost = Amount(effects_[0]);
    if (!cost || !CheckCost(*cost) || !plain.Ground(binding_)) return;
    task_.adds.push_back(plain.adds());
    task_.deletes.push_back(plain.deletes());
    task_.first_effect.push_back(task_.effect_conditions.size());
    Complete(plain.precondition(), *cost);
  }

  void GroundInstance() {
    if (!conditions_.Ground(action_.precondition, true, action_.variables, binding_, precondition_))
      return;
    cost_ = 0;
    conditional_costs_.clear();
    writer_.Reset();
    condition_.clear();
    GroundEffect(effects_[0]);
    for (size_t at = 1; at < effects_.size(); ++at) {
      const FlatEffect& effect = effects_[at];
      enumerators_[at - 1].ForEach(binding_, [&] {
        if (conditions_.Ground(effect.condition, true, action_.variables, binding_, condition_))
          GroundEffect(effect);
      });
    }
    if (!cost_) return;
    if (conditional_costs_.size() > kMaxConditionalCosts) {
      status_ =
          absl::UnimplementedError(absl::StrCat("the cost of ", Name(), " depends on more than ",
                                                kMaxConditionalCosts, " conditions on the state"));
      return;
    }
    EmitCostCases(0, precondition_, *cost_);
  }

  // Under `condition_`.
  void GroundEffect(const FlatEffect& effect) {
    writer_.Add(condition_, GroundAtoms(effect.adds, adds_), GroundAtoms(effect.deletes, deletes_));
    if (effect.costs.empty()) return;
    const std::optional<double> amount = Amount(effect);
    if (condition_.empty()) {
      cost_ = cost_ && amount ? std::optional(*cost_ + *amount) : std::nullopt;
    } else if (!amount || (*amount != 0 && CountsCosts())) {
      ConditionalCost& cost =
          conditional_costs_.emplace_back(ConditionalCost{condition_, Array<FactId>(), amount});
      if (!conditions_.Ground(effect.condition, false, action_.variables, binding_,
                              *cost.otherwise))
        cost.otherwise.reset();
    }
  }

  Facts GroundAtoms(std::span<const model::Atom* const> atoms, Array<FactId>& out) {
    database_.budget().Spend(8 * atoms.size());
    out.clear();
    for (const model::Atom* atom : atoms) {
      const uint32_t row = database_.FindRow(*atom, binding_);
      if (row != TupleSet::kAbsent) out.push_back(facts_.FactOf(atom->predicate, row));
    }
    return out;
  }

  std::optional<double> Amount(const FlatEffect& effect) {
    double sum = 0;
    for (const model::Expression* expression : effect.costs) {
      const std::optional<double> amount = database_.Evaluate(*expression, binding_);
      if (!amount) return std::nullopt;
      sum += *amount;
    }
    return sum;
  }

  void EmitCostCases(size_t next, Facts precondition, double cost) {
    if (next == conditional_costs_.size()) {
      return conditions_.ForEachCase(precondition, [&](Facts facts) { Emit(facts, cost); });
    }
    const auto branch = [&](Facts more, double extra) {
      Array<FactId> narrower(precondition);
      narrower.append(more);
      SortUnique(narrower);
      if (!facts_.IsContradictory(narrower)) EmitCostCases(next + 1, narrower, cost + extra);
    };
    const ConditionalCost& conditional = conditional_costs_[next];
    if (conditional.amount) branch(conditional.when, *conditional.amount);
    if (conditional.otherwise) branch(*conditional.otherwise, 0);
  }

  void Emit(Facts precondition, double cost) {
    if (CheckCost(cost) && writer_.Write(precondition)) Complete(precondition, cost);
  }

  bool CheckCost(double cost) {
    if (!CountsCosts() || (cost >= 0 && cost <= kMaxActionCost)) return true;
    status_ = absl::InvalidArgumentError(absl::StrCat("the cost of ", Name(), " is ", cost,
                                                      "; an action must cost between 0 and ",
                                                      kMaxActionCost));
    return false;
  }

  // The action whose effects were written last.
  void Complete(Facts precondition, double cost) {
    task_.preconditions.push_back(precondition);
    task_.schemas.push_back(schema_);
    task_.arguments.push_back(arguments_);
    costs_.push_back(CountsCosts() ? cost : 1);
  }

  bool CountsCosts() const { return database_.task().metric == model::Metric::kTotalCost; }

  std::string Name() const {
    return model::Describe(database_.task(),
                           model::Step{schema_, {arguments_.begin(), arguments_.end()}});
  }

  const model::SchemaId schema_;
  const model::ActionSchema& action_;
  std::span<const FlatEffect> effects_;
  const FactTable& facts_;
  ConditionGrounder& conditions_;
  Database& database_;
  GroundTask& task_;
  Array<double>& costs_;
  EffectWriter writer_;
  Vector<Enumerator> enumerators_;
  absl::Status status_;

  // The instance at hand.
  Binding binding_;
  Array<model::ObjectId> arguments_;
  Array<FactId> precondition_;
  Array<FactId> condition_;
  Array<FactId> adds_;
  Array<FactId> deletes_;
  std::optional<double> cost_;
  Vector<ConditionalCost> conditional_costs_;
};

}  // namespace

absl::StatusOr<bool> GroundActions(model::SchemaId schema, std::span<const FlatEffect> effects,
                                   const TupleSet& instances, const FactTable& facts,
                                   ConditionGrounder& conditions, Database& database,
                                   GroundTask& task, Array<double>& costs) {
  if (instances.size() == 0) return true;
  return ActionGrounder(schema, effects, facts, conditions, database, task, costs).Run(instances);
}

}  // namespace planyard::grounding
