import { isIPv4 } from "node:net";
import { credentials, type ChannelCredentials } from "@grpc/grpc-js";
import type { ClientOptions } from "../options";

/** True only if the gRPC target surely stays on this machine. */
export function isLoopback(address: string): boolean {
  if (address.startsWith("unix:")) return true;
  const host = /^(?:dns:\/\/\/|dns:|ipv4:|ipv6:)?([^:/,]+|\[::1\])(?::\d+)?$/.exec(address)?.[1];
  if (host === undefined) return false;
  return host === "localhost" || host === "[::1]" || (isIPv4(host) && host.startsWith("127."));
}

/** The value of the `authorization` metadata. Throws rather than let a token be overheard. */
export function authorizationFor(address: string, options: ClientOptions): string | undefined {
  if (options.token === undefined) return undefined;
  // A token that was read from a file ends in a newline.
  const token = options.token.trim();
  // Checked here because grpc-js would quote the token in its complaint.
  if (!/^[!-~]+$/.test(token)) throw new TypeError("a token must be printable ASCII, no spaces");
  if (!options.tls && !options.allowClearTextToken && !isLoopback(address)) {
    throw new TypeError(
      `refusing to send a token to ${address} in clear text; set tls, or allowClearTextToken`,
    );
  }
  return `Bearer ${token}`;
}

export function channelCredentials(tls: ClientOptions["tls"]): ChannelCredentials {
  if (!tls) return credentials.createInsecure();
  const { ca, cert, key } = tls === true ? {} : tls;
  if ((cert === undefined) !== (key === undefined)) {
    throw new TypeError("mutual TLS needs both tls.cert and tls.key");
  }
  return credentials.createSsl(pem("ca", ca), pem("key", key), pem("cert", cert));
}

function pem(field: string, content: string | Uint8Array | undefined): Buffer | null {
  if (content === undefined) return null;
  const bytes = Buffer.from(content);
  if (!bytes.includes("-----BEGIN")) {
    throw new TypeError(`tls.${field} must be the content of a PEM file, not its path`);
  }
  return bytes;
}
