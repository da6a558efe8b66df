// The tarball as a user gets it: installed outside the checkout, running the manual's examples.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Client, v1 } from "../src";
import { run } from "./support/helpers";
import { CHECKOUT, PACKAGE, temporaryFolder } from "./support/paths";
import { startServer } from "./support/server";

async function output(program: string, args: string[], cwd: string): Promise<string> {
  const { code, stdout, stderr } = await run(program, args, cwd);
  assert.equal(code, 0, `${program} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** Copies what was built, since `npm pack` here would rebuild it under the other tests. */
async function install(): Promise<string> {
  const [staging, project] = [temporaryFolder(), temporaryFolder()];
  const manifest = JSON.parse(readFileSync(join(PACKAGE, "package.json"), "utf8")) as object;
  writeFileSync(join(staging, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  await output("cp", ["-R", join(PACKAGE, "dist"), join(PACKAGE, ".gitignore"), staging], staging);
  const tarball = (await output("npm", ["pack", "--silent"], staging)).trim();
  writeFileSync(join(project, "package.json"), "{}");
  const flags = ["--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund"];
  await output("npm", ["install", ...flags, join(staging, tarball)], project);
  return project;
}

test("the installed package runs the manual, `require` and the load tester", async (t) => {
  const [project, { address }] = await Promise.all([install(), startServer(t)]);
  const manual = readFileSync(join(CHECKOUT, "docs/typescript.md"), "utf8");
  const examples = [...manual.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code = ""]) => {
    assert.ok(code.includes("127.0.0.1:50051"));
    return code.replaceAll("127.0.0.1:50051", address);
  });
  assert.equal(examples.length, 2);
  const sources = {
    "quick-start.mts": examples[0],
    "depot.mts": examples[1],
    "required.cts": `import planyard = require("planyard");
      const problem = new planyard.ScheduleBuilder().activity("a", { duration: 3 });
      void new planyard.Client("${address}").schedule({ problem })
        .then(({ makespan }) => console.log(String(makespan)));`,
  };
  for (const [name, code = ""] of Object.entries(sources)) writeFileSync(join(project, name), code);
  const strict = "--strict --module node16 --target es2022 --skipLibCheck --types node".split(" ");
  const typeRoots = ["--typeRoots", join(PACKAGE, "node_modules/@types")];
  const tsc = require.resolve("typescript/bin/tsc");
  await output(process.execPath, [tsc, ...strict, ...typeRoots, ...Object.keys(sources)], project);

  const node = (file: string) => output(process.execPath, [join(project, file)], CHECKOUT);
  assert.match(await node("quick-start.mjs"), /OUTCOME_SOLVED.*unload P-1, TRK-007, Bonn/s);
  assert.match(await node("depot.mjs"), /70.*\nunload\nload\n$/);
  assert.equal(await node("required.cjs"), "3\n");
  const tester = join(project, "node_modules/.bin/planyard-load");
  const flags = ["--server", address, "--jobs", "5", "--duration", "5m", "--timeout", "5m"];
  assert.match(await output(tester, flags, project), /^all +5 +0 +0 +0 +0 /m);
});

test("the client has a method for every RPC", () => {
  const services = [
    v1.PlanningServiceService,
    v1.ExecutionServiceService,
    v1.MetricsServiceService,
  ];
  const rpcs = services.flatMap((service) => Object.keys(service));
  assert.deepEqual(
    rpcs.filter((rpc) => !(rpc in Client.prototype)),
    [],
  );
});
