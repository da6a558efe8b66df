"""Builds planning problems from data."""

from collections.abc import Mapping
from typing import Self

from planyard import v1
from planyard._fields import Choice, ConditionLike, ExpressionLike, FactLike, fill, merge
from planyard.formulas import typed_variables


class ProblemBuilder:
    """A `v1.StructuredProblem` in the making. Calls take it as it is; the server checks it."""

    def __init__(self, name: str = "") -> None:
        self._problem = v1.StructuredProblem(name=name)

    def build(self) -> v1.StructuredProblem:
        """Returns a copy, which later changes do not touch."""
        return merge(v1.StructuredProblem(), self._problem)

    def objects(self, type_name: str, *names: str) -> Self:
        for name in names:
            self._problem.objects.add(name=name, types=[type_name])
        return self

    def object(self, name: str, *types: str) -> Self:
        """Adds one object that has all of `types`."""
        self._problem.objects.add(name=name, types=types)
        return self

    def fact(self, predicate: str, *arguments: str) -> Self:
        self._problem.facts.add(predicate=predicate, arguments=arguments)
        return self

    def number(self, function: str, *arguments: str, value: float) -> Self:
        self._problem.numbers.add(function=function, arguments=arguments, value=value)
        return self

    def goal(self, predicate: str, *arguments: str) -> Self:
        self._problem.goal.facts.add(predicate=predicate, arguments=arguments)
        return self

    def goal_condition(self, condition: ConditionLike, *, actor: str | None = None) -> Self:
        """Adds a goal from `planyard.formulas`, for everyone or for one actor."""
        if actor is None:
            fill(self._problem.goal, {"conditions": [condition]})
        else:
            fill(self._problem.goal.actor_goals.add(), {"actor": actor, "condition": condition})
        return self

    def soft_goal(self, name: str, condition: ConditionLike, *, penalty: float) -> Self:
        return self.constraint(
            v1.Constraint.KIND_UNSPECIFIED, condition, name=name, penalty=penalty
        )

    def constraint(
        self,
        kind: Choice,
        condition: ConditionLike,
        other: ConditionLike | None = None,
        *,
        for_all: Mapping[str, str] | None = None,
        name: str | None = None,
        penalty: float | None = None,
    ) -> Self:
        """Adds a rule such as "always" or "sometime_before". With a name it is a preference."""
        fields = {
            "kind": kind,
            "condition": condition,
            "other": other,
            "variables": typed_variables(for_all or {}),
            "preference": name,
            "penalty": penalty,
        }
        fill(self._problem.constraints.add(), fields)
        return self

    def minimize(self, objective: str | ExpressionLike) -> Self:
        """Takes "plan_length", "total_cost", "makespan" or an expression."""
        self._problem.ClearField("metric")
        self._problem.ClearField("objective")
        fill(self._problem, {"metric" if isinstance(objective, str) else "objective": objective})
        return self

    def timed_fact(self, time: float, predicate: str, *arguments: str, holds: bool = True) -> Self:
        effect = {"time": time, "add" if holds else "remove": (predicate, *arguments)}
        fill(self._problem.timed_effects.add(), effect)
        return self

    def timed_number(self, time: float, function: str, *arguments: str, value: float) -> Self:
        number = v1.Number(function=function, arguments=arguments, value=value)
        self._problem.timed_effects.add(time=time, assign=number)
        return self

    def task(self, name: str, *arguments: str) -> Self:
        self._problem.network.tasks.add(name=name, arguments=arguments)
        return self

    def task_variables(self, variables: Mapping[str, str]) -> Self:
        """Declares, by name and type, arguments of tasks that the planner chooses."""
        self._problem.network.variables.extend(typed_variables(variables))
        return self

    def order_tasks(self, *pairs: tuple[int, int]) -> Self:
        """Orders pairs of tasks by their indexes; without any, all tasks as they were added."""
        if not pairs:
            self._problem.network.ordered = True
        for before, after in pairs:
            self._problem.network.orderings.add(before=before, after=after)
        return self

    def unknown(self, predicate: str, *arguments: str) -> Self:
        self._problem.doubts.add(unknown=v1.Fact(predicate=predicate, arguments=arguments))
        return self

    def exactly_one(self, *conditions: ConditionLike) -> Self:
        fill(self._problem.doubts.add(), {"exactly_one": {"conditions": conditions}})
        return self

    def at_least_one(self, *conditions: ConditionLike) -> Self:
        fill(self._problem.doubts.add(), {"any_of": {"conditions": conditions}})
        return self

    def know_whether(self, *facts: FactLike) -> Self:
        fill(self._problem.goal, {"know_whether": facts})
        return self
