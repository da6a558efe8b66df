import { createHash } from "node:crypto";

/** Numbers that depend only on a seed and a job's index, however the jobs interleave. */
export class Random {
  private state: number;

  constructor(seed: number, index: number) {
    this.state = createHash("sha256").update(`${seed}/${index}`).digest().readUInt32LE();
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    // Linear congruential: its low bits are poor, but callers use only the high ones.
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return this.state / 2 ** 32;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    const item = items[this.between(0, items.length - 1)];
    if (item === undefined) throw new RangeError("nothing to pick from");
    return item;
  }
}
