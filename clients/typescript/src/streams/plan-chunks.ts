import { PlanyardError } from "../errors";
import type { Plan, StreamPlanResponse } from "../generated/index.planyard.v1";
import { isComposite } from "../messages";

/** Passes on the events of one attempt, with each chunked plan made whole. */
export async function* joinChunks(
  events: AsyncIterable<StreamPlanResponse>,
  requestId: string,
): AsyncGenerator<StreamPlanResponse, void> {
  let chunks: Plan[] = [];
  for await (const event of events) {
    if (event.planChunk) {
      chunks.push(event.planChunk);
      continue;
    }
    const plan = event.plan ?? event.result?.plan;
    if (plan) {
      if (plan.chunks !== chunks.length) {
        const message = `a plan of ${plan.chunks} chunks came after ${chunks.length}`;
        throw new PlanyardError("DATA_LOSS", message, { requestId });
      }
      if (chunks.length > 0) {
        const whole = {};
        for (const part of [...chunks, plan]) merge(whole, part);
        Object.assign(plan, whole, { chunks: 0 });
        chunks = [];
      }
    }
    yield event;
  }
}

/** Protobuf's merge, which the stubs lack. It goes by shape, so new fields need no change here. */
function merge(target: Record<string, unknown>, source: object): void {
  for (const [field, value] of Object.entries(source) as [string, unknown][]) {
    const present = target[field];
    if (Array.isArray(present) && Array.isArray(value)) {
      for (const item of value) present.push(item);
    } else if (isComposite(present) && isComposite(value)) {
      merge(present, value);
    } else if (value !== undefined) {
      target[field] = value;
    }
  }
}
