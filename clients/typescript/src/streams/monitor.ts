import { randomUUID } from "node:crypto";
import { PlanyardError } from "../errors";
import * as v1 from "../generated/index.planyard.v1";
import { complete, type Init } from "../messages";
import type { CallOptions } from "../options";
import type { Call } from "../transport/call";
import { serialize, type Connection, type Duplex } from "../transport/connection";
import { errorFromRefusal, isTransient } from "../transport/status";

interface PendingReport {
  bytes: Buffer;
  resolve: (response: v1.ReportResponse) => void;
  reject: (error: unknown) => void;
}

const method = v1.ExecutionServiceService.monitor;
const MAX_UNREAD_UPDATES = 256;

const encode = (request: Init<v1.MonitorRequest>): Buffer =>
  serialize(method, complete(v1.MonitorRequest, request));

/**
 * Reports to an execution and yields its updates, on one stream that reconnects by itself. Each
 * update comes once and each report counts once, in order. Iterate it once; leaving the loop early
 * cancels it.
 */
export class Monitor implements AsyncIterable<v1.Update> {
  readonly executionId: string;
  /** The server's answer to `start`, with its warnings. Set before the first update. */
  started: v1.StartExecutionResponse | undefined;

  private readonly call: Call;
  private readonly startBytes: Buffer | undefined;
  private readonly watch: v1.WatchExecutionRequest;
  private readonly unread: v1.Update[] = [];
  /** Only the first is on the wire, so that none overtakes one that must be sent again. */
  private readonly reports: PendingReport[] = [];
  private stream: Duplex<v1.MonitorResponse> | undefined;
  private hasLastReport = false;
  private ending: { error?: unknown } | undefined;
  private readonly waiters: (() => void)[] = [];

  /** @internal */
  constructor(
    private readonly connection: Connection,
    opening: { start: v1.StartExecutionRequest } | { watch: v1.WatchExecutionRequest },
    options: CallOptions,
  ) {
    const isStart = "start" in opening;
    this.executionId = (isStart ? opening.start : opening.watch).executionId;
    this.startBytes = isStart ? encode(opening) : undefined;
    this.watch = isStart
      ? v1.WatchExecutionRequest.create({ executionId: this.executionId })
      : opening.watch;
    this.call = connection.beginWatch(options);
    void this.call.cancelled.then(() => this.notify());
    this.run().then(
      () => this.conclude({}),
      (error: unknown) => this.conclude({ error }),
    );
  }

  /** Resolves when the report is durable. A refusal rejects it, and the monitor goes on. */
  report(news: Init<v1.News>, reportId?: string): Promise<v1.ReportResponse> {
    return new Promise((resolve, reject) => {
      if (this.ending || this.hasLastReport) throw this.whyClosed();
      const report = { news, reportId: reportId?.length ? reportId : randomUUID() };
      if (this.reports.push({ bytes: encode({ report }), resolve, reject }) === 1) this.sendNext();
      this.notify();
    });
  }

  /** Says that no more reports will come. The updates end once no plan is being made. */
  end(): void {
    if (this.hasLastReport) return;
    this.hasLastReport = true;
    if (this.reports.length === 0) this.sendNext();
  }

  /** Stops at once. Reports that are still unanswered reject, and may or may not have counted. */
  cancel(): void {
    this.call.cancel("the monitor was cancelled");
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<v1.Update, void> {
    try {
      for (;;) {
        await this.until(() => this.unread.length > 0 || this.ending !== undefined);
        this.call.throwIfCancelled();
        const update = this.unread.shift();
        if (!update) break;
        this.notify();
        yield update;
      }
      if (this.ending && "error" in this.ending) throw this.ending.error;
    } finally {
      this.cancel();
    }
  }

  private async run(): Promise<void> {
    for (;;) {
      try {
        await this.converse();
        return;
      } catch (error) {
        this.stream = undefined;
        await this.call.recoverFrom(error);
      }
    }
  }

  private async converse(): Promise<void> {
    const opening = (this.started ? undefined : this.startBytes) ?? encode({ watch: this.watch });
    this.stream = this.connection.duplex(method, this.call);
    this.stream.write(opening);
    this.sendNext();
    for await (const response of this.stream.responses) {
      this.hear(response);
      // The answer to a report lies behind the updates, so a waiting report lifts the limit.
      await this.until(
        () =>
          this.unread.length < MAX_UNREAD_UPDATES ||
          this.reports.length > 0 ||
          this.call.isCancelled,
      );
    }
  }

  private hear({ started, update, accepted, refused }: v1.MonitorResponse): void {
    if (started) this.started = started;
    if (update && update.sequence > this.watch.afterSequence) {
      this.watch.afterSequence = update.sequence;
      this.unread.push(update);
      this.notify();
    }
    if (accepted) this.reports.shift()?.resolve(accepted);
    if (refused) {
      const error = errorFromRefusal(refused, this.call.requestId);
      if (isTransient(error)) throw error;
      this.reports.shift()?.reject(error);
    }
    if (accepted ?? refused) this.sendNext();
    this.call.madeProgress();
  }

  private sendNext(): void {
    const [next] = this.reports;
    if (next) this.stream?.write(next.bytes);
    else if (this.hasLastReport) this.stream?.end();
  }

  private conclude(ending: { error?: unknown }): void {
    this.ending = ending;
    this.stream = undefined;
    this.call.finish();
    for (const report of this.reports.splice(0)) report.reject(this.whyClosed());
    this.notify();
  }

  private whyClosed(): unknown {
    return this.ending?.error ?? new PlanyardError("FAILED_PRECONDITION", "the monitor has ended");
  }

  private async until(holds: () => boolean): Promise<void> {
    while (!holds()) await new Promise<void>((resolve) => this.waiters.push(resolve));
  }

  private notify(): void {
    for (const wake of this.waiters.splice(0)) wake();
  }
}
