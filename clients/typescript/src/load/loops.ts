// When jobs are sent. Times are in milliseconds.
import { setImmediate, setTimeout } from "node:timers/promises";

export interface Clock {
  now(): number;
  /** Lets other work run, even if there is no time to wait. */
  sleep(milliseconds: number): Promise<void>;
}

export interface Pace {
  durationMs: number;
  /** The most jobs to send. */
  jobs: number;
  stop?: AbortSignal;
}

/** Never rejects. Latency is to be counted from `dueAt`. */
export type Send = (index: number, connection: number, dueAt: number) => Promise<void>;

export const realClock: Clock = {
  now: () => performance.now(),
  sleep: (milliseconds) => (milliseconds > 0 ? setTimeout(milliseconds) : setImmediate()),
};

const LONGEST_SLEEP_MS = 100;

/**
 * Job i is due at i / rate, whatever became of the others, so a stall in the server or here shows
 * in the latency of every job that it delays. Returns how many jobs were never sent, because
 * `maxInFlight` were waiting or because this process fell hopelessly behind.
 */
export async function openLoop(
  pace: Pace & { rate: number; connections: number; maxInFlight: number },
  send: Send,
  clock: Clock = realClock,
): Promise<number> {
  const start = clock.now();
  const total = Math.min(pace.jobs, Math.ceil((pace.durationMs * pace.rate) / 1000));
  const giveUpAt = start + Math.max(2 * pace.durationMs, pace.durationMs + 10_000);
  const inFlight = new Set<Promise<void>>();
  let unsent = 0;
  for (let index = 0; index < total; index++) {
    const dueAt = start + (index * 1000) / pace.rate;
    do await clock.sleep(Math.min(dueAt - clock.now(), LONGEST_SLEEP_MS));
    while (clock.now() < dueAt && !pace.stop?.aborted);
    if (pace.stop?.aborted) break;
    if (clock.now() > giveUpAt) {
      unsent += total - index;
      break;
    }
    if (inFlight.size >= pace.maxInFlight) {
      unsent++;
      continue;
    }
    const job = send(index, index % pace.connections, dueAt).finally(() => inFlight.delete(job));
    inFlight.add(job);
  }
  await Promise.all(inFlight);
  return unsent;
}

/** Each connection sends its next job when the last has ended. This finds the capacity. */
export async function closedLoop(
  pace: Pace & { connections: number },
  send: Send,
  clock: Clock = realClock,
): Promise<void> {
  const end = clock.now() + pace.durationMs;
  let sent = 0;
  const work = async (connection: number) => {
    while (sent < pace.jobs && clock.now() < end && !pace.stop?.aborted) {
      await send(sent++, connection, clock.now());
    }
  };
  await Promise.all(Array.from({ length: pace.connections }, (_, connection) => work(connection)));
}
