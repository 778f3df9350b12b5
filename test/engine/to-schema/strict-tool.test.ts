import { fromJson } from "@bufbuild/protobuf";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../inputs/edited-schema.ts";
import { EVERYTHING } from "../../inputs/everything.ts";
import { RULE_CASES, ruleSource } from "../../inputs/rule-cases.ts";
import { registryOf } from "../../judges/buf.ts";
import { randomValue, strictFaults } from "../../judges/strict-modes.ts";
import {
  ajvFor,
  asFile,
  checkerOf,
  convert,
  must,
  PROTO3,
  textAt,
  validatorOf,
} from "../../support/engine.ts";
import { readCase } from "../../support/files.ts";

const STRICT = "target=strict-tool";
const TOOLS = readCase("to-schema/tool-strict/tools.proto");
const messagesOf = ({ diagnostics }, wanted) =>
  diagnostics.filter(({ code }) => code === wanted).map(({ message }) => message);
const fields = (count, write) =>
  Array.from({ length: count }, (_, index) => write(index, index + 1)).join(" ");

describe("tool-strict", async () => {
  const result = await convert(TOOLS, STRICT);
  const schema = (name) => JSON.parse(result.texts[`${name}.json`]);

  test("both SDKs take every schema, and refuse some of the plain tool's", async () => {
    expect(Object.values(result.texts).flatMap((text) => strictFaults(JSON.parse(text)))).toEqual([]);
    const plain = await convert(TOOLS, "target=tool,disallow_additional_properties");
    expect(strictFaults(JSON.parse(plain.texts["Upload.json"]))).not.toEqual([]);
  });

  test.each([
    { name: "Order", key: "count", sentence: "Must not be zero or empty." },
    { name: "Label", key: "tags", sentence: "Must not have an item twice." },
    { name: "Ping", key: "host", sentence: "Must be an IP address." },
    { name: "Open", key: "path", sentence: 'Must end with ".txt".' },
  ])("the rule of $name is a sentence", ({ name, key, sentence }) => {
    const { description = "", properties } = schema(name);
    expect(description + properties[key].description).toContain(sentence);
  });

  test("a oneof at the root gives one tool for each member", () => {
    expect(schema("Find").required).toEqual(["name"]);
    expect(schema("Find.code").required).toEqual(["code"]);
    expect(messagesOf(result, "left-out")).toEqual([expect.stringContaining('"Find" and "Find.code"')]);
  });

  test("a payload is checked against all of those tools", async () => {
    const checker = await checkerOf(
      `${PROTO3}message Find { oneof by { string name = 1; string code = 2; } }`,
      STRICT,
    );
    for (const payload of [{ name: null }, { code: "a" }])
      expect((await checker.check(asFile(payload))).isValid).toBe(true);
    expect((await checker.check(asFile({ name: "a", code: "b" }))).isValid).toBe(false);
  });
});

test("both SDKs take the schema of every kind of rule", async () => {
  for (const { body } of RULE_CASES)
    for (const text of Object.values((await convert(ruleSource(body), STRICT)).texts))
      expect(strictFaults(JSON.parse(text)), body).toEqual([]);
});

test("whatever a schema accepts parses as ProtoJSON", async () => {
  const source = `${EVERYTHING}\nmessage Holder { Reading reading = 1; repeated Reading readings = 2; }`;
  const registry = await registryOf({ "a.proto": source });
  const random = seededRandom(1);
  for (const output of (await convert(source, STRICT)).outputs) {
    const [schema, validate] = [JSON.parse(output.text()), ajvFor(output.text())];
    expect(strictFaults(schema), output.name).toEqual([]);
    for (let run = 0; run < 60; run++) {
      const payload = randomValue(schema, random);
      expect(validate(payload) || validate.errors).toBe(true);
      fromJson(registry.getMessage(output.typeName), payload);
    }
  }
});

test.each([
  { type: "int32", value: "2147483648" },
  { type: "uint32", value: "-1" },
  { type: "float", value: `4${"0".repeat(38)}` },
  { type: "bytes", value: "not base64!" },
  { type: "Choice", value: { a: "x", b: "y" } },
])("$type does not take $value, which protobuf rejects", async ({ type, value }) => {
  const source = `${PROTO3}message M { ${type} f = 1; } message Choice { oneof o { string a = 1; string b = 2; } }`;
  const validate = await validatorOf(source, STRICT);
  expect([validate({ f: null }), validate({ f: value })]).toEqual([true, false]);
});

test("a field without a form is left out, with a warning, and only the field that closes a cycle", async () => {
  const source = `${PROTO3}import "google/protobuf/struct.proto";
    message M { map<string, string> labels = 1; google.protobuf.Struct extra = 2; Part part = 3; }
    message Part { M whole = 1; string name = 2; }`;
  const result = await convert(source, STRICT);
  expect(result.diagnostics.map((found) => [found.severity, textAt(source, found)])).toEqual(
    ["labels", "extra", "whole"].map((name) => ["warning", name]),
  );
  expect(ajvFor(result.texts["M.json"])({ part: { name: "a" } })).toBe(true);
});

test("oneofs with too many combinations keep each member, with a warning", async () => {
  const oneofs = fields(6, (n) => `oneof o${n} { bool a${n} = ${2 * n + 1}; bool b${n} = ${2 * n + 2}; }`);
  const result = await convert(`${PROTO3}message M { Many many = 1; message Many { ${oneofs} } }`, STRICT);
  expect(messagesOf(result, "left-out")).toEqual([expect.stringContaining("combinations")]);
  const { anyOf } = JSON.parse(result.texts["M.json"]).$defs["M.Many"];
  expect(new Set(anyOf.flatMap(({ required }) => required)).size).toBe(12);
});

test.each([
  {
    limit: "16 unions",
    most: 16,
    write: (count) => `message M { ${fields(count, (n, number) => `string f${n} = ${number};`)} }`,
  },
  {
    limit: "10 levels",
    most: 10,
    write: (count) =>
      `message M { N1 n = 1; } ${fields(count - 2, (_, n) => `message N${n} { N${n + 1} n = 1; }`)} message N${count - 1} {}`,
  },
  {
    limit: "5,000 keys",
    most: 5000,
    write: (count) => `message M { ${fields(count, (n, number) => `bool f${n} = ${number};`)} }`,
  },
  {
    limit: "1,000 enum values",
    most: 1000,
    write: (count) => `message M { E e = 1; } enum E { ${fields(count, (n) => `V${n} = ${n};`)} }`,
  },
])("more than $limit gets a note", async ({ limit, most, write }) => {
  const notes = async (count) =>
    messagesOf(await convert(PROTO3 + write(count), `${STRICT},messages=[M]`), "not-in-strict-mode").filter(
      (note) => note.includes(limit),
    );
  expect(await notes(most)).toEqual([]);
  expect(await notes(most + 1)).toHaveLength(1);
});

test("a sample is one that the schema and protobuf take", async () => {
  const checker = await checkerOf(EVERYTHING, STRICT);
  const sample = await checker.sample();
  expect(sample.diagnostics).toEqual([]);
  expect(await checker.check(asFile(must(sample)))).toMatchObject({
    isValid: true,
    protobuf: { parses: true },
    diagnostics: [],
  });
});

test("the rules for a list's items are not described as a count of them", async () => {
  const { texts } = await convert(
    `${PROTO3}import "buf/validate/validate.proto";
    message M { repeated string a = 1 [(buf.validate.field).repeated.items.string.email = true]; }`,
    "target=strict-tool",
  );
  expect(JSON.parse(texts["M.json"]).properties.a.description).toBe("Each item must be an e-mail address.");
});
