"""The exceptions of failed calls."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import grpc
from google.protobuf.message import DecodeError, Message

from planyard import v1

_CODES = {code.value[0]: code for code in grpc.StatusCode}


class PlanyardError(Exception):
    """A call failed. Finding no plan is not a failure: see the response's `outcome`."""

    def __init__(self, code: grpc.StatusCode, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
        # Finds the call in the server's log.
        self.request_id = ""
        self.diagnostics: Sequence[v1.Diagnostic] = ()
        self.omitted_diagnostics = 0
        # In seconds, if the server named one.
        self.retry_delay: float | None = None
        # As sent, with the ids that make it safe to send again. None for streams.
        self.request: Message | None = None

    def __str__(self) -> str:
        request = f" [request {self.request_id}]" if self.request_id else ""
        return f"{self.code.name}{request}: {self.message}"


class InvalidInputError(PlanyardError):
    """The request is wrong; `diagnostics` says where."""


class UnsupportedError(PlanyardError):
    """The request uses a feature that this server lacks."""


class NotFoundError(PlanyardError):
    """The execution never was, is deleted, has expired or is another tenant's."""


class AlreadyExistsError(PlanyardError):
    """The id was used for something else."""


class ResourceExhaustedError(PlanyardError):
    """The queue or the store is full, or a message is too large."""


class UnauthenticatedError(PlanyardError):
    """The token is missing or wrong."""


class UnavailableError(PlanyardError):
    """The server or its store is out of reach. A change may or may not have been made."""


class DeadlineExceededError(PlanyardError):
    """No answer came in time. A change may or may not have been made."""


_CLASSES = {
    grpc.StatusCode.INVALID_ARGUMENT: InvalidInputError,
    grpc.StatusCode.UNIMPLEMENTED: UnsupportedError,
    grpc.StatusCode.NOT_FOUND: NotFoundError,
    grpc.StatusCode.ALREADY_EXISTS: AlreadyExistsError,
    grpc.StatusCode.RESOURCE_EXHAUSTED: ResourceExhaustedError,
    grpc.StatusCode.UNAUTHENTICATED: UnauthenticatedError,
    grpc.StatusCode.UNAVAILABLE: UnavailableError,
    grpc.StatusCode.DEADLINE_EXCEEDED: DeadlineExceededError,
}


def from_status(status: v1.ErrorStatus) -> PlanyardError:
    error = _make(_CODES.get(status.code, grpc.StatusCode.UNKNOWN), status.message)
    _add_details(error, status)
    return error


def from_rpc_error(failure: Any) -> PlanyardError:
    """`failure` is a `grpc.RpcError` of the blocking API or of the asyncio one."""
    error = _make(failure.code(), failure.details() or "")
    trailers = {key: value for key, value in failure.trailing_metadata() or ()}  # noqa: C416
    pushback = trailers.get("grpc-retry-pushback-ms", "")
    if pushback.isdecimal():
        error.retry_delay = int(pushback) / 1000
    # Details that a proxy has mangled must not hide the status.
    with suppress(DecodeError):
        _add_details(error, v1.ErrorStatus.FromString(trailers.get("grpc-status-details-bin", b"")))
    return error


def closed_error() -> PlanyardError:
    return PlanyardError(grpc.StatusCode.CANCELLED, "the client is closed")


def _make(code: grpc.StatusCode, message: str) -> PlanyardError:
    return _CLASSES.get(code, PlanyardError)(code, message)


def _add_details(error: PlanyardError, status: v1.ErrorStatus) -> None:
    detail = v1.ErrorDetail()
    if any(packed.Unpack(detail) for packed in status.details):
        error.request_id = detail.request_id
        error.diagnostics = list(detail.diagnostics)
        error.omitted_diagnostics = detail.omitted_diagnostics
        if detail.HasField("retry_delay"):
            error.retry_delay = detail.retry_delay.ToNanoseconds() / 1e9
