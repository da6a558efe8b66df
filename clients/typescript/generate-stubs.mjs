// Writes src/generated from the API's .proto files. Needs protoc and Protobuf's own .proto files.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { fileURLToPath, URL } from "node:url";

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const protoRoot = local("../../proto");
const output = local("src/generated");

const options = [
  "outputServices=grpc-js",
  "outputClientImpl=false",
  "outputIndex=true",
  "esModuleInterop=true",
  "useExactTypes=false",
  // `Outcome.SOLVED` is the string "OUTCOME_SOLVED", as in proto3 JSON.
  "stringEnums=true",
  "enumsAsLiterals=true",
  "removeEnumPrefix=true",
];
const files = readdirSync(`${protoRoot}/planyard/v1`)
  .filter((name) => name.endsWith(".proto"))
  .map((name) => `planyard/v1/${name}`);

rmSync(output, { recursive: true, force: true });
mkdirSync(output, { recursive: true });
execFileSync(
  "protoc",
  [
    `--plugin=${local("node_modules/.bin/protoc-gen-ts_proto")}`,
    `--proto_path=${protoRoot}`,
    `--ts_proto_out=${output}`,
    `--ts_proto_opt=${options.join(",")}`,
    ...files,
  ],
  { stdio: "inherit" },
);
