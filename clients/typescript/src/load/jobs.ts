// The kinds of work in a mix. Each makes a problem, asks the server, and checks the answer.
import { randomUUID } from "node:crypto";
import { fact } from "../builders/formulas";
import type { Client } from "../client";
import { Mode, Outcome, Verdict } from "../generated/index.planyard.v1";
import { DELIVERY_DOMAIN, makeDelivery, roundTrip, toProblem } from "./delivery";
import type { Action, Delivery, Size } from "./delivery";
import { checkSchedule, makeDepot, toScheduleProblem } from "./depot";
import type { Random } from "./random";
import { Simulation } from "./simulation";
import { expect, WrongAnswer } from "./wrong-answer";

export interface JobContext {
  client: Client;
  random: Random;
  size: Size;
  /** For all calls of the job together. */
  deadline: Date;
}

type Job = (context: JobContext) => Promise<"ok" | "limited">;

const taskOf = (delivery: Delivery) => ({ domain: DELIVERY_DOMAIN, problem: toProblem(delivery) });

function isSolved(outcome: Outcome): boolean {
  if (outcome === Outcome.LIMIT_REACHED) return false;
  expect(outcome === Outcome.SOLVED, `a solvable problem gave ${outcome}`);
  return true;
}

function works(simulation: Simulation, steps: readonly Action[]): boolean {
  try {
    simulation.take(steps);
    simulation.expectGoal();
    return true;
  } catch (error) {
    if (error instanceof WrongAnswer) return false;
    throw error;
  }
}

const plan: Job = async ({ client, random, size, deadline }) => {
  const delivery = makeDelivery(size, random);
  const answer = await client.plan(taskOf(delivery), { deadline });
  if (!isSolved(answer.outcome)) return "limited";
  const simulation = new Simulation(delivery);
  simulation.take(answer.plan?.steps ?? []);
  simulation.expectGoal();
  expect(answer.plan?.cost === simulation.cost, `the cost should be ${simulation.cost}`);
  return "ok";
};

const schedule: Job = async ({ client, random, size, deadline }) => {
  const depot = makeDepot(size.trucks, random);
  const problem = toScheduleProblem(depot);
  const answer = await client.schedule({ problem, mode: Mode.FIRST }, { deadline });
  if (!isSolved(answer.outcome)) return "limited";
  checkSchedule(depot, answer);
  return "ok";
};

const validate: Job = async ({ client, random, size, deadline }) => {
  const delivery = makeDelivery(size, random);
  const steps = roundTrip(delivery, random);
  if (random.fraction() < 0.5) steps.splice(random.between(0, steps.length - 1), 1);
  const answer = await client.validate({ ...taskOf(delivery), plan: { steps } }, { deadline });
  if (answer.verdict === Verdict.LIMIT_REACHED) return "limited";
  const simulation = new Simulation(delivery);
  const verdict = works(simulation, steps) ? Verdict.VALID : Verdict.INVALID;
  expect(answer.verdict === verdict, `the verdict should be ${verdict}`);
  if (verdict === Verdict.VALID) {
    expect(answer.cost === simulation.cost, `the cost should be ${simulation.cost}`);
  }
  return "ok";
};

/** Some steps are done, and then a road closes. */
const replan: Job = async ({ client, random, size, deadline }) => {
  const delivery = makeDelivery(size, random);
  const steps = roundTrip(delivery, random);
  const done = steps.slice(0, random.between(0, steps.length >> 1));
  const { from, to } = random.pick(delivery.roads);
  const news = { finished: [...done.keys()], remove: { facts: [fact("road", from, to)] } };
  const request = { ...taskOf(delivery), plan: { steps }, history: [news] };
  const answer = await client.replan(request, { deadline });
  if (!isSolved(answer.outcome)) return "limited";
  const present = () => {
    const simulation = new Simulation(delivery);
    simulation.take(done);
    simulation.closeRoad(from, to);
    return simulation;
  };
  const stillWorks = works(present(), steps.slice(done.length));
  expect(answer.stillWorks === stillWorks, `still_works should be ${String(stillWorks)}`);
  const simulation = present();
  simulation.take(answer.plan?.steps.slice(answer.begunSteps) ?? []);
  simulation.expectGoal();
  return "ok";
};

/** From the start to the goal, reporting each dispatch as finished. */
const execution: Job = async ({ client, random, size, deadline }) => {
  const delivery = makeDelivery(size, random);
  // Not seeded, so that two runs against one store do not collide.
  const executionId = `load-${randomUUID()}`;
  await client.startExecution({ ...taskOf(delivery), executionId }, { deadline });
  let ending: "ok" | "limited";
  try {
    ending = await follow(client, executionId, new Simulation(delivery), deadline);
  } catch (error) {
    // The first error is the one to report.
    await client.deleteExecution(executionId).catch(() => undefined);
    throw error;
  }
  await client.deleteExecution(executionId);
  return ending;
};

async function follow(
  client: Client,
  executionId: string,
  simulation: Simulation,
  deadline: Date,
): Promise<"ok" | "limited"> {
  let sequence = 0;
  for await (const update of client.watchExecution(executionId, { deadline })) {
    expect(update.sequence === ++sequence, `update ${update.sequence} came as number ${sequence}`);
    if (update.deadEnd && !isSolved(update.deadEnd.outcome)) return "limited";
    const steps = update.dispatch?.steps ?? [];
    if (steps.length === 0) continue;
    simulation.take(steps);
    const finished = steps.flatMap(({ id }) => id ?? []);
    await client.report({ executionId, news: { finished } }, { deadline });
  }
  simulation.expectGoal();
  return "ok";
}

export const JOBS = { plan, schedule, validate, replan, execution };
export type JobKind = keyof typeof JOBS;
