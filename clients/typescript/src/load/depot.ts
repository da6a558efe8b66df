// Random scheduling problems, in which each truck passes each station of a depot, and their check.
import { ScheduleBuilder } from "../builders/schedule";
import type { ScheduleResponse } from "../generated/index.planyard.v1";
import type { Random } from "./random";
import { expect } from "./wrong-answer";

const STATIONS = ["gate", "dock", "scales", "wash"];

interface Visit {
  name: string;
  station: string;
  duration: number;
}

/** The visits of each truck, in order. */
export type Depot = Visit[][];

export function makeDepot(trucks: number, random: Random): Depot {
  return Array.from({ length: trucks }, (_, truck) =>
    STATIONS.map((station) => ({ station, rank: random.fraction() }))
      .sort((left, right) => left.rank - right.rank)
      .map(({ station }) => ({
        name: `TRK-${truck} ${station}`,
        station,
        duration: random.between(5, 40),
      })),
  );
}

export function toScheduleProblem(depot: Depot): ScheduleBuilder {
  const problem = new ScheduleBuilder();
  for (const station of STATIONS) problem.resource(station);
  depot.forEach((visits, truck) =>
    problem.job(
      `TRK-${truck}`,
      visits.map(({ name, station, duration }) => ({ name, duration, demands: [station] })),
    ),
  );
  return problem;
}

export function checkSchedule(depot: Depot, answer: ScheduleResponse): void {
  expect(answer.activities.length === depot.flat().length, "the number of activities is wrong");
  const placements = new Map(answer.activities.map((placement) => [placement.name, placement]));
  const placed: { station: string; start: number; end: number }[] = [];
  for (const visits of depot) {
    let truckIsFree = 0;
    for (const { name, station, duration } of visits) {
      const { start, end } = placements.get(name) ?? {};
      expect(
        start !== undefined && end === start + duration,
        `${name} has no time, or a wrong one`,
      );
      expect(start >= truckIsFree, `${name} starts too early`);
      expect(
        !placed.some(
          (other) => other.station === station && other.start < end && start < other.end,
        ),
        `${name} shares its station`,
      );
      placed.push({ station, start, end });
      truckIsFree = end;
    }
  }
  const makespan = Math.max(...placed.map(({ end }) => end));
  expect(answer.makespan === makespan, `the makespan should be ${makespan}`);
  expect(answer.lowerBound <= makespan, "the lower bound exceeds the makespan");
}
