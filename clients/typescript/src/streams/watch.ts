// WatchExecution and WatchMetrics, which go on where they were after a failure.
import * as v1 from "../generated/index.planyard.v1";
import type { CallOptions } from "../options";
import type { Call } from "../transport/call";
import { serialize, type Connection } from "../transport/connection";
import { MetricsLedger } from "./metrics-ledger";

export function watchExecution(
  connection: Connection,
  request: v1.WatchExecutionRequest,
  options: CallOptions,
): AsyncGenerator<v1.Update, void> {
  const method = v1.ExecutionServiceService.watchExecution;
  let { afterSequence } = request;
  return resume(connection, options, async function* (call) {
    const bytes = serialize(method, { ...request, afterSequence });
    for await (const { update } of connection.serverStream(method, bytes, call)) {
      if (!update || update.sequence <= afterSequence) continue;
      afterSequence = update.sequence;
      yield update;
    }
  });
}

export function watchMetrics(
  connection: Connection,
  request: v1.WatchMetricsRequest,
  options: CallOptions,
): AsyncGenerator<v1.WatchMetricsResponse, void> {
  const method = v1.MetricsServiceService.watchMetrics;
  const bytes = serialize(method, request);
  const ledger = new MetricsLedger();
  return resume(connection, options, async function* (call) {
    let isFirst = true;
    for await (const message of connection.serverStream(method, bytes, call)) {
      yield ledger.enter(message, isFirst);
      isFirst = false;
    }
  });
}

async function* resume<Item>(
  connection: Connection,
  options: CallOptions,
  attempt: (call: Call) => AsyncIterable<Item>,
): AsyncGenerator<Item, void> {
  const call = connection.beginWatch(options);
  try {
    for (;;) {
      try {
        for await (const item of attempt(call)) {
          call.madeProgress();
          yield item;
        }
        return;
      } catch (error) {
        await call.recoverFrom(error);
      }
    }
  } finally {
    call.finish();
  }
}
