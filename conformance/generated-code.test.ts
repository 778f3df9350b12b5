import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { toProto } from "../src/engine/index.ts";
import { cppErrors, javaErrors, pythonErrors } from "../test/judges/generated-code.ts";
import { asFile, must, optionsOf, PROTO3 } from "../test/support/engine.ts";
import { GOOGLE_PROTOS, readCase } from "../test/support/files.ts";
import { hasCorpus, ifCorpus, inCorpus, readCorpus } from "./corpora.ts";

const STRING = { type: "string" };
const strings = (...keys) => Object.fromEntries(keys.map((key) => [key, STRING]));
const VALUES = [
  "EOF",
  "NULL",
  "ENOENT",
  "unix",
  "New",
  "Clear",
  "has_x",
  "add_x",
  "size_t",
  "descriptor",
  "delete",
  "Tricky",
];
const TRICKY = {
  title: "Tricky",
  type: "object",
  properties: {
    ...strings("x", "_x", "has_x", "clear_x", "set_x", "mutable_x", "release_x", "set_allocated_x"),
    ...strings(
      "tags_size",
      "add_tags",
      "linux",
      "errno",
      "assert",
      "class",
      "descriptor",
      "default_instance",
    ),
    tags: { type: "array", items: STRING },
    size: { enum: ["max", "low"] },
    byte: { enum: ["order", "other"] },
    new: { type: "object", properties: strings("a") },
    swap: { enum: ["on", "off"] },
    union: { type: ["string", "integer"] },
    ...Object.fromEntries(VALUES.map((value, index) => [`enum${index}`, { enum: [value, `other${index}`] }])),
  },
};
const CASES = [
  ...[
    "underscore-keys/memo",
    "cpp-names/page",
    "cpp-names/host",
    "cpp-names/member",
    "exactly-one/lookup",
  ].map((name) => asFile(readCase(`to-proto/${name}.json`), `${name}.json`)),
  asFile(TRICKY, "tricky.json"),
];

const storeSchema = (name) => asFile(readCorpus("json-schemas", name, "schema.json"), `${name}.json`);
const api = (name) => asFile(readCorpus("openapi", name), name);

/** Each output gets a package of its own, so that one run of a tool judges them all. */
async function convertAll(schemas, ...lists) {
  const files = {};
  for (const [index, { schema, list }] of schemas
    .flatMap((schema) => lists.map((list) => ({ schema, list })))
    .entries()) {
    const options = { ...optionsOf(list, "to-proto"), package: `s${index}.v1` };
    const output = must(await toProto({ schema, options }));
    files[`s${index}/${output.name}`] = output.text();
  }
  return files;
}

describe("Python's protobuf loads", () => {
  test("the cases", async () => {
    expect(await pythonErrors(await convertAll(CASES, "", "keep_json"))).toBe("");
  });

  test.skipIf(!hasCorpus("json-schemas")).each(["", "keep_json"])(
    "SchemaStore's schemas with %j",
    async (list) => {
      const names = readdirSync(inCorpus("json-schemas")).filter((name) =>
        existsSync(inCorpus("json-schemas", name, "schema.json")),
      );
      expect(names).toHaveLength(254);
      expect(await pythonErrors(await convertAll(names.map(storeSchema), list))).toBe("");
    },
  );

  test.skipIf(!hasCorpus("openapi"))("the APIs", async () => {
    const names = [
      "petstore.yaml",
      "paypal.json",
      "discord.json",
      "slack.json",
      "twilio.yaml",
      "openai.yaml",
    ];
    expect(await pythonErrors(await convertAll(names.map(api), "services,tidy"), [GOOGLE_PROTOS])).toBe("");
  });
});

test.each([
  { compiler: "g++", errorsOf: cppErrors },
  { compiler: "javac", errorsOf: javaErrors },
])("$compiler compiles the cases and a sample of the corpora", async ({ errorsOf }) => {
  const sample = [
    ...ifCorpus("json-schemas", () =>
      ["bower", "coffeelint", "micro", "webjob-publish-settings"].map(storeSchema),
    ),
    ...ifCorpus("openapi", () => [api("petstore.yaml")]),
  ];
  expect(await errorsOf(await convertAll([...CASES, ...sample], "", "keep_json"))).toBe("");
});

test.each([
  {
    errorsOf: pythonErrors,
    body: 'optional string id = 1 [json_name = "_id"];',
    error: "duplicate json_name",
  },
  { errorsOf: cppErrors, body: "optional string id = 1; bool has_id = 2;", error: "has_id" },
  { errorsOf: javaErrors, body: "string id = 1; string id_bytes = 2;", error: "getIdBytes" },
])("a judge refuses $body", async ({ errorsOf, body, error }) => {
  expect(await errorsOf({ "a.proto": `${PROTO3}message M { ${body} }` })).toContain(error);
});
