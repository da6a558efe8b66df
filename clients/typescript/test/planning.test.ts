import assert from "node:assert/strict";
import { test } from "node:test";
import { fact, Limit, Mode, Outcome, ScheduleBuilder, v1, Verdict } from "../src";
import { Simulation } from "../src/load/simulation";
import { collect, deliveryTask, failure } from "./support/helpers";
import { example } from "./support/paths";
import { connect, serve, startServer } from "./support/server";

const domain = example("delivery/domain.pddl");
const problem = example("delivery/problem.pddl");
const ENDLESS_SEARCH = {
  ...deliveryTask(1, { trucks: 8, parcels: 60, places: 25 }).task,
  mode: Mode.OPTIMAL,
  timeLimitMs: 300_000,
};

test("text, bytes and a whole request give the same plan", async (t) => {
  const client = await serve(t);
  const { outcome, plan } = await client.plan({ domain, problem });
  assert.equal(outcome, Outcome.SOLVED);
  const utf16 = Buffer.from(`\ufeff${problem}`, "utf16le");
  assert.deepEqual((await client.plan({ domain, problem: utf16 })).plan, plan);
  const request = v1.PlanRequest.fromJSON({
    domain: { source: { text: domain } },
    problem: { source: { text: problem } },
  });
  assert.deepEqual((await client.plan(request)).plan, plan);
});

test("the time limit joins the rest of the budget", async (t) => {
  const client = await serve(t);
  const answer = await client.plan({ ...ENDLESS_SEARCH, budget: { workLimit: 1000 } });
  assert.deepEqual([answer.outcome, answer.limit], [Outcome.LIMIT_REACHED, Limit.WORK]);
  assert.equal((await client.plan({ ...ENDLESS_SEARCH, timeLimitMs: 0.5 })).limit, Limit.TIME);
});

test("an error carries its diagnostics and the id in the server's log", async (t) => {
  const server = await startServer(t);
  const text = problem.replace("(truck-at truck1", "(truck-at truk1");
  const request = { domain, problem: { source: { name: "round.pddl", text } } };
  const error = await failure("INVALID_ARGUMENT", connect(t, server.address).plan(request));
  const [first] = error.diagnostics;
  assert.match(first?.message ?? "", /truk1/);
  assert.equal(first?.location?.source, "round.pddl");
  assert.match(text.split("\n")[first.location.line - 1] ?? "", /truk1/);
  assert.equal((await server.logged({ request_id: error.requestId })).code, "INVALID_ARGUMENT");
});

test("a plan can be validated and repaired as it came", async (t) => {
  const client = await serve(t);
  const { plan } = await client.plan({ domain, problem });
  assert.equal((await client.validate({ domain, problem, plan })).cost, plan?.cost);
  const wrong = await client.validate({
    domain,
    problem,
    planSource: "(drive truck1 market market)",
  });
  assert.deepEqual([wrong.verdict, wrong.failure?.step], [Verdict.INVALID, 0]);
  const remove = { facts: [fact("road", "market", "hospital")] };
  const repair = await client.replan({ domain, problem, plan, history: [{ remove }] });
  assert.deepEqual([repair.outcome, repair.stillWorks], [Outcome.SOLVED, false]);
});

test("a stream gives ever cheaper plans and then the result", async (t) => {
  const client = await serve(t);
  const events = await collect(client.streamPlan({ domain, problem, mode: Mode.ANYTIME }));
  const costs = events.flatMap((event) => (event.kind === "plan" ? event.plan.cost : []));
  assert.deepEqual(
    costs,
    [...new Set(costs)].sort((a, b) => b - a),
  );
  const last = events.at(-1);
  assert.ok(last?.kind === "result" && last.result.optimal);
  assert.equal(last.result.plan?.cost, costs.at(-1));
});

test("a plan beyond the message limit streams in chunks and comes whole", async (t) => {
  const { address } = await startServer(t);
  const { delivery, task } = deliveryTask(2, { trucks: 2, parcels: 150, places: 6 });
  const request = { ...task, includePartialOrder: true };
  const narrow = connect(t, address, { maxMessageBytes: 16 * 1024 });
  await failure("RESOURCE_EXHAUSTED", narrow.plan(request));
  const last = (await collect(narrow.streamPlan(request))).at(-1);
  assert.ok(last?.kind === "result" && last.result.plan);
  assert.deepEqual(last.result.plan, (await connect(t, address).plan(request)).plan);
  const simulation = new Simulation(delivery);
  simulation.take(last.result.plan.steps);
  simulation.expectGoal();
});

test("a streamed schedule ends in one that validates", async (t) => {
  const client = await serve(t);
  const depot = new ScheduleBuilder()
    .resource("dock")
    .activity("a", { duration: 3, demands: ["dock"] })
    .activity("b", { duration: 4, demands: ["dock"] });
  const events = await collect(client.streamSchedule({ request: { problem: depot } }));
  assert.ok(events.some(({ kind }) => kind === "schedule"));
  const last = events.at(-1);
  assert.ok(last?.kind === "result");
  const schedule = { activities: last.result.activities };
  const check = await client.validate({ scheduleProblem: depot, schedule });
  assert.equal(check.scheduleSummary?.makespan, 7);
});

test("leaving a stream, aborting and closing each stop the server's work", async (t) => {
  const server = await startServer(t);
  const client = connect(t, server.address);
  const start = async (requestId: string, signal?: AbortSignal) => {
    const events = client.streamPlan(ENDLESS_SEARCH, { requestId, signal });
    await events.next();
    return events;
  };
  await (await start("left")).return();

  const controller = new AbortController();
  const aborted = await start("aborted", controller.signal);
  controller.abort("enough");
  assert.equal((await failure("CANCELLED", collect(aborted))).cause, "enough");

  const closed = await start("closed");
  client.close();
  await failure("CANCELLED", collect(closed));
  await failure("CANCELLED", client.plan({ domain, problem }));

  for (const id of ["left", "aborted", "closed"]) {
    assert.equal((await server.logged({ request_id: id })).code, "CANCELLED");
  }
});

test("a request that cannot be sent faithfully is refused", async (t) => {
  const client = await serve(t);
  const misspelt = { domain, problem: { structured: { facts: [{ predicate: "p", args: [] }] } } };
  const error = await failure("INVALID_ARGUMENT", client.plan(misspelt));
  assert.match(error.message, /problem\.structured\.facts\[0\]\.args: no such field/);
  const fractional = new ScheduleBuilder().activity("a", { duration: 1.5 });
  await failure("INVALID_ARGUMENT", client.schedule({ problem: fractional }));
  await failure("INVALID_ARGUMENT", client.plan({ domain, problem, mode: "optimal" as Mode }));
});
