import * as grpc from "@grpc/grpc-js";
import { PlanyardError } from "../errors";
import type { CallOptions, ClientOptions } from "../options";
import { Call } from "./call";
import { authorizationFor, channelCredentials, isLoopback } from "./credentials";
import { errorFromStatus } from "./status";

/** What the generated stubs say of an RPC. */
export interface Method<Request, Response> {
  path: string;
  requestSerialize: (request: Request) => Buffer;
  responseDeserialize: (bytes: Buffer) => Response;
}

export interface Duplex<Response> {
  write(bytes: Buffer): void;
  end(): void;
  responses: AsyncGenerator<Response, void>;
}

const verbatim = (bytes: Buffer): Buffer => bytes;

/** Done apart from sending, so that a bad value is the caller's error and is never retried. */
export function serialize<Request>(method: Method<Request, unknown>, request: Request): Buffer {
  try {
    return method.requestSerialize(request);
  } catch (cause) {
    const message = `a field of the request cannot be sent: ${String(cause)}`;
    throw new PlanyardError("INVALID_ARGUMENT", message, { cause });
  }
}

/** A gRPC channel. It makes single attempts, and knows the calls that are open. */
export class Connection {
  readonly maxMessageBytes: number;
  private readonly client: grpc.Client;
  private readonly authorization: string | undefined;
  private readonly calls = new Set<Call>();
  private isClosed = false;

  constructor(
    address: string,
    private readonly options: ClientOptions,
  ) {
    this.authorization = authorizationFor(address, options);
    this.maxMessageBytes = options.maxMessageBytes ?? 256 * 2 ** 20;
    const serverName = typeof options.tls === "object" ? options.tls.serverName : undefined;
    this.client = new grpc.Client(address, channelCredentials(options.tls), {
      "grpc.max_receive_message_length": this.maxMessageBytes,
      // gRPC's own pause grows to two minutes, far longer than a restart takes.
      "grpc.initial_reconnect_backoff_ms": 100,
      "grpc.max_reconnect_backoff_ms": 1000,
      // Finds a dead peer under a quiet watcher. Servers punish pings under five minutes apart.
      "grpc.keepalive_time_ms": 6 * 60_000,
      "grpc.service_config": JSON.stringify({ loadBalancingConfig: [{ round_robin: {} }] }),
      "grpc.use_local_subchannel_pool": 1,
      // A proxy from the environment would take a clear-text token off this machine.
      ...(isLoopback(address) && { "grpc.enable_http_proxy": 0 }),
      ...(serverName && { "grpc.ssl_target_name_override": serverName }),
      ...options.channelOptions,
    });
  }

  beginCall(options: CallOptions): Call {
    const timeoutMs = options.timeoutMs ?? (options.deadline ? undefined : this.options.timeoutMs);
    return this.begin({
      ...options,
      timeoutMs,
      retry: { ...this.options.retry, ...options.retry },
    });
  }

  /** A watcher has no default deadline, and outlasts any outage. */
  beginWatch(options: CallOptions): Call {
    const retry = { ...this.options.retry, ...options.retry, giveUpAfterMs: Infinity };
    return this.begin({ ...options, retry });
  }

  unary<Response>(method: Method<never, Response>, bytes: Buffer, call: Call): Promise<Response> {
    return new Promise((resolve, reject) => {
      call.throwIfCancelled();
      const attempt = this.client.makeUnaryRequest(
        method.path,
        verbatim,
        method.responseDeserialize,
        bytes,
        call.metadata,
        { deadline: call.deadline },
        (error, response) => {
          if (error) reject(errorFromStatus(error, call.requestId));
          else resolve(response as Response);
        },
      );
      call.onCancel(() => attempt.cancel());
    });
  }

  serverStream<Response>(
    method: Method<never, Response>,
    bytes: Buffer,
    call: Call,
  ): AsyncGenerator<Response, void> {
    call.throwIfCancelled();
    const attempt = this.client.makeServerStreamRequest(
      method.path,
      verbatim,
      method.responseDeserialize,
      bytes,
      call.metadata,
      { deadline: call.deadline },
    );
    return read(attempt, call);
  }

  duplex<Response>(method: Method<never, Response>, call: Call): Duplex<Response> {
    call.throwIfCancelled();
    const attempt = this.client.makeBidiStreamRequest(
      method.path,
      verbatim,
      method.responseDeserialize,
      call.metadata,
      { deadline: call.deadline },
    );
    return {
      write: (bytes) => attempt.write(bytes),
      end: () => attempt.end(),
      responses: read<Response>(attempt, call),
    };
  }

  close(): void {
    this.isClosed = true;
    for (const call of this.calls) call.cancel("the client is closed");
    this.client.close();
  }

  private begin(options: CallOptions): Call {
    const call: Call = new Call(options, () => this.calls.delete(call));
    if (this.authorization) call.metadata.set("authorization", this.authorization);
    if (this.isClosed) call.cancel("the client is closed");
    this.calls.add(call);
    return call;
  }
}

/** Must be iterated at once. Leaving the loop early cancels the attempt. */
async function* read<Response>(
  attempt: grpc.ClientReadableStream<Response>,
  call: Call,
): AsyncGenerator<Response, void> {
  // Cancelling emits an error when nobody reads any more, which would end the process.
  attempt.on("error", () => undefined);
  const ended = new Promise<grpc.StatusObject>((resolve) => attempt.on("status", resolve));
  call.onCancel(() => attempt.cancel());
  try {
    for await (const response of attempt) {
      call.throwIfCancelled();
      yield response as Response;
    }
  } catch (error) {
    // The status says the same, and comes even if the stream seemed to end well.
    if (!(error instanceof Error && "metadata" in error)) throw error;
  } finally {
    attempt.cancel();
  }
  call.throwIfCancelled();
  const ending = await ended;
  if (ending.code !== grpc.status.OK) throw errorFromStatus(ending, call.requestId);
}
