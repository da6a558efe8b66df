// TLS, tokens, tracing and metrics against the real server.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Outcome, type ClientOptions } from "../src";
import { makeIdentity } from "./support/certificates";
import { collect, deliveryTask, failure } from "./support/helpers";
import { temporaryFolder } from "./support/paths";
import { connect, startRestartable, startServer } from "./support/server";

const { task } = deliveryTask(1);
const [identity, caller] = [makeIdentity("planyard.test"), makeIdentity("caller.test")];
const tlsFlags = ["--tls-cert", identity.certFile, "--tls-key", identity.keyFile];
const trust = { ca: identity.cert, serverName: "planyard.test" };
const once = { maxAttempts: 1 };

const [north, south] = ["north-0123456789abcdef", "south-0123456789abcdef"];
const tokensFile = join(temporaryFolder(), "tokens");
writeFileSync(tokensFile, `north ${north}\nsouth ${south}\n`, { mode: 0o600 });

test("a server with TLS and tokens answers only callers with both", async (t) => {
  const { address } = await startServer(t, ...tlsFlags, "--tokens", tokensFile);
  const plan = (options: ClientOptions) =>
    connect(t, address, { ...options, retry: once }).plan(task);
  assert.equal((await plan({ tls: trust, token: north })).outcome, Outcome.SOLVED);
  await failure("UNAUTHENTICATED", plan({ tls: trust }));
  await failure("UNAUTHENTICATED", plan({ tls: trust, token: "wrong-0123456789abcdef" }));
  await failure("UNAVAILABLE", plan({ token: north }));
});

test("a server with a client authority wants a certificate from it", async (t) => {
  const { address } = await startServer(t, ...tlsFlags, "--tls-client-ca", caller.certFile);
  const plan = (tls: ClientOptions["tls"]) => connect(t, address, { tls, retry: once }).plan(task);
  const answer = await plan({ ...trust, cert: caller.cert, key: caller.key });
  assert.equal(answer.outcome, Outcome.SOLVED);
  await failure("UNAVAILABLE", plan(trust));
  await failure("UNAVAILABLE", plan({ ...trust, cert: identity.cert, key: identity.key }));
});

test("an execution is visible only to its tenant", async (t) => {
  const { address } = await startServer(t, "--tokens", tokensFile);
  const owner = connect(t, address, { token: north });
  const other = connect(t, address, { token: south });
  const executionId = "round";
  await owner.startExecution({ ...task, executionId });
  await failure("NOT_FOUND", other.getExecution(executionId));
  await failure("NOT_FOUND", other.report({ executionId, news: {} }));
  await failure("NOT_FOUND", collect(other.watchExecution(executionId)));
  await failure("NOT_FOUND", collect(other.monitor({ watch: executionId })));
  await failure("NOT_FOUND", other.deleteExecution(executionId));
  await failure("UNAUTHENTICATED", collect(connect(t, address).watchExecution(executionId)));
  assert.deepEqual(await collect(other.allExecutions()), []);
  assert.equal((await collect(owner.allExecutions())).length, 1);
});

test("the caller's trace appears in the log", async (t) => {
  const server = await startServer(t);
  const traceId = "0af7651916cd43dd8448eb211c80319c";
  const traceparent = `00-${traceId}-b7ad6b7169203331-01`;
  await connect(t, server.address).plan(task, { traceparent, requestId: "traced" });
  assert.match(JSON.stringify(await server.logged({ request_id: "traced" })), new RegExp(traceId));
});

test("metrics count each call once, across a restart", async (t) => {
  const { address, restart } = await startRestartable(t);
  const client = connect(t, address, { retry: { giveUpAfterMs: 300_000 } });
  const metrics = client.watchMetrics({ intervalMs: 100 });
  let plans = 0;
  const planAndCount = async (expected: number) => {
    await client.plan(task);
    while (plans < expected) {
      const { value } = await metrics.next();
      assert.ok(value?.load?.workers);
      plans += value.rpcs.find(({ rpc }) => rpc === "Plan")?.outcomes.solved ?? 0;
    }
    assert.equal(plans, expected);
  };
  await planAndCount(1);
  await planAndCount(2);
  await restart("SIGTERM");
  await planAndCount(3);
  await metrics.return();
});
