"""The keyword arguments of calls. Most are the fields of the request, under the same names."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import TypedDict

from planyard import v1
from planyard._fields import (
    Builder,
    Choice,
    FactLike,
    Fields,
    PlanLike,
    ScheduleLike,
    ScheduleProblemLike,
    Seconds,
    SourceLike,
    TaskLike,
)
from planyard._retry import RetryPolicy


class CallOptions(TypedDict, total=False):
    # The deadline of the whole call, retries included.
    timeout: Seconds | None
    retry: RetryPolicy
    request_id: str
    traceparent: str
    metadata: Mapping[str, str]


class BudgetFields(TypedDict, total=False):
    time_limit: Seconds | None
    memory_limit_bytes: int
    work_limit: int
    threads: int


class SearchOptions(CallOptions, BudgetFields, total=False):
    algorithm: str
    seed: int


class PlanOptions(SearchOptions, total=False):
    mode: Choice
    include_partial_order: bool
    allow_task_insertion: bool
    abstract_plan: bool
    refine: v1.Refinement | Fields
    learn_method: str
    explain: v1.ExplainOptions | Fields
    actor_types: Iterable[str]


class StreamPlanOptions(PlanOptions, total=False):
    max_message_bytes: int


class ScheduleOptions(SearchOptions, total=False):
    mode: Choice
    include_resource_detail: bool


class ContingentPlanOptions(SearchOptions, total=False):
    observability: Choice
    acyclic: bool
    minimize_cost: bool
    max_nodes: int
    explain: v1.ExplainOptions | Fields


class CourseOptions(CallOptions, BudgetFields, total=False):
    """A plan, a plan graph or a schedule, and how to read it."""

    schedule_problem: ScheduleProblemLike
    plan: PlanLike
    plan_source: SourceLike
    graph: v1.PlanGraph
    schedule: ScheduleLike
    actor_types: Iterable[str]
    allow_task_insertion: bool
    observability: Choice


class ValidateOptions(CourseOptions, total=False):
    recognition: v1.Recognition | Fields
    queries: Iterable[FactLike]


class ReplanOptions(CourseOptions, total=False):
    history: Iterable[v1.News | Fields]
    options: v1.RepairOptions | Fields
    include_partial_order: bool


class StartOptions(CourseOptions, total=False):
    execution_id: str
    options: v1.RepairOptions | Fields
    level: Choice
    endless: bool


class NewsFields(TypedDict, total=False):
    time: float
    finished: Iterable[int]
    failed: Iterable[int]
    started: Iterable[int]
    expected_ends: Iterable[v1.ExpectedEnd | Fields]
    remove: v1.ProblemPart | Builder[v1.StructuredProblem] | Fields
    add: v1.ProblemPart | Builder[v1.StructuredProblem] | Fields
    avoid: Iterable[TaskLike]
    allow: Iterable[TaskLike]
    withdrawn_preferences: Iterable[str]
    withdrawn_objects: Iterable[str]
    schedule: v1.ScheduleNews | Fields


class ReportFields(NewsFields, total=False):
    report_id: str


class ReportOptions(CallOptions, ReportFields, total=False):
    pass


class WatchOptions(CallOptions, total=False):
    after_sequence: int
    actor: str


class GetOptions(CallOptions, total=False):
    at_sequence: int
    at_time: datetime
    explain: Iterable[FactLike]


class ListOptions(CallOptions, total=False):
    page_size: int
    page_token: str
    status: Choice


class MetricsOptions(CallOptions, total=False):
    interval: Seconds
