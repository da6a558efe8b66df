"""Planyard's answers as Unified Planning's results."""

from collections.abc import Iterable
from fractions import Fraction

from unified_planning.engines.results import (
    FailedValidationReason,
    LogLevel,
    LogMessage,
    PlanGenerationResult,
    ValidationResult,
    ValidationResultStatus,
    correct_plan_generation_result,
)
from unified_planning.engines.results import PlanGenerationResultStatus as Status
from unified_planning.model import PlanQualityMetric, Problem
from unified_planning.plans import ActionInstance

from planyard import v1
from planyard.up._translation import Translation, exact

NAME = "planyard"
# How far apart the server keeps events that interfere.
_EPSILON = Fraction(1, 1000)
_LIMITS = {v1.LIMIT_TIME: Status.TIMEOUT, v1.LIMIT_MEMORY: Status.MEMOUT}
_REASONS = {
    v1.PlanFailure.KIND_GOAL: FailedValidationReason.UNSATISFIED_GOALS,
    v1.PlanFailure.KIND_CONSTRAINT: FailedValidationReason.UNSATISFIED_GOALS,
    v1.PlanFailure.KIND_INTERFERENCE: FailedValidationReason.MUTEX_CONFLICT,
}


def planning_result(task: Translation, response: v1.PlanResponse) -> PlanGenerationResult:
    plan = task.read_plan(response.plan) if response.HasField("plan") else None
    if plan is not None:
        is_optimal = response.optimal and task.original.quality_metrics
        status = Status.SOLVED_OPTIMALLY if is_optimal else Status.SOLVED_SATISFICING
    elif response.outcome == v1.OUTCOME_UNSOLVABLE:
        status = Status.UNSOLVABLE_PROVEN
    else:
        status = _LIMITS.get(response.limit, Status.UNSOLVABLE_INCOMPLETELY)
    log = _warnings(response.warnings)
    if response.explanation.reason:
        log.append(LogMessage(LogLevel.INFO, response.explanation.reason))
    seconds = sum(phase.time.ToNanoseconds() for phase in response.usage.phases) / 1e9
    metrics = {
        "algorithm": response.algorithm,
        "request_id": response.request_id,
        "engine_internal_time": str(seconds),
    }
    return _with_epsilon(task, PlanGenerationResult(status, plan, NAME, metrics, log))


def intermediate_result(task: Translation, plan: v1.Plan) -> PlanGenerationResult | None:
    """None if the plan's events are closer than the problem allows."""
    found = PlanGenerationResult(Status.SOLVED_SATISFICING, task.read_plan(plan), NAME)
    kept = _with_epsilon(task, found).plan
    return None if kept is None else PlanGenerationResult(Status.INTERMEDIATE, kept, NAME)


def unsupported_result(message: str) -> PlanGenerationResult:
    log = [LogMessage(LogLevel.ERROR, message)]
    return PlanGenerationResult(Status.UNSUPPORTED_PROBLEM, None, NAME, None, log)


def unknown_validity(message: str) -> ValidationResult:
    log = [LogMessage(LogLevel.ERROR, message)]
    return ValidationResult(ValidationResultStatus.UNKNOWN, NAME, log)


def validation_result(
    problem: Problem, actions: list[ActionInstance], response: v1.ValidateResponse
) -> ValidationResult:
    log = _warnings(response.warnings)
    if response.verdict == v1.VERDICT_VALID:
        # The server negates a metric that is to be maximised.
        values: dict[PlanQualityMetric, int | Fraction] = {
            metric: exact(response.cost)
            * (-1 if metric.is_maximize_expression_on_final_state() else 1)
            for metric in problem.quality_metrics
        }
        return ValidationResult(ValidationResultStatus.VALID, NAME, log, values or None)
    if response.verdict != v1.VERDICT_INVALID:
        return ValidationResult(ValidationResultStatus.UNKNOWN, NAME, log)
    failure = response.failure
    log.append(LogMessage(LogLevel.INFO, failure.message))
    reason = _REASONS.get(failure.kind, FailedValidationReason.INAPPLICABLE_ACTION)
    has_culprit = failure.kind not in _REASONS and failure.HasField("step")
    culprit = actions[failure.step] if has_culprit else None
    return ValidationResult(ValidationResultStatus.INVALID, NAME, log, None, reason, culprit)


def _with_epsilon(task: Translation, result: PlanGenerationResult) -> PlanGenerationResult:
    if not task.is_temporal:
        return result
    return correct_plan_generation_result(result, task.original, _EPSILON)


def _warnings(warnings: Iterable[v1.Diagnostic]) -> list[LogMessage]:
    return [LogMessage(LogLevel.WARNING, warning.message) for warning in warnings]
