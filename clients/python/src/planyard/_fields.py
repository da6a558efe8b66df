"""Fills messages from plain Python values, guided by their descriptors."""

import os
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, Protocol, TypeAlias, TypeVar

from google.protobuf.message import Message

from planyard import v1

M = TypeVar("M", bound=Message)
Built_co = TypeVar("Built_co", bound=Message, covariant=True)


class Builder(Protocol[Built_co]):
    def build(self) -> Built_co: ...


Seconds: TypeAlias = float | timedelta
# An enum's number, or its name with or without the prefix: "optimal", "MODE_OPTIMAL".
Choice: TypeAlias = int | str
Fields: TypeAlias = Mapping[str, Any]
# A name and its arguments: ("truck-at", "TRK-007", "Bonn").
Atom: TypeAlias = tuple[str, ...]
FactLike: TypeAlias = v1.Fact | Atom
TaskLike: TypeAlias = v1.Task | Atom
ConditionLike: TypeAlias = v1.Condition | FactLike
ExpressionLike: TypeAlias = v1.Expression | Atom | float
# A string is the text itself, and a path is read.
SourceLike: TypeAlias = v1.Source | str | bytes | os.PathLike[str]
DomainLike: TypeAlias = v1.Domain | SourceLike
ProblemLike: TypeAlias = (
    v1.Problem | v1.StructuredProblem | Builder[v1.StructuredProblem] | SourceLike
)
ScheduleProblemLike: TypeAlias = (
    v1.ScheduleProblem
    | v1.StructuredScheduleProblem
    | Builder[v1.StructuredScheduleProblem]
    | SourceLike
)
PlanLike: TypeAlias = v1.Plan | list[v1.Step | Atom]
ScheduleLike: TypeAlias = v1.Schedule | v1.ScheduleResponse


def to_seconds(time: Seconds) -> float:
    return time.total_seconds() if isinstance(time, timedelta) else time


def fill(message: M, fields: Fields) -> M:
    """Sets the fields that are not None, appending to lists, and returns `message`."""
    known = message.DESCRIPTOR.fields_by_name
    for name, value in fields.items():
        if name not in known:
            raise TypeError(f"{message.DESCRIPTOR.name} has no field '{name}'")
        if isinstance(value, datetime) and f"{name}_at" in known:
            name = f"{name}_at"
        if value is not None:
            _set_field(message, known[name], value)
    return message


def merge(message: M, value: Any) -> M:
    """Merges in a message, a builder, a mapping of fields or a shorthand; returns `message`."""
    if hasattr(value, "build"):
        value = value.build()
    kind = message.DESCRIPTOR.name
    if isinstance(value, type(message)):
        message.MergeFrom(value)
    elif isinstance(value, Mapping):
        fill(message, value)
    elif kind in _SHORTHANDS:
        fill(message, _SHORTHANDS[kind](value))
    else:
        raise TypeError(f"cannot make a {kind} of a {type(value).__name__}")
    return message


def _set_field(message: Message, field: Any, value: Any) -> None:
    if field.is_repeated:
        if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
            raise TypeError(f"'{field.name}' takes a list, not a {type(value).__name__}")
        items = getattr(message, field.name)
        for item in value:
            if field.message_type:
                merge(items.add(), item)
            else:
                items.append(_scalar(field, item))
    elif field.message_type:
        part = getattr(message, field.name)
        part.SetInParent()
        merge(part, value)
    else:
        setattr(message, field.name, _scalar(field, value))


def _scalar(field: Any, value: Any) -> Any:
    if field.enum_type is None or not isinstance(value, str):
        return value
    values = field.enum_type.values
    prefix = values[0].name.removesuffix("UNSPECIFIED")
    numbers = {choice.name.removeprefix(prefix): choice.number for choice in values}
    name = value.upper().replace("-", "_").removeprefix(prefix)
    if name not in numbers:
        choices = ", ".join(list(numbers)[1:]).lower()
        raise ValueError(f"'{field.name}' must be one of {choices}, not {value!r}")
    return numbers[name]


def _source(value: Any) -> Fields:
    if isinstance(value, os.PathLike):
        path = Path(value)
        return {"name": path.name, "data": path.read_bytes()}
    if isinstance(value, str | bytes):
        return {"text" if isinstance(value, str) else "data": value}
    raise TypeError(f"expected a text, bytes or a path, not a {type(value).__name__}")


def _problem(value: Any) -> Fields:
    is_structured = isinstance(value, v1.StructuredProblem | v1.StructuredScheduleProblem)
    return {"structured" if is_structured else "source": value}


def _problem_part(value: Any) -> Fields:
    if not isinstance(value, v1.StructuredProblem):
        raise TypeError(f"cannot make a ProblemPart of a {type(value).__name__}")
    return {field.name: part for field, part in value.ListFields() if field.name != "name"}


def _atom(head: str) -> Callable[[Any], Fields]:
    def split(value: Any) -> Fields:
        if not isinstance(value, tuple | list) or not value:
            raise TypeError(f"expected a tuple of a {head} and its arguments, not {value!r}")
        return {head: value[0], "arguments": value[1:]}

    return split


def _duration(value: Any) -> Fields:
    seconds = to_seconds(value)
    whole = int(seconds)
    return {"seconds": whole, "nanos": min(round((seconds - whole) * 1e9), 999_999_999)}


def _timestamp(value: Any) -> Fields:
    if not isinstance(value, datetime) or value.utcoffset() is None:
        raise TypeError(f"expected a datetime with a time zone, not {value!r}")
    whole = value.replace(microsecond=0)
    return {"seconds": int(whole.timestamp()), "nanos": value.microsecond * 1000}


# By the name of a message: turns a plain value into its fields.
_SHORTHANDS: dict[str, Callable[[Any], Fields]] = {
    "Condition": lambda value: {"fact": value},
    "Domain": lambda value: {"source": value},
    "Duration": _duration,
    "Expression": lambda value: {"number" if isinstance(value, int | float) else "term": value},
    "Fact": _atom("predicate"),
    "Plan": lambda value: {"steps": value},
    "Problem": _problem,
    "ProblemPart": _problem_part,
    "Schedule": lambda value: {"activities": getattr(value, "activities", value)},
    "ScheduleProblem": _problem,
    "Source": _source,
    "Step": _atom("action"),
    "Task": _atom("name"),
    "Term": _atom("function"),
    "Timestamp": _timestamp,
}
