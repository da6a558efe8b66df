import { Client } from "../client";
import { PlanyardError } from "../errors";
import { JOBS, type JobKind } from "./jobs";
import { closedLoop, openLoop, realClock, type Send } from "./loops";
import { Random } from "./random";
import type { Report } from "./report";
import type { Mix, Settings } from "./settings";
import { Tally, type Ending } from "./tally";
import { WrongAnswer } from "./wrong-answer";

const MAX_IN_FLIGHT = 10_000;
const MAX_COMPLAINTS = 5;

function chooseKind(mix: Mix, random: Random): JobKind {
  const total = mix.reduce((sum, { weight }) => sum + weight, 0);
  let ticket = random.between(1, total);
  for (const { kind, weight } of mix) {
    ticket -= weight;
    if (ticket <= 0) return kind;
  }
  throw new RangeError("the mix is empty");
}

function endingOf(error: unknown): "wrong" | "refused" | "failed" {
  if (error instanceof WrongAnswer) return "wrong";
  const isRefusal =
    error instanceof PlanyardError &&
    error.code === "RESOURCE_EXHAUSTED" &&
    error.retryDelayMs !== undefined;
  return isRefusal ? "refused" : "failed";
}

/** One run of the load tester. The constructor throws if the settings do not make a client. */
export class LoadRun {
  private readonly clients: Client[];
  private readonly all = new Tally();
  private readonly kinds = new Map<JobKind, Tally>();
  private readonly complaints = { wrong: [] as string[], failed: [] as string[] };
  private retries = 0;

  constructor(private readonly settings: Settings) {
    const { server, client, connections, timeoutMs, mix } = settings;
    const options = { ...client, timeoutMs, retry: { ...client.retry, onRetry: this.countRetry } };
    this.clients = Array.from({ length: connections }, () => new Client(server, options));
    for (const { kind } of mix) this.kinds.set(kind, new Tally());
  }

  async run(stop: AbortSignal): Promise<Report> {
    const { rate } = this.settings;
    const pace = { ...this.settings, stop, maxInFlight: MAX_IN_FLIGHT };
    const start = realClock.now();
    let unsent = 0;
    if (rate === undefined) await closedLoop(pace, this.send);
    else unsent = await openLoop({ ...pace, rate }, this.send);
    const seconds = (realClock.now() - start) / 1000;
    for (const client of this.clients) client.close();
    const all = this.all.toRow();
    return {
      loop: rate === undefined ? "closed" : "open",
      seconds,
      okPerSecond: all.ok / seconds,
      retries: this.retries,
      unsent,
      all,
      kinds: Object.fromEntries([...this.kinds].map(([kind, tally]) => [kind, tally.toRow()])),
      complaints: [...this.complaints.wrong, ...this.complaints.failed],
    };
  }

  private readonly countRetry = (): void => {
    this.retries++;
  };

  private readonly send: Send = async (index, connection, dueAt) => {
    const { seed, mix, size, timeoutMs } = this.settings;
    const client = this.clients[connection];
    if (!client) throw new RangeError(`there is no connection ${connection}`);
    const random = new Random(seed, index);
    const kind = chooseKind(mix, random);
    let ending: Ending;
    try {
      const deadline = new Date(Date.now() + timeoutMs);
      ending = await JOBS[kind]({ client, random, size, deadline });
    } catch (error) {
      ending = endingOf(error);
      if (ending !== "refused" && this.complaints[ending].length < MAX_COMPLAINTS) {
        const reason = error instanceof Error ? error.message : String(error);
        this.complaints[ending].push(`${ending}: ${kind} job ${index} of seed ${seed}: ${reason}`);
      }
    }
    const latencyMs = realClock.now() - dueAt;
    this.all.record(ending, latencyMs);
    this.kinds.get(kind)?.record(ending, latencyMs);
  };
}
