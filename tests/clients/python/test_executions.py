"""ExecutionService, on a real server."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

import planyard
from planyard import Accepted, Refused, v1
from servers import PATIENCE, Server, example

PAINT = example("paint")
PLAN = [("paint", "chair", "red"), ("paint", "table", "red")]


def start(client, **fields):
    return client.start_execution(*PAINT, plan=PLAN, **fields).execution.id


def test_life_of_an_execution(client):
    execution = start(client)
    assert not client.report(execution, finished=[0], report_id="one").duplicate
    assert client.report(execution, v1.News(finished=[0]), report_id="one").duplicate
    state = client.get_execution(execution, explain=[("painted", "chair", "red")])
    assert state.provenance[0].cause.reported.report_id == "one"
    assert not client.get_execution(execution, at_sequence=0).problem.facts

    client.report(v1.ReportRequest(execution_id=execution, news=v1.News(finished=[1])))
    updates = list(client.watch_execution(execution))
    assert [update.sequence for update in updates] == list(range(1, len(updates) + 1))
    assert updates[-1].HasField("goal_reached")
    assert list(client.watch_execution(execution, after_sequence=2)) == updates[2:]

    client.delete_execution(execution)
    with pytest.raises(planyard.NotFoundError):
        client.delete_execution(execution)


def test_an_id_is_for_one_request(client):
    execution = start(client)
    assert client.start_execution(*PAINT, plan=PLAN, execution_id=execution).duplicate
    with pytest.raises(planyard.AlreadyExistsError):
        start(client, execution_id=execution, endless=True)


def test_listing_follows_pages(connect, tmp_path):
    with Server(tmp_path / "store") as server:
        client = connect(server.address)
        ids = sorted(start(client) for _ in range(5))
        assert len(client.list_executions_page(page_size=2).executions) == 2
        assert [execution.id for execution in client.list_executions(page_size=2)] == ids
        assert list(client.list_executions(status="dead_end")) == []


def test_monitor_answers_each_report_in_order(client):
    with client.monitor(*PAINT, plan=PLAN) as monitor:
        ids = [monitor.report(finished=[step]) for step in (0, 99, 1)]
        monitor.finish()
        events = list(monitor)
    receipts = [event for event in events if not isinstance(event, v1.Update)]
    assert [receipt.report_id for receipt in receipts] == ids
    assert [type(receipt) for receipt in receipts] == [Accepted, Refused, Accepted]
    assert receipts[1].error.diagnostics[0].location.field_path
    assert events[-1].HasField("goal_reached")
    assert (monitor.started.execution.id, monitor.unconfirmed) == (monitor.execution_id, [])


def test_a_closed_monitor_keeps_what_is_unconfirmed(client):
    with client.monitor_execution(start(client)) as monitor:
        report_id = monitor.report(finished=[0])
    with pytest.raises(ValueError, match="no more reports"):
        monitor.report(finished=[1])
    [report] = monitor.unconfirmed
    assert report.report_id == report_id
    assert not client.report(report).duplicate


def test_another_thread_reports_while_one_reads(client):
    monitor = client.monitor_execution(start(client), timeout=PATIENCE)
    next(monitor)
    with ThreadPoolExecutor() as threads:
        events = threads.submit(list, monitor)
        monitor.report(finished=[0, 1])
        monitor.finish()
        assert events.result()[-1].HasField("goal_reached")


def test_closing_a_watcher_ends_its_reader(client):
    watcher = client.watch_execution(start(client), after_sequence=1, timeout=PATIENCE)
    assert next(watcher).HasField("dispatch")
    with ThreadPoolExecutor() as threads:
        rest = threads.submit(list, watcher)
        client.list_executions_page()
        watcher.close()
        assert rest.result() == []


def test_closing_the_client_fails_its_watchers(client):
    watcher = client.watch_execution(start(client), timeout=PATIENCE)
    next(watcher)
    with ThreadPoolExecutor() as threads:
        rest = threads.submit(list, watcher)
        client.list_executions_page()
        client.close()
        assert rest.exception().code == grpc.StatusCode.CANCELLED
    with pytest.raises(planyard.PlanyardError, match="closed"):
        start(client)


def test_deletion_ends_a_watcher(client):
    execution = start(client)
    watcher = client.watch_execution(execution, timeout=PATIENCE)
    next(watcher)
    client.delete_execution(execution)
    with pytest.raises(planyard.NotFoundError):
        list(watcher)


@pytest.mark.parametrize("method", ["watch_execution", "monitor_execution"])
def test_a_dropped_stream_ends_on_the_server(client, server, method):
    execution = start(client)
    next(getattr(client, method)(execution, request_id=execution))
    # The server logs a call when it ends. To a monitor, a cancellation can look like a finish.
    assert server.wait_for_log(request_id=execution)["code"] in ("CANCELLED", "OK")


def test_a_watcher_has_its_own_deadline(client):
    with pytest.raises(planyard.DeadlineExceededError):
        list(client.watch_execution(start(client), timeout=0.05))


def test_a_watcher_resumes_after_a_cancelled_read(server):
    async def scenario():
        async with planyard.AsyncClient(server.address, timeout=PATIENCE) as client:
            execution = (await client.start_execution(*PAINT, plan=PLAN)).execution.id
            watcher = client.watch_execution(execution, after_sequence=1, timeout=PATIENCE)
            assert (await anext(watcher)).sequence == 2
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(anext(watcher), 0.02)
            await client.report(execution, finished=[0, 1])
            return [update.sequence async for update in watcher]

    sequences = asyncio.run(scenario())
    assert sequences[0] == 3
    assert sequences == list(range(3, sequences[-1] + 1))
