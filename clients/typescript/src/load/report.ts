import { ENDINGS, PERCENTILES, type Row } from "./tally";

export interface Report {
  loop: "open" | "closed";
  seconds: number;
  okPerSecond: number;
  retries: number;
  /** Jobs that were due and could not be sent. */
  unsent: number;
  all: Row;
  kinds: Record<string, Row>;
  /** The first few wrong answers, and the first few failures. */
  complaints: string[];
}

export function formatReport(report: Report): string {
  const line = (name: string, cells: readonly (string | number)[]) =>
    name.padEnd(10) + cells.map((cell) => String(cell).padStart(9)).join("");
  const rows = Object.entries({ ...report.kinds, all: report.all }).map(([kind, row]) =>
    line(kind, [
      ...ENDINGS.map((ending) => row[ending]),
      ...Object.values(row.latencyMs).map((latency) => latency?.toFixed(2) ?? "-"),
    ]),
  );
  const origin = report.loop === "open" ? "when it was due" : "when it was sent";
  return [
    line("", [...ENDINGS, ...Object.keys(PERCENTILES)]),
    ...rows,
    `${report.okPerSecond.toFixed(1)} ok a second over ${report.seconds.toFixed(1)} s; ` +
      `${report.retries} retries; ${report.unsent} unsent`,
    `Latencies of this ${report.loop} loop are in ms, for each job from ${origin}.`,
    ...report.complaints,
  ].join("\n");
}

export function exitCodeOf({ all, unsent }: Report): number {
  if (all.wrong > 0) return 1;
  return all.failed > 0 || unsent > 0 ? 5 : 0;
}
