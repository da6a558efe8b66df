import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { status } from "@grpc/grpc-js";
import { Outcome, toDuration, v1, Verdict } from "../src";
import { roundTrip } from "../src/load/delivery";
import { checkSchedule } from "../src/load/depot";
import { Histogram } from "../src/load/histogram";
import { closedLoop, openLoop } from "../src/load/loops";
import { Random } from "../src/load/random";
import type { Report } from "../src/load/report";
import { parseSettings } from "../src/load/settings";
import { Simulation } from "../src/load/simulation";
import { collect, deliveryTask, oneTo, run } from "./support/helpers";
import { Failure, script, startMock } from "./support/mock";
import { PACKAGE } from "./support/paths";
import { connect, startServer } from "./support/server";

async function load(server: string, flags: string) {
  const common = ["--server", server, "--duration", "5m", "--timeout", "5m", "--format", "json"];
  const main = join(PACKAGE, "dist/src/load/main.js");
  const { code, stdout } = await run(process.execPath, [main, ...common, ...flags.split(" ")]);
  return { code, report: JSON.parse(stdout) as Report };
}

function fakeClock() {
  const clock = {
    time: 0,
    now: () => clock.time,
    sleep: (milliseconds: number) =>
      Promise.resolve(void (clock.time += Math.max(milliseconds, 0))),
  };
  return clock;
}

test("both loops get right answers to every kind of job, and leave nothing", async (t) => {
  const { address } = await startServer(t);
  const jobs = "--jobs 40 --parcels 4 --mix plan,schedule,validate,replan,execution";
  for (const loop of ["--connections 2", "--rate 200 --seed 2"]) {
    const { code, report } = await load(address, `${jobs} ${loop}`);
    assert.deepEqual([code, report.all.ok, report.complaints], [0, 40, []]);
    assert.equal(Object.values(report.kinds).filter(({ ok }) => ok > 0).length, 5);
  }
  assert.deepEqual(await collect(connect(t, address).allExecutions()), []);
});

test("a wrong answer of any kind gives exit code 1", async (t) => {
  const empty = { outcome: Outcome.SOLVED, plan: {} };
  const address = await startMock(t, {
    plan: script(v1.PlanResponse.create(empty)).handle,
    replan: script(v1.ReplanResponse.create(empty)).handle,
    schedule: script(v1.ScheduleResponse.create({ outcome: Outcome.UNSOLVABLE })).handle,
    validate: script(v1.ValidateResponse.create({ verdict: Verdict.VALID, cost: 1 })).handle,
    startExecution: script(v1.StartExecutionResponse.create()).handle,
    watchExecution: (call) => call.end(),
  });
  const { code, report } = await load(
    address,
    "--jobs 30 --mix plan,schedule,validate,replan,execution",
  );
  assert.deepEqual([code, report.all.wrong], [1, 30]);
  assert.ok(Object.values(report.kinds).every(({ wrong }) => wrong > 0));
});

test("refusals, limits and failures are told apart, and problems differ", async (t) => {
  const plan = script<v1.PlanRequest, v1.PlanResponse>(
    new Failure(status.RESOURCE_EXHAUSTED, "full", { retryDelay: toDuration(50) }),
    v1.PlanResponse.create({ outcome: Outcome.LIMIT_REACHED }),
    new Failure(status.UNAVAILABLE),
  );
  const address = await startMock(t, { plan: plan.handle });
  const { code, report } = await load(address, "--jobs 4 --mix plan --no-retries");
  const { refused, limited, failed } = report.all;
  assert.deepEqual([code, refused, limited, failed], [5, 1, 1, 2]);
  assert.equal(new Set(plan.heard.map(({ request }) => JSON.stringify(request))).size, 4);
});

test("the simulation refuses a plan with a step missing, doubled or on a closed road", () => {
  const { delivery } = deliveryTask(5);
  assert.deepEqual(delivery, deliveryTask(5).delivery);
  const steps = roundTrip(delivery, new Random(0, 0));
  const check = (plan: typeof steps, simulation = new Simulation(delivery)) => {
    simulation.take(plan);
    simulation.expectGoal();
  };
  check(steps);
  const lastUnload = steps.map(({ action }) => action).lastIndexOf("unload");
  for (let index = 0; index <= lastUnload; index++) {
    assert.throws(() => check([...steps.slice(0, index), ...steps.slice(index + 1)]));
    assert.throws(() => check([...steps.slice(0, index + 1), ...steps.slice(index)]));
  }
  const blocked = new Simulation(delivery);
  blocked.closeRoad("Place 0", "Place 1");
  assert.throws(() => check(steps, blocked), /drive .* is not applicable/);
});

test("the check of a schedule finds each kind of fault", () => {
  const visit = (name: string, station: string) => ({ name, station, duration: 2 });
  const depot = [[visit("0", "gate"), visit("1", "dock")], [visit("2", "dock")]];
  const check = (starts: number[], makespan: number, duration = 2) => {
    const activities = starts.map((start, i) => ({ name: `${i}`, start, end: start + duration }));
    checkSchedule(depot, v1.ScheduleResponse.create({ activities, makespan }));
  };
  check([0, 2, 0], 4);
  assert.throws(() => check([0, 2], 4), /number of activities/);
  assert.throws(() => check([0, 2, 0], 3, 1), /wrong one/);
  assert.throws(() => check([1, 2, 0], 4), /too early/);
  assert.throws(() => check([0, 2, 1], 4), /shares/);
  assert.throws(() => check([0, 2, 0], 5), /makespan/);
});

test("a stall shows in every job of an open loop that it delays", async () => {
  const clock = fakeClock();
  const latencies: number[] = [];
  const pace = { rate: 100, durationMs: 60, jobs: Infinity, connections: 1, maxInFlight: 9 };
  const send = (index: number, _: number, dueAt: number) => {
    if (index === 1) clock.time += 35;
    latencies.push(clock.time - dueAt);
    return Promise.resolve();
  };
  assert.equal(await openLoop(pace, send, clock), 0);
  assert.deepEqual(latencies, [0, 35, 25, 15, 5, 0]);
});

test("an open loop does not wait for answers, and counts what it cannot send", async () => {
  let sent = 0;
  const pace = { rate: 100, durationMs: 100, jobs: Infinity, connections: 1, maxInFlight: 3 };
  // The fake clock's whole run comes before any immediate.
  const send = () => {
    sent++;
    return new Promise<void>((resolve) => setImmediate(resolve));
  };
  assert.deepEqual([await openLoop(pace, send, fakeClock()), sent], [7, 3]);
});

test("a closed loop ends with its duration", async () => {
  const clock = fakeClock();
  await closedLoop({ durationMs: 95, jobs: 1000, connections: 1 }, () => clock.sleep(10), clock);
  assert.equal(clock.time, 100);
});

test("percentiles are at most 1% too high", () => {
  const histogram = new Histogram();
  assert.equal(histogram.percentile(50), undefined);
  for (const latency of oneTo(1000).reverse()) histogram.record(latency);
  for (const percent of [1, 50, 99, 100]) {
    const ratio = (histogram.percentile(percent) ?? 0) / (percent * 10);
    assert.ok(ratio >= 1 && ratio <= 1.01, `p${percent}`);
  }
});

test("flags have bounded defaults, and bad ones are named", () => {
  const defaults = parseSettings([]);
  assert.ok(defaults !== "help");
  assert.deepEqual([defaults.server, defaults.durationMs], ["127.0.0.1:50051", 10_000]);
  const bad = ["duration=0", "duration=25h", "rate=x", "mix=fly", "mix=plan=0", "places=2", "what"];
  for (const flag of bad) {
    assert.throws(() => parseSettings([`--${flag}`]), new RegExp(`--${flag.replace(/=.*/, "")}`));
  }
});
