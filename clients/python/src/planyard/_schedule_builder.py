"""Builds scheduling problems from data."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any, Self, TypeAlias, TypedDict, Unpack

from planyard import v1
from planyard._fields import Choice, Fields, Seconds, fill, merge

# In units, or as a datetime if the problem has an origin and a unit.
Time: TypeAlias = int | datetime
# A name, several names, or amounts by name.
Amounts: TypeAlias = str | Iterable[str] | Mapping[str, int]


class Needs(TypedDict, total=False):
    demands: Amounts
    consumes: Amounts
    produces: Amounts
    family: str


class Dates(TypedDict, total=False):
    release: Time | None
    deadline: Time | None
    due: Time | None
    tardiness_weight: int | None


class ActivityFields(Needs, Dates, total=False):
    pausable: bool
    leave_out_penalty: int | None


class ActivityBuilder:
    def __init__(self, activity: v1.Activity) -> None:
        self._activity = activity

    @property
    def name(self) -> str:
        return self._activity.name

    def mode(
        self, name: str, duration: int | None = None, *, cost: int = 0, **needs: Unpack[Needs]
    ) -> Self:
        """Adds a way to do the activity."""
        fill(self._activity.modes.add(name=name, duration=duration, cost=cost), _with_lists(needs))
        return self

    def pin(self, *, start: Time | None = None, mode: int | str | None = None) -> Self:
        mode_field = "mode_name" if isinstance(mode, str) else "mode"
        fill(self._activity.pin, {"start": start, mode_field: mode})
        return self


class JobBuilder:
    def __init__(self, job: v1.Job) -> None:
        self._job = job

    def activity(
        self, name: str, duration: int | None = None, **fields: Unpack[ActivityFields]
    ) -> ActivityBuilder:
        """Adds the job's next activity."""
        activity = self._job.activities.add(name=name, duration=duration)
        return ActivityBuilder(fill(activity, _with_lists(fields)))


class ResourceBuilder:
    def __init__(self, resource: v1.Resource) -> None:
        self._resource = resource

    def window(
        self, start: Time, end: Time, *, capacity: int, period: int = 0, count: int = 0
    ) -> Self:
        """Adds a shift, or with capacity 0 a break. It overrides earlier windows."""
        window = self._resource.calendar.add(capacity=capacity, period=period, count=count)
        fill(window, {"start": start, "end": end})
        return self

    def setup(self, from_family: str, to_family: str, *, time: int = 0, cost: int = 0) -> Self:
        self._resource.setups.transitions.add(
            from_family=from_family, to_family=to_family, time=time, cost=cost
        )
        return self

    def default_setup(self, *, time: int = 0, cost: int = 0, initial_family: str = "") -> Self:
        fields = {"default_time": time, "default_cost": cost, "initial_family": initial_family}
        fill(self._resource.setups, fields)
        return self


class ScheduleBuilder:
    """A `v1.StructuredScheduleProblem` in the making. Calls take it as it is."""

    def __init__(self, *, origin: datetime | None = None, unit: Seconds | None = None) -> None:
        self._problem = v1.StructuredScheduleProblem()
        fill(self._problem.time_scale, {"origin": origin, "unit": unit})

    def build(self) -> v1.StructuredScheduleProblem:
        """Returns a copy, which later changes do not touch."""
        return merge(v1.StructuredScheduleProblem(), self._problem)

    def resource(self, name: str, capacity: int = 1) -> ResourceBuilder:
        return ResourceBuilder(self._problem.resources.add(name=name, capacity=capacity))

    def consumable(self, name: str, initial: int = 0) -> Self:
        self._problem.consumables.add(name=name, initial=initial)
        return self

    def job(self, name: str, *, unordered: bool = False, **dates: Unpack[Dates]) -> JobBuilder:
        return JobBuilder(fill(self._problem.jobs.add(name=name, unordered=unordered), dates))

    def activity(
        self, name: str, duration: int | None = None, **fields: Unpack[ActivityFields]
    ) -> ActivityBuilder:
        """Adds an activity that belongs to no job."""
        activity = self._problem.activities.add(name=name, duration=duration)
        return ActivityBuilder(fill(activity, _with_lists(fields)))

    def precedence(
        self,
        before: str | ActivityBuilder,
        after: str | ActivityBuilder,
        *,
        kind: Choice = "end_to_start",
        min_lag: int = 0,
        max_lag: int | None = None,
        name: str = "",
    ) -> Self:
        precedence = self._problem.precedences.add(
            before=_name(before), after=_name(after), min_lag=min_lag, max_lag=max_lag, name=name
        )
        fill(precedence, {"kind": kind})
        return self

    def relation(
        self,
        first: str | ActivityBuilder,
        kind: Choice,
        second: str | ActivityBuilder,
        *,
        name: str = "",
    ) -> Self:
        """Adds one of Allen's relations, such as "meets" or "during"."""
        relation = self._problem.relations.add(first=_name(first), second=_name(second), name=name)
        fill(relation, {"kind": kind})
        return self

    def minimize(
        self, *, makespan: int = 0, tardiness: int = 0, mode_cost: int = 0, setup_cost: int = 0
    ) -> Self:
        """Sets the weights of the objective."""
        weights = v1.Objective(
            makespan=makespan, tardiness=tardiness, mode_cost=mode_cost, setup_cost=setup_cost
        )
        self._problem.objective.CopyFrom(weights)
        return self

    def hint(self, placements: Iterable[v1.Placement]) -> Self:
        """Starts the search from, say, the `activities` of an earlier answer."""
        self._problem.hint.extend(placements)
        return self


def _name(activity: str | ActivityBuilder) -> str:
    return activity if isinstance(activity, str) else activity.name


def _with_lists(fields: Fields) -> Fields:
    expanded = dict(fields)
    for field in expanded.keys() & {"demands", "consumes", "produces"}:
        key = "resource" if field == "demands" else "consumable"
        amounts = _by_name(expanded[field])
        expanded[field] = [{key: name, "amount": amount} for name, amount in amounts.items()]
    return expanded


def _by_name(amounts: Amounts) -> Mapping[str, Any]:
    if isinstance(amounts, Mapping):
        return amounts
    return dict.fromkeys([amounts] if isinstance(amounts, str) else amounts)
