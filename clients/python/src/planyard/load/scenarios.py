"""What the load tester asks, and how it checks the answers.

A scenario makes its problem at once, which is not timed, and returns the exchange with the server.
"""

import random
from collections.abc import Awaitable, Callable
from typing import TypeAlias

from planyard import AsyncClient, Refused, v1
from planyard.load.delivery import DOMAIN, Delivery, WrongAnswerError, expect
from planyard.load.depot import Depot

Exchange: TypeAlias = Callable[[AsyncClient], Awaitable[None]]


class NoAnswerError(Exception):
    """The server ran into a limit, which is a failure but not a wrong answer."""


def plan(rng: random.Random) -> Exchange:
    world = Delivery.random(rng, trucks=3, parcels=10)
    problem = world.problem()

    async def exchange(client: AsyncClient) -> None:
        response = await client.plan(DOMAIN, problem)
        _expect_solved(response)
        world.check_plan(response.plan.steps, response.plan.cost)

    return exchange


def schedule(rng: random.Random) -> Exchange:
    depot = Depot.random(rng, trucks=5)
    problem = depot.problem()

    async def exchange(client: AsyncClient) -> None:
        response = await client.schedule(problem, mode="first")
        _expect_solved(response)
        depot.check_schedule(response)

    return exchange


def validate(rng: random.Random) -> Exchange:
    """Half of the plans lack a step."""
    world = Delivery.random(rng, trucks=3, parcels=10)
    problem, steps = world.problem(), world.naive_plan()
    if rng.random() < 0.5:
        del steps[rng.randrange(len(steps))]
    failure = world.first_failure(steps)

    async def exchange(client: AsyncClient) -> None:
        response = await client.validate(DOMAIN, problem, plan=v1.Plan(steps=steps))
        if response.verdict == v1.VERDICT_LIMIT_REACHED:
            raise NoAnswerError(v1.Limit.Name(response.limit))
        if failure is None and world.is_done():
            expect(response.verdict == v1.VERDICT_VALID, "a valid plan was refused")
            expect(response.cost == world.cost, f"the plan costs {world.cost}")
        else:
            expect(response.verdict == v1.VERDICT_INVALID, "a broken plan was accepted")
            blamed = response.failure.step if response.failure.HasField("step") else None
            expect(blamed == failure, f"step {failure} fails first, not {blamed}")

    return exchange


def replan(rng: random.Random) -> Exchange:
    """A road closes part of the way through a plan."""
    world = Delivery.random(rng, trucks=3, parcels=10)
    problem, steps = world.problem(), world.naive_plan()
    finished = rng.randrange(len(steps) // 2)
    world.first_failure(steps[:finished])
    road = rng.choice(list(world.roads))
    del world.roads[road]
    news = {"finished": range(finished), "remove": {"facts": [("road", *road)]}}

    async def exchange(client: AsyncClient) -> None:
        response = await client.replan(DOMAIN, problem, plan=v1.Plan(steps=steps), history=[news])
        _expect_solved(response)
        world.check_plan(response.plan.steps[response.begun_steps :], response.plan.cost)

    return exchange


def execution(rng: random.Random) -> Exchange:
    """A whole execution: its start, a report for each dispatch, and its deletion."""
    world = Delivery.random(rng, trucks=2, parcels=2)
    problem = world.problem()

    async def exchange(client: AsyncClient) -> None:
        execution_id = (await client.start_execution(DOMAIN, problem)).execution.id
        try:
            await _carry_out(client, execution_id, world)
        finally:
            await client.delete_execution(execution_id)

    return exchange


SCENARIOS: dict[str, Callable[[random.Random], Exchange]] = {
    scenario.__name__: scenario for scenario in (plan, schedule, validate, replan, execution)
}


async def _carry_out(client: AsyncClient, execution_id: str, world: Delivery) -> None:
    sequence = 0
    async with client.monitor_execution(execution_id) as monitor:
        async for event in monitor:
            if isinstance(event, Refused):
                raise event.error
            if not isinstance(event, v1.Update):
                continue
            sequence += 1
            expect(event.sequence == sequence, f"update {event.sequence} came as {sequence}")
            if steps := event.dispatch.steps:
                expect(world.first_failure(steps) is None, "a dispatched step cannot be taken")
                monitor.report(finished=[step.id for step in steps])
            elif event.HasField("dead_end"):
                _expect_solved(event.dead_end)
            elif event.HasField("goal_reached"):
                monitor.finish()
    expect(world.is_done(), "the execution ended with parcels undelivered")


def _expect_solved(response: v1.PlanResponse | v1.ScheduleResponse | v1.ReplanResponse) -> None:
    if response.outcome == v1.OUTCOME_LIMIT_REACHED:
        raise NoAnswerError(v1.Limit.Name(response.limit))
    if response.outcome != v1.OUTCOME_SOLVED:
        raise WrongAnswerError(f"{v1.Outcome.Name(response.outcome)} for a solvable problem")
