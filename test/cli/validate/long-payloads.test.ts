/** @module-tag slow */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TWINSCHEMA } from "../../support/commands.ts";
import { PROTO3 } from "../../support/engine.ts";
import { withFolder } from "../../support/files.ts";

const PROTO = `${PROTO3}import "google/protobuf/any.proto";
message Row { string text = 1; int32 count = 2; google.protobuf.Any packed = 3; }`;
const ROW = `{"text":"${"é".repeat(500)}"}\n`;
/** Past the size up to which a file is read whole. */
const MANY = ROW.repeat(2000);

/** The heap is too small to hold the longest of these files. */
function validate(content, { flags = [], file = "rows.jsonl" } = {}) {
  return withFolder({ "row.proto": PROTO }, (cwd) => {
    writeFileSync(join(cwd, "rows.jsonl"), content);
    const args = [
      "--max-old-space-size=48",
      TWINSCHEMA,
      "validate",
      "--against",
      "row.proto",
      ...flags,
      file,
    ];
    const input = file === "-" ? content : undefined;
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, input, encoding: "utf8" });
    return { status, stdout, findings: stderr.split("\n").slice(0, -1) };
  });
}

test.each(["rows.jsonl", "-"])("JSON Lines past the size limit are read from %s", async (file) => {
  const { status, stdout, findings } = await validate(`${MANY.repeat(40)}\n{"count":true}`, { file });
  expect(findings).toEqual([expect.stringMatching(/:80002:10: error: .* \(record 80001, at count\)$/)]);
  expect(stdout).toContain("invalid; protobuf rejects it; 80000 of 80001 records are valid");
  expect(status).toBe(1);
});

const TEXT = `${MANY}{"text":"\ufffd😀","count":true}\n`;
test.each([
  ["a byte-order mark and CRLF", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
  ["UTF-16LE", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE without a mark", Buffer.from(TEXT, "utf16le").swap16()],
])("a long file with %s keeps its positions", async (_, content) => {
  expect((await validate(content)).findings).toEqual([expect.stringMatching(/^rows.jsonl:2001:23: error/)]);
});

test("invalid UTF-8 after a sound start gets one warning", async () => {
  const { status, findings } = await validate(
    Buffer.concat([Buffer.from(MANY), Buffer.from(MANY, "latin1")]),
  );
  expect([status, findings]).toEqual([0, [expect.stringMatching(/^rows.jsonl: warning: .*invalid bytes/)]]);
});

test("findings are capped for each kind, and the rest are counted", async () => {
  const { findings } = await validate(`${MANY}${'{"count":true}\n'.repeat(1200)}{"cut\n`);
  expect(findings).toHaveLength(1002);
  expect(findings.slice(-2)).toEqual([
    expect.stringMatching(/^rows.jsonl:3201:2: error: .*\(record 3201\)$/),
    "rows.jsonl: error: 200 more errors are not shown.",
  ]);
});

test("an incomplete verdict names its part, at the first of its places", async () => {
  const packed = '{"packed":{"@type":"x/Absent"}}\n';
  const { status, stdout, findings } = await validate(`${ROW}${packed}${MANY}{"count":1,}\n${packed}`, {
    flags: ["--strict"],
  });
  expect(findings.find((line) => line.includes("not checked"))).toMatch(
    /^rows.jsonl:2:2: warning: .*\(record 2, at packed\) \(and in 1 more place\)$/,
  );
  expect(stdout).toMatch(/incomplete; .* not checked: packed and more/);
  expect(status).toBe(1);
});

test("a long list with an item on each line is one value", async () => {
  const { stdout } = await validate(`[\n${MANY.replaceAll("\n", ",\n")}{}\n]\n`, { flags: ["--each"] });
  expect(stdout).toContain(": valid; protobuf parses it; 2001 of 2001 records");
});

test("a long file is read in the encoding that is named", async () => {
  // The second byte of this Shift_JIS letter is a backslash.
  const rows = Buffer.from(`{"text":"${"\x95\x5c".repeat(501)}"}\n`.repeat(2000), "latin1");
  const { status, findings } = await validate(rows, { flags: ["--encoding", "shift_jis"] });
  expect([status, findings]).toEqual([0, []]);
});

test("a long file's code page is detected from its start", async () => {
  // A sentence of Japanese. After one ASCII letter, its characters start at odd places.
  const sentence = Buffer.from(
    "8fa4956982cc89bf8a6982f0955c8ea682b782e981428ddd8cc982aa82c882a28fea8d8782cd8141928d95b682c582ab82dc82b982f18142",
    "hex",
  ).toString("latin1");
  const rows = Buffer.from(`{"text":"A${sentence.repeat(15)}"}\n`.repeat(2000), "latin1");
  const { status, findings } = await validate(rows);
  expect([status, findings]).toEqual([0, [expect.stringContaining("Shift_JIS")]]);
});

const ASCII = `{"text":"${"a".repeat(600)}"}\n`.repeat(2000);
const LAST = '{"é":1}\n';
test.each([
  ["UTF-8, whatever --encoding says", `\ufeff${MANY}${LAST}`, ["--encoding=windows-1252"], "é"],
  [
    "Windows-1252 with CR",
    Buffer.from(
      `${MANY.repeat(2)}${LAST}`.replaceAll("é".repeat(5), "année").replaceAll("\n", "\r"),
      "latin1",
    ),
    [],
    "é",
  ],
  ["Windows-1252 after a megabyte of ASCII", Buffer.from(ASCII + LAST, "latin1"), [], "é"],
  ["GB18030", Buffer.from(ASCII + LAST.replace("é", "\x94\x39\xfc\x36"), "latin1"), ["--encoding=gbk"], "😀"],
])("a long file is decoded as a short one is: %s", async (_, content, flags, letter) => {
  const { findings } = await validate(content, { flags: [...flags, "--opt=disallow_additional_properties"] });
  expect(findings.filter((line) => !line.includes(": note: "))).toEqual([
    expect.stringContaining(`"${letter}"`),
  ]);
});
