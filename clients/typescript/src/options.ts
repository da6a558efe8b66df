import type { ChannelOptions } from "@grpc/grpc-js";
import type { PlanyardError } from "./errors";

/** Certificates and keys are PEM contents, not paths. */
export interface TlsOptions {
  /** The authorities to trust. Default: Node's. */
  ca?: string | Uint8Array;
  /** For mutual TLS, with `key`. */
  cert?: string | Uint8Array;
  key?: string | Uint8Array;
  /** The name that the server's certificate must have. Default: the host of the address. */
  serverName?: string;
}

export interface RetryOptions {
  /** Attempts in a row, the first included, so 1 turns retries off. Default: no limit. */
  maxAttempts?: number;
  /** The first pause is up to this long, and each further one up to twice that. Default: 50. */
  initialDelayMs?: number;
  /** The longest pause, unless the server asks for more. Default: 2,000. */
  maxDelayMs?: number;
  /** Without a deadline, stop so long after the first failure. Not for watchers. Default: 30,000. */
  giveUpAfterMs?: number;
  /** Called before each pause. */
  onRetry?: (error: PlanyardError, delayMs: number) => void;
}

export interface ClientOptions {
  /** `true` trusts Node's authorities. Default: clear text. */
  tls?: boolean | TlsOptions;
  /** A bearer token. Beyond loopback it needs `tls` or `allowClearTextToken`. */
  token?: string;
  /** For a network that something else encrypts, such as a service mesh. */
  allowClearTextToken?: boolean;
  /** The deadline of each call that sets none, watchers excepted. */
  timeoutMs?: number;
  retry?: RetryOptions;
  /** The largest response to accept. Default: 256 MiB. */
  maxMessageBytes?: number;
  /** Passed to grpc-js, over the client's own choices. */
  channelOptions?: ChannelOptions;
}

export interface CallOptions {
  /** Aborting stops the server's work, and fails the call with CANCELLED. */
  signal?: AbortSignal;
  /** For all attempts together. A search answers with its best so far just before. */
  timeoutMs?: number;
  /** The same, as a moment. With both, the earlier counts. */
  deadline?: Date;
  /** Overrides the client's, field by field. */
  retry?: RetryOptions;
  /** Names the call in the server's log. Default: a random one, the same for all attempts. */
  requestId?: string;
  /** A W3C trace context, which the server logs. */
  traceparent?: string;
  /** Further gRPC metadata. */
  metadata?: Record<string, string>;
}
