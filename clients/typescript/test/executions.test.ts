import assert from "node:assert/strict";
import { test } from "node:test";
import { ExecutionStatus, fact } from "../src";
import { collect, deliveryTask, failure, oneTo } from "./support/helpers";
import { serve } from "./support/server";

const { task } = deliveryTask(1);

test("an execution can be started, read, reported to and deleted", async (t) => {
  const client = await serve(t);
  const executionId = (await client.startExecution(task)).execution?.id ?? "";
  const report = { executionId, reportId: "r", news: { add: { objects: [{ name: "spare" }] } } };
  const first = await client.report(report);
  const again = await client.report(report);
  assert.deepEqual([first.duplicate, again.duplicate], [false, true]);
  const hasSpare = async (atSequence?: number) =>
    (await client.getExecution({ executionId, atSequence })).problem?.objects.some(
      ({ name }) => name === "spare",
    );
  assert.deepEqual([await hasSpare(0), await hasSpare()], [false, true]);
  await client.deleteExecution(executionId);
  await failure("NOT_FOUND", client.deleteExecution(executionId));
  await failure("NOT_FOUND", collect(client.watchExecution(executionId)));
  await failure("NOT_FOUND", collect(client.monitor({ watch: executionId })));
});

test("listing turns the pages", async (t) => {
  const client = await serve(t);
  const ids = ["a", "b", "c", "d", "e"];
  for (const executionId of ids) await client.startExecution({ ...task, executionId });
  assert.equal((await client.listExecutions({ pageSize: 2 })).executions.length, 2);
  const all = await collect(client.allExecutions({ pageSize: 2 }));
  assert.deepEqual(
    all.map(({ id }) => id),
    ids,
  );
});

test("a monitor survives a refused report, and ends when told", async (t) => {
  const client = await serve(t);
  const monitor = client.monitor({ start: task });
  const nonsense = { add: { facts: [fact("no-such-predicate")] } };
  const refusal = await failure("INVALID_ARGUMENT", monitor.report(nonsense));
  assert.match(refusal.diagnostics[0]?.location?.fieldPath ?? "", /facts\[0\]/);
  assert.equal(monitor.started?.execution?.id, monitor.executionId);
  let status;
  for await (const update of monitor) {
    const finished = update.dispatch?.steps.flatMap(({ id }) => id ?? []);
    if (finished?.length) await monitor.report({ finished });
    if (update.goalReached) monitor.end();
    status = update.status;
  }
  assert.equal(status, ExecutionStatus.GOAL_REACHED);
});

test("reports are answered while hundreds of updates wait unread", async (t) => {
  const client = await serve(t);
  const monitor = client.monitor({ start: task });
  const ids = oneTo(300).map(String);
  const answers = Promise.all(ids.map((id) => monitor.report({}, id)));
  monitor.end();
  await failure("FAILED_PRECONDITION", monitor.report({}));
  await answers;
  const updates = await collect(monitor);
  assert.deepEqual(
    updates.flatMap(({ reported }) => reported?.reportId ?? []),
    ids,
  );

  // This one has stopped reading from the server when the abort comes.
  const controller = new AbortController();
  const late = client.monitor({ watch: monitor.executionId }, { signal: controller.signal });
  await late.report({});
  controller.abort();
  await failure("CANCELLED", collect(late));
  await failure("CANCELLED", late.report({}));
});
