/** @module-tag slow */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { twinschema } from "../support/commands.ts";
import { PROTO3 } from "../support/engine.ts";
import { withFolder } from "../support/files.ts";

/** This only ends a run that would never answer. */
const HANG_MILLISECONDS = 60_000;

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));
const nest = (open, close, inner = "") => open.repeat(50_000) + inner + close.repeat(50_000);
const RING =
  PROTO3 + times(5000, (n) => `message M${n} { M${(n + 1) % 5000} next = 1; string s = 2; }`).join("\n");
const definitions = (count, write) =>
  JSON.stringify({
    $ref: "#/$defs/d0",
    $defs: Object.fromEntries(
      times(count, (n) => [`d${n}`, write({ $ref: `#/$defs/d${n + 1}` }, n)]).concat([
        [`d${count}`, { type: "object", properties: { end: { type: "string" } } }],
      ]),
    ),
  });
const ALIASES = `a0: &a0 [x, x]\n${times(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join("\n")}`;
const SMALL = {
  "m.proto": `${PROTO3}message M { int32 n = 1; repeated M list = 2; }`,
  "p.json": "{}",
  "list.json": `[${"0,".repeat(200_000)}0]`,
};

const CASES = [
  ["nested messages", "to-schema x", () => PROTO3 + nest("message M {", "}"), 1, /31 levels/],
  [
    "a nested option",
    "to-schema x",
    () => `${PROTO3}option (o) = ${nest("{a:", "}", "1")};`,
    1,
    /100 levels/,
  ],
  ["nested JSON", "to-proto x", () => nest('{"items":', "}", "{}"), 1, /512 levels/],
  ["a nested payload", "validate --against m.proto x", () => nest("[", "]"), 1, /512 levels/],
  ["nested flow YAML", "to-proto x", () => `a: ${nest("[", "]")}`, 1, /512 levels/],
  ["nested block YAML", "to-proto x", () => nest("- ", "", "a"), 1, /512 levels/],
  ["an 80 MB proto", "to-schema x", () => Buffer.alloc(80 << 20, "/"), 1, /32 MB/],
  ["an 80 MB payload", "validate --against m.proto x", () => Buffer.alloc(80 << 20, " "), 1, /32 MB/],
  ["32 MB of tiny YAML values", "to-proto x", () => "-\n".repeat(16_000_000), 1, /850,000 colons/],
  ["32 MB of empty YAML lines", "to-proto x", () => `${"\n".repeat(32_000_000)}@`, 1, /2,500,000 lines/],
  ["YAML aliases that multiply", "to-proto x", () => ALIASES, 1, /aliases expand/],
  ["a YAML alias inside itself", "to-proto x", () => "a: &a [*a]", 1, /no finished anchor/],
  ["one schema of a ring", "to-schema --opt all_fields_required x", () => RING, 0, /M4999/],
  ["one classic schema of a ring", "to-schema --opt target=classic x", () => RING, 0, /M4999/],
  ["a ring as a bundle", "to-schema --opt bundle,annotate x", () => RING, 0, /M4999/],
  ["every file of a ring", "to-schema -o out x", () => RING, 1, /more than 1 GB.*bundle.*messages/],
  [
    "every classic file of a ring",
    "to-schema --opt target=classic -o out x",
    () => RING,
    1,
    /more than 1 GB/,
  ],
  ["validating against a ring", "validate --against x p.json", () => RING, 0, /: valid; /],
  [
    "a ring of schemas",
    "to-proto x",
    () => definitions(5000, (next) => ({ properties: { next } })),
    0,
    /message D5000/,
  ],
  ["a chain of references", "to-proto x", () => definitions(5000, (next) => next), 0, /Too many schemas/],
  ["a $ref to itself", "to-proto x", () => '{"$ref": "#"}', 0, /defined by itself/],
  [
    "validating against a $ref to itself",
    "validate --against x p.json",
    () => '{"$ref": "#"}',
    1,
    /in a circle/,
  ],
  [
    "60 doubled allOfs",
    "to-proto x",
    () => definitions(60, (next, n) => ({ allOf: [next, next], properties: { [`p${n}`]: {} } })),
    0,
    /string end/,
  ],
  [
    "validating against 60 doubled allOfs",
    "validate --against x p.json",
    () => definitions(60, (next) => ({ allOf: [next, next] })),
    0,
    /valid/,
  ],
  [
    "60 doubled anyOfs",
    "to-proto x",
    () =>
      definitions(60, (next) => ({
        anyOf: [{ properties: { a: next } }, { properties: { a: next, b: next } }],
      })),
    0,
    /string end/,
  ],
  [
    "250 levels of inline objects",
    "to-proto x",
    () => `${'{"type":"object","properties":{"a":'.repeat(250)}{}${"}}".repeat(250)}`,
    0,
    /message A20/,
  ],
  [
    "20,000 keys that want one name",
    "to-proto x",
    () =>
      JSON.stringify({
        type: "object",
        properties: Object.fromEntries(times(20_000, (n) => [String.fromCodePoint(0x4e00 + n), {}])),
      }),
    0,
    /= 21000/,
  ],
  [
    "40,000 bad items",
    "validate --against m.proto x",
    () => JSON.stringify({ list: times(40_000, () => ({ n: "x", list: 1 })) }),
    1,
    /whole number/,
  ],
  [
    "a YAML merge list of 130,000 items",
    "to-proto x",
    () => `a: &a {b: 1}\nc:\n  <<: [${times(130_000, () => "*a")}]`,
    0,
    /message C/,
  ],
  [
    "an enum of 130,000 items",
    "to-proto --opt rules x",
    () => JSON.stringify({ type: "object", properties: { a: { enum: times(130_000, (n) => n) } } }),
    0,
    /129999\]/,
  ],
  [
    "two million tokens",
    "to-schema x",
    () => `${PROTO3}option (o) = {a: [${"1,".repeat(1_000_000)}1]};`,
    1,
    /1,500,000 tokens/,
  ],
  [
    "160,000 fields",
    "to-proto x",
    () =>
      JSON.stringify({
        type: "object",
        properties: Object.fromEntries(times(160_000, (n) => [`p${n}`, true])),
      }),
    1,
    /150,000 types, fields/,
  ],
  [
    "a descriptor set of a million messages",
    "to-schema x",
    () =>
      Buffer.concat([
        Buffer.from("0a89897a0a07612e70726f746f", "hex"),
        Buffer.alloc(2_000_000, "2200", "hex"),
      ]),
    1,
    /1,500,000 tokens/,
  ],
  ["ten million values", "to-proto x", () => `[${"0,".repeat(10_000_000)}0]`, 1, /1,500,000 values/],
  [
    "a payload of 800,000 values",
    "validate --against m.proto x",
    () => `{"list": [${"0,".repeat(800_000)}0]}`,
    1,
    /750,000 values/,
  ],
  ["500,000 schemas", "to-proto x", () => `{"anyOf": [${"{},".repeat(500_000)}{}]}`, 1, /400,000 schemas/],
  [
    "a long list that fails many alternatives",
    "validate --against x list.json",
    () => JSON.stringify({ items: { anyOf: times(100, (n) => ({ const: `${n}` })) } }),
    1,
    /only the first are listed/,
  ],
  ["20,000 lines of payloads", "validate --against m.proto x", () => '{"n": 1}\n'.repeat(20_000), 0, /valid/],
];

test.each(CASES)("%s gets an answer within 1 GB", (_, line, content, status, answer) =>
  withFolder({ ...SMALL, x: content() }, (cwd) => {
    const result = twinschema(line.split(" "), { cwd, timeout: HANG_MILLISECONDS });
    expect([result.status, result.signal], result.stderr.slice(0, 500)).toEqual([status, null]);
    expect(answer.test(result.stderr + result.stdout), result.stderr.slice(0, 500)).toBe(true);
    expect(existsSync(join(cwd, "out"))).toBe(false);
  }),
);

test.each([
  ["values", () => `{"examples": [${"0,".repeat(400_000)}0]}`, /1,500,000 values with its references/],
  ["sizes", () => `{"description": "${"a".repeat(5 << 20)}"}`, /32 MB/],
])("the %s of the files that a schema refers to are added up", (_, content, answer) => {
  const names = times(8, (n) => `${n}.json`);
  const x = JSON.stringify({ anyOf: names.map(($ref) => ({ $ref })) });
  return withFolder({ x, ...Object.fromEntries(names.map((name) => [name, content()])) }, (cwd) => {
    expect(twinschema(["to-proto", "x"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(answer),
    });
  });
});

test.each([
  ["--opt=file_extension=/../../escaped", ""],
  ["--opt=target=classic", 'option (protoc.gen.jsonschema.file_options).extension = "x/../../escaped";'],
  ["--opt=bundle,file_extension=\\..\\..\\escaped", ""],
])("no output leaves its folder: %s %s", (flag, option) =>
  withFolder({ "a.proto": `${PROTO3}import "options.proto"; ${option} message M {}` }, (cwd) => {
    expect(twinschema(["to-schema", flag, "-o", "out", "a.proto"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("slash"),
    });
    expect(["out", "escaped"].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
  }),
);
