import { spawn, type ChildProcess } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { TestContext } from "node:test";
import { Client, type ClientOptions } from "../../src";
import { BINARIES, temporaryFolder } from "./paths";
import { Proxy } from "./proxy";

type LogLine = Record<string, unknown>;

/** A real planyard-server. It has a new port after each start, and keeps its store. */
export class Server {
  /** 0 while it is down. */
  port = 0;
  private log: LogLine[] = [];
  private readonly changes = new EventEmitter();
  private readonly store = join(temporaryFolder(), "store.db");
  private child: ChildProcess | undefined;

  constructor(private readonly flags: string[]) {}

  get address(): string {
    return `127.0.0.1:${this.port}`;
  }

  async start(): Promise<void> {
    const fixed = ["--listen", "127.0.0.1:0", "--metrics-listen", "off", "--store", this.store];
    const child = spawn(join(BINARIES, "planyard-server"), [...fixed, ...this.flags], {
      stdio: ["ignore", "ignore", "pipe"],
    });
    await once(child, "spawn");
    this.child = child;
    this.log = [];
    createInterface(child.stderr).on("line", (line) => {
      this.log.push(line.startsWith("{") ? (JSON.parse(line) as LogLine) : { line });
      this.changes.emit("change");
    });
    child.on("close", () => {
      this.child = undefined;
      this.changes.emit("change");
    });
    this.port = Number((await this.logged({ event: "listening" })).port);
  }

  async stop(signal: "SIGTERM" | "SIGKILL"): Promise<void> {
    // Another process may get the port as soon as this one lets go of it.
    this.port = 0;
    this.child?.kill(signal);
    while (this.child) await once(this.changes, "change");
  }

  /** Waits for a line of the log that has these fields. */
  async logged(fields: LogLine): Promise<LogLine> {
    for (;;) {
      const found = this.log.find((line) =>
        Object.entries(fields).every(([key, value]) => line[key] === value),
      );
      if (found) return found;
      if (!this.child) throw new Error(`the server ended: ${JSON.stringify(this.log.slice(-5))}`);
      await once(this.changes, "change");
    }
  }
}

export async function startServer(t: TestContext, ...flags: string[]): Promise<Server> {
  const server = new Server(flags);
  t.after(() => server.stop("SIGKILL"));
  await server.start();
  return server;
}

export function connect(t: TestContext, address: string, options?: ClientOptions): Client {
  const client = new Client(address, options);
  t.after(() => client.close());
  return client;
}

/** A client of a new server. */
export async function serve(t: TestContext, options?: ClientOptions): Promise<Client> {
  return connect(t, (await startServer(t)).address, options);
}

/** A server at an address that outlives its restarts. */
export async function startRestartable(t: TestContext, ...flags: string[]) {
  const server = await startServer(t, ...flags);
  const { address } = await Proxy.start(t, [server]);
  const restart = async (signal: "SIGTERM" | "SIGKILL") => {
    await server.stop(signal);
    await server.start();
  };
  return { server, address, restart };
}
