"""The engine that Unified Planning calls."""

import warnings
from collections.abc import Iterator
from typing import IO, Any, Unpack

from unified_planning.engines import Engine, mixins
from unified_planning.engines.results import PlanGenerationResult, ValidationResult
from unified_planning.model import AbstractProblem, Problem, ProblemKind
from unified_planning.plans import Plan, PlanKind

from planyard import Client, InvalidInputError, UnsupportedError
from planyard._connection import DEFAULT_SERVER, ClientOptions
from planyard._options import PlanOptions
from planyard.up import _results
from planyard.up._translation import Translation, supported_kind

# The caller wrote no PDDL, so invalid input is a construct that the server does not take.
_REFUSALS = (InvalidInputError, UnsupportedError)


class PlanyardEngine(
    Engine, mixins.OneshotPlannerMixin, mixins.AnytimePlannerMixin, mixins.PlanValidatorMixin
):
    """Plans and validates on a server. `mode` is that of `solve`; `options` are a `Client`'s."""

    def __init__(
        self,
        server: str = DEFAULT_SERVER,
        *,
        mode: str = "first",
        threads: int = 1,
        seed: int = 0,
        **options: Unpack[ClientOptions],
    ) -> None:
        Engine.__init__(self)
        mixins.OneshotPlannerMixin.__init__(self)
        mixins.AnytimePlannerMixin.__init__(self)
        self._client = Client(server, **options)
        self._search = PlanOptions(mode=mode, threads=threads, seed=seed)

    @property
    def name(self) -> str:
        return _results.NAME

    @staticmethod
    def supported_kind() -> ProblemKind:
        return supported_kind()

    @staticmethod
    def supports(problem_kind: ProblemKind) -> bool:
        return bool(problem_kind <= supported_kind())

    @staticmethod
    def supports_plan(plan_kind: PlanKind) -> bool:
        return plan_kind in (PlanKind.SEQUENTIAL_PLAN, PlanKind.TIME_TRIGGERED_PLAN)

    @staticmethod
    def satisfies(optimality_guarantee: mixins.OptimalityGuarantee) -> bool:
        return optimality_guarantee == mixins.OptimalityGuarantee.SATISFICING

    @staticmethod
    def ensures(anytime_guarantee: mixins.AnytimeGuarantee) -> bool:
        return anytime_guarantee == mixins.AnytimeGuarantee.INCREASING_QUALITY

    def destroy(self) -> None:
        self._client.close()

    def _solve(
        self,
        problem: AbstractProblem,
        heuristic: Any = None,
        timeout: float | None = None,
        output_stream: IO[str] | None = None,
    ) -> PlanGenerationResult:
        _warn_of_ignored(heuristic=heuristic, output_stream=output_stream)
        task = _translate(problem)
        options: PlanOptions = {**self._search, "time_limit": timeout}
        try:
            response = self._client.plan(task.domain, task.problem, **options)
        except _REFUSALS as error:
            return _results.unsupported_result(error.message)
        return _results.planning_result(task, response)

    def _get_solutions(
        self,
        problem: AbstractProblem,
        timeout: float | None = None,
        output_stream: IO[str] | None = None,
    ) -> Iterator[PlanGenerationResult]:
        _warn_of_ignored(output_stream=output_stream)
        task = _translate(problem)
        options: PlanOptions = {**self._search, "mode": "anytime", "time_limit": timeout}
        try:
            with self._client.stream_plan(task.domain, task.problem, **options) as events:
                for event in events:
                    if event.HasField("result"):
                        yield _results.planning_result(task, event.result)
                    elif event.HasField("plan") and (
                        result := _results.intermediate_result(task, event.plan)
                    ):
                        yield result
        except _REFUSALS as error:
            yield _results.unsupported_result(error.message)

    def _validate(self, problem: AbstractProblem, plan: Plan) -> ValidationResult:
        task = _translate(problem)
        written, actions = task.write_plan(plan)
        try:
            response = self._client.validate(task.domain, task.problem, plan=written)
        except _REFUSALS as error:
            return _results.unknown_validity(error.message)
        return _results.validation_result(task.original, actions, response)


def _translate(problem: AbstractProblem) -> Translation:
    if not isinstance(problem, Problem):
        raise TypeError(f"planyard cannot take a {type(problem).__name__}")
    return Translation(problem)


def _warn_of_ignored(**arguments: object) -> None:
    for name, value in arguments.items():
        if value is not None:
            warnings.warn(f"planyard ignores '{name}'", stacklevel=4)
