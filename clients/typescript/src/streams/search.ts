// StreamPlan and StreamSchedule, which start over after a failure.
import { isPlanCutShort, isScheduleCutShort } from "../cut-short";
import * as v1 from "../generated/index.planyard.v1";
import type { CallOptions } from "../options";
import type { Call } from "../transport/call";
import { serialize, type Connection } from "../transport/connection";
import { joinChunks } from "./plan-chunks";

/** An event of `streamPlan`. Plans are whole. */
export type PlanEvent =
  | { kind: "progress"; progress: v1.Progress }
  | { kind: "plan"; plan: v1.Plan }
  | { kind: "result"; result: v1.PlanResponse };

/** An event of `streamSchedule`. */
export type ScheduleEvent =
  | { kind: "progress"; progress: v1.Progress }
  | { kind: "schedule"; schedule: v1.ScheduleResponse }
  | { kind: "result"; result: v1.ScheduleResponse };

const GRPC_DEFAULT_MESSAGE_BYTES = 4 * 2 ** 20;

export function streamPlan(
  connection: Connection,
  request: v1.StreamPlanRequest,
  options: CallOptions,
): AsyncGenerator<PlanEvent, void> {
  const method = v1.PlanningServiceService.streamPlan;
  const maxMessageBytes =
    request.maxMessageBytes || Math.min(GRPC_DEFAULT_MESSAGE_BYTES, connection.maxMessageBytes);
  const bytes = serialize(method, { ...request, maxMessageBytes });
  let best: v1.Plan | undefined;
  return repeatSearch<PlanEvent>(
    () => connection.beginCall(options),
    (event) => event.kind === "result" && isPlanCutShort(event.result),
    async function* (call) {
      const events = joinChunks(connection.serverStream(method, bytes, call), call.requestId);
      for await (const { progress, plan, result } of events) {
        if (progress) yield { kind: "progress", progress };
        if (result) yield { kind: "result", result };
        if (plan && (!best || isBetter(plan, best))) yield { kind: "plan", plan: (best = plan) };
      }
    },
  );
}

export function streamSchedule(
  connection: Connection,
  request: v1.StreamScheduleRequest,
  options: CallOptions,
): AsyncGenerator<ScheduleEvent, void> {
  const method = v1.PlanningServiceService.streamSchedule;
  const bytes = serialize(method, request);
  let best = Infinity;
  return repeatSearch<ScheduleEvent>(
    () => connection.beginCall(options),
    (event) => event.kind === "result" && isScheduleCutShort(event.result),
    async function* (call) {
      const events = connection.serverStream(method, bytes, call);
      for await (const { progress, schedule, result } of events) {
        if (progress) yield { kind: "progress", progress };
        if (result) yield { kind: "result", result };
        if (schedule?.objective !== undefined && schedule.objective < best) {
          best = schedule.objective;
          yield { kind: "schedule", schedule };
        }
      }
    },
  );
}

function isBetter(plan: v1.Plan, best: v1.Plan): boolean {
  if (plan.cost !== best.cost) return plan.cost < best.cost;
  return (plan.makespan ?? 0) < (best.makespan ?? 0);
}

async function* repeatSearch<Event extends { kind: string }>(
  begin: () => Call,
  isCutShort: (event: Event) => boolean,
  attempt: (call: Call) => AsyncIterable<Event>,
): AsyncGenerator<Event, void> {
  const call = begin();
  try {
    for (;;) {
      let result: Event | undefined;
      try {
        for await (const event of attempt(call)) {
          if (event.kind === "result") result = event;
          else yield event;
        }
      } catch (error) {
        // Once the result is here, losing the status after it costs nothing.
        if (!result) {
          await call.recoverFrom(error);
          continue;
        }
      }
      if (result && isCutShort(result) && (await call.recoverFromCutShort())) continue;
      if (result) yield result;
      return;
    }
  } finally {
    call.finish();
  }
}
