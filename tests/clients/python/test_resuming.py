"""Streams that break at chosen moments, on mock servers."""

import itertools

import pytest

import planyard
from mock_server import READ, Failure
from planyard import Accepted, RetryPolicy, v1

BREAK = Failure("UNAVAILABLE")
PlanEvent, ScheduleEvent = v1.StreamPlanResponse, v1.StreamScheduleResponse


def plan(*actions, **fields):
    return v1.Plan(steps=[v1.Step(action=action) for action in actions], **fields)


def update(sequence, kind=v1.WatchExecutionResponse):
    return kind(update=v1.Update(sequence=sequence))


def test_chunks_of_a_broken_attempt_are_dropped(connect, mock):
    chunks = [PlanEvent(plan_chunk=plan(action)) for action in "ab"]
    result = PlanEvent(result=v1.PlanResponse(plan=plan("c", cost=3, chunks=2)))
    server = mock([chunks[0], BREAK], [*chunks, PlanEvent(), result])
    [event] = connect(server.address).stream_plan("", "")
    assert event.result.plan == plan("a", "b", "c", cost=3)


@pytest.mark.parametrize(("found", "shown"), [(4, [5, 4]), (6, [5])])
def test_plans_never_get_worse(connect, mock, found, shown):
    last = plan(cost=found)
    server = mock(
        [PlanEvent(plan=plan(cost=5)), BREAK],
        [PlanEvent(plan=plan(cost=9)), PlanEvent(plan=last), PlanEvent(result={"plan": last})],
    )
    *events, end = connect(server.address).stream_plan("", "", mode="anytime")
    assert [event.plan.cost for event in events] == shown
    assert end.result.plan.cost == shown[-1]


def test_schedules_never_get_worse(connect, mock):
    good = v1.ScheduleResponse(makespan=5, objective=5, activities=[v1.Placement(start=0)])
    bad = v1.ScheduleResponse(makespan=9, objective=9, activities=[v1.Placement(start=4)])
    server = mock(
        [ScheduleEvent(schedule=good), BREAK],
        [ScheduleEvent(schedule=bad), ScheduleEvent(result=bad)],
    )
    first, end = connect(server.address).stream_schedule("")
    assert first.schedule == good
    good.outcome = v1.OUTCOME_SOLVED
    assert end.result == good


def test_a_search_without_a_result_is_retried(connect, mock):
    solved = PlanEvent(result={"outcome": v1.OUTCOME_SOLVED})
    server = mock([PlanEvent(result={"limit": v1.LIMIT_CANCELLED})], [], [solved])
    assert list(connect(server.address).stream_plan("", "")) == [solved]


def test_a_watcher_resumes_from_its_last_update(connect, mock):
    server = mock([update(4), BREAK], [update(4), update(5), BREAK], [update(6)])
    # Two attempts are enough, because each update renews them.
    client = connect(server.address, retry=RetryPolicy(max_attempts=2))
    updates = client.watch_execution("e", after_sequence=3, actor="a")
    assert [update.sequence for update in updates] == [4, 5, 6]
    assert [(r.after_sequence, r.actor) for r in server.requests] == [(3, "a"), (4, "a"), (5, "a")]


def test_a_watcher_ignores_the_clients_deadline_but_gives_up(connect, mock):
    server = mock([BREAK])
    client = connect(server.address, timeout=0, retry=RetryPolicy(max_attempts=2))
    with pytest.raises(planyard.UnavailableError):
        list(client.watch_execution("e"))
    assert len(server.calls) == 2


def test_a_monitor_repeats_only_what_is_unanswered_and_in_order(connect, mock):
    accepted = v1.MonitorResponse(accepted={})
    store_is_down = v1.MonitorResponse(refused=BREAK.status())
    server = mock(
        [BREAK],
        [v1.MonitorResponse(started={}), update(1, v1.MonitorResponse), READ, store_is_down],
        [READ, accepted, READ, BREAK],
        [READ, accepted, READ],
    )
    monitor = connect(server.address).monitor("", "", execution_id="e")
    monitor.report(finished=[0], report_id="a")
    monitor.report(finished=[1], report_id="b")
    monitor.finish()
    receipts = [Accepted(name, v1.ReportResponse()) for name in "ab"]
    assert list(monitor) == [v1.Update(sequence=1), *receipts]
    firsts = [call.requests[0] for call in server.calls]
    assert [first.start.execution_id for first in firsts[:2]] == ["e", "e"]
    assert [(f.watch.execution_id, f.watch.after_sequence) for f in firsts[2:]] == [("e", 1)] * 2
    reports = [[r and r.report.report_id for r in call.requests[1:]] for call in server.calls]
    assert reports == [[], ["a"], ["a", "b"], ["b", None]]


def test_metrics_resume_without_counting_twice(connect, mock):
    def sample(time, period, calls):
        return v1.WatchMetricsResponse(
            time={"seconds": time},
            period={"seconds": period},
            load={"workers": 2},
            rpcs=[{"calls": calls}],
        )

    same_server, restarted = sample(103, 103, 55), sample(110, 2, 7)
    server = mock([sample(100, 100, 50), BREAK], [same_server, sample(104, 1, 3)], [restarted])
    with connect(server.address).watch_metrics(interval=0.5) as stream:
        samples = list(itertools.islice(stream, 4))
    assert [sum(rpc.calls for rpc in sample.rpcs) for sample in samples] == [50, 0, 3, 7]
    assert all(sample.load.workers == 2 for sample in samples)
    assert server.requests[-1].interval.ToMilliseconds() == 500
