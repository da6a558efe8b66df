import { RpcMetrics, type WatchMetricsResponse } from "../generated/index.planyard.v1";
import { toDuration, toMilliseconds } from "../messages";

type Counts = Record<string, number>;

interface Replica {
  startedAt: number;
  lastSeenAt: number;
  totals: Map<string, RpcMetrics>;
}

// A message has no name of its replica, so the time at which it started stands in.
const START_TOLERANCE_MS = 20;
const REMEMBERED_REPLICAS = 64;

/**
 * The first message of a stream counts all calls since its server started. This remembers what was
 * already passed on for each replica, so that a resumed stream counts no call twice.
 */
export class MetricsLedger {
  /** The current one comes first. */
  private replicas: Replica[] = [];

  /** Returns the part of `message` that is news. */
  enter(message: WatchMetricsResponse, isFirstOfStream: boolean): WatchMetricsResponse {
    const now = message.time?.getTime() ?? 0;
    const startedAt = now - toMilliseconds(message.period);
    const known = isFirstOfStream
      ? this.replicas.find((seen) => Math.abs(seen.startedAt - startedAt) <= START_TOLERANCE_MS)
      : this.replicas[0];
    const news = known && isFirstOfStream ? withoutKnown(message, known, now) : message;
    const replica = known ?? { startedAt, lastSeenAt: now, totals: new Map<string, RpcMetrics>() };
    replica.lastSeenAt = now;
    for (const rpc of news.rpcs) {
      replica.totals.set(rpc.rpc, combine(rpc, replica.totals.get(rpc.rpc), 1));
    }
    const others = this.replicas.filter((other) => other !== replica);
    this.replicas = [replica, ...others].slice(0, REMEMBERED_REPLICAS);
    return news;
  }
}

function withoutKnown(
  message: WatchMetricsResponse,
  replica: Replica,
  now: number,
): WatchMetricsResponse {
  return {
    ...message,
    period: toDuration(now - replica.lastSeenAt),
    rpcs: message.rpcs
      .map((rpc) => combine(rpc, replica.totals.get(rpc.rpc), -1))
      .filter((rpc) => rpc.calls > 0),
  };
}

/** Percentiles cannot be added or subtracted, so the result has none. */
function combine(left: RpcMetrics, right: RpcMetrics | undefined, sign: 1 | -1): RpcMetrics {
  const combineCounts = (first: Counts, second: Counts = {}): Counts =>
    Object.fromEntries(
      Object.keys({ ...first, ...second })
        .map((key) => [key, (first[key] ?? 0) + sign * (second[key] ?? 0)] as const)
        .filter(([, count]) => count > 0),
    );
  return RpcMetrics.create({
    rpc: left.rpc,
    calls: left.calls + sign * (right?.calls ?? 0),
    codes: combineCounts(left.codes, right?.codes),
    outcomes: combineCounts(left.outcomes, right?.outcomes),
  });
}
