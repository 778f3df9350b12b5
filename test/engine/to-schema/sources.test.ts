import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileProto } from "../../../src/engine/index.ts";
import { factsFromModel, factsFromProtoc } from "../../judges/descriptors.ts";
import { descriptorSet, protoc } from "../../judges/protoc.ts";
import { ajvFor, codesOf, convert, must, PROTO3, sources, textAt } from "../../support/engine.ts";
import { ROOT, withFolder } from "../../support/files.ts";

const CASES = join(ROOT, "test/cases/to-schema");
const read = (path) => readFileSync(join(CASES, path), "utf8");
const propertiesOf = async (source, list = "") =>
  JSON.parse((await convert(source, list)).outputs[0].text()).properties;

describe("what is legal", () => {
  test.each(readdirSync(join(CASES, "legal-sources")))(
    "%s converts, and is what protoc reads",
    { tags: ["protoc"] },
    async (name) => {
      const text = read(`legal-sources/${name}`);
      const set = await descriptorSet({ "a.proto": text });
      const model = must(await compileProto(sources(text)));
      expect(factsFromModel(model.inputs[0])).toEqual(factsFromProtoc(set, "a.proto"));
      expect((await convert(text)).diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    },
  );

  const EDITION = 'edition = "2023"; import "google/protobuf/descriptor.proto";';
  const option = (body, value, outside = "") =>
    `${EDITION} ${outside} message O { ${body} } extend google.protobuf.FileOptions { O o = 5000; } option (o)${value};`;
  const named = (name) =>
    `${EDITION} extend google.protobuf.FieldOptions { string my_tag = 5000 [json_name = "${name}"]; }`;
  const set = (body, extension) =>
    `syntax = "proto2"; message S { ${body} option message_set_wire_format = true; } message I {} extend S { ${extension}; }`;
  const PART = "message Part { int32 n = 1; }";
  const DELIMITED = "= 1 [features.message_encoding = DELIMITED];";
  const PLAIN = "int32 n = 1; O o = 2; repeated string s = 3;";

  test.each([
    [true, named("myTag")],
    [false, named("my_tag")],
    [true, set("extensions 4 to max;", "optional I i = 2147483646")],
    [true, set("extensions 4 to 9; reserved 1000000000 to max;", "optional I i = 4")],
    [false, set("extensions 4 to 536870911;", "optional I i = 1000000000")],
    [false, set("extensions 4 to max;", "optional int32 i = 4")],
    [false, set("extensions 4 to max;", "repeated I i = 4")],
    [false, 'syntax = "proto2"; message S { reserved 1000000000 to max; }'],
    [
      true,
      option(`${PART} Part part = 1;`, " = { Part { n: 1 } }", "option features = { message_encoding: 2 };"),
    ],
    [false, option(`${PART} Part part = 1;`, " = { Part { n: 1 } }")],
    [false, option(`${PART} Part other ${DELIMITED}`, " = { Part { n: 1 } }")],
    [false, option(`Part part ${DELIMITED}`, " = { Part { n: 1 } }", PART)],
    [false, option(`${PART} Part part ${DELIMITED}`, ".Part.n = 1")],
    [false, option(`${PART} Part part ${DELIMITED}`, " = { Part {} part {} }")],
    [true, option("reserved old; O o = 1;", '.o = { old { a: [1, 2] } old: "a" }')],
    [false, option("reserved old;", ".old = 1")],
    [false, option("reserved old;", ".old = { a: 1 }")],
    [true, option(PLAIN, ' = { # a\n # b { c }\n n: # d\n 1 o < # e\n > s: [ # f\n "a" # g\n "b" ] # h }')],
    [false, option(PLAIN, " = { # it's\n }")],
    [false, option(PLAIN, " = { # a } b\n }")],
    [false, option(PLAIN, " = {} # a\n")],
    [false, option(PLAIN, ".n = # a\n 1")],
    [true, `${EDITION} option features = { utf8_validation: 3 enum_type: 0x2 };`],
    [true, `${EDITION} message M { int32 a = 1 [features = { field_presence: 3 }]; }`],
    [false, `${EDITION} option features = { field_presence: 3 };`],
    [false, `${EDITION} option features = { field_presence: 0 };`],
    [false, `${EDITION} option features = { utf8_validation: 1 };`],
    [false, `${EDITION} option features.field_presence = 2;`],
    [
      false,
      `${EDITION} message M { E e = 1 [features = { field_presence: 2 }]; } enum E { option features = { enum_type: 2 }; A = 0; }`,
    ],
  ])("%s for protoc and for us: %s", { tags: ["protoc"] }, async (isLegal, text) => {
    const { status } = await withFolder({ "a.proto": text }, (cwd) =>
      protoc(["-I.", "-oout.binpb", "a.proto"], { cwd }),
    );
    const { value } = await compileProto(sources(text));
    expect({ protoc: status === 0, we: value !== undefined }).toEqual({ protoc: isLegal, we: isLegal });
  });

  // protoc 36 refuses this too. Earlier ones take all that follows the # for a comment.
  test("a # comment in an option's value ends with its line", async () => {
    const result = await compileProto(sources(option(PLAIN, " = { # a\n unknown: 1 }")));
    expect(codesOf(result)).toEqual(["unknown-option"]);
  });

  test("a value under a reserved name is dropped, with a warning", async () => {
    const result = await compileProto(sources(read("legal-sources/d.proto")));
    expect(codesOf(result)).toEqual(["reserved"]);
    expect(result.value.inputs[0].options.get("(o)")[0].fields.size).toBe(0);
  });
});

describe("examples", () => {
  const IMPORTS = ["duration", "timestamp", "field_mask", "wrappers"].map(
    (name) => `import "google/protobuf/${name}.proto";`,
  );
  const source = (type, rules) =>
    `${PROTO3} import "buf/validate/validate.proto"; ${IMPORTS.join(" ")}
    message M { ${type} a = 1 [(buf.validate.field) = { ${rules} }]; } enum Hue { HUE_NONE = 0; HUE_RED = 1; }`;

  test.each([
    ["string", 'string { example: ["a", "b"] }', "", ["a", "b"]],
    ["bytes", 'bytes { example: "\\xff\\x00" }', "", ["/wA="]],
    ["bool", "bool { example: false }", "allow_null_values", [false]],
    ["sint32", "sint32 { example: -0x10 }", "lenient_scalars", [-16]],
    ["uint64", "uint64 { example: 18446744073709551615 }", "", ["18446744073709551615"]],
    ["int64", "int64 { example: 5 }", "disallow_bigints_as_strings", [5]],
    ["float", "float { example: [0.1, -inf] }", "lenient_scalars", [0.1, "-Infinity"]],
    ["Hue", "enum { example: 1 }", "target=draft-07", ["HUE_RED"]],
    ["Hue", "enum { example: [1, 7] }", "enums_trim_prefix,lenient_scalars", ["RED", 7]],
    ["google.protobuf.Int64Value", "int64 { example: 5 }", "", ["5"]],
    [
      "google.protobuf.Duration",
      "duration { example: [{}, { nanos: -500000000 }, { seconds: 3 nanos: 1 }] }",
      "",
      ["0s", "-0.500s", "3.000000001s"],
    ],
    [
      "google.protobuf.Timestamp",
      "timestamp { example { seconds: 1672444800 nanos: 1000 } }",
      "",
      ["2022-12-31T00:00:00.000001Z"],
    ],
    [
      "google.protobuf.FieldMask",
      'field_mask { example { paths: ["a.zip_code", "b"] } }',
      "",
      ["a.zipCode,b"],
    ],
  ])("%s with %s, under [%s]", async (type, rules, list, examples) => {
    const text = (await convert(source(type, rules), list)).outputs[0].text();
    expect(JSON.parse(text).properties.a.examples).toEqual(examples);
    const accepts = ajvFor(text);
    expect(examples.filter((a) => !accepts({ a }))).toEqual([]);
  });

  test("of items, keys and values", async () => {
    const list = await propertiesOf(
      source("repeated string", 'repeated { items { string { example: "x" } } }'),
    );
    expect(list.a).toEqual({ type: "array", items: { type: "string", examples: ["x"] } });
    const rules = "map { keys { int32 { example: 1 } } values { int32 { example: 2 } } }";
    const { a } = await propertiesOf(source("map<int32, int32>", rules));
    expect([a.propertyNames.examples, a.additionalProperties.examples]).toEqual([["1"], [2]]);
  });

  test.each([
    ["double", "double { example: nan }"],
    ["uint32", "uint32 { example: -1 }"],
    ["Hue", "enum { example: 7 }"],
    ["google.protobuf.Duration", "duration { example { seconds: 1 nanos: -1 } }"],
    ["google.protobuf.Timestamp", "timestamp { example { seconds: 9000000000000000 } }"],
    ["google.protobuf.FieldMask", 'field_mask { example { paths: "a b" } }'],
  ])("%s with %s has none, and a note", async (type, rules) => {
    const result = await convert(source(type, rules));
    expect(result.outputs[0].text()).not.toContain("examples");
    expect(codesOf(result)).toEqual(["example-left-out"]);
  });
});

describe("descriptions", () => {
  const descriptionOf = async (comment) =>
    (await propertiesOf(`${PROTO3}message M {\n${comment.replace(/^/gm, "// ")}\nbool a = 1; }`)).a
      .description;

  test.each([
    "jsonschema:hide",
    "+optional",
    "+genclient",
    '+kubebuilder:validation:XValidation:message="too long",rule="size(self) < 3"',
    "+cue-gen:Gateway:groupName:networking.istio.io",
    "+k8s:deepcopy-gen=true",
    "+listType=map",
    '@gotags: json:"a" valid:"ip"',
    '@inject_tag: json:"a"',
    "[#not-implemented-hide:]",
    "[#next-free-field: 9] [#extension: envoy.a]",
    "[#comment: see [this]\nand that]",
    "$hide_from_docs",
    "<!-- crd generation tags\n+cue-gen:Gateway:version:v1\n-->",
    "buf:lint:ignore FIELD_LOWER_SNAKE_CASE",
  ])("lose the line %s", async (directive) => {
    expect(await descriptionOf(`One.\n${directive}\nTwo.`)).toBe("One.\nTwo.");
    expect(await descriptionOf(directive)).toBeUndefined();
  });

  test.each(['One. @gotags: json:"a"', "One. jsonschema:ignore", "[#not-implemented-hide:] One."])(
    "keep the prose of %s",
    async (comment) => expect(await descriptionOf(comment)).toBe("One."),
  );

  test.each([
    "+1 for each retry, or\n+inf",
    "+optional fields come last.",
    "+x=right, and +y=up.",
    "+ a list\n+ of two",
    "Marked +optional in Go.",
    "+tag:red finds what is red.",
    "See [#12] and [#setup: first](a.md).",
    "Buf skips a field with `jsonschema:ignore`.",
  ])("keep all of %s", async (comment) => expect(await descriptionOf(comment)).toBe(comment));
});

describe("what is meant for other generators", () => {
  const notesOf = async (files, list = "") =>
    (await convert(files, list)).diagnostics.filter(({ code }) => code === "other-generator");
  const marked = (text, notes) =>
    notes.map((note) => [note, ...(note.repeats ?? [])].map((place) => textAt(text, place)));

  test("gets one note for what openapi_annotations would apply and one for the rest, and changes nothing", async () => {
    const text = read("annotations/item.proto");
    const gateway = "grpc.gateway.protoc_gen_openapiv2.options";
    expect(marked(text, await notesOf(text))).toEqual([
      [`(${gateway}.openapiv2_schema)`, `(${gateway}.openapiv2_field)`, "(google.api.field_visibility)"],
      ["legacy"],
    ]);
    const plain = { type: "string" };
    expect(await propertiesOf(text)).toEqual({
      code: plain,
      colour: { ...plain, examples: ["teal"] },
      margin: plain,
      legacy: plain,
    });
    expect(await notesOf(text, "target=classic")).toEqual([]);
  });

  test("is known without its import, and by a relative name", async () => {
    const text = `${PROTO3} package google.shop; import "absent.proto";
      message M { option (gnostic.openapi.v3.schema) = {}; bool a = 1 [(pubg.jsonschema.field).title = "A", (mine) = 1]; }
      enum E { A = 0 [(api.value_visibility).restriction = "X"]; }`;
    expect(marked(text, await notesOf(text))).toEqual([
      ["(gnostic.openapi.v3.schema)", "(api.value_visibility)"],
      ["(pubg.jsonschema.field)"],
    ]);
  });
});
