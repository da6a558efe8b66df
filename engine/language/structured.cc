#include "engine/language/structured.h"

#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/language/hierarchy/subtask_order.h"
#include "engine/language/metric_reader.h"
#include "engine/language/structured_formulas.h"
#include "engine/language/task_builder.h"
#include "engine/language/text.h"
#include "engine/language/typed_list.h"
#include "engine/model/features.h"

namespace planyard::language {
namespace {

using Kind = Vocabulary::Kind;

class StructuredReader {
 public:
  StructuredReader(TaskBuilder& builder, const Continuation& continuation)
      : continuation_(continuation),
        builder_(builder),
        task_(builder.task()),
        vocabulary_(builder.vocabulary()),
        reporter_(vocabulary_.reporter()) {}

  void Read(const StructuredProblem& problem, const FieldPath& root) {
    task_.name = problem.name;
    task_.opaque_names = true;
    if (continuation_.base != nullptr) Inherit(*continuation_.base);
    task_.objects.reserve(task_.objects.size() + problem.objects.size());
    task_.initial_facts.reserve(problem.facts.size());
    task_.values.reserve(problem.values.size());
    ForEach(problem.objects, root, "objects",
            [&](const auto& object, const FieldPath& path) { ReadObject(object, path); });
    ForEach(problem.facts, root, "facts",
            [&](const auto& fact, const FieldPath& path) { ReadFact(fact, path); });
    ForEach(problem.values, root, "values",
            [&](const auto& value, const FieldPath& path) { ReadValue(value, path); });
    task_.goal.condition = formulas_.ReadCondition(problem.goal, root.Field("goal"));
    ForEach(problem.doubts, root, "doubts",
            [&](const auto& doubt, const FieldPath& path) { ReadDoubt(doubt, path); });
    ForEach(problem.know_whether, root, "know_whether",
            [&](const auto& fact, const FieldPath& path) {
              if (const auto atom = formulas_.ReadAtom(fact, path))
                Report(path, builder_.AddQuestion({atom->predicate, ObjectsOf(atom->arguments)}));
            });
    if (problem.network) ReadNetwork(*problem.network, root.Field("network"));

    ForEach(problem.timed_effects, root, "timed_effects",
            [&](const auto& effect, const FieldPath& path) { ReadTimedEffect(effect, path); });
    ForEach(
        problem.constraints, root, "constraints",
        [&](const auto& constraint, const FieldPath& path) { ReadConstraint(constraint, path); });
    ReadMetric(problem, root);
  }

 private:
  template <typename List, typename Visit>
  void ForEach(const List& list, const FieldPath& owner, std::string_view field, Visit visit) {
    formulas_.ForEach(list, owner, field, visit);
  }

  void Report(const FieldPath& path, TaskBuilder::Fault fault) {
    formulas_.Report(path, std::move(fault));
  }

  void Inherit(const model::Task& base) {
    task_.opaque_names = base.opaque_names;
    for (size_t index = task_.objects.size(); index < base.objects.size(); ++index)
      AddObject(base.objects[index]);
  }

  void AddObject(model::Object object) {
    if (task_.opaque_names) {
      vocabulary_.opaque_objects().Insert(object.name, task_.objects.size());
    } else {
      vocabulary_.names(Kind::kObject).Insert(Fold(object.name), task_.objects.size());
    }
    task_.objects.push_back(std::move(object));
  }

  void ReadObject(const TypedName& object, const FieldPath& path) {
    if (!task_.opaque_names &&
        (object.name.size() > kMaxWordBytes || object.name.starts_with('?') ||
         object.name.find_first_of(" \t\r\n();") != std::string_view::npos))
      Report(path.Field("name"), "the problem came as PDDL, so this must be a PDDL name");
    Types types = formulas_.ReadTypes(object, path);
    const model::ObjectId known = vocabulary_.FindObject(object.name);
    // A name that differs from a constant's, if only in case, is another object, and must come
    // back as it was sent.
    if (known.valid() && (!task_.opaque_names || task_.objects[known].name == object.name)) {
      MergeTypes(types, task_.objects[known].types, vocabulary_.budget());
      return;
    }
    if (known.valid()) {
      reporter_.Warning(path.Field("name").place(),
                        Quote(object.name) + " is a new object, not the domain's constant " +
                            Quote(task_.objects[known].name));
    }
    AddObject({std::string(object.name), std::move(types)});
  }

  void ReadFact(const StructuredFact& fact, const FieldPath& path) {
    const std::optional<model::Atom> atom = formulas_.ReadAtom(fact, path);
    if (!atom) return;
    model::Fact read{atom->predicate, ObjectsOf(atom->arguments)};
    if (continuation_.base != nullptr) return task_.initial_facts.push_back(std::move(read));
    Report(path.Field("predicate"), builder_.AddFact(std::move(read)));
  }

  void ReadValue(const StructuredValue& value, const FieldPath& path) {
    if (value.function.size() == kTotalCost.size() && Fold(value.function) == kTotalCost) {
      formulas_.ReadArguments(kTotalCost, {}, value.arguments, path);
      Report(path.Field("value"), builder_.SetInitialCost(value.value));
      return;
    }
    const auto term = formulas_.ReadFunctionTerm(value.function, value.arguments, path);
    if (!term) return;
    model::FunctionValue read{term->function, ObjectsOf(term->arguments), value.value};
    if (continuation_.is_trusted) return task_.values.push_back(std::move(read));
    Report(path.Field("value"), builder_.AddValue(std::move(read)));
  }

  void ReadTimedEffect(const StructuredTimedEffect& given, const FieldPath& path) {
    const StructuredValue& value = given.value;
    if (given.fact) {
      if (const auto atom =
              formulas_.ReadAtom(*given.fact, path.Field(given.holds ? "add" : "remove")))
        Report(path, builder_.AddTimedFact(
                         given.time, {atom->predicate, ObjectsOf(atom->arguments)}, given.holds));
    } else if (const auto term = formulas_.ReadFunctionTerm(value.function, value.arguments,
                                                            path.Field("assign"))) {
      Report(path, builder_.AddTimedValue(
                       given.time, {term->function, ObjectsOf(term->arguments), value.value}));
    }
  }

  void ReadConstraint(const StructuredConstraint& given, const FieldPath& path) {
    model::Constraint constraint{given.kind};
    const bool allows_actions =
        given.kind == model::Constraint::Kind::kAlways && given.preference.empty();
    formulas_.OpenScope(given.variables, path, allows_actions, constraint.variables);
    constraint.parameter_count = constraint.variables.size();
    constraint.first = formulas_.ReadCondition(given.first, path.Field("condition"));
    constraint.second = formulas_.ReadCondition(given.second, path.Field("other"));
    formulas_.CloseScope();
    if (!given.preference.empty()) {
      constraint.preference =
          model::PreferenceId(preferences_.Insert(given.preference, penalties_.size()));
      if (constraint.preference == penalties_.size()) {
        task_.preferences.emplace_back(given.preference);
        penalties_.push_back(given.penalty);
      }
    }
    Report(path.Field("penalty"), CostFault(given.penalty));
    if (given.penalty > 0 && given.preference.empty())
      Report(path.Field("preference"), "a constraint with a penalty needs a name");

    if (constraint.preference.valid() && penalties_[constraint.preference] != given.penalty)
      Report(path.Field("penalty"),
             "the preference " + Quote(given.preference) + " already has another penalty");
    task_.constraints.push_back(std::move(constraint));
  }

  void ReadMetric(const StructuredProblem& problem, const FieldPath& root) {
    using Form = model::Expression::Kind;
    const bool has_costs = builder_.has_action_costs();
    task_.metric = problem.metric.value_or(problem.objective || model::IsTemporal(task_)
                                               ? model::Metric::kObjective
                                           : has_costs ? model::Metric::kTotalCost
                                                       : model::Metric::kPlanLength);
    if (task_.metric == model::Metric::kTotalCost && !has_costs) {
      reporter_.Warning(root.Field("metric").place(),
                        "no action increases 'total-cost', so every step costs 0");
    }
    if (problem.objective && problem.metric)
      Report(root.Field("objective"), "cannot be sent with a 'metric'");
    if (problem.metric == model::Metric::kObjective && task_.domain->scheduled)
      reporter_.Warning(root.Field("metric").place(), kTimeCountsSteps);
    model::Expression sum{.kind = Form::kAdd};
    if (problem.objective) {
      sum.operands.push_back(
          formulas_.ReadObjective(*problem.objective, root.Field("objective"), preferences_));
    } else if (task_.metric == model::Metric::kObjective) {
      sum.operands.push_back(TotalTime(task_));
    } else {
      sum.operands.push_back({.kind = task_.metric == model::Metric::kTotalCost
                                          ? Form::kTotalCost
                                          : Form::kStepCount});
    }
    for (model::PreferenceId preference(0); preference < penalties_.size(); ++preference) {
      if (penalties_[preference] == 0 && !problem.objective)
        reporter_.Warning(root.Field("constraints").place(),
                          "the preference " + Quote(task_.preferences[preference]) +
                              " has no penalty, so breaking it costs nothing");
      task_.metric = model::Metric::kObjective;
      sum.operands.push_back({.kind = Form::kMultiply,
                              .operands = {{.number = penalties_[preference]},
                                           {.kind = Form::kViolations, .preference = preference}}});
    }
    if (task_.metric == model::Metric::kObjective) task_.objective = std::move(sum);
  }

  void ReadDoubt(const StructuredDoubt& given, const FieldPath& path) {
    model::Doubt doubt{given.kind};
    ForEach(given.parts, path, "parts", [&](const auto& part, const FieldPath& item) {
      doubt.parts.push_back(formulas_.ReadCondition(part, item));
    });
    Report(path, builder_.AddDoubt(std::move(doubt)));
  }

  model::Subtask ReadTask(const StructuredTask& given, const FieldPath& path) {
    vocabulary_.CountFormula([&] { return path.place(); });
    model::Subtask task = vocabulary_.FindTask(given.name, given.arguments.size(),
                                               [&] { return path.Field("name").place(); });
    if (task.action.valid() || task.compound.valid()) {
      const model::Domain& domain = *task_.domain;
      if (auto terms = formulas_.ReadArguments(domain.NameOf(task), domain.ParametersOf(task),
                                               given.arguments, path))
        task.arguments = *std::move(terms);
    }
    return task;
  }

  void ReadNetwork(const StructuredNetwork& given, const FieldPath& path) {
    model::Network& network = task_.network.emplace();
    formulas_.OpenScope(given.variables, path, /*allows_actions=*/false, network.variables);
    network.parameter_count = network.variables.size();
    network.precondition = formulas_.ReadCondition(given.constraint, path.Field("constraint"));
    network.subtasks.reserve(given.tasks.size());
    ForEach(given.tasks, path, "tasks", [&](const auto& task, const FieldPath& item) {
      network.subtasks.push_back(ReadTask(task, item));
    });
    if (given.ordered) ChainSubtasks(network);
    ForEach(given.orderings, path, "orderings",
            [&](model::Ordering ordering, const FieldPath& item) {
              const uint32_t last = std::max(ordering.before, ordering.after);
              if (last < network.subtasks.size()) return network.orderings.push_back(ordering);
              Report(item, absl::StrCat("there is no task ", last, "; they are counted from 0"));
            });
    if (const std::optional<uint32_t> task = SortSubtasks(network, vocabulary_.budget()))
      Report(path.Field("tasks", *task),
             "the orderings have a cycle, in which this task comes after itself");
    formulas_.CloseScope();
  }

  const Continuation continuation_;
  TaskBuilder& builder_;
  model::Task& task_;
  Vocabulary& vocabulary_;
  Reporter& reporter_;
  StructuredFormulaReader formulas_{task_, vocabulary_, continuation_.is_trusted};
  NameTable preferences_{vocabulary_.budget()};
  // By PreferenceId.
  Array<double> penalties_;
};

}  // namespace

std::optional<model::Task> ReadProblem(std::shared_ptr<const model::Domain> domain,
                                       const StructuredProblem& problem,
                                       std::string_view path_prefix, Budget& budget,
                                       Diagnostics& diagnostics) {
  return ReadProblem(std::move(domain), problem, {}, path_prefix, budget, diagnostics);
}

std::optional<model::Task> ReadProblem(std::shared_ptr<const model::Domain> domain,
                                       const StructuredProblem& problem,
                                       const Continuation& continuation,
                                       std::string_view path_prefix, Budget& budget,
                                       Diagnostics& diagnostics) {
  const BudgetScope scope(budget);
  Reporter reporter(budget, diagnostics);
  TaskBuilder builder(std::move(domain), budget, reporter);
  StructuredReader(builder, continuation).Read(problem, {.field = path_prefix});
  return std::move(builder).Finish();
}

void ReadActorTypes(const Names& types, model::Task& task, Budget& budget,
                    Diagnostics& diagnostics) {
  if (types.empty()) return;
  const BudgetScope scope(budget);
  Reporter reporter(budget, diagnostics);
  Vocabulary vocabulary(*task.domain, task.objects, budget, reporter);
  if (task.domain->has_actors)
    reporter.Error(Place::Field("actor_types"),
                   "the domain already names its actors with ':agent'");
  for (size_t index = 0; index < types.size() && !reporter.full(); ++index) {
    const model::TypeId type{
        vocabulary.names(Kind::kType).Find(Fold(types[index].substr(0, kMaxWordBytes + 1)))};
    if (type.valid()) {
      task.actor_types.push_back(type);
    } else {
      vocabulary.ReportUnknown(Kind::kType, types[index],
                               Place::Field(absl::StrCat("actor_types[", index, "]")));
    }
  }
}

}  // namespace planyard::language
