import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import type { TestContext } from "node:test";

/** Hands each TCP connection to the next backend in turn, and drops it if that one is down. */
export class Proxy {
  private turn = 0;
  private readonly sockets = new Set<Socket>();
  private readonly listener = createServer({ noDelay: true }, (socket) => this.forward(socket));

  private constructor(private readonly backends: { port: number }[]) {}

  static async start(t: TestContext, backends: { port: number }[]): Promise<Proxy> {
    const proxy = new Proxy(backends);
    await once(proxy.listener.listen(0, "127.0.0.1"), "listening");
    t.after(() => {
      proxy.listener.close();
      proxy.dropConnections();
    });
    return proxy;
  }

  get address(): string {
    return `127.0.0.1:${(this.listener.address() as AddressInfo).port}`;
  }

  dropConnections(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  private forward(front: Socket): void {
    const port = this.backends[this.turn++ % this.backends.length]?.port;
    if (!port) {
      front.destroy();
      return;
    }
    const back = connect({ port, host: "127.0.0.1", noDelay: true });
    this.join(front, back);
    this.join(back, front);
  }

  private join(from: Socket, to: Socket): void {
    this.sockets.add(from);
    from.on("close", () => this.sockets.delete(from));
    from.on("error", () => to.destroy());
    from.pipe(to);
  }
}
