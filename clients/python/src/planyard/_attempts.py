"""The state of one call across its attempts. It does no I/O, so both clients share it."""

import time
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import grpc
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass

from planyard import v1
from planyard._connection import Connection
from planyard._errors import NotFoundError, PlanyardError
from planyard._fields import to_seconds
from planyard._options import CallOptions
from planyard._retry import Backoff, is_transient

Response = TypeVar("Response", bound=Message)
Event = TypeVar("Event")
# Writes a request to a stream. None ends the writing.
Send = Callable[[Message | None], None]

# A watcher that lasts this long was connected, even if nothing happened.
_HEALTHY_SECONDS = 30.0


class Method:
    """An RPC, by its name within `planyard.v1`."""

    def __init__(self, name: str) -> None:
        pool = v1.PlanRequest.DESCRIPTOR.file.pool
        method = pool.FindMethodByName(f"planyard.v1.{name}")
        self.path = f"/{method.containing_service.full_name}/{method.name}"
        self.streams_requests: bool = method.client_streaming
        self._streams_responses: bool = method.server_streaming
        self._request = GetMessageClass(method.input_type)
        self._response = GetMessageClass(method.output_type)

    def bind(self, channel: grpc.Channel | grpc.aio.Channel) -> Any:
        if self.streams_requests:
            make: Any = channel.stream_stream
        else:
            make = channel.unary_stream if self._streams_responses else channel.unary_unary
        return make(self.path, self._request.SerializeToString, self._response.FromString)


@dataclass
class UnaryCall(Generic[Response]):
    """A request that is safe to repeat."""

    method: Method
    request: Message
    options: CallOptions
    # True of a response that a stopping server cut short before it had an answer.
    is_cut_short: Callable[[Response], bool] = lambda _: False
    # The response if a retry finds NOT_FOUND, because an earlier attempt did the deleting.
    if_gone: Response | None = None


class StreamCall(Generic[Event]):
    """A stream that knows how to carry on where a broken attempt left off."""

    method: ClassVar[Method]
    # A watcher has no default deadline, and gets new patience whenever it has been connected.
    is_watcher: ClassVar[bool] = False

    def __init__(self, options: CallOptions) -> None:
        self.options = options

    def begin(self, send: Send) -> None:
        """Starts an attempt, and sends its first request."""
        raise NotImplementedError

    def receive(self, response: Any) -> Event | None:
        """Returns what the caller should see, if anything. A PlanyardError fails the attempt."""
        raise NotImplementedError

    def is_cut_short(self, event: Event) -> bool:
        return False

    def end(self) -> None:
        """The attempt ended with OK. Raises a PlanyardError if it should not have."""


class Attempts:
    def __init__(self, connection: Connection, options: CallOptions, is_watcher: bool) -> None:
        self._connection = connection
        self._is_watcher = is_watcher
        timeout = options.get("timeout", None if is_watcher else connection.timeout)
        self._deadline = None if timeout is None else time.monotonic() + to_seconds(timeout)
        self._backoff = Backoff(options.get("retry", connection.retry))
        # Chosen here, so that all attempts share it and even a lost call has one.
        self._request_id = options.get("request_id") or uuid.uuid4().hex
        self._metadata = {**options.get("metadata", {}), "x-request-id": self._request_id}
        if traceparent := options.get("traceparent"):
            self._metadata["traceparent"] = traceparent
        self._count = 0
        self._began = 0.0

    def begin(self) -> dict[str, Any]:
        """Returns gRPC's arguments for the next attempt."""
        self._count += 1
        self._began = time.monotonic()
        metadata = (*self._metadata.items(), *self._connection.authorization())
        return {"timeout": self._time_left(), "metadata": metadata}

    def pause_after_error(self, error: PlanyardError) -> float:
        """Returns the seconds until the next attempt, or raises `error` if there is none."""
        error.request_id = error.request_id or self._request_id
        if self._is_watcher and time.monotonic() - self._began > _HEALTHY_SECONDS:
            self._backoff.reset()
        if is_transient(error):
            pause = self._backoff.next_pause(error.retry_delay or 0, self._time_left())
            if pause is not None:
                return pause
        raise error from None

    def after_unary(
        self, call: UnaryCall[Response], result: Response | PlanyardError
    ) -> Response | float:
        """Returns the call's response or the seconds until the next attempt, or raises."""
        if not isinstance(result, PlanyardError):
            return self._pause_or(result) if call.is_cut_short(result) else result
        if isinstance(result, NotFoundError) and self._count > 1 and call.if_gone is not None:
            return call.if_gone
        result.request = call.request
        return self.pause_after_error(result)

    def after_read(self, call: StreamCall[Event], response: Message) -> Event | float | None:
        """Returns an event, the seconds until a new attempt, or None to read on; or raises."""
        try:
            event = call.receive(response)
        except PlanyardError as error:
            return self.pause_after_error(error)
        if event is None:
            return None
        if self._is_watcher:
            self._backoff.reset()
        return self._pause_or(event) if call.is_cut_short(event) else event

    def after_end(self, call: StreamCall[Any]) -> float | None:
        """Returns the seconds until a new attempt, or None if the stream is over; or raises."""
        try:
            call.end()
        except PlanyardError as error:
            return self.pause_after_error(error)
        return None

    def _pause_or(self, last_resort: Event) -> Event | float:
        pause = self._backoff.next_pause(0, self._time_left())
        return last_resort if pause is None else pause

    def _time_left(self) -> float | None:
        return None if self._deadline is None else max(self._deadline - time.monotonic(), 0)
