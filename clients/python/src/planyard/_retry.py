"""Which failures are worth another attempt, and when."""

import random
from dataclasses import dataclass

import grpc

from planyard._errors import PlanyardError

# gRPC reports a stream that a proxy has cut as INTERNAL or UNKNOWN, in these words.
_CUT_STREAM_MESSAGES = ("RST_STREAM", "Stream removed", "Internal error from Core")
# Not the global generator: workers that seed it alike would retry in step.
_RANDOM = random.SystemRandom()


@dataclass(frozen=True, kw_only=True)
class RetryPolicy:
    """Exponential back-off with jitter. Times are in seconds; a call's deadline comes first."""

    initial_backoff: float = 0.05
    max_backoff: float = 2.0
    # The most that the pauses of one call, or of one outage of a watcher, may add up to.
    patience: float = 30.0
    max_attempts: int | None = None

    def __post_init__(self) -> None:
        if not 0 < self.initial_backoff <= self.max_backoff:
            raise ValueError("expected 0 < initial_backoff <= max_backoff")
        if self.max_attempts is not None and self.max_attempts < 1:
            raise ValueError("max_attempts must be at least 1")


NO_RETRY = RetryPolicy(max_attempts=1)


def is_transient(error: PlanyardError) -> bool:
    match error.code:
        # The drivers rule out a cancellation by the caller, so it is a stopping server's.
        case grpc.StatusCode.UNAVAILABLE | grpc.StatusCode.CANCELLED:
            return True
        case grpc.StatusCode.RESOURCE_EXHAUSTED:
            return error.retry_delay is not None
        case grpc.StatusCode.INTERNAL | grpc.StatusCode.UNKNOWN:
            return any(words in error.message for words in _CUT_STREAM_MESSAGES)
    return False


class Backoff:
    """The pauses of one run of failures."""

    def __init__(self, policy: RetryPolicy) -> None:
        self._policy = policy
        self.reset()

    def reset(self) -> None:
        self._failures = 0
        self._waited = 0.0
        self._ceiling = self._policy.initial_backoff

    def next_pause(self, at_least: float, time_left: float | None) -> float | None:
        """Counts a failure. Returns None to give up."""
        self._failures += 1
        pause = at_least + _RANDOM.uniform(self._ceiling / 2, self._ceiling)
        self._ceiling = min(2 * self._ceiling, self._policy.max_backoff)
        self._waited += pause
        if self._failures == self._policy.max_attempts or self._waited > self._policy.patience:
            return None
        return pause if time_left is None or pause < time_left else None
