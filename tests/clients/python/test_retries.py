"""Retries of unary calls, on mock servers."""

import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

import planyard
from mock_server import Failure
from planyard import NO_RETRY, RetryPolicy, v1
from planyard._attempts import Attempts
from planyard._connection import Connection
from planyard._retry import Backoff
from servers import PATIENCE

SOLVED = v1.PlanResponse(outcome=v1.OUTCOME_SOLVED)
UNAVAILABLE = Failure("UNAVAILABLE")
CUT_SHORT = {"outcome": v1.OUTCOME_LIMIT_REACHED, "limit": v1.LIMIT_CANCELLED}


@pytest.mark.parametrize(
    "failure",
    [
        UNAVAILABLE,
        Failure("CANCELLED"),
        Failure("INTERNAL", "Received RST_STREAM with error code 2"),
        Failure("UNKNOWN", "Stream removed"),
        Failure("RESOURCE_EXHAUSTED", retry_delay_ms=1),
        Failure("RESOURCE_EXHAUSTED", trailers=(("grpc-retry-pushback-ms", "1"),)),
    ],
)
def test_transient_failures_are_retried_under_one_id_and_deadline(connect, mock, failure):
    server = mock(failure, failure, SOLVED)
    assert connect(server.address).plan("", "", timeout=100) == SOLVED
    assert len(server.calls) == 3
    assert len({call.metadata["x-request-id"] for call in server.calls}) == 1
    assert all(call.time_remaining < 102 for call in server.calls)


@pytest.mark.parametrize(
    ("failure", "kind"),
    [
        (Failure("INVALID_ARGUMENT"), planyard.InvalidInputError),
        (Failure("UNIMPLEMENTED"), planyard.UnsupportedError),
        (Failure("UNAUTHENTICATED"), planyard.UnauthenticatedError),
        (Failure("RESOURCE_EXHAUSTED"), planyard.ResourceExhaustedError),
        (Failure("DEADLINE_EXCEEDED"), planyard.DeadlineExceededError),
        (Failure("INTERNAL"), planyard.PlanyardError),
        (
            Failure("NOT_FOUND", trailers=(("grpc-status-details-bin", b"\xff"),)),
            planyard.NotFoundError,
        ),
    ],
)
def test_other_failures_are_final(connect, mock, failure, kind):
    server = mock(failure, SOLVED)
    with pytest.raises(kind) as raised:
        connect(server.address).plan("", "")
    [call] = server.calls
    assert raised.value.code.name == failure.code
    assert raised.value.request_id == call.metadata["x-request-id"]


def test_a_delay_beyond_the_deadline_fails_at_once(connect, mock):
    server = mock(Failure("RESOURCE_EXHAUSTED", retry_delay_ms=110_000), SOLVED)
    with pytest.raises(planyard.ResourceExhaustedError) as raised:
        connect(server.address).plan("", "", timeout=100)
    assert (raised.value.retry_delay, len(server.calls)) == (110, 1)


def test_the_pause_honours_the_servers_delay():
    error = planyard.PlanyardError(grpc.StatusCode.RESOURCE_EXHAUSTED, "full")
    error.retry_delay = 5
    attempts = Attempts(Connection("127.0.0.1:1", {}), {}, is_watcher=False)
    assert 5 < attempts.pause_after_error(error) <= 5.05


def test_pauses_double_with_jitter_until_patience_ends():
    backoff = Backoff(RetryPolicy(initial_backoff=1, max_backoff=8, patience=100))
    pauses = list(iter(lambda: backoff.next_pause(0, None), None))
    assert all(top / 2 <= pause <= top for top, pause in zip([1, 2, 4, 8, 8], pauses, strict=False))
    assert len(set(pauses)) == len(pauses)
    assert 92 <= sum(pauses) <= 100


def test_start_and_report_keep_their_ids(connect, mock):
    server = mock(UNAVAILABLE, v1.StartExecutionResponse(), UNAVAILABLE, v1.ReportResponse())
    client = connect(server.address)
    mine = v1.ReportRequest(execution_id="e")
    client.start_execution("", "")
    client.report(mine)
    client.report(mine)
    start, start_again, report, report_again, next_report = server.requests
    assert (start, report) == (start_again, report_again)
    assert start.execution_id
    assert len({mine.report_id, report.report_id, next_report.report_id}) == 3


def test_giving_up_tells_what_was_sent(connect, mock):
    server = mock(UNAVAILABLE)
    with pytest.raises(planyard.UnavailableError) as raised:
        connect(server.address).report("e", finished=[1], retry=RetryPolicy(max_attempts=2))
    assert server.requests == [raised.value.request] * 2


def test_a_retried_deletion_may_find_nothing(connect, mock):
    server = mock(UNAVAILABLE, Failure("NOT_FOUND"))
    assert connect(server.address).delete_execution("e") == v1.DeleteExecutionResponse()


@pytest.mark.parametrize(
    ("method", "empty", "answer"),
    [
        ("plan", v1.PlanResponse(**CUT_SHORT), v1.PlanResponse(plan=v1.Plan(), **CUT_SHORT)),
        (
            "schedule",
            v1.ScheduleResponse(**CUT_SHORT),
            v1.ScheduleResponse(makespan=0, **CUT_SHORT),
        ),
        (
            "contingent_plan",
            v1.ContingentPlanResponse(**CUT_SHORT),
            v1.ContingentPlanResponse(limit=v1.LIMIT_TIME),
        ),
        (
            "replan",
            v1.ReplanResponse(**CUT_SHORT),
            v1.ReplanResponse(outcome=v1.OUTCOME_SOLVED, limit=v1.LIMIT_CANCELLED),
        ),
        (
            "validate",
            v1.ValidateResponse(limit=v1.LIMIT_CANCELLED),
            v1.ValidateResponse(verdict=v1.VERDICT_VALID),
        ),
    ],
)
def test_a_cancelled_search_is_retried_if_it_has_no_answer(connect, mock, method, empty, answer):
    server = mock(empty, empty, answer, empty)
    call = getattr(connect(server.address), method)
    assert call("", retry=NO_RETRY) == empty
    assert call("") == answer


def test_closing_the_client_ends_a_call_without_a_retry(connect, mock):
    arrived, released = threading.Event(), threading.Event()

    def stall(context):
        arrived.set()
        released.wait(PATIENCE)
        return SOLVED

    server = mock(stall)
    client = connect(server.address)
    with ThreadPoolExecutor() as threads:
        call = threads.submit(client.plan, "", "")
        assert arrived.wait(PATIENCE)
        client.close()
        error = call.exception()
        released.set()
    assert (error.message, len(server.calls)) == ("the client is closed", 1)
