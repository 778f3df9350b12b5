/** @module-tag slow */
import { expect, test } from "vitest";
import { twinschema } from "../support/commands.ts";
import { withFolder } from "../support/files.ts";

const PROTO = 'syntax = "proto3";\n// Café “€”\nmessage M {\n  string s = 1;\n}\n';
const KINDS = {
  proto: [PROTO, (name) => ["to-schema", name]],
  json: [
    '{\n"title": "T",\n"type": "object",\n"properties": {"Café “€”": {"type": "string"}}\n}\n',
    (name) => ["to-proto", name],
  ],
  yaml: ["title: T\ntype: object\nproperties:\n  Café “€”: {type: string}\n", (name) => ["to-proto", name]],
  jsonl: ['{"s": "Café “€”"}\n{"s": "Café “€”"}\n', (name) => ["validate", "--against", "rule.json", name]],
};
const RULE = '{"type": "object", "required": ["s"], "properties": {"s": {"const": "Café “€”"}}}';

const SAVED = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) =>
    Buffer.from(text.replaceAll("“", "\x93").replaceAll("”", "\x94").replaceAll("€", "\x80"), "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no final newline": (text) => text.trimEnd(),
};

function run(kind, content, name) {
  return withFolder({ [name]: content, "rule.json": RULE }, (cwd) => {
    const { status, stdout, stderr } = twinschema(KINDS[kind][1](name), { cwd });
    return { status, stdout: stdout.replace(name, ""), stderr };
  });
}

test.each(Object.keys(KINDS))("a %s file gives one result however it was saved", async (kind) => {
  const [text] = KINDS[kind];
  const clean = await run(kind, text, `a.${kind}`);
  expect(clean).toMatchObject({ status: 0, stdout: expect.stringMatching(/Café “€”|valid/) });
  for (const [way, save] of Object.entries(SAVED)) {
    const { status, stdout, stderr } = await run(kind, save(text), `mes dossiers/Été.${kind.toUpperCase()}`);
    expect([status, stdout, stderr.includes("Windows-1252")], way).toEqual([
      0,
      clean.stdout,
      way === "Windows-1252",
    ]);
  }
  expect(await run(kind, "", `a.${kind}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("empty"),
  });
  expect(await run(kind, Buffer.from([0x89, 0x50, 0x4e, 0, 0, 0, 13, 200]), `a.${kind}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("binary"),
  });
});

test("comments and trailing commas are fine in a schema, and a warning in a payload", async () => {
  expect(
    await run("json", '// a\n{"type": "object", /* b */ "properties": {"a": {},},}', "a.json"),
  ).toMatchObject({ status: 0, stderr: "" });
  expect(await run("jsonl", '// a\n{"s": "Café “€”",}', "a.json")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*comments.*\n.*warning: .*trailing comma/),
  });
});

test("one stray byte does not garble a UTF-8 file", async () => {
  const damaged = Buffer.concat([Buffer.from(PROTO), Buffer.from("// \xff", "latin1")]);
  expect(await run("proto", damaged, "a.proto")).toMatchObject({
    stdout: expect.stringContaining("Café “€”"),
    stderr: expect.stringContaining("invalid bytes"),
  });
});
