"""What the builders and the keywords say is what the server understands."""

from datetime import UTC, datetime, timedelta

import pytest

from planyard import Client, ProblemBuilder, ScheduleBuilder, v1
from planyard import formulas as f
from planyard._fields import fill
from servers import PATIENCE, example

PAINT = example("paint")[0]
CHAIR, TABLE = ("painted", "chair", "red"), ("painted", "table", "red")
LITRES = ("litres", "red")


@pytest.fixture
def client(server):
    with Client(server.address, timeout=PATIENCE) as client:
        yield client


def room():
    problem = ProblemBuilder().objects("furniture", "chair", "table").object("red", "colour")
    return problem.number(*LITRES, value=2)


def steps(answer):
    assert answer.outcome == v1.OUTCOME_SOLVED
    return [(step.action, *step.arguments) for step in answer.plan.steps]


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        (CHAIR, True),
        (f.all_of(), True),
        (f.any_of(), False),
        (f.all_of(CHAIR, TABLE), False),
        (f.any_of(CHAIR, TABLE), True),
        (f.not_(TABLE), True),
        (f.implies(CHAIR, TABLE), False),
        (f.implies(TABLE, CHAIR), True),
        (f.exists({"x": "furniture"}, ("painted", "x", "red")), True),
        (f.for_all({"x": "furniture"}, ("painted", "x", "red")), False),
        (f.same("chair", "table"), False),
        (f.compare(LITRES, "<", 2), False),
        (f.compare(LITRES, "<=", 2), True),
        (f.compare(LITRES, ">", 0), True),
        (f.compare(LITRES, ">=", 3), False),
        (f.compare(f.divide(f.multiply(f.add(LITRES, 4), 3), f.subtract(5, 3)), "=", 9), True),
    ],
)
def test_formulas(client, condition, holds):
    answer = client.validate(PAINT, room().fact(*CHAIR).goal_condition(condition), plan=[])
    assert answer.verdict == (v1.VERDICT_VALID if holds else v1.VERDICT_INVALID)


def test_constraints(client):
    problem = room().goal(*CHAIR).constraint("sometime_before", CHAIR, TABLE)
    problem.constraint("always", f.compare(("litres", "c"), ">=", 1), for_all={"c": "colour"})
    plan = steps(client.plan(PAINT, problem))
    assert ("buy", "red") in plan
    assert plan.index(("paint", "table", "red")) < plan.index(("paint", "chair", "red"))


def test_soft_goals_and_objectives(client):
    problem = room().soft_goal("nice", CHAIR, penalty=7).minimize("plan_length")
    assert client.validate(PAINT, problem, plan=[("buy", "red")]).cost == 8
    problem.minimize(f.add(f.metric("plan_length"), f.violations("nice"), LITRES))
    assert client.validate(PAINT, problem, plan=[("buy", "red")]).cost == 1 + 1 + 3 + 7


def test_timed_effects(client):
    problem = room().number("litres", "blue", value=0).object("blue", "colour")
    problem.timed_number(5, "litres", "blue", value=9).timed_fact(6, *CHAIR)
    problem.fact(*TABLE).timed_fact(7, *TABLE, holds=False)
    problem.goal_condition(f.all_of(CHAIR, f.not_(TABLE), f.compare(("litres", "blue"), "=", 9)))
    assert client.validate(PAINT, problem, plan=[]).verdict == v1.VERDICT_VALID


@pytest.mark.parametrize("pairs", [(), ((0, 1),)])
def test_tasks(client, pairs):
    problem = ProblemBuilder().objects("place", "a", "b", "c").fact("at", "a").fact("car-at", "a")
    problem.fact("have-cash").task_variables({"stop": "place"}).order_tasks(*pairs)
    problem.task("drive", "a", "stop").task("travel", "stop", "c")
    plan = steps(client.plan(example("airport", "hddl")[0], problem))
    assert [step[0] for step in plan] == ["drive", "taxi"]
    assert problem.build().network.ordered == (not pairs)


def test_doubts(client):
    problem = ProblemBuilder().objects("place", "a", "b").fact("van-at", "a")
    problem.exactly_one(("at-home", "a"), ("at-home", "b")).unknown("locker", "a")
    problem.at_least_one(("closed", "a", "b"), ("closed", "b", "a")).know_whether(("at-home", "b"))
    answer = client.contingent_plan(example("uncertain-delivery")[0], problem)
    assert [node.action.name for node in answer.plan.nodes if node.action.name] == ["ring"]


def test_a_built_problem_is_a_copy():
    builder = room()
    built = builder.build()
    builder.goal_condition(CHAIR, actor="table")
    assert not built.HasField("goal")
    assert builder.build().goal.actor_goals[0].actor == "table"


def test_schedule_with_dates_stocks_and_modes(client):
    origin = datetime(2030, 1, 1, 8, tzinfo=UTC)
    day = ScheduleBuilder(origin=origin, unit=timedelta(minutes=1)).consumable("fuel")
    day.resource("pump", 0).window(origin + timedelta(minutes=20), 500, capacity=1)
    day.activity("tanker", 0, produces={"fuel": 5}).pin(start=origin + timedelta(minutes=30))
    job = day.job("truck", due=origin + timedelta(minutes=35), tardiness_weight=2)
    job.activity("fill", 10, demands=["pump"], consumes={"fuel": 5})
    job.activity("wash").mode("fast", 1, cost=3).mode("slow", 5).pin(mode="fast")
    day.activity("polish", 900, demands="pump", leave_out_penalty=4)
    answer = client.schedule(day.minimize(tardiness=1, mode_cost=1))
    assert answer.objective == 2 * 6 + 3 + 4
    assert answer.activities[0].start_at.ToDatetime(UTC) == origin + timedelta(minutes=30)


def test_schedule_with_setups_precedences_and_relations(client):
    day = ScheduleBuilder()
    day.resource("booth").default_setup(time=50, initial_family="red").setup("red", "blue", time=2)
    red = day.activity("red", 3, demands="booth", family="red")
    blue = day.activity("blue", 4, demands="booth", family="blue")
    day.activity("dry", 1)
    day.activity("check", 1)
    day.relation(blue, "meets", "dry").precedence(red, "check", kind="start_to_start", min_lag=20)
    answer = client.schedule(day)
    assert answer.makespan == 21
    assert answer.activities[1].end == answer.activities[2].start >= 9
    assert not client.schedule(day.hint(answer.activities)).warnings


def test_durations_and_enums():
    request = fill(v1.PlanRequest(), {"mode": "MODE_FIRST", "budget": {"time_limit": 1.25}})
    assert (request.mode, request.budget.time_limit.ToMilliseconds()) == (v1.MODE_FIRST, 1250)


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"mode": "best"}, ValueError, "first, anytime, optimal"),
        ({"time_limt": 1}, TypeError, "no field 'time_limt'"),
        ({"actor_types": "truck"}, TypeError, "takes a list"),
        ({"refine": {"plan": ["drive"]}}, TypeError, "expected a tuple"),
        ({"refine": 3}, TypeError, "cannot make a Refinement"),
    ],
)
def test_bad_keywords(client, keywords, error, words):
    with pytest.raises(error, match=words):
        client.plan(PAINT, room(), **keywords)


def test_times_need_a_zone():
    with pytest.raises(TypeError, match="time zone"):
        ScheduleBuilder(origin=datetime(2030, 1, 1), unit=60)
