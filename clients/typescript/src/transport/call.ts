import { randomUUID } from "node:crypto";
import { Metadata } from "@grpc/grpc-js";
import { PlanyardError } from "../errors";
import type { CallOptions, RetryOptions } from "../options";
import { Backoff } from "./backoff";
import { isTransient } from "./status";

/** What the attempts of one call share: its id, deadline, cancellation and back-off. */
export class Call {
  private announceCancellation: (() => void) | undefined;
  readonly requestId: string;
  readonly metadata = new Metadata();
  /** In milliseconds since the epoch, or infinite. */
  readonly deadline: number;
  private readonly backoff: Backoff;
  private readonly retry: RetryOptions;
  private readonly signal: AbortSignal | undefined;
  /** Resolves if the call is cancelled. */
  readonly cancelled = new Promise<void>((resolve) => (this.announceCancellation = resolve));
  private cancellation: PlanyardError | undefined;
  private interrupt: (() => void) | undefined;

  constructor(
    options: CallOptions,
    private readonly onFinish: () => void,
  ) {
    this.requestId = options.requestId ?? randomUUID();
    for (const [key, value] of Object.entries(options.metadata ?? {})) {
      this.metadata.set(key, value);
    }
    this.metadata.set("x-request-id", this.requestId);
    if (options.traceparent) this.metadata.set("traceparent", options.traceparent);
    this.deadline = Math.min(
      options.deadline?.getTime() ?? Infinity,
      Date.now() + (options.timeoutMs ?? Infinity),
    );
    if (Number.isNaN(this.deadline)) throw new TypeError("the deadline is not a time");
    this.retry = options.retry ?? {};
    this.backoff = new Backoff(this.retry, this.deadline);
    this.signal = options.signal;
    if (this.signal?.aborted) this.abort();
    this.signal?.addEventListener("abort", this.abort);
  }

  cancel(message: string, cause?: unknown): void {
    const { requestId } = this;
    this.cancellation ??= new PlanyardError("CANCELLED", message, { requestId, cause });
    this.interrupt?.();
    this.announceCancellation?.();
  }

  get isCancelled(): boolean {
    return this.cancellation !== undefined;
  }

  throwIfCancelled(): void {
    if (this.cancellation) throw this.cancellation;
  }

  /** Says how to stop what the call is waiting for now: an attempt or a pause. */
  onCancel(interrupt: () => void): void {
    this.interrupt = interrupt;
  }

  /** The server works again, so the next failure is the first in a row. */
  madeProgress(): void {
    this.backoff.reset();
  }

  /** Waits until the next attempt is due. Throws `error` if there is to be none. */
  async recoverFrom(error: unknown): Promise<void> {
    this.throwIfCancelled();
    if (!(error instanceof PlanyardError && isTransient(error) && (await this.pause(error)))) {
      throw error;
    }
  }

  /** Likewise after an answer that a stopping server cut short. False if it has to do. */
  recoverFromCutShort(): Promise<boolean> {
    const { requestId } = this;
    return this.pause(
      new PlanyardError("UNAVAILABLE", "the server stopped before it had an answer", { requestId }),
    );
  }

  /** Must be called once, however the call ends. */
  finish(): void {
    this.signal?.removeEventListener("abort", this.abort);
    this.onFinish();
  }

  private readonly abort = (): void => this.cancel("the call was aborted", this.signal?.reason);

  private async pause(error: PlanyardError): Promise<boolean> {
    const delayMs = this.backoff.next(Date.now(), error.retryDelayMs);
    if (delayMs === undefined) return false;
    this.retry.onRetry?.(error, delayMs);
    this.throwIfCancelled();
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, delayMs);
      this.onCancel(() => {
        clearTimeout(timer);
        resolve();
      });
    });
    this.throwIfCancelled();
    return true;
  }
}
