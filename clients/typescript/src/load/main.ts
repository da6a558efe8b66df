#!/usr/bin/env node
import { exitCodeOf, formatReport } from "./report";
import { LoadRun } from "./run";
import { parseSettings, USAGE, type Settings } from "./settings";

async function main(args: string[]): Promise<number> {
  let settings: Settings | "help";
  let load: LoadRun;
  try {
    settings = parseSettings(args);
    if (settings === "help") {
      console.log(USAGE);
      return 0;
    }
    load = new LoadRun(settings);
  } catch (error) {
    console.error(`planyard-load: ${error instanceof Error ? error.message : String(error)}`);
    return 2;
  }
  // The first Ctrl-C stops sending and still reports; the second ends the process.
  const stop = new AbortController();
  process.once("SIGINT", () => stop.abort());
  const report = await load.run(stop.signal);
  console.log(settings.format === "json" ? JSON.stringify(report) : formatReport(report));
  return exitCodeOf(report);
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
