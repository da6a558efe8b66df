#include "engine/htn/lifted/program.h"

#include <algorithm>

namespace planyard::htn {
namespace {

using model::Term;
using model::VariableId;

// Returns false if it has a quantifier.
bool Substitute(const model::Terms& arguments, model::Condition& condition) {
  if (!condition.variables.empty()) return false;
  for (Term& term : condition.atom.arguments) {
    if (term.is_variable) term = arguments[term.index];
  }
  return std::ranges::all_of(condition.parts,
                             [&](model::Condition& part) { return Substitute(arguments, part); });
}

// A join can bind variables by a disjunction in the step's precondition, too.
void AddDisjunctions(const model::Condition& condition, const model::Subtask& step, Query& query) {
  if (condition.kind == model::Condition::Kind::kAnd) {
    for (const model::Condition& part : condition.parts) AddDisjunctions(part, step, query);
  } else if (condition.kind == model::Condition::Kind::kOr &&
             !Substitute(step.arguments, query.condition.parts.emplace_back(condition))) {
    query.condition.parts.pop_back();
  }
}

class RoutineCompiler {
 public:
  RoutineCompiler(Routine& routine, Summaries& summaries, grounding::Database& database)
      : routine_(routine),
        network_(*routine.network),
        summaries_(summaries),
        database_(database),
        needs_(summaries.NeedsAlong(network_)),
        is_bound_(network_.variables.size()),
        uses_end_(network_.variables.size()) {
    for (uint32_t position = 0; position < network_.subtasks.size(); ++position) {
      for (const Term term : network_.subtasks[position].arguments) {
        if (term.is_variable) uses_end_[term.index] = position + 1;
      }
    }
  }

  void Compile(Vector<Point>& points) {
    for (const Term term : routine_.head) {
      routine_.head_ranges.push_back(
          term.is_variable ? &database_.RangeOf(network_.variables[term.index]) : nullptr);
      if (term.is_variable) Bind(VariableId(term.index));
    }
    Array<VariableId> tested;
    AppendParameters(network_.precondition, network_.parameter_count, tested);
    for (const VariableId variable : tested) {
      if (Bind(variable)) routine_.entry.outputs.push_back(variable);
    }
    routine_.entry.condition.parts.push_back(network_.precondition);
    if (!needs_.empty()) AddNeeds(0, routine_.entry);
    routine_.first_point = points.size();
    for (uint32_t position = 0; position < network_.subtasks.size(); ++position)
      points.push_back(CompilePoint(position));
  }

 private:
  bool Bind(VariableId variable) {
    if (!is_bound_.Insert(variable)) return false;
    live_.push_back(variable);
    return true;
  }

  Point CompilePoint(uint32_t position) {
    database_.budget().Spend(100 + live_.size());
    EraseIf(live_, [&](VariableId variable) { return uses_end_[variable] <= position; });
    Point point{.network = &network_, .position = position, .live = live_};
    FindStakes(point);
    for (const Term term : point.subtask().arguments) {
      if (term.is_variable && Bind(VariableId(term.index)))
        point.query.outputs.push_back(VariableId(term.index));
    }
    for (const model::Variable& parameter : database_.task().domain->ParametersOf(point.subtask()))
      point.ranges.push_back(&database_.RangeOf(parameter));
    AddNeeds(position, point.query);
    if (point.subtask().action.valid() && !point.query.outputs.empty())
      AddDisjunctions(database_.task().domain->actions[point.subtask().action].precondition,
                      point.subtask(), point.query);
    return point;
  }

  void FindStakes(Point& point) {
    const auto add = [&](model::Atom atom, Vector<model::Atom> Stakes::* list) {
      const auto is_bound = [&](Term term) { return !term.is_variable || is_bound_[term.index]; };
      if (database_.IsStatic(atom.predicate) || !std::ranges::all_of(atom.arguments, is_bound))
        return;
      Stakes& stakes = summaries_.IsConsumable(atom.predicate) ? point.consumable : point.renewable;
      (stakes.*list).push_back(std::move(atom));
    };
    for (const Literal& literal : needs_[point.position]) {
      if (literal.positive && literal.predicate.valid())
        add({literal.predicate, literal.arguments}, &Stakes::needed);
    }
    for (size_t index = 0; point.position == 0 && index < network_.subtasks.size(); ++index) {
      const model::Subtask& subtask = network_.subtasks[index];
      if (!subtask.action.valid()) continue;
      for (const Change& general : summaries_.Of(subtask).changes) {
        if (general.adds || std::ranges::any_of(general.arguments, &Change::Argument::is_any))
          continue;
        model::Atom atom{general.predicate};
        for (const Change::Argument& argument :
             summaries_.InNetwork(general, subtask, network_).arguments)
          atom.arguments.push_back(argument.term);
        add(std::move(atom), &Stakes::deleted);
      }
    }
  }

  // Takes the needs whose variables are bound, unless an earlier query has settled them.
  void AddNeeds(uint32_t position, Query& query) {
    const bool follows_entry = position == 0 && &query != &routine_.entry;
    const auto is_bound = [&](Term term) { return !term.is_variable || is_bound_[term.index]; };
    Literals tested;
    for (const Literal& literal : needs_[position]) {
      database_.budget().Spend(30 + tested_.size());
      if (!std::ranges::all_of(literal.arguments, is_bound)) continue;
      tested.push_back(literal);
      const bool is_rigid = !literal.predicate.valid() || database_.IsStatic(literal.predicate);
      if (!(is_rigid || follows_entry) || !Contains(tested_, literal))
        query.condition.parts.push_back(literal.AsCondition());
    }
    tested_ = std::move(tested);
  }

  Routine& routine_;
  const model::Network& network_;
  Summaries& summaries_;
  grounding::Database& database_;
  const Vector<Literals> needs_;
  BitSet is_bound_;
  // By variable: the position after the last subtask that has it.
  Array<uint32_t> uses_end_;
  Array<VariableId> live_;
  // What is known to hold after the last query.
  Literals tested_;
};

void MarkRecursion(const TaskGraph& graph, model::CompoundId task, Point& point) {
  const model::CompoundId callee = point.subtask().compound;
  if (!callee.valid() || graph.component[callee] != graph.component[task]) return;
  point.recursion = point.is_last()       ? Recursion::kLast
                    : point.position == 0 ? Recursion::kFirst
                                          : Recursion::kInner;
}

}  // namespace

Program::Program(const TaskGraph& graph, Summaries& summaries, grounding::Database& database)
    : routines(graph.component.size() + 1) {
  const auto add = [&](size_t task, Routine routine) {
    routine.least_steps = summaries.LeastSteps(*routine.network);
    if (routine.least_steps == kInfinity) return;
    most_variables = std::max(most_variables, routine.network->variables.size());
    RoutineCompiler(routines[task].emplace_back(std::move(routine)), summaries, database)
        .Compile(points);
  };
  for (const model::MethodId id : graph.methods) {
    const model::Method& method = database.task().domain->methods[id];
    size_t point = points.size();
    add(method.task, {id, &method.network, method.task_arguments});
    for (; point < points.size(); ++point) MarkRecursion(graph, method.task, points[point]);
  }
  points.reserve(points.size() + database.task().network->subtasks.size());
  add(routines.size() - 1, {.network = &*database.task().network});
}

}  // namespace planyard::htn
