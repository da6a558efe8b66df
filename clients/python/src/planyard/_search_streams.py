"""StreamPlan and StreamSchedule. A retry searches afresh, so these hide what is no better."""

import grpc

from planyard import v1
from planyard._attempts import Method, Send, StreamCall
from planyard._errors import UnavailableError
from planyard._fields import merge
from planyard._options import CallOptions


def lacks_plan(response: v1.PlanResponse | v1.ContingentPlanResponse) -> bool:
    return response.limit == v1.LIMIT_CANCELLED and not response.HasField("plan")


def lacks_schedule(response: v1.ScheduleResponse) -> bool:
    return response.limit == v1.LIMIT_CANCELLED and not response.HasField("makespan")


class PlanStream(StreamCall[v1.StreamPlanResponse]):
    method = Method("PlanningService.StreamPlan")

    def __init__(self, request: v1.StreamPlanRequest, options: CallOptions) -> None:
        super().__init__(options)
        self._request = request
        self._best: v1.Plan | None = None

    def begin(self, send: Send) -> None:
        self._chunks = v1.Plan()
        self._has_result = False
        self._to_beat = self._best
        send(self._request)

    def receive(self, response: v1.StreamPlanResponse) -> v1.StreamPlanResponse | None:
        match response.WhichOneof("event"):
            case "progress":
                return response
            case "plan_chunk":
                self._chunks.MergeFrom(response.plan_chunk)
            case "plan":
                self._complete(response.plan)
                if self._to_beat is None or _rank(response.plan) < _rank(self._to_beat):
                    self._best = merge(v1.Plan(), response.plan)
                    return response
            case "result":
                self._has_result = True
                self._complete(response.result.plan)
                self._restore_best(response.result)
                return response
        return None

    def is_cut_short(self, event: v1.StreamPlanResponse) -> bool:
        return lacks_plan(event.result)

    def end(self) -> None:
        _expect_result(self._has_result)

    def _complete(self, plan: v1.Plan) -> None:
        if plan.chunks:
            self._chunks.MergeFrom(plan)
            plan.CopyFrom(self._chunks)
            plan.chunks = 0
        self._chunks = v1.Plan()

    def _restore_best(self, result: v1.PlanResponse) -> None:
        best = self._to_beat
        if best is not None and (not result.HasField("plan") or _rank(best) < _rank(result.plan)):
            result.plan.CopyFrom(best)
            if self._request.request.mode != v1.MODE_OPTIMAL:
                result.outcome = v1.OUTCOME_SOLVED


class ScheduleStream(StreamCall[v1.StreamScheduleResponse]):
    method = Method("PlanningService.StreamSchedule")

    def __init__(self, request: v1.StreamScheduleRequest, options: CallOptions) -> None:
        super().__init__(options)
        self._request = request
        self._best: v1.ScheduleResponse | None = None

    def begin(self, send: Send) -> None:
        self._has_result = False
        self._to_beat = self._best
        send(self._request)

    def receive(self, response: v1.StreamScheduleResponse) -> v1.StreamScheduleResponse | None:
        match response.WhichOneof("event"):
            case "progress":
                return response
            case "schedule":
                if self._to_beat is None or response.schedule.objective < self._to_beat.objective:
                    self._best = merge(v1.ScheduleResponse(), response.schedule)
                    return response
            case "result":
                self._has_result = True
                self._restore_best(response.result)
                return response
        return None

    def is_cut_short(self, event: v1.StreamScheduleResponse) -> bool:
        return lacks_schedule(event.result)

    def end(self) -> None:
        _expect_result(self._has_result)

    def _restore_best(self, result: v1.ScheduleResponse) -> None:
        best = self._to_beat
        if best is None or (result.HasField("makespan") and result.objective <= best.objective):
            return
        result.ClearField("objective_parts")
        for items in (
            result.activities,
            result.critical_path,
            result.resources,
            result.consumables,
        ):
            del items[:]
        result.MergeFrom(best)
        if self._request.request.mode != v1.MODE_OPTIMAL:
            result.outcome = v1.OUTCOME_SOLVED


def _rank(plan: v1.Plan) -> tuple[float, float]:
    return plan.cost, plan.makespan


def _expect_result(has_result: bool) -> None:
    if not has_result:
        raise UnavailableError(grpc.StatusCode.UNAVAILABLE, "the stream ended without a result")
