import { fromJson, toJson } from "@bufbuild/protobuf";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toProto } from "../../../src/engine/index.ts";
import { EVERYTHING } from "../../inputs/everything.ts";
import { randomSchema } from "../../inputs/random-schema.ts";
import { breakingChanges, registryOf } from "../../judges/buf.ts";
import { descriptorSet } from "../../judges/protoc.ts";
import { asFile, code, codesOf, convert, must, protoFor, textAt } from "../../support/engine.ts";

const object = (properties, rest = {}) => ({ type: "object", properties, ...rest });
const STRING = { type: "string" };
const INTEGER = { type: "integer" };
const list = (items) => ({ type: "array", items });
const dictionary = (additionalProperties) => ({ type: "object", additionalProperties });

describe("a required property", () => {
  test.each([
    [{ type: "number" }, "double a = 1;"],
    [{ type: "number", format: "float" }, "float a = 1;", "double a"],
    [{ type: "null" }, "google.protobuf.NullValue a = 1;"],
    [{ type: ["string", "null"] }, "optional string a = 1;"],
    [{ type: "integer", minimum: 0 }, "{ int32 a = 1;", "optional int32 a"],
    [{ type: "integer", minimum: 0, maximum: 4294967295 }, "uint32 a"],
    [{ type: "integer", examples: [5e9] }, " int64 a"],
    [{ type: "integer", minimum: 0, maximum: 1e19 }, "uint64 a"],
    [{ type: "string", format: "date-time" }, "google.protobuf.Timestamp a", "string a"],
    [{ type: "string", contentEncoding: "base64" }, "bytes a", "string a"],
    [{}, "google.protobuf.Value a"],
    [{ type: "object" }, "google.protobuf.Struct a"],
    [object({ b: STRING }), "A a = 1; message A { optional string b = 1; }"],
    [dictionary(INTEGER), "map<string, int32> a"],
    [
      object({ b: STRING }, { additionalProperties: INTEGER }),
      "map<string, int32> additional_properties = 2;",
      "google.protobuf.Struct a",
    ],
    [
      { patternProperties: { "^(b|c)$": STRING } },
      "message A { optional string b = 1; optional string c = 2; }",
    ],
    [
      list(list(STRING)),
      "repeated AItem a = 1; message AItem { repeated string values = 1; }",
      "repeated google.protobuf.ListValue a",
    ],
    [dictionary(list(STRING)), "map<string, AItem> a", "map<string, google.protobuf.ListValue> a"],
    [
      { type: "array", prefixItems: [STRING, INTEGER] },
      "message A { string item_1 = 1; int32 item_2 = 2; }",
      "repeated google.protobuf.Value a",
    ],
    [{ enum: ["on", "off"] }, "enum A { A_UNSPECIFIED = 0; A_ON = 1; A_OFF = 2; }", "on = 1; off = 2;"],
    [{ enum: ["c", "c++", "1.0"] }, "A_C = 1; A_C_PLUS_PLUS = 2; A_1_0 = 3;", "optional string a"],
    [
      { type: ["string", "boolean"] },
      "oneof kind { string string_value = 1; bool bool_value = 2; }",
      "google.protobuf.Value a",
    ],
    [
      { allOf: [object({ b: STRING }), object({ c: INTEGER }, { required: ["c"] })] },
      "message A { optional string b = 1; int32 c = 2; }",
      "optional int32 c = 2",
    ],
    [
      { oneOf: [object({ b: STRING }), object({ c: INTEGER })] },
      "message A { optional string b = 1; optional int32 c = 2; }",
    ],
    [
      JSON.parse(
        '{"if": {"properties": {"k": {"const": "x"}}}, "then": {"properties": {"b": {"type": "boolean"}}}}',
      ),
      "optional bool b = 1; optional string k = 2;",
    ],
    [{ $ref: "#" }, "Thing a = 1;"],
  ])("%j is %s", async (schema, styled, kept = styled) => {
    const root = object({ a: schema }, { required: ["a"] });
    expect(code((await protoFor(root)).text)).toContain(styled);
    expect(code((await protoFor(root, "keep_json")).text)).toContain(kept);
  });
});

test("fields are numbered as written, and keep their keys", async () => {
  const keys = ["b", "2", "1", "a_b", "aB", "A-B", "名前", "__proto__", "message", 'q"\\'];
  const { text } = await protoFor(
    `{"type": "object", "properties": {${keys.map((key) => `${JSON.stringify(key)}: {"type": "string"}`)}}}`,
  );
  const { fields } = (await registryOf({ "a.proto": text })).getMessage("example.v1.Thing");
  expect(fields.map(({ jsonName, number }) => [jsonName, number])).toEqual(
    keys.map((key, index) => [key, index + 1]),
  );
});

test("a union of named objects is a oneof, or with keep_json one message", async () => {
  const schema = object(
    { pet: { oneOf: [{ $ref: "#/$defs/Cat" }, { $ref: "#/$defs/Dog" }] } },
    { $defs: { Cat: object({ lives: INTEGER }), Dog: object({ bark: STRING }) } },
  );
  expect(code((await protoFor(schema)).text)).toContain("oneof kind { Cat cat = 1; Dog dog = 2; }");
  const type = (await registryOf({ "a.proto": (await protoFor(schema, "keep_json")).text })).getMessage(
    "example.v1.Thing",
  );
  expect(toJson(type, fromJson(type, { pet: { lives: 0 } }))).toEqual({ pet: { lives: 0 } });
});

test("references resolve by pointer, $id and anchor, also across files", async () => {
  const refs = {
    a: "#/$defs/a~1b",
    b: "#marked",
    c: "https://example.com/other#/$defs/C",
    d: "sub/plain.yaml",
    e: "https://example.com/absent.json",
  };
  const properties = Object.fromEntries(Object.entries(refs).map(([key, $ref]) => [key, { $ref }]));
  const schema = asFile(
    object(properties, { $defs: { "a/b": { type: "boolean" }, x: { $anchor: "marked", type: "number" } } }),
    "thing.json",
  );
  const others = [
    asFile({ $id: "https://example.com/other", $defs: { C: object({ n: INTEGER }) } }, "x.json"),
    asFile("type: string", "sub/plain.yaml"),
  ];
  const result = await toProto({ schema, others });
  expect(code(must(result).text())).toContain(
    "optional bool a = 1; optional double b = 2; optional C c = 3; optional string d = 4; optional google.protobuf.Value e = 5;",
  );
  expect(
    result.diagnostics
      .filter(({ severity }) => severity === "warning")
      .map((found) => textAt(schema.text, found)),
  ).toEqual([`"${refs.e}"`]);
});

test("OpenAPI gives its schemas, and data gives an inferred one", async () => {
  const api =
    "openapi: 3.0.0\ncomponents:\n  schemas:\n    Pet:\n      required: [n]\n      properties:\n        n: {type: string, nullable: true}\n";
  expect(code((await protoFor(api)).text)).toBe(
    'syntax = "proto3"; package example.v1; message Pet { optional string n = 1; } ',
  );
  const inferred = await protoFor({
    type: "cat",
    items: [
      { id: 1, weight: 2 },
      { id: 5e9, weight: 2.5, note: "x" },
    ],
  });
  expect(codesOf(inferred)).toContain("inferred-schema");
  expect(code(inferred.text)).toContain(
    "message Item { int64 id = 1; double weight = 2; optional string note = 3; }",
  );
});

test("the options name the package and the root, and choose the start", async () => {
  const schema = object({}, { $defs: { A: object({ n: INTEGER }), B: object({ s: STRING }) } });
  const { text } = await protoFor(schema, "package=a.b,root_name=Start,root=#/$defs/A,integer_type=int64");
  expect(code(text)).toBe('syntax = "proto3"; package a.b; message Start { optional int64 n = 1; } ');
  for (const options of [{ package: "a;b" }, { root: "#/nope" }])
    expect(codesOf(await toProto({ schema: asFile(schema), options }))).toEqual(["bad-option"]);
});

test("changes and dropped constraints are noted at their place, with repeats grouped", async () => {
  const { text, diagnostics, input } = await protoFor(
    object({
      a: { ...STRING, minLength: 1, description: "One.\nmessage X {}" },
      b: { ...STRING, minLength: 2 },
      c: { enum: ["x", "y"] },
    }),
  );
  expect(
    diagnostics.map((found) => [textAt(input.schema.text, found), found.repeats?.length, found.fix.options]),
  ).toEqual([
    ['"minLength"', 1, { rules: true }],
    ['"c"', undefined, { keep_json: true }],
  ]);
  expect(text).toContain("  // One.\n  // message X {}\n  // Constraints: minLength 1\n");
});

test.each([
  [{ a: "string" }, "not-a-schema"],
  [{ a: { type: "strng" } }, "unknown-type"],
  [{ a: { minLength: 0 } }, "narrowed"],
  [{ a: object({ b: STRING }, { additionalProperties: true }) }, "json-changes"],
])("%j is not converted in silence", async (properties, expected) => {
  expect(
    codesOf(await protoFor({ $schema: "http://json-schema.org/draft-07/schema#", ...object(properties) })),
  ).toEqual([expected]);
});

test("random schemas with hostile names always compile with protoc", { tags: ["protoc"] }, async () => {
  const files = {};
  for (const [index, schema] of fc.sample(randomSchema, { seed: 1, numRuns: 400 }).entries()) {
    const options = { package: `p${index}.google.v1`, keep_json: index % 2 === 0 };
    files[`p${index}.proto`] = must(await toProto({ schema: asFile(schema), options })).text();
    must(
      await toProto({
        schema: asFile(schema),
        options: { rules: true },
        previous: asFile(files[`p${Math.max(0, index - 2)}.proto`], "old.proto"),
      }),
    );
  }
  expect((await descriptorSet(files)).length).toBeGreaterThan(100_000);
});

describe("with the previous .proto", () => {
  const before = object({
    id: STRING,
    "a-b": STRING,
    gone: INTEGER,
    state: { enum: ["new", "old", "done"] },
    inner: object({ x: STRING, y: STRING }),
  });
  const after = object({
    added: STRING,
    a_b: INTEGER,
    inner: object({ y: STRING, z: STRING }),
    state: { enum: ["done", "fresh", "new"] },
    "a-b": STRING,
    id: STRING,
  });

  test.each(["", "keep_json"])(
    "buf finds no WIRE_JSON break, and finds one without it: %s",
    async (style) => {
      const { text: first } = await protoFor(before, style);
      const { text: second } = await protoFor(after, style, first);
      expect(await breakingChanges(first, second, "WIRE_JSON")).toBe("");
      expect(await breakingChanges(first, (await protoFor(after, style)).text, "WIRE_JSON")).not.toBe("");
      const { text: third } = await protoFor(object({ id: STRING, later: STRING }), style, second);
      expect(code(third)).toContain("optional string later = 8;");
      expect(await breakingChanges(second, third, "WIRE_JSON")).toBe("");
    },
  );

  test("a changed wire type gets a new number and a warning; a wider integer does not", async () => {
    const { text: first } = await protoFor(object({ a: STRING, b: INTEGER }));
    const second = await protoFor(object({ a: INTEGER, b: INTEGER }), "integer_type=int64", first);
    expect(code(second.text)).toContain("reserved 1; optional int64 a = 3; optional int64 b = 2;");
    expect(second.diagnostics.filter(({ severity }) => severity === "warning")).toMatchObject([
      { code: "number-changed" },
    ]);
  });
});

test.each(["annotate", "annotate,bundle,enums_as_constants,enforce_oneof,allow_null_values,json_fieldnames"])(
  "%s brings a proto back with no break",
  async (options) => {
    const [schema] = Object.values((await convert(EVERYTHING, options)).texts);
    const { text } = await protoFor(schema);
    expect(await breakingChanges(EVERYTHING, text, "FILE")).toBe("");
    expect(codesOf(await protoFor(schema.replace('"number": 2,', '"number": 1,')))).toContain(
      "bad-annotation",
    );
  },
);

test("without annotate, our own forms still come back as their types", async () => {
  const text = code((await protoFor((await convert(EVERYTHING)).texts["Reading.json"])).text);
  for (const part of [
    "int64 big_signed",
    "uint64 big_unsigned",
    "bytes raw_data",
    "google.protobuf.Duration took",
    "UNIT_UNSPECIFIED = 0; UNIT_METRE = 1;",
  ])
    expect(text).toContain(part);
});
