const GROWTH = 1.01;
const SMALLEST_MS = 0.001;

/** Latencies in bounded memory. Percentiles are rounded up by at most 1%. */
export class Histogram {
  private readonly counts = new Map<number, number>();
  private total = 0;
  private max = 0;

  record(milliseconds: number): void {
    const ratio = Math.max(milliseconds / SMALLEST_MS, 1);
    const bucket = Math.ceil(Math.log(ratio) / Math.log(GROWTH));
    this.counts.set(bucket, (this.counts.get(bucket) ?? 0) + 1);
    this.total++;
    this.max = Math.max(this.max, milliseconds);
  }

  /** Undefined if nothing was recorded. */
  percentile(percent: number): number | undefined {
    let wanted = Math.ceil((this.total * percent) / 100);
    for (const [bucket, count] of [...this.counts].sort(([left], [right]) => left - right)) {
      wanted -= count;
      if (wanted <= 0) return Math.min(SMALLEST_MS * GROWTH ** bucket, this.max);
    }
    return undefined;
  }
}
