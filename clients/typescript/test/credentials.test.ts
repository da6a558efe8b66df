import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import { ServerCredentials } from "@grpc/grpc-js";
import { v1, type TlsOptions } from "../src";
import { authorizationFor, channelCredentials } from "../src/transport/credentials";
import { makeIdentity } from "./support/certificates";
import { failure } from "./support/helpers";
import { mockClient, script, startMock } from "./support/mock";
import { connect } from "./support/server";

const token = "0123456789abcdef";
const [server, caller] = [makeIdentity("planyard.test"), makeIdentity("caller.test")];
const trust = { ca: server.cert, serverName: "planyard.test" };
const answering = () => script<v1.PlanRequest, v1.PlanResponse>(v1.PlanResponse.create());

async function startSecureMock(t: TestContext, clientAuthority: Buffer | null) {
  const pair = { cert_chain: server.cert, private_key: server.key };
  const credentials = ServerCredentials.createSsl(clientAuthority, [pair], !!clientAuthority);
  const { handle, heard } = answering();
  const address = await startMock(t, { plan: handle }, credentials);
  const plan = (tls: TlsOptions | boolean) =>
    connect(t, address, { tls, token, retry: { maxAttempts: 1 } }).plan({});
  return { plan, heard };
}

test("the token, the trace and the request id travel as metadata", async (t) => {
  const plan = answering();
  const client = await mockClient(t, { plan: plan.handle }, { token: `${token}\n` });
  const traceparent = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
  await client.plan({}, { traceparent, requestId: "mine", metadata: { "x-shift": "early" } });
  const sent = plan.heard[0]?.metadata.getMap() ?? {};
  assert.deepEqual(
    [sent.authorization, sent.traceparent, sent["x-request-id"], sent["x-shift"]],
    [`Bearer ${token}`, traceparent, "mine", "early"],
  );
});

test("TLS checks the server's authority and name", async (t) => {
  const { plan, heard } = await startSecureMock(t, null);
  for (const tls of [true, { ...trust, ca: caller.cert }, { ...trust, serverName: "other.test" }]) {
    await failure("UNAVAILABLE", plan(tls));
  }
  await plan(trust);
  assert.deepEqual(
    heard.flatMap(({ metadata }) => metadata.get("authorization")),
    [`Bearer ${token}`],
  );
});

test("mutual TLS presents the caller's certificate", async (t) => {
  const { plan, heard } = await startSecureMock(t, caller.cert);
  await failure("UNAVAILABLE", plan(trust));
  await plan({ ...trust, cert: caller.cert, key: caller.key.toString() });
  assert.equal(heard.length, 1);
});

// No channel is made here: these addresses are only read.
test("a token goes in clear text only to loopback, unless allowed", () => {
  const near = ["127.0.0.1:1", "127.8.9.1", "localhost:1", "[::1]:1", "dns:///localhost:1"];
  for (const address of [...near, "unix:planyard.sock"]) {
    assert.equal(authorizationFor(address, { token }), `Bearer ${token}`);
  }
  const far = ["planyard.test:1", "127.0.0.1.test:1", "localhost.test:1", "192.0.2.1:1"];
  for (const address of [...far, "ipv4:127.0.0.1:1,192.0.2.1:1", "dns://192.0.2.1/localhost:1"]) {
    assert.throws(() => authorizationFor(address, { token }), /clear text/, address);
    assert.ok(authorizationFor(address, { token, tls: true }));
    assert.ok(authorizationFor(address, { token, allowClearTextToken: true }));
  }
});

test("slips in credentials are named, without quoting a secret", () => {
  assert.throws(
    () => authorizationFor("localhost:1", { token: `tenant ${token}` }),
    (error: Error) => error.message.includes("ASCII") && !error.message.includes(token),
  );
  assert.throws(() => channelCredentials({ ca: server.certFile }), /not its path/);
  assert.throws(() => channelCredentials({ cert: caller.cert }), /both/);
});
