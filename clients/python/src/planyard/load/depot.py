"""Random scheduling problems of trucks at a depot, and a check of their schedules."""

import random
from dataclasses import dataclass
from typing import Self

from planyard import ScheduleBuilder, v1
from planyard.load.delivery import expect

# Each truck needs these in turn.
_CAPACITIES = {"gate": 1, "dock": 2, "scales": 1}


@dataclass
class Depot:
    # By truck, and then by resource.
    durations: dict[str, dict[str, int]]

    @classmethod
    def random(cls, rng: random.Random, *, trucks: int) -> Self:
        return cls(
            {
                f"TRK-{index}": {resource: rng.randint(1, 20) for resource in _CAPACITIES}
                for index in range(trucks)
            }
        )

    def problem(self) -> v1.StructuredScheduleProblem:
        problem = ScheduleBuilder()
        for resource, capacity in _CAPACITIES.items():
            problem.resource(resource, capacity)
        for truck, durations in self.durations.items():
            job = problem.job(truck)
            for resource, duration in durations.items():
                job.activity(f"{truck} {resource}", duration, demands=resource)
        return problem.build()

    def check_schedule(self, response: v1.ScheduleResponse) -> None:
        placed = {item.name: item for item in response.activities if item.HasField("start")}
        for truck, durations in self.durations.items():
            free = 0
            for resource, duration in durations.items():
                name = f"{truck} {resource}"
                expect(name in placed, f"{name} is missing")
                expect(placed[name].start >= free, f"{name} starts too early")
                free = placed[name].end
                expect(free == placed[name].start + duration, f"{name} has the wrong duration")
        for resource, capacity in _CAPACITIES.items():
            users = [placed[f"{truck} {resource}"] for truck in self.durations]
            peak = max(sum(one.start <= user.start < one.end for one in users) for user in users)
            expect(peak <= capacity, f"the {resource} is overloaded")
        last_end = max(item.end for item in placed.values())
        expect(response.makespan == last_end, f"the makespan is {last_end}")
