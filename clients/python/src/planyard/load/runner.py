"""Sends scenarios in an open or a closed loop."""

import asyncio
import itertools
import math
import random
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from planyard import AsyncClient, PlanyardError
from planyard.load.delivery import WrongAnswerError
from planyard.load.scenarios import SCENARIOS, Exchange, NoAnswerError
from planyard.load.tally import Tally

# Bounds memory when the server stalls. Time spent waiting for a slot counts as latency.
_MAX_IN_FLIGHT = 10_000


@dataclass(frozen=True)
class Job:
    number: int
    scenario: str
    exchange: Exchange


class Runner:
    """The seed and a job's number decide its scenario and its problem."""

    def __init__(
        self, clients: Sequence[AsyncClient], mix: Mapping[str, float], seed: int, timeout: float
    ) -> None:
        self.tally = Tally()
        self._clients = clients
        self._mix = mix
        self._seed = seed
        self._timeout = timeout
        self._numbers = itertools.count()

    async def open_loop(self, rate: float, duration: float) -> None:
        """Sends on a fixed timetable however slow the answers are, and times jobs from it."""
        count = math.ceil(rate * duration)
        slots = asyncio.Semaphore(_MAX_IN_FLIGHT)
        start = time.monotonic()
        async with asyncio.TaskGroup() as tasks:
            for index in range(count):
                job, due = self._next_job(), start + index / rate
                await asyncio.sleep(due - time.monotonic())
                await slots.acquire()
                if time.monotonic() > start + duration + self._timeout:
                    self.tally.unsent = count - index
                    break
                client = self._clients[index % len(self._clients)]
                task = tasks.create_task(self._run(job, client, due))
                task.add_done_callback(lambda _: slots.release())

    async def closed_loop(self, duration: float) -> None:
        """Each client sends its next job when it has the answer to the last."""
        end = time.monotonic() + duration

        async def work(client: AsyncClient) -> None:
            while True:
                job = self._next_job()
                await self._run(job, client, time.monotonic())
                if time.monotonic() >= end:
                    return

        await asyncio.gather(*map(work, self._clients))

    def _next_job(self) -> Job:
        number = next(self._numbers)
        rng = random.Random(f"{self._seed}/{number}")
        [scenario] = rng.choices(list(self._mix), list(self._mix.values()))
        return Job(number, scenario, SCENARIOS[scenario](rng))

    async def _run(self, job: Job, client: AsyncClient, due: float) -> None:
        try:
            # Single calls end by their own deadline. This bounds a whole execution.
            async with asyncio.timeout(2 * self._timeout):
                await job.exchange(client)
            self.tally.correct += 1
        except WrongAnswerError as error:
            self.tally.add_wrong(f"{job.scenario} {job.number} of seed {self._seed}: {error}")
        except NoAnswerError as error:
            self.tally.failures[str(error)] += 1
        except PlanyardError as error:
            self.tally.failures[error.code.name] += 1
        except TimeoutError:
            self.tally.failures["DEADLINE_EXCEEDED"] += 1
        self.tally.add_latency(job.scenario, time.monotonic() - due)
