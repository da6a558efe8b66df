"""The asyncio client: I/O around the calls of `_calls`."""

import asyncio
import weakref
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import suppress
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
        self.closed = asyncio.Event()
        self._server = server
        self._channel: grpc.aio.Channel | None = None
        self._rpcs: weakref.WeakSet[Any] = weakref.WeakSet()

    def invoke(self, method: Method, request: object, attempts: Attempts) -> Any:
        self.check_open()
        # A channel belongs to the event loop in which it is made.
        if self._channel is None:
            credentials, options = self.connection.credentials, self.connection.channel_options
            if credentials is None:
                self._channel = grpc.aio.insecure_channel(self._server, options)
            else:
                self._channel = grpc.aio.secure_channel(self._server, credentials, options)
        rpc = method.bind(self._channel)(request, **attempts.begin())
        self._rpcs.add(rpc)
        return rpc

    def check_open(self) -> None:
        if self.closed.is_set():
            raise closed_error() from None

    async def call(self, call: UnaryCall[Response]) -> Response:
        attempts = Attempts(self.connection, call.options, is_watcher=False)
        while True:
            try:
                result = await self.invoke(call.method, call.request, attempts)
            except grpc.RpcError as failure:
                self.check_open()
                result = from_rpc_error(failure)
            except asyncio.CancelledError:
                if not _is_task_cancelled():
                    self.check_open()
                raise
            outcome = attempts.after_unary(call, result)
            if not isinstance(outcome, float | int):
                return outcome
            await _wait(self.closed, outcome)

    async def close(self) -> None:
        self.closed.set()
        # Some versions of gRPC leave streams hanging when their channel closes.
        for rpc in list(self._rpcs):
            rpc.cancel()
        if self._channel is not None:
            await self._channel.close()


class AsyncStream(Generic[Event]):
    """An asynchronous iterator that reconnects by itself. The call begins with the first read."""

    def __init__(self, transport: _Transport, call: StreamCall[Event]) -> None:
        self._closed = asyncio.Event()
        self._rpc: Any = None
        self._outbox: asyncio.Queue[Message | None] = asyncio.Queue()
        self._transport = transport
        self._call = call
        self._attempts = Attempts(transport.connection, call.options, call.is_watcher)

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Event:
        try:
            while not self._closed.is_set():
                outcome = await self._read()
                if isinstance(outcome, float | int):
                    self._hang_up()
                    await _wait(self._closed, outcome)
                elif outcome is not None:
                    return outcome
        except asyncio.CancelledError:
            # Typically a timeout around one read. The next read resumes.
            self._hang_up()
            raise
        except BaseException:
            self.close()
            raise
        self.close()
        raise StopAsyncIteration

    def close(self) -> None:
        """Cancels the call. Any task may; a reader then sees the end of the stream."""
        self._closed.set()
        self._hang_up()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        # gRPC's tasks keep a dropped call alive. Only their loop, if still open, may cancel it.
        if self._rpc is not None:
            with suppress(RuntimeError):
                self._loop.call_soon_threadsafe(_hang_up, self._rpc, self._outbox)

    async def _read(self) -> Event | float | None:
        rpc = self._rpc or self._dial()
        try:
            response = await rpc.read()
        except (grpc.RpcError, asyncio.CancelledError) as failure:
            if isinstance(failure, asyncio.CancelledError) and _is_task_cancelled():
                raise
            if self._closed.is_set():
                return None
            self._transport.check_open()
            if isinstance(failure, asyncio.CancelledError):
                raise
            return self._attempts.pause_after_error(from_rpc_error(failure))
        if isinstance(response, Message):
            return self._attempts.after_read(self._call, response)
        if self._closed.is_set() or (pause := self._attempts.after_end(self._call)) is None:
            self._closed.set()
            return None
        return pause

    def _dial(self) -> Any:
        self._loop = asyncio.get_running_loop()
        outbox = self._outbox = asyncio.Queue()
        self._call.begin(outbox.put_nowait)
        method = self._call.method
        requests = _drain(outbox) if method.streams_requests else outbox.get_nowait()
        self._rpc = self._transport.invoke(method, requests, self._attempts)
        return self._rpc

    def _hang_up(self) -> None:
        rpc, self._rpc = self._rpc, None
        if rpc is not None:
            _hang_up(rpc, self._outbox)


class AsyncMonitor(AsyncStream[MonitorEvent], Reporter):
    """Gives each `v1.Update` once and in order, and `Accepted` or `Refused` for each report."""

    def __init__(self, transport: _Transport, conversation: Conversation) -> None:
        self._conversation = conversation
        super().__init__(transport, conversation)

    def close(self) -> None:
        super().close()
        self.finish()


def _hang_up(rpc: Any, outbox: asyncio.Queue[Message | None]) -> None:
    rpc.cancel()
    outbox.put_nowait(None)


def _is_task_cancelled() -> bool:
    """gRPC raises CancelledError also when only the call was cancelled."""
    task = asyncio.current_task()
    return task is not None and task.cancelling() > 0


async def _wait(event: asyncio.Event, seconds: float) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()


async def _drain(outbox: asyncio.Queue[Message | None]) -> AsyncIterator[Message]:
    while (request := await outbox.get()) is not None:
        yield request


def _unary(
    describe: Callable[P, UnaryCall[Response]],
) -> Callable[Concatenate["AsyncClient", P], Coroutine[Any, Any, Response]]:
    async def method(client: "AsyncClient", /, *args: P.args, **kwargs: P.kwargs) -> Response:
        return await client._transport.call(describe(*args, **kwargs))

    return _calls.documented_as(describe, method)


def _stream(
    describe: Callable[P, StreamCall[Event]],
) -> Callable[Concatenate["AsyncClient", P], AsyncStream[Event]]:
    def method(client: "AsyncClient", /, *args: P.args, **kwargs: P.kwargs) -> AsyncStream[Event]:
        return AsyncStream(client._transport, describe(*args, **kwargs))

    return _calls.documented_as(describe, method)


def _monitor(
    describe: Callable[P, Conversation],
) -> Callable[Concatenate["AsyncClient", P], AsyncMonitor]:
    def method(client: "AsyncClient", /, *args: P.args, **kwargs: P.kwargs) -> AsyncMonitor:
        return AsyncMonitor(client._transport, describe(*args, **kwargs))

    return _calls.documented_as(describe, method)


class AsyncClient:
    """Like `Client`, for asyncio. It belongs to the event loop of its first call."""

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

    async def list_executions(
        self, request: v1.ListExecutionsRequest | None = None, **arguments: Unpack[ListOptions]
    ) -> AsyncIterator[v1.Execution]:
        """Gives all executions by id, fetching pages as needed."""
        while True:
            page = await self.list_executions_page(request, **arguments)
            for execution in page.executions:
                yield execution
            if not page.next_page_token:
                return
            arguments["page_token"] = page.next_page_token

    async def close(self) -> None:
        """Calls that are under way fail with CANCELLED."""
        await self._transport.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()
