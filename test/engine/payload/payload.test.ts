import { describe, expect, test } from "vitest";
import { EXAMPLES } from "../../../src/app/examples/examples.ts";
import { checkerForSchema, hasErrors } from "../../../src/engine/index.ts";
import { formatOptions } from "../../../src/engine/options.ts";
import { EVERYTHING } from "../../inputs/everything.ts";
import {
  ACCEPTS,
  applyFix,
  asFile,
  checkerOf,
  convert,
  must,
  PROTO3,
  protoFor,
  textAt,
} from "../../support/engine.ts";

async function schemaChecker(schema) {
  const { input, output } = await protoFor(schema);
  return checkerForSchema(input, output);
}

async function findings(checker, text) {
  return (await checker.check(asFile(text))).diagnostics
    .filter(({ code }) => code !== "protobuf-rejects")
    .map((found) => [textAt(text, found), found.message]);
}

describe("each error is one sentence on its key or value", async () => {
  const checker = await checkerOf(EVERYTHING, ACCEPTS);
  test.each([
    ['{"isOn": "yes"}', '"yes"', "Expected true or false or null, but this is a string."],
    [
      '{"bigSigned": "9223372036854775808"}',
      '"9223372036854775808"',
      'Expected a 64-bit integer, written like "42".',
    ],
    [
      '{"probes": [{}, {"serialNumbr": "a"}]}',
      '"serialNumbr"',
      'The key "serialNumbr" is not allowed here. Did you mean "serialNumber"?',
    ],
    ['{"probe": {"last": {"took": "3m"}}}', '"3m"', 'Expected a duration such as "1.5s".'],
    ['{"bySmall": {"-1": 0}}', '"-1"', "Expected a key that is a whole number within uint32."],
    [
      '{"originName": "a", "origin_probe": {}}',
      '"origin_probe"',
      'Only one of "originName" and "origin_probe" can be set.',
    ],
    ['{"is_on": true, "isOn": true}', '"isOn"', 'Only one of "is_on" and "isOn" can be set.'],
    [
      '{"units": ["METRE"]}',
      '"METRE"',
      expect.stringMatching(/^Did you mean "UNIT_METRE"\? Expected "UNIT_UNSPECIFIED", /),
    ],
    ['{"isOn": true}\n{"isOn": 1}', "1", expect.stringContaining("Expected true")],
    ["probe:\n  serialNumber: [a]\n", "serialNumber", "Expected a string or null, but this is a list."],
    ['{"ratio": NaN}', "NaN", "JSON has no NaN. ProtoJSON writes it in quotes."],
    ["{“isOn”: true}", "“isOn”", expect.stringContaining("curly quotes")],
    ['{"isOn" true}', "true", 'Expected ":" after the key.'],
  ])("%s", async (payload, place, message) => {
    expect(await findings(checker, payload)).toEqual([[place, message]]);
  });

  test("a failed union speaks of its closest branch alone", async () => {
    const branch = (kind, size) => ({
      type: "object",
      properties: { kind: { const: kind }, size },
      required: ["kind"],
    });
    const union = must(
      await schemaChecker({
        type: "object",
        properties: { a: { oneOf: [branch("x", { type: "string" }), branch("y", { minimum: 5 })] } },
      }),
    );
    expect(await findings(union, '{"a": {"kind": "y", "size": 1}}')).toEqual([
      ["1", "No alternative matches; in the closest one, expected a number of at least 5."],
    ]);
  });
});

test.each([
  ['{"isOn": 1}', '"isOn"', "unchecked-key"],
  ['{"Note": 1}', '"Note"', "unchecked-key"],
  ['{"probes": [{"serial_numbr": 1}]}', '"serial_numbr"', "unchecked-key"],
  ['{"ratio": "x", "ratio": 1}', '"ratio"', "duplicate-key"],
  ['{"precise": 9007199254740993}', "9007199254740993", "inexact-number"],
  ['{"ratio": 1,}', ",", "not-strict-json"],
])("the schema takes %s, and a finding says why", async (payload, place, code) => {
  const { isValid, diagnostics } = await (await checkerOf(EVERYTHING)).check(asFile(payload));
  expect([isValid, diagnostics[0].code, textAt(payload, diagnostics[0])]).toEqual([true, code, place]);
  const { fix } = diagnostics[0];
  if (!fix) return;
  const fixed = await checkerOf(EVERYTHING, formatOptions(fix.options ?? {}).join());
  expect((await fixed.check(asFile(fix.edits ? applyFix(payload, fix) : payload))).isValid).toBe(false);
});

test.each([
  ["", { counts: null }, { allow_null_values: true }],
  ["", { big_signed: 1 }, { lenient_scalars: true }],
  ["", { nope: 1 }, { disallow_additional_properties: true }],
  ["", { origin_name: "a", origin_probe: {} }, { enforce_oneof: true }],
  [
    "disallow_additional_properties",
    { isOn: true },
    { json_fieldnames: true, proto_and_json_fieldnames: false },
  ],
  ["", { isOn: 1 }, { json_fieldnames: true, proto_and_json_fieldnames: false }],
  ["json_fieldnames", { is_on: 1 }, { json_fieldnames: false, proto_and_json_fieldnames: false }],
  ["", { isOn: 1, big_signed: "1" }, { json_fieldnames: false, proto_and_json_fieldnames: true }],
  ["target=classic", { mask: "a" }, { target: "2020-12" }],
])("under %j, %j is settled by %j", async (list, payload, options) => {
  expect((await (await checkerOf(EVERYTHING, list)).check(asFile(payload))).difference.fix.options).toEqual(
    options,
  );
});

test("protobuf has no verdict on a field whose type is missing", async () => {
  const checker = await checkerOf(`${PROTO3}import "x.proto"; message M { X x = 1; int32 n = 2; }`);
  expect((await checker.check(asFile({ x: 1 }))).protobuf).toEqual({
    reason: expect.stringContaining("missing"),
  });
  expect((await checker.check(asFile({ n: 1 }))).wire.hex).toBe("1001");
});

test("protobuf has no verdict on an Any of a type that is not loaded", async () => {
  const checker = await checkerOf(`${PROTO3}message M { google.protobuf.Any any = 1; }`);
  const { protobuf } = await checker.check(asFile({ any: { "@type": "x/absent.Type" } }));
  expect(protobuf).toEqual({ reason: expect.stringContaining("absent.Type") });
});

test("a field can be called __proto__", async () => {
  const checker = await checkerOf(`${PROTO3}message M { int32 __proto__ = 2; }`);
  expect((await checker.check(asFile('{"__proto__": 1}'))).wire.hex).toBe("1001");
  expect(checker.decode("1001", { schemaKeys: true }).value).toContain('"__proto__": 1');
});

test("proto2's groups, unpacked lists, extensions and required fields are on the wire as protobuf puts them", async () => {
  const checker = await checkerOf(
    'syntax = "proto2"; package p; message M { required int32 n = 1; repeated int32 r = 2; optional group G = 3 { optional bool b = 4; } extensions 9; } extend M { optional int32 x = 9; }',
  );
  const { wire } = await checker.check(asFile({ n: 0, r: [1, 2], g: { b: true }, "[p.x]": 1 }));
  expect(wire.hex).toBe("0800100110021b20011c4801");
  expect(wire.rows.map(({ name, depth }) => `${depth}${name}`)).toEqual(["0n", "0r", "0r", "0g", "1b", "0x"]);
  expect((await checker.check(asFile({}))).protobuf.parses).toBe(false);
  expect(["ff", "?"].map((text) => checker.decode(text).diagnostics[0].code)).toEqual([
    "bad-bytes",
    "bad-bytes",
  ]);
});

test.each([
  ["http://json-schema.org/draft-04/schema#", { minimum: 1, exclusiveMinimum: true }, 1, 2],
  ["http://json-schema.org/draft-06/schema#", { exclusiveMinimum: 1 }, 1, 2],
  ["http://json-schema.org/draft-07/schema#", { $ref: "#/definitions/n", type: "string" }, "a", 2],
  ["https://json-schema.org/draft/2019-09/schema", { $ref: "#/definitions/n", minimum: 2 }, 1, 2],
  ["https://json-schema.org/draft/2020-12/schema", { prefixItems: [{ pattern: "^\\_" }] }, ["a"], ["_"]],
])("a schema is read in its own draft: %s", async ($schema, a, bad, good) => {
  const checker = must(
    await schemaChecker({ $schema, properties: { a }, definitions: { n: { type: "integer" } } }),
  );
  expect([
    (await checker.check(asFile({ a: bad }))).isValid,
    (await checker.check(asFile({ a: good }))).isValid,
  ]).toEqual([false, true]);
});

test.each([
  ['{"type": "object", "properties": {"a": {"type": "string", "minLength": "x"}}}', '"x"'],
  ['{"type": "object", "properties": {"a": {"pattern": "("}}}', '"pattern"'],
])("an invalid schema says where: %s", async (schema, place) => {
  expect(
    (await schemaChecker(schema)).diagnostics.map((found) => [found.code, textAt(schema, found)]),
  ).toEqual([["invalid-schema", place]]);
});

test("a sample says so where it cannot satisfy a pattern", async () => {
  const checker = must(
    await schemaChecker({
      type: "object",
      required: ["a"],
      properties: { a: { type: "string", pattern: "^(?=a)b$" } },
    }),
  );
  expect((await checker.sample()).diagnostics).toMatchObject([
    { code: "sample-invalid", message: expect.stringContaining("^(?=a)b$") },
  ]);
});

test.each(EXAMPLES)(
  "the example $title converts cleanly, and its payload and sample are valid",
  async ({ direction, files, payload }) => {
    const [text] = Object.values(files);
    const { diagnostics } = await (direction === "to-schema" ? convert(files) : protoFor(text));
    expect(diagnostics.filter(({ severity }) => severity !== "note")).toEqual([]);
    const checker = direction === "to-schema" ? await checkerOf(files) : must(await schemaChecker(text));
    const sample = must(await checker.sample());
    expect(must(await checker.sample())).toBe(sample);
    expect(Object.keys(JSON.parse(sample)).length).toBeGreaterThan(2);
    for (const each of [payload, sample]) {
      const report = await checker.check(asFile(each));
      expect([report.isValid, hasErrors(report.diagnostics)]).toEqual([true, false]);
    }
  },
);

test("the size of a schema decides whether its options are tried one by one", async () => {
  const fixUnder = async (comment) => {
    const checker = await checkerOf(`${PROTO3}// ${comment}\nmessage A { string a = 1; }`);
    return (await checker.check(asFile({ a: null }))).difference.fix.title;
  };
  expect(await fixUnder("Short.")).toBe("Turn on allow_null_values");
  expect(await fixUnder("Long. ".repeat(200_000))).toBe("Use “What protobuf accepts”");
});

test("a sample goes down to the content of a narrow schema, and stays short in a wide one", async () => {
  const levels = (count, fieldsOf) =>
    PROTO3 +
    Array.from({ length: count }, (_, level) => `message L${level} { ${fieldsOf(level)} }`).join("\n");
  const narrow = levels(7, (level) => (level < 6 ? `repeated L${level + 1} inner = 1;` : "string leaf = 1;"));
  expect(must(await (await checkerOf(narrow)).sample())).toContain('"leaf"');
  const wide = levels(7, (level) =>
    Array.from(
      { length: 30 },
      (_, index) => `${level < 6 ? `L${level + 1}` : "bool"} f${index} = ${index + 1};`,
    ).join(" "),
  );
  expect(must(await (await checkerOf(wide)).sample()).split("\n").length).toBeLessThan(600);
});
