import type { TestContext } from "node:test";
import * as grpc from "@grpc/grpc-js";
import { v1, type Client, type ClientOptions, type Init } from "../../src";
import { connect } from "./server";

type Known<Service> = {
  [Name in keyof Service as string extends Name ? never : Name]?: Service[Name];
};
export type Handlers = Known<v1.PlanningServiceServer> &
  Known<v1.ExecutionServiceServer> &
  Known<v1.MetricsServiceServer>;

/** Returns its address. */
export async function startMock(
  t: TestContext,
  handlers: Handlers,
  credentials = grpc.ServerCredentials.createInsecure(),
): Promise<string> {
  const server = new grpc.Server();
  server.addService(v1.PlanningServiceService, handlers);
  server.addService(v1.ExecutionServiceService, handlers);
  server.addService(v1.MetricsServiceService, handlers);
  t.after(() => server.forceShutdown());
  const port = await new Promise<number>((resolve, reject) =>
    server.bindAsync("127.0.0.1:0", credentials, (error, port) =>
      error ? reject(error) : resolve(port),
    ),
  );
  return `127.0.0.1:${port}`;
}

/** A client of a new mock, with short pauses. */
export async function mockClient(
  t: TestContext,
  handlers: Handlers,
  options: ClientOptions = {},
): Promise<Client> {
  const retry = { initialDelayMs: 1, ...options.retry };
  return connect(t, await startMock(t, handlers), { ...options, retry });
}

export function toWire(code: grpc.status, message: string, detail: Init<v1.ErrorDetail> = {}) {
  const value = v1.ErrorDetail.encode(v1.ErrorDetail.create(detail)).finish();
  const typeUrl = "type.googleapis.com/planyard.v1.ErrorDetail";
  return v1.ErrorStatus.create({ code, message, details: [{ typeUrl, value }] });
}

export class Failure {
  readonly metadata = new grpc.Metadata();

  constructor(
    readonly code: grpc.status,
    readonly details = "as scripted",
    detail?: Init<v1.ErrorDetail>,
  ) {
    if (!detail) return;
    const bytes = v1.ErrorStatus.encode(toWire(code, details, detail)).finish();
    this.metadata.set("grpc-status-details-bin", Buffer.from(bytes));
  }
}

export const unavailable = (): Failure => new Failure(grpc.status.UNAVAILABLE);

interface Heard<Request> {
  request: Request;
  metadata: grpc.Metadata;
}

/** A handler that gives one reply to each attempt, and the last reply from then on. */
export function script<Request, Response>(...replies: (Response | Failure)[]) {
  const heard: Heard<Request>[] = [];
  const handle: grpc.handleUnaryCall<Request, Response> = ({ request, metadata }, respond) => {
    const reply = replies[heard.push({ request, metadata }) - 1] ?? replies.at(-1);
    if (reply instanceof Failure) respond(reply);
    else respond(null, reply);
  };
  return { heard, handle };
}

/** Likewise for a stream: each attempt gets its messages, and then its failure or OK. */
export function streamScript<Request, Response>(...attempts: (Response | Failure)[][]) {
  const heard: Request[] = [];
  const handle: grpc.handleServerStreamingCall<Request, Response> = (call) => {
    for (const reply of attempts[heard.push(call.request) - 1] ?? []) {
      if (reply instanceof Failure) {
        call.emit("error", reply);
        return;
      }
      call.write(reply);
    }
    call.end();
  };
  return { heard, handle };
}
