"""Never run: `scripts/test-python --lint` checks that callers see these types.

Under --strict, an ignore that is not needed is an error, so each one asserts a complaint.
"""

from pathlib import Path
from typing import assert_type

from planyard import AsyncClient, Client, MonitorEvent, ProblemBuilder, ScheduleBuilder, v1


def blocking(client: Client) -> None:
    assert_type(client.plan(Path("domain.pddl"), ProblemBuilder(), time_limit=2), v1.PlanResponse)
    assert_type(client.plan(v1.PlanRequest()), v1.PlanResponse)
    assert_type(next(client.watch_execution("id", after_sequence=3)), v1.Update)
    assert_type(next(client.monitor_execution("id")), MonitorEvent)
    client.plan("", "", time_limt=2)  # type: ignore[call-arg]
    client.plan("", ScheduleBuilder())  # type: ignore[arg-type]


async def asynchronous(client: AsyncClient) -> None:
    assert_type(await client.schedule(ScheduleBuilder(), mode="first"), v1.ScheduleResponse)
    assert_type(await anext(client.stream_plan("", "")), v1.StreamPlanResponse)
    await client.report("id", finished="3")  # type: ignore[arg-type]
