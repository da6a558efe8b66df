// What streams do about failures that a real server does not give on demand.
import assert from "node:assert/strict";
import { test } from "node:test";
import { status } from "@grpc/grpc-js";
import { Limit, Outcome, toDuration, toMilliseconds, v1, type Init } from "../src";
import { collect, failure } from "./support/helpers";
import { mockClient, streamScript, toWire, unavailable } from "./support/mock";

const planEvent = (init: Init<v1.StreamPlanResponse>) => v1.StreamPlanResponse.create(init);
const planStreams = streamScript<v1.StreamPlanRequest, v1.StreamPlanResponse>;
const chunk = (action: string) => planEvent({ planChunk: { steps: [{ action }] } });

test("a search that starts over drops its half plan, and repeats no worse one", async (t) => {
  const streamPlan = planStreams(
    [planEvent({ plan: { cost: 5 } }), chunk("stale"), unavailable()],
    [planEvent({ result: { outcome: Outcome.LIMIT_REACHED, limit: Limit.CANCELLED } })],
    [
      planEvent({ plan: { cost: 9 } }),
      planEvent({}),
      chunk("a"),
      planEvent({ planChunk: { steps: [{ action: "b" }], decomposition: { roots: [0] } } }),
      planEvent({ plan: { cost: 4, chunks: 2, decomposition: { roots: [1] } } }),
      planEvent({ result: { outcome: Outcome.SOLVED } }),
      unavailable(),
    ],
  );
  const client = await mockClient(t, { streamPlan: streamPlan.handle });
  const steps = [{ action: "a" }, { action: "b" }];
  assert.deepEqual(await collect(client.streamPlan({})), [
    { kind: "plan", plan: v1.Plan.create({ cost: 5 }) },
    { kind: "plan", plan: v1.Plan.create({ cost: 4, steps, decomposition: { roots: [0, 1] } }) },
    { kind: "result", result: v1.PlanResponse.create({ outcome: Outcome.SOLVED }) },
  ]);
  assert.equal(streamPlan.heard.length, 3);
});

test("a plan with a chunk missing is an error", async (t) => {
  const streamPlan = planStreams([chunk("a"), planEvent({ plan: { chunks: 2 } })]).handle;
  await failure("DATA_LOSS", collect((await mockClient(t, { streamPlan })).streamPlan({})));
});

test("schedules only get better across attempts", async (t) => {
  const found = (objective: number) =>
    v1.StreamScheduleResponse.create({ schedule: { objective } });
  const streamSchedule = streamScript<v1.StreamScheduleRequest, v1.StreamScheduleResponse>(
    [found(7), unavailable()],
    [found(9), found(7), found(0), v1.StreamScheduleResponse.create({ result: {} })],
  ).handle;
  const events = await collect((await mockClient(t, { streamSchedule })).streamSchedule({}));
  const seen = events.map((event) => ("schedule" in event ? event.schedule.objective : event.kind));
  assert.deepEqual(seen, [7, 0, "result"]);
});

test("a watcher resumes for its actor, and outlasts the limits of plain calls", async (t) => {
  const update = (sequence: number) => v1.WatchExecutionResponse.create({ update: { sequence } });
  const watch = streamScript<v1.WatchExecutionRequest, v1.WatchExecutionResponse>(
    [update(3), update(4), unavailable()],
    [update(4), update(5), unavailable()],
    [update(6)],
  );
  const limits = { timeoutMs: 0, retry: { maxAttempts: 2, giveUpAfterMs: 0 } };
  const client = await mockClient(t, { watchExecution: watch.handle }, limits);
  const request = { executionId: "x", actor: "van", afterSequence: 2 };
  const updates = await collect(client.watchExecution(request));
  assert.deepEqual(
    updates.map(({ sequence }) => sequence),
    [3, 4, 5, 6],
  );
  assert.deepEqual(
    watch.heard,
    [2, 4, 5].map((afterSequence) => ({ ...request, afterSequence })),
  );
});

test("a monitor repeats an unanswered start, and keeps reports in order", async (t) => {
  const heard: string[] = [];
  const client = await mockClient(t, {
    monitor(call) {
      const say = (init: Init<v1.MonitorResponse>) => call.write(v1.MonitorResponse.create(init));
      let isBroken = false;
      call.on("end", () => isBroken || call.end());
      call.on("data", ({ start, watch, report }: v1.MonitorRequest) => {
        if (isBroken) return;
        const said = report?.reportId ?? (start ? "start" : `watch ${watch?.afterSequence ?? ""}`);
        const isNew = !heard.includes(said);
        heard.push(said);
        isBroken = start !== undefined && isNew;
        if (isBroken) call.emit("error", unavailable());
        else if (start)
          for (const reply of [{ started: {} }, { update: { sequence: 1 } }]) say(reply);
        else if (said === "a" && isNew) say({ refused: toWire(status.UNAVAILABLE, "no store") });
        else if (report) say({ accepted: { sequence: heard.length } });
      });
    },
  });
  const monitor = client.monitor({ start: {} });
  const answers = Promise.all([monitor.report({}, "a"), monitor.report({}, "b")]);
  monitor.end();
  assert.deepEqual(
    (await answers).map(({ sequence }) => sequence),
    [5, 6],
  );
  assert.equal((await collect(monitor)).length, 1);
  assert.deepEqual(heard, ["start", "start", "a", "watch 1", "a", "b"]);
});

test("resumed metrics count each call of each replica once", async (t) => {
  const message = (second: number, periodSeconds: number, calls: number) =>
    v1.WatchMetricsResponse.create({
      time: new Date(second * 1000),
      period: toDuration(periodSeconds * 1000),
      rpcs: [{ rpc: "Plan", calls, codes: { OK: calls } }],
    });
  const watch = streamScript<v1.WatchMetricsRequest, v1.WatchMetricsResponse>(
    [message(100, 100, 10), message(101, 1, 2), unavailable()],
    [message(104, 50, 7), unavailable()], // Another replica, which started at 54.
    [message(106, 106, 15), message(107, 1, 1)],
  );
  const client = await mockClient(t, { watchMetrics: watch.handle });
  const messages = await collect(client.watchMetrics({ intervalMs: 1500 }));
  assert.deepEqual(
    messages.map(({ period, rpcs: [plan] }) => [toMilliseconds(period), plan?.calls, plan?.codes]),
    [
      [100_000, 10, { OK: 10 }],
      [1000, 2, { OK: 2 }],
      [50_000, 7, { OK: 7 }],
      [5000, 3, { OK: 3 }],
      [1000, 1, { OK: 1 }],
    ],
  );
  assert.deepEqual(watch.heard[2]?.interval, { seconds: 1, nanos: 5e8 });
});
