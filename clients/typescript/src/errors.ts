import type { status } from "@grpc/grpc-js";
import type { Diagnostic } from "./generated/planyard/v1/error";

/** The name of a gRPC status code, such as "INVALID_ARGUMENT". */
export type ErrorCode = keyof typeof status;

interface ErrorDetails {
  requestId?: string;
  diagnostics?: Diagnostic[];
  omittedDiagnostics?: number;
  retryDelayMs?: number;
  cause?: unknown;
}

/** A failed call. Finding no plan is not one: see the response's `outcome`. */
export class PlanyardError extends Error {
  override readonly name = "PlanyardError";
  /** Finds the call in the server's log. Empty if the request was never sent. */
  readonly requestId: string;
  /** For bad input: what is wrong and where, errors first. */
  readonly diagnostics: readonly Diagnostic[];
  /** How many more diagnostics did not fit into the status. */
  readonly omittedDiagnostics: number;
  /** How long the server asked the caller to wait, if it did. */
  readonly retryDelayMs: number | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    details: ErrorDetails = {},
  ) {
    super(`${code}: ${message}`, details.cause === undefined ? {} : { cause: details.cause });
    this.requestId = details.requestId ?? "";
    this.diagnostics = details.diagnostics ?? [];
    this.omittedDiagnostics = details.omittedDiagnostics ?? 0;
    this.retryDelayMs = details.retryDelayMs;
  }
}
