"""PlanningService, on a real server."""

import inspect
import itertools
import pickle
import re

import grpc
import pytest

import planyard
from mock_server import SERVICES
from planyard import ProblemBuilder, ScheduleBuilder, v1
from servers import ROOT, example

DELIVERY = example("delivery")
PAINT = example("paint")


def two_trucks():
    problem = ScheduleBuilder()
    problem.resource("dock")
    problem.activity("a", 3, demands="dock")
    problem.activity("b", 4, demands="dock")
    return problem


@pytest.mark.parametrize("kind", [planyard.Client, planyard.AsyncClient])
def test_every_rpc_has_a_documented_method(kind):
    for service in SERVICES:
        for rpc in service.methods:
            assert getattr(kind, re.sub(r"\B([A-Z])", r"_\1", rpc.name).lower()).__doc__
    assert list(inspect.signature(kind.plan).parameters)[:3] == ["self", "domain", "problem"]


def test_plan_takes_keywords(client):
    answer = client.plan(*DELIVERY, mode="optimal", time_limit=60, include_partial_order=True)
    assert (answer.outcome, answer.optimal) == (v1.OUTCOME_SOLVED, True)
    assert answer.plan.partial_order.orderings
    assert client.validate(*DELIVERY, plan=answer.plan).cost == answer.plan.cost


def test_plan_takes_a_request_and_leaves_it_alone(client):
    request = v1.PlanRequest()
    request.domain.source.text, request.problem.source.text = (f.read_text() for f in DELIVERY)
    assert client.plan(request, work_limit=1).limit == v1.LIMIT_WORK
    assert client.plan(request).outcome == v1.OUTCOME_SOLVED


def test_no_plan_is_not_an_error(client):
    problem = ProblemBuilder().objects("place", "x").objects("parcel", "p")
    answer = client.plan(DELIVERY[0], problem.goal("parcel-at", "p", "x"))
    assert answer.outcome == v1.OUTCOME_UNSOLVABLE


def test_stream_plan_improves_and_ends_with_the_result(client):
    events = list(client.stream_plan(*DELIVERY, mode="anytime"))
    costs = [event.plan.cost for event in events if event.HasField("plan")]
    assert costs == sorted(set(costs), reverse=True)
    assert events[-1].result.plan.cost == costs[-1]


def test_long_plans_come_whole(client):
    places = [f"{index} {'x' * 200}" for index in range(150)]
    problem = ProblemBuilder().objects("place", *places).objects("truck", "t")
    for road in itertools.pairwise(places):
        problem.fact("road", *road).number("road-length", *road, value=1)
    problem.fact("truck-at", "t", places[0]).goal("truck-at", "t", places[-1])
    events = list(client.stream_plan(DELIVERY[0], problem, max_message_bytes=16384))
    whole = client.plan(DELIVERY[0], problem).plan
    assert whole.ByteSize() > 3 * 16384
    assert events[-1].result.plan == whole
    assert all(event.plan == whole for event in events if event.HasField("plan"))
    assert not any(event.HasField("plan_chunk") for event in events)


def test_schedule_stream_and_validate(client):
    answer = client.schedule(two_trucks())
    assert (answer.makespan, answer.optimal) == (7, True)
    assert list(client.stream_schedule(two_trucks()))[-1].result.makespan == 7
    checked = client.validate(schedule_problem=two_trucks(), schedule=answer)
    assert checked.schedule_summary.makespan == 7


def test_contingent_plan(client):
    task = example("uncertain-delivery")
    answer = client.contingent_plan(*task, acyclic=True)
    assert answer.guarantee == v1.GUARANTEE_STRONG
    assert client.validate(*task, graph=answer.plan).verdict == v1.VERDICT_VALID


def test_replan(client):
    news = {"finished": [0], "add": ProblemBuilder().number("litres", "red", value=0)}
    answer = client.replan(*PAINT, plan_source=ROOT / "examples/paint/plan.txt", history=[news])
    assert not answer.still_works
    assert [step.action for step in answer.plan.steps[answer.begun_steps :]] == ["buy", "paint"]


def test_validate_names_the_failure(client):
    answer = client.validate(*PAINT, plan=[("paint", "chair", "red")])
    assert answer.failure.condition == "(painted table red)"


def test_errors_carry_diagnostics_and_the_request_id(client, server):
    problem = ProblemBuilder().objects("truck", "truck1").fact("carries", "truk1", "truk1")
    with pytest.raises(planyard.InvalidInputError, match="did you mean") as raised:
        client.plan(DELIVERY[0], problem)
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.code == grpc.StatusCode.INVALID_ARGUMENT
    assert error.diagnostics[0].location.field_path == "problem.structured.facts[0].arguments[0]"
    assert server.wait_for_log(request_id=error.request_id)["code"] == "INVALID_ARGUMENT"


def test_stream_errors_carry_diagnostics(client):
    with pytest.raises(planyard.InvalidInputError) as raised:
        list(client.stream_plan(DELIVERY[0], "\n\n(define (problem", request_id="mine"))
    assert (raised.value.request_id, raised.value.diagnostics[0].location.line) == ("mine", 3)
