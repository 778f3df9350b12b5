import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { PLUGIN, TWINSCHEMA } from "../support/commands.ts";
import { withFolder } from "../support/files.ts";

const fields = Array.from({ length: 3000 }, (_, index) => `string f${index} = ${index + 1};`);
const FILES = {
  "a.proto": `syntax = "proto3"; message A { ${fields.join("\n")} }`,
  "s.json": '{"type": "object", "properties": {"a": {"type": "string"}}}',
  "good.json": "{}",
  "warn.jsonl": '{"a": "x",}\n'.repeat(100_000),
  "warn.proto": 'syntax = "proto3"; import "gone.proto"; message A { Gone gone = 1; }',
  "bad.json": '{"a": 1}',
};

function shell(line) {
  const env = { ...process.env, NODE: process.execPath, TWINSCHEMA, PLUGIN };
  const names = 'twinschema() { "$NODE" "$TWINSCHEMA" "$@"; }; plugin() { "$NODE" "$PLUGIN" "$@"; }';
  return withFolder(FILES, (cwd) =>
    spawnSync("bash", ["-c", `set -o pipefail; ${names}; ${line}`], {
      cwd,
      env,
      encoding: "utf8",
      timeout: 60_000,
    }),
  );
}

test
  .runIf(existsSync("/dev/full"))
  .each([
    "twinschema to-schema a.proto > /dev/full",
    "twinschema to-proto s.json > /dev/full",
    "twinschema validate --against s.json good.json > /dev/full",
    "twinschema serve --port 0 > /dev/full",
    "twinschema --help > /dev/full",
    "plugin < /dev/null > /dev/full",
    "ulimit -f 1; twinschema to-schema a.proto > cut-short.json",
  ])("%s fails and says so", async (line) => {
  expect(await shell(line)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^<stdout>: error: The output cannot be written \(E.*\n$/),
  });
});

test.each([
  "twinschema to-schema a.proto",
  "plugin < /dev/null",
  "twinschema validate --against s.json good.json",
])("%s is quiet when the pipe closes", async (line) => {
  expect(await shell(`${line} | true`)).toMatchObject({ status: 0, stderr: "" });
});

test("a closed pipe does not hide an invalid payload", async () => {
  const line = `twinschema validate --against s.json ${"good.json ".repeat(500)} bad.json | true`;
  expect(await shell(line)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^bad.json/) });
});

test.each(["twinschema validate --against s.json warn.jsonl", "twinschema to-schema warn.proto"])(
  "%s keeps its exit code when the reader of its warnings leaves",
  async (line) => expect(await shell(`${line} 2>&1 | true`)).toMatchObject({ status: 0, stderr: "" }),
);
