"""Real servers stop and start under the client."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from planyard import Accepted, v1
from planyard.load.delivery import DOMAIN, Delivery
from servers import PATIENCE, Proxy, Server, example

DELIVERY = example("delivery")


@pytest.fixture
def replica(tmp_path):
    with Server(tmp_path / "store", "--drain-time", "1ms") as server:
        yield server


@pytest.fixture
def client(connect, replica):
    with Proxy(replica) as proxy:
        yield connect(proxy.address)


@pytest.mark.parametrize("gracefully", [True, False])
def test_a_watcher_loses_and_doubles_nothing(client, replica, gracefully):
    execution = client.start_execution(*DELIVERY).execution.id
    seen, restarts = [], 0
    for update in client.watch_execution(execution, timeout=PATIENCE):
        seen.append(update)
        if update.dispatch.steps:
            if restarts < (1 if gracefully else 3):
                restarts += 1
                replica.restart(gracefully=gracefully)
            client.report(execution, finished=[step.id for step in update.dispatch.steps])
    assert restarts > 0
    assert seen[-1].HasField("goal_reached")
    assert seen == list(client.watch_execution(execution))


def test_a_monitor_counts_each_report_once(client, replica):
    events, sent = [], []
    with client.monitor(*DELIVERY, timeout=PATIENCE) as monitor:
        for event in monitor:
            events.append(event)
            if isinstance(event, v1.Update) and event.dispatch.steps:
                sent.append(monitor.report(finished=[step.id for step in event.dispatch.steps]))
                if len(sent) <= 3:
                    replica.restart(gracefully=len(sent) == 2)
            elif isinstance(event, v1.Update) and event.HasField("goal_reached"):
                monitor.finish()
    log = list(client.watch_execution(monitor.execution_id))
    assert len(sent) > 3
    assert [event for event in events if isinstance(event, v1.Update)] == log
    assert [event.report_id for event in events if isinstance(event, Accepted)] == sent
    assert [update.reported.report_id for update in log if update.HasField("reported")] == sent


def test_no_call_fails_while_replicas_restart_in_turn(connect, replica, tmp_path):
    answered, done = threading.Semaphore(0), threading.Event()

    def call_until_done(client):
        rng = random.Random(1)
        while not done.wait(0.005):
            world = Delivery.random(rng, trucks=3, parcels=10)
            answer = client.plan(DOMAIN, world.problem())
            world.check_plan(answer.plan.steps, answer.plan.cost)
            answered.release()

    with (
        Server(tmp_path / "other", "--drain-time", "1ms") as other,
        Proxy(replica, other) as proxy,
        ThreadPoolExecutor() as threads,
    ):
        callers = [threads.submit(call_until_done, connect(proxy.address)) for _ in range(2)]
        try:
            for server in (replica, other):
                assert all(answered.acquire(timeout=PATIENCE) for _ in range(10))
                server.restart(gracefully=True)
        finally:
            done.set()
        assert [caller.exception() for caller in callers] == [None, None]
