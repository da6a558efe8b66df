"""Monitor: reports and updates on one stream."""

import threading
from collections import deque
from dataclasses import dataclass
from typing import TypeAlias, Unpack

import grpc

from planyard import _requests, v1
from planyard._attempts import Method, Send, StreamCall
from planyard._errors import PlanyardError, UnavailableError, from_status
from planyard._options import CallOptions, ReportFields
from planyard._retry import is_transient
from planyard._watchers import advance


@dataclass(frozen=True)
class Accepted:
    """A report is stored."""

    report_id: str
    response: v1.ReportResponse


@dataclass(frozen=True)
class Refused:
    """A report does not count. The stream goes on."""

    report_id: str
    error: PlanyardError


MonitorEvent: TypeAlias = v1.Update | Accepted | Refused


class Conversation(StreamCall[MonitorEvent]):
    """Keeps one report in flight, so that one which must be repeated is never overtaken."""

    method = Method("ExecutionService.Monitor")
    is_watcher = True

    def __init__(
        self, first: v1.StartExecutionRequest | v1.WatchExecutionRequest, options: CallOptions
    ) -> None:
        super().__init__(options)
        if isinstance(first, v1.StartExecutionRequest):
            self._start: v1.StartExecutionRequest | None = first
            self.cursor = v1.WatchExecutionRequest(execution_id=first.execution_id)
        else:
            self._start = None
            self.cursor = first
        self.started: v1.StartExecutionResponse | None = None
        # Guards the rest: any thread may report.
        self._lock = threading.Lock()
        self._reports: deque[v1.ReportRequest] = deque()
        self._send: Send = lambda _: None
        self._is_finishing = False

    def begin(self, send: Send) -> None:
        with self._lock:
            self._send = send
            if self._start is not None and self.started is None:
                send(v1.MonitorRequest(start=self._start))
            else:
                send(v1.MonitorRequest(watch=self.cursor))
            self._send_next()

    def receive(self, response: v1.MonitorResponse) -> MonitorEvent | None:
        match response.WhichOneof("kind"):
            case "started":
                self.started = response.started
            case "update":
                return advance(self.cursor, response.update)
            case "accepted":
                return Accepted(self._settle(), response.accepted)
            case "refused":
                error = from_status(response.refused)
                if is_transient(error):
                    raise error
                return Refused(self._settle(), error)
        return None

    def end(self) -> None:
        with self._lock:
            if self._reports or not self._is_finishing:
                raise UnavailableError(grpc.StatusCode.UNAVAILABLE, "the server ended the stream")

    def add(self, report: v1.ReportRequest) -> None:
        with self._lock:
            if self._is_finishing:
                raise ValueError("the monitor is finished or closed, and takes no more reports")
            self._reports.append(report)
            if len(self._reports) == 1:
                self._send_next()

    def finish(self) -> None:
        with self._lock:
            self._is_finishing = True
            if not self._reports:
                self._send_next()

    def unconfirmed(self) -> list[v1.ReportRequest]:
        with self._lock:
            return list(self._reports)

    def _settle(self) -> str:
        with self._lock:
            report = self._reports.popleft()
            self._send_next()
            return report.report_id

    def _send_next(self) -> None:
        if self._reports:
            self._send(v1.MonitorRequest(report=self._reports[0]))
        elif self._is_finishing:
            self._send(None)


class Reporter:
    """The writing half of a monitor. Nothing here blocks; reports go out while events are read."""

    _conversation: Conversation

    @property
    def execution_id(self) -> str:
        return self._conversation.cursor.execution_id

    @property
    def started(self) -> v1.StartExecutionResponse | None:
        """With its warnings. Set by the first event, if this monitor starts the execution."""
        return self._conversation.started

    @property
    def unconfirmed(self) -> list[v1.ReportRequest]:
        """Reports without `Accepted` or `Refused` so far. Each is safe to pass to `report`."""
        return self._conversation.unconfirmed()

    def report(self, news: v1.News | None = None, **fields: Unpack[ReportFields]) -> str:
        """Queues a report, and returns the id that its `Accepted` or `Refused` will have."""
        report = _requests.report(self.execution_id, news, fields)
        self._conversation.add(report)
        return report.report_id

    def finish(self) -> None:
        """No more reports will come. The events end once all their consequences are told."""
        self._conversation.finish()
