import assert from "node:assert/strict";
import { once } from "node:events";
import { constants, createServer } from "node:http2";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { status } from "@grpc/grpc-js";
import { Limit, Outcome, toDuration, v1, Verdict } from "../src";
import { Backoff } from "../src/transport/backoff";
import { failure } from "./support/helpers";
import { Failure, mockClient, script, unavailable } from "./support/mock";
import { connect } from "./support/server";

const solved = v1.PlanResponse.create({ outcome: Outcome.SOLVED, plan: {} });
const stopped = { outcome: Outcome.LIMIT_REACHED, limit: Limit.CANCELLED };
const plans = script<v1.PlanRequest, v1.PlanResponse>;

test("transient failures are retried under one request id", async (t) => {
  const plan = plans(unavailable(), new Failure(status.CANCELLED), solved);
  const client = await mockClient(t, { plan: plan.handle });
  assert.deepEqual(await client.plan({}), solved);
  const ids = plan.heard.flatMap(({ metadata }) => metadata.get("x-request-id"));
  assert.deepEqual([ids.length, new Set(ids).size], [3, 1]);
});

test("lasting failures are not retried", async (t) => {
  for (const code of ["INTERNAL", "RESOURCE_EXHAUSTED", "UNAUTHENTICATED", "UNKNOWN"] as const) {
    const plan = plans(new Failure(status[code]), solved);
    const client = await mockClient(t, { plan: plan.handle });
    assert.equal((await failure(code, client.plan({}, { requestId: "mine" }))).requestId, "mine");
  }
});

test("a stream that a proxy resets is retried", async (t) => {
  const resets = [constants.NGHTTP2_INTERNAL_ERROR, constants.NGHTTP2_NO_ERROR];
  const proxy = createServer().on("stream", (stream) => {
    stream.on("error", () => undefined);
    const reset = resets.shift();
    if (reset !== undefined) stream.close(reset);
    else stream.respond({ ":status": 200, "grpc-status": status.NOT_FOUND }, { endStream: true });
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  t.after(() => void proxy.close());
  const client = connect(t, `127.0.0.1:${(proxy.address() as AddressInfo).port}`);
  await failure("NOT_FOUND", client.getExecution("x"));
  assert.equal(resets.length, 0);
});

test("the server's delay is honoured, from the details or from the pushback", async (t) => {
  const pushback = new Failure(status.RESOURCE_EXHAUSTED);
  pushback.metadata.set("grpc-retry-pushback-ms", "30");
  pushback.metadata.set("grpc-status-details-bin", Buffer.from([0xff]));
  const full = new Failure(status.RESOURCE_EXHAUSTED, "full", { retryDelay: toDuration(70) });
  const delays: number[] = [];
  const retry = { onRetry: (_: unknown, delayMs: number) => delays.push(Math.floor(delayMs)) };
  const client = await mockClient(t, { plan: plans(full, pushback, solved).handle }, { retry });
  await client.plan({});
  assert.deepEqual(delays, [70, 30]);
});

test("a delay beyond the deadline is not waited for", async (t) => {
  const full = new Failure(status.RESOURCE_EXHAUSTED, "full", { retryDelay: toDuration(600_000) });
  const client = await mockClient(t, { plan: plans(full, solved).handle });
  const error = await failure("RESOURCE_EXHAUSTED", client.plan({}, { timeoutMs: 300_000 }));
  assert.equal(error.retryDelayMs, 600_000);
});

test("a deadline ends a call that gets no answer", async (t) => {
  const client = await mockClient(t, { plan: () => undefined }, { timeoutMs: 20 });
  await failure("DEADLINE_EXCEEDED", client.plan({}));
  await failure("DEADLINE_EXCEEDED", client.plan({}, { deadline: new Date(0) }));
});

test("an abort ends an attempt or a pause, and prevents a call", async (t) => {
  const inAttempt = new AbortController();
  const silent = await mockClient(t, { plan: () => inAttempt.abort() });
  await failure("CANCELLED", silent.plan({}, { signal: inAttempt.signal }));

  const inPause = new AbortController();
  const plan = plans(unavailable(), solved);
  const onRetry = () => setImmediate(() => inPause.abort());
  const retry = { initialDelayMs: 1e6, maxDelayMs: 1e6, giveUpAfterMs: 1e7, onRetry };
  const client = await mockClient(t, { plan: plan.handle }, { retry });
  await failure("CANCELLED", client.plan({}, { signal: inPause.signal }));
  await failure("CANCELLED", client.plan({}, { signal: inPause.signal }));
  assert.equal(plan.heard.length, 1);
});

test("an empty answer of a stopping server is retried, for every RPC", async (t) => {
  const done = { outcome: Outcome.SOLVED };
  const client = await mockClient(t, {
    plan: plans(v1.PlanResponse.create(stopped), solved).handle,
    schedule: script(...[stopped, done].map((r) => v1.ScheduleResponse.create(r))).handle,
    replan: script(...[stopped, done].map((r) => v1.ReplanResponse.create(r))).handle,
    contingentPlan: script(...[stopped, done].map((r) => v1.ContingentPlanResponse.create(r)))
      .handle,
    validate: script(
      v1.ValidateResponse.create({ verdict: Verdict.LIMIT_REACHED, limit: Limit.CANCELLED }),
      v1.ValidateResponse.create({ verdict: Verdict.VALID }),
    ).handle,
  });
  for (const rpc of ["plan", "schedule", "replan", "contingentPlan"] as const) {
    assert.equal((await client[rpc]({})).outcome, Outcome.SOLVED, rpc);
  }
  assert.equal((await client.validate({})).verdict, Verdict.VALID);
});

test("its answer is kept if it has a plan, or if no attempt is left", async (t) => {
  const withPlan = v1.PlanResponse.create({ ...stopped, plan: { cost: 3 } });
  const empty = v1.PlanResponse.create(stopped);
  const client = await mockClient(t, { plan: plans(withPlan, empty, empty, solved).handle });
  assert.deepEqual(await client.plan({}), withPlan);
  assert.deepEqual(await client.plan({}, { retry: { maxAttempts: 2 } }), empty);
});

test("starts and reports get ids, which their retries keep", async (t) => {
  const start = script<v1.StartExecutionRequest, v1.StartExecutionResponse>(
    unavailable(),
    v1.StartExecutionResponse.create(),
  );
  const report = script<v1.ReportRequest, v1.ReportResponse>(
    unavailable(),
    v1.ReportResponse.create(),
  );
  const client = await mockClient(t, { startExecution: start.handle, report: report.handle });
  const reused = v1.ReportRequest.create();
  for (let call = 0; call < 2; call++) {
    await client.startExecution({});
    await client.report(reused);
  }
  for (const [first, retried, second] of [
    start.heard.map(({ request }) => request.executionId),
    report.heard.map(({ request }) => request.reportId),
  ]) {
    assert.ok(first && second);
    assert.equal(retried, first);
    assert.notEqual(second, first);
  }
});

test("a repeated delete that finds nothing has succeeded", async (t) => {
  const deleteExecution = script<v1.DeleteExecutionRequest, v1.DeleteExecutionResponse>(
    unavailable(),
    new Failure(status.NOT_FOUND),
  ).handle;
  const client = await mockClient(t, { deleteExecution });
  assert.equal((await client.deleteExecution("x", { requestId: "mine" })).requestId, "mine");
  await failure("NOT_FOUND", client.deleteExecution("x"));
});

test("pauses double up to their cap, with jitter, and start over after progress", () => {
  const backoff = new Backoff({ initialDelayMs: 100, maxDelayMs: 400 }, Infinity);
  const expectUpTo = (ceiling: number) => {
    const delay = backoff.next(0) ?? NaN;
    assert.ok(delay >= ceiling / 2 && delay <= ceiling, `${delay} for ${ceiling}`);
    return delay;
  };
  assert.equal(new Set([100, 200, 400, 400, 400].map(expectUpTo)).size, 5);
  backoff.reset();
  expectUpTo(100);
});

test("retries end at the deadline, or without one after a while", () => {
  const endless = new Backoff({ giveUpAfterMs: 1000 }, Infinity);
  assert.deepEqual(
    [5000, 5500, 6000].map((now) => !!endless.next(now)),
    [true, true, false],
  );
  const bounded = new Backoff({ giveUpAfterMs: 1000 }, 9000);
  assert.deepEqual(
    [5000, 8000, 8999].map((now) => !!bounded.next(now)),
    [true, true, false],
  );
});
