"""The blocking client: I/O around the calls of `_calls`."""

import queue
import threading
from collections.abc import Callable, Iterator
from typing import Any, Concatenate, Generic, ParamSpec, Self, Unpack

import grpc
from google.protobuf.message import Message

from planyard import _calls, v1
from planyard._attempts import Attempts, Event, Method, Response, StreamCall, UnaryCall
from planyard._connection import DEFAULT_SERVER, ClientOptions, Connection
from planyard._errors import closed_error, from_rpc_error
from planyard._monitoring import Conversation, MonitorEvent, Reporter
from planyard._options import ListOptions

P = ParamSpec("P")


class _Transport:
    def __init__(self, server: str, connection: Connection) -> None:
        self.connection = connection
        self.closed = threading.Event()
        options = connection.channel_options
        if connection.credentials is None:
            self._channel = grpc.insecure_channel(server, options)
        else:
            self._channel = grpc.secure_channel(server, connection.credentials, options)

    def invoke(self, method: Method, request: object, attempts: Attempts) -> Any:
        self.check_open()
        try:
            return method.bind(self._channel)(request, **attempts.begin())
        except ValueError:
            # How gRPC says that another thread has just closed the channel.
            self.check_open()
            raise

    def check_open(self) -> None:
        if self.closed.is_set():
            raise closed_error() from None

    def call(self, call: UnaryCall[Response]) -> Response:
        attempts = Attempts(self.connection, call.options, is_watcher=False)
        while True:
            try:
                result = self.invoke(call.method, call.request, attempts)
            except grpc.RpcError as failure:
                self.check_open()
                result = from_rpc_error(failure)
            outcome = attempts.after_unary(call, result)
            if not isinstance(outcome, float | int):
                return outcome
            self.closed.wait(outcome)

    def close(self) -> None:
        self.closed.set()
        self._channel.close()


class Stream(Generic[Event]):
    """An iterator that reconnects by itself. The call begins with the first read."""

    def __init__(self, transport: _Transport, call: StreamCall[Event]) -> None:
        self._closed = threading.Event()
        self._rpc: Any = None
        self._outbox: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self._transport = transport
        self._call = call
        self._attempts = Attempts(transport.connection, call.options, call.is_watcher)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Event:
        try:
            while not self._closed.is_set():
                outcome = self._read()
                if isinstance(outcome, float | int):
                    self._hang_up()
                    self._closed.wait(outcome)
                elif outcome is not None:
                    return outcome
        except BaseException:
            self.close()
            raise
        self.close()
        raise StopIteration

    def close(self) -> None:
        """Cancels the call. Any thread may; a reader then sees the end of the stream."""
        self._closed.set()
        self._hang_up()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        # gRPC cancels a call that is dropped, but its writing thread would wait for ever.
        self._outbox.put(None)

    def _read(self) -> Event | float | None:
        rpc = self._rpc or self._dial()
        if self._closed.is_set():
            return None
        try:
            response = next(rpc, None)
        except grpc.RpcError as failure:
            if self._closed.is_set():
                return None
            self._transport.check_open()
            return self._attempts.pause_after_error(from_rpc_error(failure))
        if response is not None:
            return self._attempts.after_read(self._call, response)
        if self._closed.is_set() or (pause := self._attempts.after_end(self._call)) is None:
            self._closed.set()
            return None
        return pause

    def _dial(self) -> Any:
        outbox = self._outbox = queue.SimpleQueue()
        self._call.begin(outbox.put)
        method = self._call.method
        requests = iter(outbox.get, None) if method.streams_requests else outbox.get()
        rpc = self._rpc = self._transport.invoke(method, requests, self._attempts)
        return rpc

    def _hang_up(self) -> None:
        rpc, self._rpc = self._rpc, None
        if rpc is not None:
            rpc.cancel()
        self._outbox.put(None)


class Monitor(Stream[MonitorEvent], Reporter):
    """Gives each `v1.Update` once and in order, and `Accepted` or `Refused` for each report."""

    def __init__(self, transport: _Transport, conversation: Conversation) -> None:
        self._conversation = conversation
        super().__init__(transport, conversation)

    def close(self) -> None:
        super().close()
        self.finish()


def _unary(
    describe: Callable[P, UnaryCall[Response]],
) -> Callable[Concatenate["Client", P], Response]:
    def method(client: "Client", /, *args: P.args, **kwargs: P.kwargs) -> Response:
        return client._transport.call(describe(*args, **kwargs))

    return _calls.documented_as(describe, method)


def _stream(
    describe: Callable[P, StreamCall[Event]],
) -> Callable[Concatenate["Client", P], Stream[Event]]:
    def method(client: "Client", /, *args: P.args, **kwargs: P.kwargs) -> Stream[Event]:
        return Stream(client._transport, describe(*args, **kwargs))

    return _calls.documented_as(describe, method)


def _monitor(describe: Callable[P, Conversation]) -> Callable[Concatenate["Client", P], Monitor]:
    def method(client: "Client", /, *args: P.args, **kwargs: P.kwargs) -> Monitor:
        return Monitor(client._transport, describe(*args, **kwargs))

    return _calls.documented_as(describe, method)


class Client:
    """A connection to Planyard, made at the first call. Keep one; threads may share it."""

    def __init__(self, server: str = DEFAULT_SERVER, **options: Unpack[ClientOptions]) -> None:
        self._transport = _Transport(server, Connection(server, options))

    plan = _unary(_calls.plan)
    stream_plan = _stream(_calls.stream_plan)
    schedule = _unary(_calls.schedule)
    stream_schedule = _stream(_calls.stream_schedule)
    contingent_plan = _unary(_calls.contingent_plan)
    replan = _unary(_calls.replan)
    validate = _unary(_calls.validate)

    start_execution = _unary(_calls.start_execution)
    report = _unary(_calls.report)
    watch_execution = _stream(_calls.watch_execution)
    monitor = _monitor(_calls.monitor)
    monitor_execution = _monitor(_calls.monitor_execution)
    get_execution = _unary(_calls.get_execution)
    list_executions_page = _unary(_calls.list_executions_page)
    delete_execution = _unary(_calls.delete_execution)

    watch_metrics = _stream(_calls.watch_metrics)

    def list_executions(
        self, request: v1.ListExecutionsRequest | None = None, **arguments: Unpack[ListOptions]
    ) -> Iterator[v1.Execution]:
        """Gives all executions by id, fetching pages as needed."""
        while True:
            page = self.list_executions_page(request, **arguments)
            yield from page.executions
            if not page.next_page_token:
                return
            arguments["page_token"] = page.next_page_token

    def close(self) -> None:
        """Calls that are under way fail with CANCELLED."""
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
