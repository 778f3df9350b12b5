/** @module-tag slow */
import { chmodSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { HANDLERS } from "../../src/worker/jobs.ts";
import { protoc } from "../judges/protoc.ts";
import { PLUGIN, twinschema } from "../support/commands.ts";
import { convert, PROTO3 } from "../support/engine.ts";
import { withFolder } from "../support/files.ts";

/** Messages in pairs that use each other. Under both names, each prints as four million characters. */
const wordy = (count) =>
  PROTO3 +
  Array.from(
    { length: count },
    (_, n) => `message M${n} {\n// ${'"'.repeat(1_000_000)}\nM${n ^ 1} other_one = 1; int64 id = 2; }`,
  ).join("\n");

test("a file is the same in a run too large to keep its texts as it is alone", async () => {
  const { texts } = await convert(wordy(12), "proto_and_json_fieldnames");
  const alone = await convert(wordy(12), "proto_and_json_fieldnames,messages=[M11]");
  expect(Object.keys(JSON.parse(texts["M11.json"]).$defs)).toContain("M10");
  expect(texts["M11.json"] === alone.texts["M11.json"]).toBe(true);
});

const OVERSIZED = `${wordy(30)}\nmessage All { ${Array.from({ length: 30 }, (_, n) => `M${n} m${n} = ${n + 1};`).join(" ")} }`;

test.each(["to-schema --opt bundle", "to-schema -o out", "validate --message All p.json --against"])(
  "one output of over 100 MB is refused by %s",
  (line) =>
    withFolder({ "a.proto": OVERSIZED, "p.json": "{}" }, (cwd) => {
      const args = [...line.split(" "), "a.proto", "--opt", "proto_and_json_fieldnames"];
      expect(twinschema(args, { cwd })).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("more than 100 MB, the limit for one file"),
      });
    }),
);

test("one output of over 100 MB is refused by the page", async () => {
  const { value, diagnostics } = await HANDLERS.convert({
    direction: "to-schema",
    files: [{ path: "a.proto", text: OVERSIZED }],
    active: 0,
    options: { bundle: true, proto_and_json_fieldnames: true },
  });
  expect([value === undefined, diagnostics.map(({ code }) => code)]).toEqual([true, ["output-too-large"]]);
});

test("the plugin gives an answer that is larger than its heap", { tags: ["protoc"] }, () => {
  const ring = Array.from(
    { length: 600 },
    (_, n) => `message M${n} { M${(n + 1) % 600} next = 1; string s = 2; }`,
  );
  chmodSync(PLUGIN, 0o755);
  return withFolder({ "a.proto": PROTO3 + ring.join("\n") }, (cwd) => {
    const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=64" };
    const args = [`--plugin=protoc-gen-jsonschema=${PLUGIN}`, "--jsonschema_out=.", "a.proto"];
    expect(protoc(args, { cwd, env })).toMatchObject({ status: 0 });
    expect(readdirSync(cwd).filter((name) => name.endsWith(".json"))).toHaveLength(600);
  });
});
