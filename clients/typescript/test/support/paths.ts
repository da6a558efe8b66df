import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** This file runs from dist/test/support. */
export const PACKAGE = resolve(__dirname, "../../..");
export const CHECKOUT = resolve(PACKAGE, "../..");
export const BINARIES = process.env.PLANYARD_BIN ?? join(CHECKOUT, "build/release/bin");

export function example(path: string): string {
  return readFileSync(join(CHECKOUT, "examples", path), "utf8");
}

let scratch: string | undefined;

/** A new folder, which goes when the process ends. */
export function temporaryFolder(): string {
  if (!scratch) {
    const root = (scratch = mkdtempSync(join(tmpdir(), "planyard-")));
    process.on("exit", () => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  }
  return mkdtempSync(join(scratch, "test-"));
}
