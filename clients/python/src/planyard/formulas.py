"""Conditions and expressions. A tuple is a fact in the former and a function's value in the latter.

for_all({"t": "truck"}, compare(("fuel", "t"), ">=", 5))
"""

from collections.abc import Mapping
from typing import Literal

from planyard import v1
from planyard._fields import ConditionLike, ExpressionLike, Fields, fill

_RELATIONS = {"<": "less", "<=": "at_most", "=": "equal", ">=": "at_least", ">": "greater"}


def all_of(*conditions: ConditionLike) -> v1.Condition:
    return fill(v1.Condition(), {"all_of": {"conditions": conditions}})


def any_of(*conditions: ConditionLike) -> v1.Condition:
    return fill(v1.Condition(), {"any_of": {"conditions": conditions}})


def not_(condition: ConditionLike) -> v1.Condition:
    return fill(v1.Condition(), {"negation": condition})


def implies(premise: ConditionLike, conclusion: ConditionLike) -> v1.Condition:
    return fill(v1.Condition(), {"implication": {"premise": premise, "conclusion": conclusion}})


def exists(variables: Mapping[str, str], condition: ConditionLike) -> v1.Condition:
    """`variables` maps names to types."""
    return fill(v1.Condition(), {"exists": _quantifier(variables, condition)})


def for_all(variables: Mapping[str, str], condition: ConditionLike) -> v1.Condition:
    """`variables` maps names to types."""
    return fill(v1.Condition(), {"for_all": _quantifier(variables, condition)})


def same(left: str, right: str) -> v1.Condition:
    """Both names mean the same object."""
    return fill(v1.Condition(), {"equality": {"left": left, "right": right}})


def compare(
    left: ExpressionLike, relation: Literal["<", "<=", "=", ">=", ">"], right: ExpressionLike
) -> v1.Condition:
    comparison = {"left": left, "relation": _RELATIONS.get(relation, relation), "right": right}
    return fill(v1.Condition(), {"comparison": comparison})


def add(*operands: ExpressionLike) -> v1.Expression:
    return _operation("add", operands)


def subtract(*operands: ExpressionLike) -> v1.Expression:
    return _operation("subtract", operands)


def multiply(*operands: ExpressionLike) -> v1.Expression:
    return _operation("multiply", operands)


def divide(*operands: ExpressionLike) -> v1.Expression:
    return _operation("divide", operands)


def metric(name: Literal["plan_length", "total_cost", "makespan"]) -> v1.Expression:
    """Only in an objective."""
    return fill(v1.Expression(), {"metric": name})


def violations(preference: str) -> v1.Expression:
    """Only in an objective: how many instances of the preference are broken."""
    return v1.Expression(violations=preference)


def typed_variables(variables: Mapping[str, str]) -> list[v1.Condition.Variable]:
    return [v1.Condition.Variable(name=name, types=[kind]) for name, kind in variables.items()]


def _quantifier(variables: Mapping[str, str], condition: ConditionLike) -> Fields:
    return {"variables": typed_variables(variables), "condition": condition}


def _operation(operator: str, operands: tuple[ExpressionLike, ...]) -> v1.Expression:
    return fill(v1.Expression(), {"operation": {"operator": operator, "operands": operands}})
