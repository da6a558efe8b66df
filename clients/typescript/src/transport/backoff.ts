import type { RetryOptions } from "../options";

/** Counts failures in a row, and chooses the pause after each. */
export class Backoff {
  private failures = 0;
  private firstFailureAt = 0;

  /** `deadline` is in milliseconds since the epoch, or infinite. */
  constructor(
    private readonly options: RetryOptions,
    private readonly deadline: number,
  ) {}

  reset(): void {
    this.failures = 0;
  }

  /** The pause in milliseconds, or undefined if it is time to give up. */
  next(now: number, serverDelayMs = 0): number | undefined {
    const {
      maxAttempts = Infinity,
      initialDelayMs = 50,
      maxDelayMs = 2000,
      giveUpAfterMs = 30_000,
    } = this.options;
    if (this.failures === 0) this.firstFailureAt = now;
    const ceiling = Math.min(maxDelayMs, initialDelayMs * 2 ** Math.min(this.failures, 30));
    if (++this.failures >= maxAttempts) return undefined;
    // The jitter comes on top of the server's delay, so that refused callers do not return together.
    const delay = Math.max(serverDelayMs, ceiling / 2) + (Math.random() * ceiling) / 2;
    const end = this.deadline < Infinity ? this.deadline : this.firstFailureAt + giveUpAfterMs;
    return now + delay < end ? delay : undefined;
  }
}
