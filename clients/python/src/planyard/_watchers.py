"""WatchExecution and WatchMetrics."""

import grpc

from planyard import v1
from planyard._attempts import Method, Send, StreamCall
from planyard._errors import UnavailableError
from planyard._fields import merge
from planyard._options import CallOptions


class ExecutionWatch(StreamCall[v1.Update]):
    method = Method("ExecutionService.WatchExecution")
    is_watcher = True

    def __init__(self, request: v1.WatchExecutionRequest, options: CallOptions) -> None:
        super().__init__(options)
        self._cursor = request

    def begin(self, send: Send) -> None:
        send(merge(v1.WatchExecutionRequest(), self._cursor))

    def receive(self, response: v1.WatchExecutionResponse) -> v1.Update | None:
        return advance(self._cursor, response.update)


def advance(cursor: v1.WatchExecutionRequest, update: v1.Update) -> v1.Update | None:
    """Moves `cursor` past `update`, and returns that if it is new."""
    if update.sequence <= cursor.after_sequence:
        return None
    cursor.after_sequence = update.sequence
    return update


class MetricsWatch(StreamCall[v1.WatchMetricsResponse]):
    method = Method("MetricsService.WatchMetrics")
    is_watcher = True

    def __init__(self, request: v1.WatchMetricsRequest, options: CallOptions) -> None:
        super().__init__(options)
        self._request = request
        self._covered_until_ns: int | None = None

    def begin(self, send: Send) -> None:
        self._is_first = True
        send(self._request)

    def receive(self, response: v1.WatchMetricsResponse) -> v1.WatchMetricsResponse:
        now = response.time.ToNanoseconds()
        since = now - response.period.ToNanoseconds()
        # A first message covers the server's whole life, which may overlap what the caller has.
        if self._is_first and self._covered_until_ns is not None and since < self._covered_until_ns:
            response.ClearField("rpcs")
            response.ClearField("period")
        self._is_first = False
        self._covered_until_ns = now
        return response

    def end(self) -> None:
        raise UnavailableError(grpc.StatusCode.UNAVAILABLE, "the server ended the stream")
