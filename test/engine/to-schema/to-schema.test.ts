import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileProto, OPTIONS, toSchemas } from "../../../src/engine/index.ts";
import { integerPattern } from "../../../src/engine/patterns/integer-pattern.ts";
import { EVERYTHING } from "../../inputs/everything.ts";
import { bufImage } from "../../judges/buf.ts";
import {
  ajvFor,
  checkerOf,
  codesOf,
  convert,
  must,
  optionsOf,
  PROTO3,
  textAt,
  validatorOf,
} from "../../support/engine.ts";

const SHOP = `${PROTO3}package shop.v1;
message Order {
  string order_id = 1;
  int64 total = 2;
  Colour colour = 3;
  Line line = 4;
  oneof payment { string card = 5; string cash = 6; }
  oneof delivery { string post = 7; string pickup = 8; }
  message Line { int32 count = 1; }
}
enum Colour {
  COLOUR_UNSPECIFIED = 0;
  // Like a tomato.
  COLOUR_RED = 1;
}`;

test("the plainest message reads as if written by hand", async () => {
  const { texts } = await convert(`${PROTO3}message User { string id = 1; repeated string emails = 2; }`);
  expect(texts["User.json"]).toBe(`{
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "title": "User",
  "type": "object",
  "properties": {
    "id": { "type": "string" },
    "emails": { "type": "array", "items": { "type": "string" } }
  }
}
`);
});

describe("each option", () => {
  const VERDICTS = [
    ["all_fields_required", {}, false],
    ["allow_null_values", { order_id: null }, true],
    ["disallow_additional_properties", { nope: 1 }, false],
    ["disallow_bigints_as_strings", { total: 1 }, true],
    ["enforce_oneof", { card: "a", cash: "b" }, false],
    ["enums_as_strings_only", { colour: 1 }, false],
    ["enums_trim_prefix", { colour: "RED" }, true],
    ["json_fieldnames", { order_id: 1 }, true],
    ["proto_and_json_fieldnames", { orderId: 1 }, false],
    ["lenient_scalars", { line: { count: "1" } }, true],
  ];
  test.each(VERDICTS)("%s changes a verdict in both drafts", async (option, payload, verdict) => {
    for (const target of ["2020-12", "draft-07"]) {
      expect((await validatorOf(SHOP, `target=${target}`))(payload)).toBe(!verdict);
      expect((await validatorOf(SHOP, `target=${target},${option}`))(payload)).toBe(verdict);
    }
  });

  const NAMES = [
    ["", ["Order.json", "Colour.json"]],
    ["file_extension=schema.json", ["Order.schema.json", "Colour.schema.json"]],
    ["prefix_schema_files_with_package", ["shop.v1/Order.json", "shop.v1/Colour.json"]],
    ["messages=[Order+Order.Line]", ["Order.json", "Line.json"]],
    ["bundle", ["bundle.json"]],
    ["target=classic", ["Order.json"]],
  ];
  test.each(NAMES)("%s names the files", async (option, names) => {
    expect(Object.keys((await convert(SHOP, option)).texts)).toEqual(names);
  });

  const TEXTS = [
    ["type_names_with_no_package", '"#/$defs/Line"'],
    ["enums_as_constants", '"description": "Like a tomato."'],
    ["id_base=urn:shop:", '"$id": "urn:shop:Order.json"'],
    ["annotate", '"x-proto": { "name": "total", "number": 2, "type": "int64" }'],
  ];
  test.each(TEXTS)("%s changes the text", async (option, part) => {
    expect((await convert(SHOP)).texts["Order.json"]).not.toContain(part);
    expect((await convert(SHOP, option)).texts["Order.json"]).toContain(part);
  });

  test("debug adds notes", async () => {
    expect(codesOf(await convert(SHOP))).toEqual([]);
    expect((await convert(SHOP, "debug")).diagnostics.map(({ message }) => message).join()).toMatch(
      /Loaded a\.proto.*linking took/,
    );
  });

  const WITH_OWN_TESTS = ["debug", "expand_any", "descriptions", "field_titles", "openapi_annotations"];
  test("is in one of the tables above, or has tests of its own", () => {
    const covered = [...VERDICTS, ...NAMES, ...TEXTS, ...WITH_OWN_TESTS.map((name) => [name])]
      .map(([option]) => option.split("=")[0])
      .filter(Boolean);
    expect(covered.sort()).toEqual(OPTIONS["to-schema"].map(({ name }) => name).sort());
  });

  test("combines with the others into a schema that compiles and accepts a payload", {
    tags: ["slow"],
  }, async () => {
    const flags = OPTIONS["to-schema"]
      .filter(({ kind, name }) => kind === "flag" && name !== "bundle")
      .map(({ name }) => name);
    await fc.assert(
      fc.asyncProperty(fc.subarray(flags), fc.constantFrom("2020-12", "draft-07"), async (chosen, target) => {
        const list = [`target=${target}`, ...chosen].join();
        const validate = await validatorOf(EVERYTHING, list);
        const sample = must(await (await checkerOf(EVERYTHING, list)).sample());
        expect(validate(JSON.parse(sample)), JSON.stringify(validate.errors)).toBe(true);
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});

describe("oneofs", () => {
  test("allow none or one member, independently, under any spelling", async () => {
    const text = `${PROTO3}message M { oneof a { int32 a_one = 1; int32 a_two = 2; } oneof b { int32 b_one = 3; int32 b_two = 4; } }`;
    const validate = await validatorOf(text, "enforce_oneof,proto_and_json_fieldnames");
    const payloads = [{}, { a_one: 1 }, { aOne: 1, b_two: 1 }, { aOne: 1, a_two: 1 }, { bOne: 1, bTwo: 1 }];
    expect(payloads.map((payload) => validate(payload))).toEqual([true, true, true, false, false]);
  });
});

test("all_fields_required frees the fields of a cycle, with a note, and no others", async () => {
  const text = `${PROTO3}message A { B b = 1; C c = 2; repeated A list = 3; optional int32 n = 4; } message B { A a = 1; } message C { int32 n = 1; }`;
  const { texts, diagnostics } = await convert(text, "all_fields_required");
  expect(JSON.parse(texts["A.json"]).required).toEqual(["c", "list"]);
  expect([diagnostics[0], ...diagnostics[0].repeats].map((place) => textAt(text, place))).toEqual(["b", "a"]);
});

test("proto2 gives required, defaults and extensions", async () => {
  const text = `syntax = "proto2"; package p; enum E { A = 1; B = 2; }
    message M { required int64 a = 1 [default = 0x10]; optional bytes b = 2 [default = "\\377"]; optional E e = 3 [default = B, deprecated = true]; optional float f = 4 [default = 0.1]; extensions 9; }
    extend M { optional bool x = 9; }`;
  expect(JSON.parse((await convert(text)).texts["M.json"])).toMatchObject({
    required: ["a"],
    properties: {
      a: { default: "16" },
      b: { default: "/w==" },
      e: { default: "B", deprecated: true },
      f: { default: 0.1 },
      "[p.x]": { type: "boolean" },
    },
  });
  const validate = await validatorOf(text, "allow_null_values,lenient_scalars");
  expect([{ a: null }, { a: 1, e: 3 }, { a: 1, e: 2, b: null }].map((payload) => validate(payload))).toEqual([
    false,
    false,
    true,
  ]);
});

test("an enum value's own JSON string is accepted beside its name", async () => {
  const text =
    'edition = "2026"; import "google/protobuf/json_enumvalue_options.proto"; message M { E e = 1; } enum E { E_ZERO = 0; E_ONE = 1 [(pb.enumvalue.json).string = "number one"]; }';
  const checker = await checkerOf(text);
  const reports = await Promise.all(
    ["number one", "E_ONE", "one"].map((e) => checker.check({ path: "p", text: JSON.stringify({ e }) })),
  );
  expect(reports.map(({ isValid, wire }) => [isValid, wire?.hex])).toEqual([
    [true, "0801"],
    [true, "0801"],
    [false, undefined],
  ]);
});

test("comments become clean descriptions, without the licence", async () => {
  const text =
    "// Copyright 2024 Example\nmessage M {\n  /**\n   * One.\n   *   Indented.\n   */\n  int32 a = 1; // Two.\n\n  // Detached.\n\n  /// Copyright holder.\n  // buf:lint:ignore X\n  int32 b = 2;\n}";
  const { description, properties } = JSON.parse((await convert(text)).texts["M.json"]);
  expect([description, properties.a.description, properties.b.description]).toEqual([
    undefined,
    "One.\n  Indented.\n\nTwo.",
    "Copyright holder.",
  ]);
});

test("awkward names are data, and keep their order", async () => {
  const text = `${PROTO3}message M { int32 b = 1 [json_name = "2"]; int32 a = 2 [json_name = "1"]; int32 c = 3 [json_name = "__proto__"]; .int64 d = 4 [json_name = "$ref"]; int64 e = 5; } message int64 {}`;
  const { texts } = await convert(text, "json_fieldnames");
  expect([...texts["M.json"].matchAll(/^ {4}"(.*?)"/gm)].map(([, key]) => key)).toEqual([
    "2",
    "1",
    "__proto__",
    "$ref",
    "e",
    "int64",
    "int64-form",
  ]);
});

test("two messages of one name keep their own files and definitions", async () => {
  const files = {
    "a.proto": `${PROTO3}package a; import "b.proto"; message User { b.User other = 1; }`,
    "b.proto": `${PROTO3}package b; message User { int32 n = 1; }`,
  };
  const { texts, diagnostics } = await convert(files, "type_names_with_no_package");
  expect(Object.keys(texts)).toEqual(["a.User.json", "b.User.json"]);
  expect(ajvFor(texts["a.User.json"])({ other: { n: "x" } })).toBe(false);
  expect(diagnostics.map(({ message }) => message).join()).toMatch(
    /type_names_with_no_package.*prefix_schema_files_with_package/,
  );
  expect((await convert(files, "target=classic")).diagnostics).toMatchObject([
    { severity: "error", code: "file-name-clash" },
  ]);
});

test("the plugin's own options work on files, messages, fields and enums", async () => {
  const option = (level) => `(protoc.gen.jsonschema.${level}_options)`;
  const text = `${PROTO3}import "options.proto"; option ${option("file")}.extension = "x";
    message M {
      option ${option("message")} = { allow_null_values: true, disallow_additional_properties: true };
      string a = 1 [${option("field")} = { required: true, min_length: 2, pattern: "^a" }];
      int32 hidden = 2 [${option("field")}.ignore = true];
      E e = 3;
    }
    message Skipped { option ${option("message")}.ignore = true; }
    enum E { option ${option("enum")} = { enums_as_strings_only: true, enums_trim_prefix: true }; E_ONE = 0; }`;
  expect(Object.keys((await convert(text)).texts)).toEqual(["M.x", "E.x"]);
  const validate = await validatorOf(text);
  const payloads = [
    { a: "ab", e: "ONE" },
    { a: "ab", e: null },
    {},
    { a: "a" },
    { a: "bb" },
    { a: "ab", hidden: 1 },
    { a: "ab", e: 0 },
  ];
  expect(payloads.map((payload) => validate(payload))).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
    false,
  ]);
  expect((await convert(text.replace("min_length", "min_lenght"))).diagnostics[0].message).toContain(
    'Did you mean "min_length"',
  );
});

test.each(["", "target=draft-07", "target=classic", "bundle"])(
  "the source map ties a field to its property: %s",
  async (list) => {
    const [output] = (await convert(SHOP, list)).outputs;
    const pairs = output
      .sourceMap()
      .map((mapping) => [
        textAt(SHOP, { span: mapping.source }),
        textAt(output.text(), { span: mapping.output }),
      ]);
    for (const [source, key] of [
      ["int64 total = 2;", "total"],
      ["int32 count = 1;", "count"],
    ]) {
      expect(Object.keys(JSON.parse(`{${new Map(pairs).get(source)}}`))).toEqual([key]);
    }
  },
);

test.each(["annotate,lenient_scalars", "target=classic,enforce_oneof"])(
  "a descriptor set gives what its text gives: %s",
  async (list) => {
    const model = must(
      await compileProto([{ path: "set.binpb", bytes: await bufImage({ "a.proto": EVERYTHING }) }]),
    );
    const texts = Object.fromEntries(
      must(toSchemas(model, optionsOf(list))).map((output) => [output.name, output.text()]),
    );
    expect(texts).toEqual((await convert(EVERYTHING, list)).texts);
  },
);

test("classic works where the plugin fails, and notes what it gets wrong", async () => {
  const text =
    'edition = "2023"; import "google/protobuf/descriptor.proto"; import "google/protobuf/field_mask.proto";\nmessage M { map<string, M> m = 1; google.protobuf.DescriptorProto d = 2; google.protobuf.FieldMask mask = 3; }';
  const { texts, diagnostics } = await convert(text, "target=classic");
  expect(Object.keys(JSON.parse(texts["M.json"]).definitions)).toEqual([
    "M",
    "google.protobuf.DescriptorProto",
  ]);
  expect(diagnostics.map((note) => [textAt(text, note), note.fix.options])).toEqual([
    ["mask", { target: "2020-12" }],
  ]);
});

test("an integer pattern matches exactly its range", () => {
  const integer = fc.oneof(fc.bigInt(-1200n, 1200n), fc.bigInt(-(2n ** 63n), 2n ** 64n));
  fc.assert(
    fc.property(integer, integer, integer, fc.boolean(), (a, b, probe, isMirrored) => {
      const [min, max] = [a, isMirrored ? -a - 1n : b].sort((x, y) => (x < y ? -1 : 1));
      const pattern = new RegExp(`^(?:${integerPattern(min, max)})$`);
      for (const value of [min - 1n, min, min + 1n, max - 1n, max, max + 1n, probe, 0n])
        expect(pattern.test(`${value}`)).toBe(value >= min && value <= max);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
