import { Histogram } from "./histogram";

export const ENDINGS = ["ok", "limited", "refused", "failed", "wrong"] as const;
export type Ending = (typeof ENDINGS)[number];

export const PERCENTILES = { p50: 50, p90: 90, p99: 99, "p99.9": 99.9, max: 100 };

export type Row = Record<Ending, number> & { latencyMs: Record<string, number | undefined> };

/** How the jobs of one kind ended, and how long they took. */
export class Tally {
  private readonly counts = { ok: 0, limited: 0, refused: 0, failed: 0, wrong: 0 };
  private readonly latencies = new Histogram();

  record(ending: Ending, latencyMs: number): void {
    this.counts[ending]++;
    // Quick refusals would flatter the percentiles. Slow failures must not vanish from them.
    if (ending !== "refused") this.latencies.record(latencyMs);
  }

  toRow(): Row {
    const latencies = Object.entries(PERCENTILES).map(
      ([name, percent]) => [name, this.latencies.percentile(percent)] as const,
    );
    return { ...this.counts, latencyMs: Object.fromEntries(latencies) };
  }
}
