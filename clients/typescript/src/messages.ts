import type { Duration } from "./generated/google/protobuf/duration";
import { PlanyardError } from "./errors";

/** A message in which every field, at any depth, may be left out. */
export type Init<T> = T extends Date | Uint8Array | string | number | boolean | undefined
  ? T
  : T extends (infer Item)[]
    ? Init<Item>[]
    : { [Field in keyof T]?: Init<T[Field]> };

/** Converts milliseconds for a `Duration` field. */
export function toDuration(milliseconds: number): Duration {
  const seconds = Math.trunc(milliseconds / 1000);
  return { seconds, nanos: Math.trunc((milliseconds - seconds * 1000) * 1e6) };
}

/** Reads a `Duration` field. An absent one is 0. */
export function toMilliseconds(duration: Duration | undefined): number {
  return duration ? duration.seconds * 1000 + duration.nanos / 1e6 : 0;
}

/** True for a message or a list, which has parts; false for a scalar, a date or bytes. */
export function isComposite(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === "object" &&
    value !== null &&
    !(value instanceof Date) &&
    !ArrayBuffer.isView(value)
  );
}

/** Copies `init` and fills in the defaults. Refuses a misspelt field, which would else be lost. */
export function complete<T>(type: { create(init: never): T }, init: NoInfer<Init<T>>): T {
  const message = type.create(init as never);
  const lost = findLostField(init, message);
  if (lost !== undefined) {
    const path = lost.join(".").replace(/\.(\d+)/g, "[$1]");
    throw new PlanyardError("INVALID_ARGUMENT", `${path}: no such field`);
  }
  return message;
}

function findLostField(given: unknown, kept: unknown): string[] | undefined {
  if (!isComposite(given)) return undefined;
  for (const [field, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!isComposite(kept) || !(field in kept)) return [field];
    const lost = findLostField(value, kept[field]);
    if (lost) return [field, ...lost];
  }
  return undefined;
}
