import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { bufConfig, protocCommand, twinschemaCommand } from "../../src/app/sharing/commands.ts";
import { readFlags } from "../../src/app/sharing/flags.ts";
import { compileProto, OPTIONS, toProto, toSchemas } from "../../src/engine/index.ts";
import { must } from "../support/engine.ts";
import { ROOT } from "../support/files.ts";

const FLAT = { roots: ["."], misplaced: [], packed: [], needed: [] };
const request = (options, path = "a.proto") => ({
  direction: "to-schema",
  files: [{ path, text: "" }],
  active: 0,
  options,
});

test("a copied command reaches its program word for word", () => {
  const path = "-it's $(echo no) `a`;\n b.proto";
  const command = twinschemaCommand(request({ file_extension: "$HOME *" }, path), FLAT).replace(
    "twinschema",
    "printf '%s\\0'",
  );
  const words = execFileSync("sh", ["-c", command], { encoding: "utf8" }).split("\0");
  expect(words).toEqual([
    "to-schema",
    "--opt",
    "target=2020-12,file_extension=$HOME *",
    "-o",
    "schemas",
    `./${path}`,
    "",
  ]);
  expect(parse(bufConfig(request({ file_extension: "a: #b" }), FLAT)).plugins[0].opt).toEqual([
    "target=2020-12",
    "file_extension=a: #b",
  ]);
});

test.each([twinschemaCommand, protocCommand, bufConfig])("what is copied can be pasted back: %o", (write) => {
  const options = { enforce_oneof: true, messages: ["A", "B"] };
  expect(readFlags("to-schema", write(request(options), FLAT))).toEqual({
    value: { target: "2020-12", ...options },
    diagnostics: [],
  });
});

test.each(["debug, bundle", "debug bundle", "opt: [debug, bundle]", "    opt: debug,bundle\n    out: x"])(
  "%j is a list of flags",
  (text) => {
    expect(readFlags("to-schema", text)).toEqual({ value: { debug: true, bundle: true }, diagnostics: [] });
  },
);

test.each(Object.keys(OPTIONS))("the docs list the options of %s", (direction) => {
  const [, table] = /\| Option \| Effect \|\n.*\n((?:\|.*\n)+)/.exec(
    readFileSync(join(ROOT, `docs/${direction}.md`), "utf8"),
  );
  expect([...table.matchAll(/^\| `(\w+)`/gm)].map(([, name]) => name)).toEqual(
    OPTIONS[direction].map(({ name }) => name),
  );
});

test("the library warns of an option that it cannot use", async () => {
  const model = must(await compileProto([{ path: "a.proto", text: 'syntax = "proto3"; message M {}' }]));
  const { value, diagnostics } = toSchemas(model, {
    target: "2019",
    bundle: "yes",
    bundel: true,
    annotate: undefined,
  });
  expect([value[0].name, ...diagnostics.map(({ severity, code }) => `${severity} ${code}`)]).toEqual([
    "M.json",
    "warning bad-option",
    "warning bad-option",
    "warning unknown-option",
  ]);
  const back = await toProto({
    schema: { path: "M.json", text: value[0].text() },
    options: { integer_type: 64 },
  });
  expect(back.diagnostics[0].message).toContain("one of int32, int64");
});
