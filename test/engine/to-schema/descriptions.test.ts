import { describe, expect, test } from "vitest";
import { EVERYTHING } from "../../inputs/everything.ts";
import { convert, PROTO3, textAt, validatorOf, warningsOf } from "../../support/engine.ts";
import { readCase } from "../../support/files.ts";

const POT = readCase("to-schema/option-imports/pot.proto");
const schemaOf = async (source, list) => JSON.parse((await convert(source, list)).outputs[0].text());

async function fieldWith(comment, list) {
  const lines = comment.split("\n").map((line) => `// ${line}`);
  return (await schemaOf(`${PROTO3}message M {\n${lines.join("\n")}\nstring f = 1; }`, list)).properties.f;
}

describe("option-imports", () => {
  test("gives no warning, and offers openapi_annotations", async () => {
    const result = await convert(POT);
    expect(warningsOf(result)).toEqual([]);
    expect(result.diagnostics.at(-1)).toMatchObject({
      code: "other-generator",
      fix: { options: { openapi_annotations: true } },
    });
  });

  test("gets its annotations, its title and its joined lines", async () => {
    expect(await schemaOf(POT, "openapi_annotations,field_titles,descriptions=joined")).toMatchObject({
      required: ["glaze"],
      properties: {
        glaze: {
          title: "Glaze name",
          description: "The glaze that covers the outside, as the supplier spells it.",
          examples: ["ash"],
          maxLength: 5,
        },
        height: { title: "Height", maximum: 90 },
      },
    });
  });
});

test.each([
  { comment: "One\ntwo.\n\nThree\nfour.", joined: "One two.\n\nThree four." },
  {
    comment: "Kinds:\n- one, which\n  wraps\n- two\n1. three",
    joined: "Kinds:\n- one, which wraps\n- two\n1. three",
  },
  { comment: "As in\n```\na\nb\n```\nand\nso on.", joined: "As in\n```\na\nb\n```\nand so on." },
  { comment: "As in:\n\n    a = 1\n    b = 2", joined: "As in:\n\n    a = 1\n    b = 2" },
  { comment: "# Units\n| a | b |\n| 1 | 2 |", joined: "# Units\n| a | b |\n| 1 | 2 |" },
  { comment: "用户的\n名称", joined: "用户的名称" },
])("descriptions=joined gives $joined", async ({ comment, joined }) => {
  expect((await fieldWith(comment, "descriptions=joined")).description).toBe(joined);
  expect((await fieldWith(comment, "")).description).toBe(comment);
});

test.each(["2020-12", "editor", "openapi"])("descriptions=none leaves none in %s", async (target) => {
  const schema = await schemaOf(EVERYTHING, `descriptions=none,target=${target}`);
  // The editor's own key is no field, and its description is how the way back knows it.
  delete schema.properties?.$schema;
  expect(JSON.stringify(schema)).not.toContain('"description"');
});

test.each([
  { comment: "Name\n\nAs printed.", title: "Name", description: "As printed." },
  { comment: "Name", title: "Name" },
  { comment: "The name.", description: "The name." },
  { comment: "One of:\n\n- a", description: "One of:\n\n- a" },
  { comment: "A name\nthat wraps\n\nMore.", description: "A name\nthat wraps\n\nMore." },
])("field_titles on $comment", async ({ comment, ...expected }) => {
  expect(await fieldWith(comment, "field_titles")).toEqual({ type: "string", ...expected });
});

describe("openapi_annotations", () => {
  const GATEWAY = "(grpc.gateway.protoc_gen_openapiv2.options.openapiv2_field)";
  const GNOSTIC = "(gnostic.openapi.v3.property)";
  const source = (body) =>
    `${PROTO3}import "annotations.proto"; import "google/api/visibility.proto"; message M { ${body} }`;

  test.each([
    {
      type: "string",
      option: `${GATEWAY} = { example: "bare" format: "uuid" default: "7" }`,
      has: { examples: ["bare"], format: "uuid", default: "7" },
    },
    {
      type: "int64",
      option: `${GATEWAY} = { example: "9007199254740993" }`,
      has: { examples: ["9007199254740993"] },
    },
    {
      type: "int32",
      option: `${GATEWAY} = { default: "3" minimum: 0.5 maximum: 1e12 }`,
      has: { default: 3, minimum: 1, maximum: 2 ** 31 - 1 },
    },
    { type: "double", option: `${GATEWAY} = { exclusive_minimum: true }`, has: { exclusiveMinimum: 0 } },
    {
      type: "repeated string",
      option: `${GATEWAY} = { example: "[\\"a\\"]" max_items: 2 min_length: 1 }`,
      has: { examples: [["a"]], maxItems: 2, items: { minLength: 1 } },
    },
    {
      type: "map<string, bool>",
      option: `${GATEWAY} = { example: "{\\"source\\": true}" }`,
      has: { examples: [{ source: true }] },
    },
    {
      type: "bool",
      option: `${GNOSTIC} = { default { boolean: true } read_only: true description: "On." }`,
      has: { default: true, readOnly: true, description: "On." },
    },
    {
      type: "string",
      option: `${GNOSTIC} = { example { yaml: "'it''s'" } enum [{ yaml: "a" }, { yaml: "b" }] }`,
      has: { examples: ["it's"], enum: ["a", "b"] },
    },
  ])("$type with $option", async ({ type, option, has }) => {
    expect(
      (await schemaOf(source(`${type} f = 1 [${option}];`), "openapi_annotations")).properties.f,
    ).toMatchObject(has);
  });

  test("a bound holds on a 64-bit integer in a string, beside a validation rule, and requires nothing", async () => {
    const body = `int64 f = 1 [${GATEWAY} = { minimum: 5 }, (buf.validate.field).int64.lt = 9];`;
    const validate = await validatorOf(source(body), "openapi_annotations");
    expect([{}, { f: "4" }, { f: "5" }, { f: "9" }].filter((payload) => validate(payload))).toEqual([
      {},
      { f: "5" },
    ]);
  });

  test("what has no effect gets a note at its place", async () => {
    const text = source(`int32 f = 1 [${GATEWAY} = { type: STRING example: "many" max_length: 3 }];`);
    const notes = (await convert(text, "openapi_annotations")).diagnostics.filter(
      ({ code }) => code === "other-generator",
    );
    expect(notes.map((note) => textAt(text, note))).toEqual(["type", "max_length", "example"]);
  });

  test("a restricted field, value or type is left out, with a note", async () => {
    const text = `${source('string a = 1 [(google.api.field_visibility).restriction = "INTERNAL"]; E e = 2;')}
      enum E { E_ZERO = 0; E_BETA = 1 [(google.api.value_visibility).restriction = "PREVIEW"]; }
      message Hidden { option (google.api.message_visibility).restriction = "INTERNAL"; }`;
    const { texts, diagnostics } = await convert(text, "openapi_annotations");
    expect(Object.keys(texts)).toEqual(["M.json", "E.json"]);
    expect(Object.keys(JSON.parse(texts["M.json"]).properties)).toEqual(["e"]);
    expect(JSON.parse(texts["E.json"]).enum).toEqual(["E_ZERO", 0]);
    expect(diagnostics.at(-1).repeats).toHaveLength(2);
  });
});
