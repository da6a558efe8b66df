import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import type { ClientOptions } from "../options";
import type { Size } from "./delivery";
import { JOBS, type JobKind } from "./jobs";

const FLAGS = {
  server: { type: "string", default: "127.0.0.1:50051" },
  rate: { type: "string" },
  connections: { type: "string", default: "4" },
  duration: { type: "string", default: "10s" },
  jobs: { type: "string" },
  mix: { type: "string", default: "plan=70,schedule=10,validate=10,replan=5,execution=5" },
  seed: { type: "string", default: "1" },
  trucks: { type: "string", default: "3" },
  parcels: { type: "string", default: "10" },
  places: { type: "string", default: "8" },
  timeout: { type: "string", default: "10s" },
  "no-retries": { type: "boolean", default: false },
  format: { type: "string", default: "text" },
  tls: { type: "boolean", default: false },
  "tls-ca": { type: "string" },
  "tls-cert": { type: "string" },
  "tls-key": { type: "string" },
  "token-file": { type: "string" },
  help: { type: "boolean", short: "h", default: false },
} as const;

export const USAGE = `Sends generated work to a Planyard server and checks every answer.
Usage: planyard-load [OPTIONS]

  --server HOST:PORT  Default ${FLAGS.server.default}
  --rate N            Open loop: N jobs a second. Without it, a closed loop
  --connections N     In a closed loop each has one job at a time. Default ${FLAGS.connections.default}
  --duration TIME     Such as 500ms, 30s or 5m; at most 24h. Default ${FLAGS.duration.default}
  --jobs N            Stop earlier, after so many
  --mix KIND=N,...    Default ${FLAGS.mix.default}
  --seed N            The same seed gives the same jobs. Default ${FLAGS.seed.default}
  --trucks N, --parcels N, --places N
                      Default ${FLAGS.trucks.default}, ${FLAGS.parcels.default} and ${FLAGS.places.default}
  --timeout TIME      For each job. Default ${FLAGS.timeout.default}
  --no-retries        Count each refusal and failure
  --format text|json
  --tls, --tls-ca FILE, --tls-cert FILE, --tls-key FILE, --token-file FILE

Exits with 1 for a wrong answer, 2 for bad usage, and 5 for a failed or unsent job.`;

export type Mix = { kind: JobKind; weight: number }[];

export interface Settings {
  server: string;
  client: ClientOptions;
  rate: number | undefined;
  connections: number;
  durationMs: number;
  jobs: number;
  mix: Mix;
  seed: number;
  size: Size;
  timeoutMs: number;
  format: "text" | "json";
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const DAY_MS = 24 * 3_600_000;

function parseTime(flag: string, text: string): number {
  const [, amount, unit = "s"] = /^([\d.]+)(ms|s|m|h)?$/.exec(text) ?? [];
  const milliseconds = Number(amount) * (UNIT_MS[unit] ?? NaN);
  if (milliseconds > 0 && milliseconds <= DAY_MS) return milliseconds;
  throw new Error(`--${flag} must be a time such as 30s, above 0 and up to 24h, not '${text}'`);
}

function parseWhole(flag: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new Error(`--${flag} must be a whole number from ${least} to ${most}, not '${text}'`);
}

function parseRate(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1e6) return Number(text);
  throw new Error(`--rate must be above 0 and up to 1000000, not '${text}'`);
}

function parseMix(text: string): Mix {
  const mix = text.split(",").map((part) => {
    const [, kind = "", weight = "1"] = /^([^=]*)(?:=(.*))?$/.exec(part) ?? [];
    if (!Object.hasOwn(JOBS, kind)) {
      throw new Error(`--mix has no '${kind}'; there are ${Object.keys(JOBS).join(", ")}`);
    }
    return { kind: kind as JobKind, weight: parseWhole(`mix ${kind}`, weight, 0, 1e6) };
  });
  if (mix.every(({ weight }) => weight === 0)) throw new Error("--mix needs a weight above 0");
  return mix.filter(({ weight }) => weight > 0);
}

function readIfNamed(path: string | undefined): string | undefined {
  return path === undefined ? undefined : readFileSync(path, "utf8");
}

/** Throws on bad usage. */
export function parseSettings(args: string[]): Settings | "help" {
  const { values } = parseArgs({ args, options: FLAGS });
  if (values.help) return "help";
  const { format } = values;
  if (format !== "text" && format !== "json") throw new Error("--format must be text or json");
  const tls = {
    ca: readIfNamed(values["tls-ca"]),
    cert: readIfNamed(values["tls-cert"]),
    key: readIfNamed(values["tls-key"]),
  };
  const usesTls = values.tls || Object.values(tls).some((pem) => pem !== undefined);
  const most = Number.MAX_SAFE_INTEGER;
  return {
    server: values.server,
    client: {
      tls: usesTls && tls,
      token: readIfNamed(values["token-file"]),
      retry: values["no-retries"] ? { maxAttempts: 1 } : {},
    },
    rate: values.rate === undefined ? undefined : parseRate(values.rate),
    connections: parseWhole("connections", values.connections, 1, 1000),
    durationMs: parseTime("duration", values.duration),
    jobs: values.jobs === undefined ? Infinity : parseWhole("jobs", values.jobs, 1, most),
    mix: parseMix(values.mix),
    seed: parseWhole("seed", values.seed, 0, most),
    size: {
      trucks: parseWhole("trucks", values.trucks, 1, 1000),
      parcels: parseWhole("parcels", values.parcels, 1, 10_000),
      places: parseWhole("places", values.places, 3, 1000),
    },
    timeoutMs: parseTime("timeout", values.timeout),
    format,
  };
}
