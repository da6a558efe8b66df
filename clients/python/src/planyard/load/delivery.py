"""Random delivery problems, and a simulation that judges plans for them."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from planyard import ProblemBuilder, v1

DOMAIN = """
(define (domain delivery)
  (:requirements :typing :action-costs)
  (:types place truck parcel)
  (:predicates (road ?a ?b - place) (truck-at ?t - truck ?a - place)
               (parcel-at ?p - parcel ?a - place) (carries ?t - truck ?p - parcel))
  (:functions (road-length ?a ?b - place) (total-cost))
  (:action drive :parameters (?t - truck ?a ?b - place)
    :precondition (and (truck-at ?t ?a) (road ?a ?b))
    :effect (and (not (truck-at ?t ?a)) (truck-at ?t ?b)
                 (increase (total-cost) (road-length ?a ?b))))
  (:action load :parameters (?p - parcel ?t - truck ?a - place)
    :precondition (and (truck-at ?t ?a) (parcel-at ?p ?a))
    :effect (and (not (parcel-at ?p ?a)) (carries ?t ?p) (increase (total-cost) 1)))
  (:action unload :parameters (?p - parcel ?t - truck ?a - place)
    :precondition (and (truck-at ?t ?a) (carries ?t ?p))
    :effect (and (not (carries ?t ?p)) (parcel-at ?p ?a) (increase (total-cost) 1))))
"""


class WrongAnswerError(Exception):
    """The server's answer does not stand up to the client's own check."""


def expect(condition: bool, complaint: str) -> None:
    if not condition:
        raise WrongAnswerError(complaint)


@dataclass
class Delivery:
    """A world that changes as steps are taken. Its places form a ring, so one road may close."""

    places: list[str]
    roads: dict[tuple[str, str], int]
    trucks: dict[str, str]
    # Each parcel is at a place or on a truck.
    parcels: dict[str, str]
    destinations: dict[str, str]
    cost: int = 0

    @classmethod
    def random(cls, rng: random.Random, *, trucks: int, parcels: int, places: int = 6) -> Self:
        names = [f"place {index}" for index in range(places)]
        roads = {}
        for here, there in zip(names, names[1:] + names[:1], strict=True):
            roads[here, there] = roads[there, here] = rng.randint(1, 30)
        trips = {f"P-{index}": rng.sample(names, 2) for index in range(parcels)}
        return cls(
            places=names,
            roads=roads,
            trucks={f"TRK-{index}": rng.choice(names) for index in range(trucks)},
            parcels={parcel: trip[0] for parcel, trip in trips.items()},
            destinations={parcel: trip[1] for parcel, trip in trips.items()},
        )

    def problem(self) -> v1.StructuredProblem:
        """Only for a world in which no step has been taken."""
        problem = ProblemBuilder().objects("place", *self.places)
        problem.objects("truck", *self.trucks).objects("parcel", *self.parcels)
        for road, length in self.roads.items():
            problem.fact("road", *road).number("road-length", *road, value=length)
        for truck, place in self.trucks.items():
            problem.fact("truck-at", truck, place)
        for parcel, place in self.parcels.items():
            problem.fact("parcel-at", parcel, place)
            problem.goal("parcel-at", parcel, self.destinations[parcel])
        return problem.build()

    def naive_plan(self) -> list[v1.Step]:
        """The first truck goes round the ring with one parcel at a time."""
        truck, here = next(iter(self.trucks.items()))
        steps = []
        for parcel, origin in self.parcels.items():
            for action, stop in (("load", origin), ("unload", self.destinations[parcel])):
                while here != stop:
                    there = self.places[(self.places.index(here) + 1) % len(self.places)]
                    steps.append(v1.Step(action="drive", arguments=[truck, here, there]))
                    here = there
                steps.append(v1.Step(action=action, arguments=[parcel, truck, here]))
        return steps

    def take(self, step: v1.Step) -> bool:
        """Returns false, and changes nothing, if the step cannot be taken."""
        match step.action, *step.arguments:
            case "drive", truck, here, there if (
                self.trucks.get(truck) == here and (here, there) in self.roads
            ):
                self.trucks[truck] = there
                self.cost += self.roads[here, there]
            case "load", parcel, truck, here if (
                self.trucks.get(truck) == here == self.parcels.get(parcel)
            ):
                self.parcels[parcel] = truck
                self.cost += 1
            case "unload", parcel, truck, here if (
                self.trucks.get(truck) == here and self.parcels.get(parcel) == truck
            ):
                self.parcels[parcel] = here
                self.cost += 1
            case _:
                return False
        return True

    def first_failure(self, steps: Iterable[v1.Step]) -> int | None:
        """Takes steps until one cannot be taken, and returns its index."""
        return next((index for index, step in enumerate(steps) if not self.take(step)), None)

    def is_done(self) -> bool:
        return self.parcels == self.destinations

    def check_plan(self, steps: Sequence[v1.Step], claimed_cost: float) -> None:
        self.cost = 0
        failure = self.first_failure(steps)
        expect(failure is None, f"step {failure} cannot be taken")
        expect(self.is_done(), "the plan leaves parcels undelivered")
        expect(claimed_cost == self.cost, f"the plan costs {self.cost}, not {claimed_cost}")
