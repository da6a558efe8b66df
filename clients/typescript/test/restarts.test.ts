import assert from "node:assert/strict";
import { test } from "node:test";
import { type PlanyardError, type v1 } from "../src";
import { JOBS } from "../src/load/jobs";
import { Random } from "../src/load/random";
import { Simulation } from "../src/load/simulation";
import { collect, deliveryTask, oneTo } from "./support/helpers";
import { Proxy } from "./support/proxy";
import { connect, startRestartable, startServer } from "./support/server";

const { delivery, task } = deliveryTask(3);
const patient = { giveUpAfterMs: 300_000, maxDelayMs: 200 };

/** Does what is dispatched, and restarts the server under the second and the fourth report. */
async function carryOut(
  updates: AsyncIterable<v1.Update>,
  report: (news: { finished: number[] }) => Promise<unknown>,
  restart: (signal: "SIGTERM" | "SIGKILL") => Promise<void>,
): Promise<v1.Update[]> {
  const seen: v1.Update[] = [];
  const simulation = new Simulation(delivery);
  let reports = 0;
  for await (const update of updates) {
    seen.push(update);
    if (update.goalReached) break;
    const steps = update.dispatch?.steps ?? [];
    if (steps.length === 0) continue;
    simulation.take(steps);
    const signal = ({ 2: "SIGKILL", 4: "SIGTERM" } as const)[++reports];
    const finished = steps.flatMap(({ id }) => id ?? []);
    await Promise.all([report({ finished }), signal && restart(signal)]);
  }
  simulation.expectGoal();
  assert.ok(reports > 4);
  assert.equal(seen.filter(({ reported }) => reported).length, reports);
  assert.deepEqual(
    seen.map(({ sequence }) => sequence),
    oneTo(seen.length),
  );
  return seen;
}

test("a watcher gets each update once across a crash and a restart", async (t) => {
  const { address, restart } = await startRestartable(t);
  const client = connect(t, address, { retry: patient });
  const executionId = "round";
  await client.startExecution({ ...task, executionId });
  const report = (news: object) => client.report({ executionId, news });
  const seen = await carryOut(client.watchExecution(executionId), report, restart);
  assert.deepEqual(seen, await collect(client.watchExecution(executionId)));
});

test("so does a monitor, and each of its reports counts once", async (t) => {
  const { address, restart } = await startRestartable(t);
  const client = connect(t, address, { retry: patient });
  const monitor = client.monitor({ start: task });
  const seen = await carryOut(monitor, (news) => monitor.report(news), restart);
  assert.deepEqual(seen, await collect(client.watchExecution(monitor.executionId)));
});

test("a search that a draining server gives up is made again", async (t) => {
  const { address, restart } = await startRestartable(t, "--drain-time", "1ms");
  const errors: PlanyardError[] = [];
  const client = connect(t, address, { retry: { ...patient, onRetry: (e) => errors.push(e) } });
  // Bits flip in pairs and the goal has an odd number on, so the search never ends.
  const bits = oneTo(40).map((bit) => `b${bit}`);
  const domain = `(define (domain parity) (:requirements :adl) (:predicates (on ?b))
    (:action flip :parameters (?a ?b) :precondition (not (= ?a ?b))
      :effect (and (when (on ?a) (not (on ?a))) (when (not (on ?a)) (on ?a))
                   (when (on ?b) (not (on ?b))) (when (not (on ?b)) (on ?b)))))`;
  const problem = `(define (problem odd) (:domain parity) (:objects ${bits.join(" ")}) (:init)
    (:goal (and (not (on b1)) ${bits
      .slice(1)
      .map((bit) => `(on ${bit})`)
      .join(" ")})))`;
  const request = { domain, problem, timeLimitMs: 300_000 };
  const events = client.streamPlan(request);
  await events.next();
  const restarted = restart("SIGTERM");
  for await (const event of events) {
    assert.equal(event.kind, "progress");
    if (errors.length > 0) break;
  }
  await restarted;
  assert.match(errors[0]?.message ?? "", /stopped before it had an answer/);
});

test("no call fails while replicas are restarted one by one", async (t) => {
  const flags = ["--drain-time", "1ms", "--workers", "1"];
  const replicas = [await startServer(t, ...flags), await startServer(t, ...flags)];
  const { address } = await Proxy.start(t, replicas);
  let isRolling = true;
  const work = async (job: (typeof JOBS)["plan"], seed: number) => {
    const client = connect(t, address, { retry: patient });
    const size = { trucks: 2, parcels: 4, places: 5 };
    const deadline = new Date(Date.now() + 300_000);
    for (let index = 0; index === 0 || (isRolling && index < 2000); index++) {
      assert.equal(await job({ client, random: new Random(seed, index), size, deadline }), "ok");
    }
  };
  const roll = async () => {
    for (const replica of replicas) {
      await replica.logged({ event: "call" });
      await replica.stop("SIGTERM");
      await replica.start();
    }
    isRolling = false;
  };
  await Promise.all([roll(), ...[JOBS.plan, JOBS.schedule, JOBS.validate, JOBS.replan].map(work)]);
});
