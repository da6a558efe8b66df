"""The load tester."""

import asyncio
import json
import random
import time

import pytest

from mock_server import Failure
from planyard import Client, v1
from planyard.load import scenarios
from planyard.load.__main__ import main
from planyard.load.delivery import Delivery, WrongAnswerError
from planyard.load.depot import Depot
from planyard.load.runner import Runner
from planyard.load.tally import percentile


@pytest.fixture
def load(capsys, monkeypatch):
    monkeypatch.delenv("PLANYARD_TOKEN", raising=False)

    def load(server, flags):
        code = main(["--server", server.address, "--timeout=1m", "--format=json", *flags.split()])
        return code, json.loads(capsys.readouterr().out)

    return load


def test_open_loop_checks_every_kind(load, server):
    mix = ",".join(scenarios.SCENARIOS)
    code, summary = load(server, f"--rate 100 --duration 500ms --mix {mix}")
    assert (code, summary["correct"]) == (0, 50)
    assert summary["latency_ms"].keys() == {*scenarios.SCENARIOS, "all"}


def test_closed_loop(server, capsys):
    flags = "--connections 2 --duration 0.1 --timeout 1m"
    assert main(["--server", server.address, *flags.split()]) == 0
    assert "0 wrong, 0 failed" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("scenario", "response"),
    [
        ("plan", v1.PlanResponse(outcome=v1.OUTCOME_SOLVED)),
        ("plan", v1.PlanResponse(outcome=v1.OUTCOME_UNSOLVABLE)),
        ("schedule", v1.ScheduleResponse(outcome=v1.OUTCOME_SOLVED)),
        ("validate", v1.ValidateResponse(verdict=v1.VERDICT_VALID)),
        ("replan", v1.ReplanResponse(outcome=v1.OUTCOME_SOLVED)),
    ],
)
def test_wrong_answers_exit_with_1(load, mock, scenario, response):
    code, summary = load(mock(response), f"--rate 100 --duration 40ms --mix {scenario}")
    assert (code, summary["wrong"]) == (1, 4)


def test_refusals_exit_with_5_and_problems_follow_the_seed(load, mock):
    def problems(seed):
        server = mock(Failure("RESOURCE_EXHAUSTED", retry_delay_ms=1))
        code, summary = load(
            server, f"--rate 100 --duration 40ms --mix plan --no-retry --seed {seed}"
        )
        assert (code, summary["failed"]) == (5, {"RESOURCE_EXHAUSTED": 4})
        return {str(request) for request in server.requests}

    first = problems(1)
    assert first == problems(1)
    assert len(first | problems(2)) == 8


def test_latency_counts_from_when_a_job_was_due(monkeypatch):
    """The first job stalls the sender by a simulated 100 s. The others take no time themselves."""
    clock, skipped = time.monotonic, []

    async def exchange(client):
        skipped[:] = [100]

    monkeypatch.setitem(scenarios.SCENARIOS, "plan", lambda rng: exchange)
    monkeypatch.setattr(time, "monotonic", lambda: clock() + sum(skipped))
    runner = Runner([None], {"plan": 1}, seed=0, timeout=1000)
    asyncio.run(runner.open_loop(rate=1, duration=10))
    assert runner.tally.summary(1)["latency_ms"]["all"]["p50"] > 90_000


def test_percentiles():
    assert [percentile(range(1, 201), p) for p in (50, 99, 100)] == [100, 198, 200]


@pytest.mark.parametrize("flags", ["--rate 0", "--duration inf", "--mix plans", "--connections 0"])
def test_bad_usage_exits_with_2(mock, flags):
    with pytest.raises(SystemExit) as raised:
        main(["--server", mock(Failure("INTERNAL")).address, *flags.split()])
    assert raised.value.code == 2


def test_the_simulation_misses_no_dropped_step_and_no_wrong_cost():
    def world():
        return Delivery.random(random.Random(3), trucks=2, parcels=3)

    steps, driven = world().naive_plan(), world()
    assert driven.first_failure(steps) is None
    world().check_plan(steps, driven.cost)
    with pytest.raises(WrongAnswerError, match="costs"):
        world().check_plan(steps, driven.cost - 1)
    for index in range(len(steps)):
        with pytest.raises(WrongAnswerError, match=r"cannot be taken|undelivered"):
            world().check_plan(steps[:index] + steps[index + 1 :], driven.cost)


def test_the_schedule_check_sees_an_overload(server):
    depot = Depot.random(random.Random(3), trucks=2)
    with Client(server.address) as client:
        answer = client.schedule(depot.problem(), mode="first")
    depot.check_schedule(answer)
    for gate in (answer.activities[0], answer.activities[3]):
        gate.start, gate.end = 0, gate.end - gate.start
    with pytest.raises(WrongAnswerError, match="gate is overloaded"):
        depot.check_schedule(answer)
