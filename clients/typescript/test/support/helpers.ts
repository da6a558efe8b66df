import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { PlanyardError, type ErrorCode } from "../../src";
import { DELIVERY_DOMAIN, makeDelivery, toProblem } from "../../src/load/delivery";
import { Random } from "../../src/load/random";

export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export async function failure(code: ErrorCode, call: Promise<unknown>): Promise<PlanyardError> {
  const error = await call.then(
    () => assert.fail(`expected ${code}`),
    (error: unknown) => error,
  );
  assert.ok(error instanceof PlanyardError, String(error));
  assert.equal(error.code, code, error.message);
  return error;
}

export function deliveryTask(seed: number, size = { trucks: 2, parcels: 4, places: 5 }) {
  const delivery = makeDelivery(size, new Random(seed, 0));
  return { delivery, task: { domain: DELIVERY_DOMAIN, problem: toProblem(delivery) } };
}

export const oneTo = (last: number): number[] => Array.from({ length: last }, (_, i) => i + 1);

export function run(program: string, args: string[], cwd?: string) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile(program, args, { cwd }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
}
