"""Every RPC, described once. Each client turns these functions into its methods."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, Unpack

from planyard import _options, _requests, v1
from planyard._attempts import Method, UnaryCall
from planyard._fields import DomainLike, ProblemLike, ScheduleProblemLike, merge
from planyard._monitoring import Conversation
from planyard._requests import make, split
from planyard._search_streams import PlanStream, ScheduleStream, lacks_plan, lacks_schedule
from planyard._watchers import ExecutionWatch, MetricsWatch

Function = TypeVar("Function", bound=Callable[..., Any])

_PLAN = Method("PlanningService.Plan")
_SCHEDULE = Method("PlanningService.Schedule")
_CONTINGENT_PLAN = Method("PlanningService.ContingentPlan")
_REPLAN = Method("PlanningService.Replan")
_VALIDATE = Method("PlanningService.Validate")
_START = Method("ExecutionService.StartExecution")
_REPORT = Method("ExecutionService.Report")
_GET = Method("ExecutionService.GetExecution")
_LIST = Method("ExecutionService.ListExecutions")
_DELETE = Method("ExecutionService.DeleteExecution")


def documented_as(describe: Callable[..., Any], method: Function) -> Function:
    """Gives a client's method the name, text and parameters that `help` should show."""
    functools.update_wrapper(method, describe, assigned=("__name__", "__qualname__", "__doc__"))
    client = inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY)
    parameters = inspect.signature(describe).parameters.values()
    vars(method)["__signature__"] = inspect.Signature([client, *parameters])
    return method


def plan(
    domain: DomainLike | v1.PlanRequest,
    problem: ProblemLike | None = None,
    **arguments: Unpack[_options.PlanOptions],
) -> UnaryCall[v1.PlanResponse]:
    """Returns the best plan found within the budget. Look at `outcome` first."""
    fields, options = split({"problem": problem, **arguments})
    return UnaryCall(_PLAN, make(v1.PlanRequest, "domain", domain, fields), options, lacks_plan)


def stream_plan(
    domain: DomainLike | v1.PlanRequest | v1.StreamPlanRequest,
    problem: ProblemLike | None = None,
    **arguments: Unpack[_options.StreamPlanOptions],
) -> PlanStream:
    """Gives events with `progress`, each better `plan` and then the `result`. Plans come whole."""
    fields, options = split({"problem": problem, **arguments})
    request = v1.StreamPlanRequest()
    if isinstance(domain, v1.StreamPlanRequest):
        request.CopyFrom(domain)
        domain = domain.request
    request.max_message_bytes = fields.pop("max_message_bytes", request.max_message_bytes)
    request.request.CopyFrom(make(v1.PlanRequest, "domain", domain, fields))
    return PlanStream(request, options)


def schedule(
    problem: ScheduleProblemLike | v1.ScheduleRequest,
    **arguments: Unpack[_options.ScheduleOptions],
) -> UnaryCall[v1.ScheduleResponse]:
    """Returns the best schedule found. It searches until a proof, so set a `time_limit`."""
    fields, options = split(arguments)
    request = make(v1.ScheduleRequest, "problem", problem, fields)
    return UnaryCall(_SCHEDULE, request, options, lacks_schedule)


def stream_schedule(
    problem: ScheduleProblemLike | v1.ScheduleRequest | v1.StreamScheduleRequest,
    **arguments: Unpack[_options.ScheduleOptions],
) -> ScheduleStream:
    """Gives events with `progress`, each better `schedule` and then the `result`."""
    fields, options = split(arguments)
    if isinstance(problem, v1.StreamScheduleRequest):
        problem = problem.request
    request = make(v1.ScheduleRequest, "problem", problem, fields)
    return ScheduleStream(v1.StreamScheduleRequest(request=request), options)


def contingent_plan(
    domain: DomainLike | v1.ContingentPlanRequest,
    problem: ProblemLike | None = None,
    **arguments: Unpack[_options.ContingentPlanOptions],
) -> UnaryCall[v1.ContingentPlanResponse]:
    """Returns a plan graph that works in every world and for every outcome."""
    fields, options = split({"problem": problem, **arguments})
    request = make(v1.ContingentPlanRequest, "domain", domain, fields)
    return UnaryCall(_CONTINGENT_PLAN, request, options, lacks_plan)


def replan(
    domain: DomainLike | v1.ReplanRequest | None = None,
    problem: ProblemLike | None = None,
    **arguments: Unpack[_options.ReplanOptions],
) -> UnaryCall[v1.ReplanResponse]:
    """Says whether a plan or a schedule still works after its `history`, and repairs it."""
    fields, options = split({"problem": problem, **arguments})
    request = make(v1.ReplanRequest, "domain", domain, fields)
    return UnaryCall(_REPLAN, request, options, _lacks_repair)


def validate(
    domain: DomainLike | v1.ValidateRequest | None = None,
    problem: ProblemLike | None = None,
    **arguments: Unpack[_options.ValidateOptions],
) -> UnaryCall[v1.ValidateResponse]:
    """Checks a model, or a plan, graph or schedule against it. Look at `verdict` first."""
    fields, options = split({"problem": problem, **arguments})
    request = make(v1.ValidateRequest, "domain", domain, fields)
    return UnaryCall(_VALIDATE, request, options, lambda answer: answer.limit == v1.LIMIT_CANCELLED)


def start_execution(
    domain: DomainLike | v1.StartExecutionRequest | None = None,
    problem: ProblemLike | None = None,
    **arguments: Unpack[_options.StartOptions],
) -> UnaryCall[v1.StartExecutionResponse]:
    """Starts to follow a task or a scheduling problem. Without an `execution_id`, one is made."""
    fields, options = split(arguments)
    return UnaryCall(_START, _requests.start(domain, problem, fields), options)


def report(
    execution_id: str | v1.ReportRequest,
    news: v1.News | None = None,
    **arguments: Unpack[_options.ReportOptions],
) -> UnaryCall[v1.ReportResponse]:
    """Stores news, given whole or by its fields. Without a `report_id`, one is made."""
    fields, options = split(arguments)
    return UnaryCall(_REPORT, _requests.report(execution_id, news, fields), options)


def watch_execution(
    execution_id: str | v1.WatchExecutionRequest, **arguments: Unpack[_options.WatchOptions]
) -> ExecutionWatch:
    """Gives every update once and in order, across restarts, until the goal is reached."""
    fields, options = split(arguments)
    request = make(v1.WatchExecutionRequest, "execution_id", execution_id, fields)
    return ExecutionWatch(request, options)


def monitor(
    domain: DomainLike | v1.StartExecutionRequest | None = None,
    problem: ProblemLike | None = None,
    **arguments: Unpack[_options.StartOptions],
) -> Conversation:
    """Starts an execution, and then watches it and reports to it on one stream."""
    fields, options = split(arguments)
    return Conversation(_requests.start(domain, problem, fields), options)


def monitor_execution(
    execution_id: str | v1.WatchExecutionRequest, **arguments: Unpack[_options.WatchOptions]
) -> Conversation:
    """Like `monitor`, for an execution that has been started."""
    fields, options = split(arguments)
    request = make(v1.WatchExecutionRequest, "execution_id", execution_id, fields)
    return Conversation(request, options)


def get_execution(
    execution_id: str | v1.GetExecutionRequest, **arguments: Unpack[_options.GetOptions]
) -> UnaryCall[v1.GetExecutionResponse]:
    """Returns the state of an execution, now or earlier."""
    fields, options = split(arguments)
    request = make(v1.GetExecutionRequest, "execution_id", execution_id, fields)
    return UnaryCall(_GET, request, options)


def list_executions_page(
    request: v1.ListExecutionsRequest | None = None, **arguments: Unpack[_options.ListOptions]
) -> UnaryCall[v1.ListExecutionsResponse]:
    """Returns one page of executions."""
    fields, options = split(arguments)
    page = merge(merge(v1.ListExecutionsRequest(), request or {}), fields)
    return UnaryCall(_LIST, page, options)


def delete_execution(
    execution_id: str | v1.DeleteExecutionRequest, **arguments: Unpack[_options.CallOptions]
) -> UnaryCall[v1.DeleteExecutionResponse]:
    """Forgets an execution and its log."""
    fields, options = split(arguments)
    request = make(v1.DeleteExecutionRequest, "execution_id", execution_id, fields)
    return UnaryCall(_DELETE, request, options, if_gone=v1.DeleteExecutionResponse())


def watch_metrics(
    request: v1.WatchMetricsRequest | None = None, **arguments: Unpack[_options.MetricsOptions]
) -> MetricsWatch:
    """Gives a replica's load and calls at each `interval`, until the stream is closed."""
    fields, options = split(arguments)
    return MetricsWatch(merge(merge(v1.WatchMetricsRequest(), request or {}), fields), options)


def _lacks_repair(response: v1.ReplanResponse) -> bool:
    has_answer = response.outcome == v1.OUTCOME_SOLVED or response.HasField("graph")
    return response.limit == v1.LIMIT_CANCELLED and not has_answer
