"""Client for Planyard. The API's messages are in `planyard.v1`."""

from planyard import formulas, v1
from planyard._async_client import AsyncClient, AsyncMonitor, AsyncStream
from planyard._client import Client, Monitor, Stream
from planyard._connection import Tls
from planyard._errors import (
    AlreadyExistsError,
    DeadlineExceededError,
    InvalidInputError,
    NotFoundError,
    PlanyardError,
    ResourceExhaustedError,
    UnauthenticatedError,
    UnavailableError,
    UnsupportedError,
)
from planyard._monitoring import Accepted, MonitorEvent, Refused
from planyard._problem_builder import ProblemBuilder
from planyard._retry import NO_RETRY, RetryPolicy
from planyard._schedule_builder import ActivityBuilder, JobBuilder, ResourceBuilder, ScheduleBuilder

__all__ = [
    "NO_RETRY",
    "Accepted",
    "ActivityBuilder",
    "AlreadyExistsError",
    "AsyncClient",
    "AsyncMonitor",
    "AsyncStream",
    "Client",
    "DeadlineExceededError",
    "InvalidInputError",
    "JobBuilder",
    "Monitor",
    "MonitorEvent",
    "NotFoundError",
    "PlanyardError",
    "ProblemBuilder",
    "Refused",
    "ResourceBuilder",
    "ResourceExhaustedError",
    "RetryPolicy",
    "ScheduleBuilder",
    "Stream",
    "Tls",
    "UnauthenticatedError",
    "UnavailableError",
    "UnsupportedError",
    "formulas",
    "v1",
]
