import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toProto } from "../../../src/engine/index.ts";
import { asFile, code, must, optionsOf, protoFor, warningsOf } from "../../support/engine.ts";

const STRING = { type: "string" };
const ref = ($ref) => ({ $ref });
const object = (properties) => ({ type: "object", properties });
const openApi = (schemas) => ({ openapi: "3.0.3", paths: {}, components: { schemas } });
const TREE = object({ species: STRING });

/** The first file is the schema. */
function inputOf(files, list = "", previous = undefined) {
  const [schema, ...others] = Object.entries(files).map(([path, value]) => asFile(value, path));
  return {
    schema,
    others,
    options: optionsOf(list, "to-proto"),
    previous: previous && asFile(previous, "old.proto"),
  };
}

async function convert(files, list = "", previous = undefined) {
  const result = await toProto(inputOf(files, list, previous));
  const text = must(result).text();
  const types = [...text.matchAll(/^(?:message|enum) (\w+)/gm)].map(([, name]) => name);
  return { ...result, text, code: code(text), types, warnings: warningsOf(result) };
}

function caseFiles(name, main) {
  const folder = join(import.meta.dirname, "../../cases/to-proto", name);
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    /\.(json|yaml)$/.test(path),
  );
  return Object.fromEntries([main, ...paths].map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

describe("a named schema that is a $ref into another file", () => {
  test("is converted", async () => {
    const result = await convert(caseFiles("components-in-files", "api.yaml"));
    expect(result.types.toSorted()).toEqual(["Ladder", "Tree"]);
    expect(result.code).toContain("message Tree { optional string species = 1; }");
    expect(result.warnings).toEqual([]);
  });

  test("has the API's first key for its name, also through further aliases", async () => {
    const api = openApi({ Apple: ref("all.json#/One"), Pear: ref("tree.json") });
    const files = { "api.json": api, "all.json": { One: ref("tree.json") }, "tree.json": TREE };
    expect((await convert(files)).types).toEqual(["Apple"]);
  });

  test("has a plain schema's key only if nothing else uses it", async () => {
    const $defs = { Apple: ref("tree.json") };
    const others = { "tree.json": object({ graft: ref("#") }) };
    expect((await convert({ "a.json": { $defs }, ...others })).types).toEqual(["Apple"]);
    const used = { ...object({ tree: ref("#/$defs/Apple") }), $defs };
    expect((await convert({ "a.json": used, ...others })).types).toEqual(["A", "Tree"]);
  });

  test("may go round in a circle", async () => {
    const files = {
      "api.json": openApi({ A: ref("b.json"), Tree: TREE }),
      "b.json": ref("api.json#/components/schemas/A"),
    };
    expect((await convert(files)).types).toEqual(["Tree"]);
  });

  const RELEASED =
    'syntax = "proto3"; message Farm { Tree tree = 1; } message Tree { optional string species = 7; }';
  const FARM = {
    "api.json": openApi({ Apple: ref("tree.json"), Farm: object({ tree: ref("tree.json") }) }),
    "tree.json": TREE,
  };

  test("keeps the name and numbers that it was released with", async () => {
    const result = await convert(FARM, "", RELEASED);
    expect(result.code).toContain("message Tree { optional string species = 7; }");
    expect(result.types.toSorted()).toEqual(["Farm", "Tree"]);
  });

  test.each([
    { previous: "message Tree {}", name: "Tree" },
    { previous: "message Tree {} message Apple {}", name: "Apple" },
    { previous: "message Farm {}", name: "Apple" },
  ])("asks for the name $name after $previous", async ({ previous, name }) => {
    const output = must(await toProto(inputOf(FARM, "", `syntax = "proto3"; ${previous}`)));
    expect(code(output.text())).toContain(`message ${name} { optional string species`);
  });
});

describe("AsyncAPI in several files", () => {
  const FIRED = { payload: object({ degrees: STRING }) };
  const api = (asyncapi, kiln) => ({ asyncapi, channels: { kiln } });

  test("gives a message's payload", async () => {
    const result = await convert(caseFiles("asyncapi-split", "api.yaml"));
    expect(result.code).toMatch(/message Fired { optional int\d+ degrees = 1; }/);
    expect(result.warnings).toEqual([]);
  });

  test.each([
    { version: "3.0.0", channel: (message) => ({ messages: { fired: message } }) },
    { version: "3.0.0", channel: (message) => ({ messages: { default: message } }) },
    { version: "2.6.0", channel: (message) => ({ publish: { operationId: "fire", message } }) },
    { version: "2.6.0", channel: (message) => ({ subscribe: { message: { oneOf: [message] } } }) },
  ])("gives what one file gives: %#", async ({ version, channel }) => {
    const inline = await convert({ "api.json": api(version, channel(FIRED)) });
    expect(inline.types).toHaveLength(1);
    const layouts = [
      { "api.json": api(version, channel(ref("m.json"))), "m.json": FIRED },
      { "api.json": api(version, ref("c.json")), "c.json": channel(FIRED) },
      { "api.json": api(version, ref("c/c.json")), "c/c.json": channel(ref("m.json")), "c/m.json": FIRED },
      {
        "api.json": api(version, channel(ref("m.json"))),
        "m.json": { payload: ref("p.json") },
        "p.json": FIRED.payload,
      },
    ];
    for (const files of layouts)
      expect(await convert(files)).toMatchObject({ text: inline.text, warnings: [] });
  });

  test.each([
    { what: "message", kiln: { messages: { fired: ref("gone.json") } } },
    { what: "channel", kiln: ref("gone.json") },
  ])("warns of a $what that cannot be reached", async ({ what, kiln }) => {
    const { diagnostics } = await convert({ "api.json": api("3.0.0", kiln) });
    const message = expect.stringContaining(`"gone.json" cannot be reached, so this ${what} is left out.`);
    expect(diagnostics).toContainEqual(expect.objectContaining({ severity: "warning", message }));
  });
});

describe("a $ref in place of a map of names", () => {
  test("gives the properties", async () => {
    const result = await convert(caseFiles("ref-as-properties", "api.yaml"));
    expect(result.code).toMatch(/message Pool { repeated int\d+ member_ids = 1 [^;]*; }/);
    expect(result.warnings).toEqual([]);
  });

  test("gives what the bundled schema gives, whatever the properties are called", async () => {
    const members = (tree) => ({ default: tree, inner: object({ a: STRING }), enum: STRING });
    const bundled = {
      "a.json": object({ ...members(ref("sub/tree.json")), own: STRING }),
      "sub/tree.json": TREE,
    };
    const split = {
      "a.json": object({ $ref: "sub/first.json", own: STRING }),
      "sub/first.json": ref("members.json"),
      "sub/members.json": members(ref("tree.json")),
      "sub/tree.json": TREE,
    };
    expect(await convert(split)).toMatchObject({ text: (await convert(bundled)).text, warnings: [] });
  });

  test("gives the schemas, and pointers lead through it", async () => {
    const result = await convert({
      "api.json": openApi(ref("all.json")),
      "all.json": {
        Apple: ref("tree.json"),
        Farm: object({ tree: ref("api.json#/components/schemas/Apple") }),
      },
      "tree.json": TREE,
    });
    expect(result.types.toSorted()).toEqual(["Apple", "Farm"]);
    expect(result.code).toContain("Apple tree = 1;");
    expect(result.warnings).toEqual([]);
  });

  test("may be recursive", async () => {
    const files = { "a.json": object(ref("m.json")), "m.json": { next: object(ref("#")), id: STRING } };
    const result = await convert(files);
    expect(result.code).toMatch(/message Next { (optional )?Next next = 1; optional string id = 2; }/);
    expect(result.warnings).toEqual([]);
  });

  test.each([
    { target: "gone.json", warning: "unreachable-ref" },
    { target: "#/properties", warning: "unreachable-ref" },
    { target: "tree.json", warning: "not-a-schema" },
  ])("makes no field of $target, and says so", async ({ target, warning }) => {
    const result = await convert({ "a.json": object({ $ref: target, own: STRING }), "tree.json": TREE });
    expect(result.code).toContain("message A { optional string own = 1; }");
    expect(result.warnings).toEqual([warning]);
    expect(result.diagnostics[0].message).toContain("the properties that it stands for are missing");
  });

  test("is not a property that is called $ref", async () => {
    expect((await convert({ "a.json": object({ $ref: STRING }) })).code).toContain('json_name = "$ref"');
  });
});

describe("a relative $id", () => {
  const FILES = caseFiles("open-file-unreached", "loans/opened.json");

  test("is found from any folder", async () => {
    const result = await convert(FILES);
    expect(result.code).toContain("Person reader = 2;");
    expect(result.diagnostics).toEqual([]);
  });

  test("is not taken if two files have it", async () => {
    const result = await convert({ ...FILES, "old/person.json": FILES["common/person.json"] });
    expect(result.warnings).toEqual(["unreachable-ref"]);
  });

  test("gives way to the file at the path", async () => {
    const result = await convert({ ...FILES, "loans/common/person.json": { title: "Near", ...TREE } });
    expect(result.code).toContain("Near reader = 2;");
  });
});

describe("values that their type rules out", () => {
  test("are warned of, and lose no field", async () => {
    const result = await convert(caseFiles("enum-type-mismatch-dropped", "client.yaml"), "rules,keep_json");
    expect(result.code).toContain("optional string code = 2;");
    const plain = await convert(caseFiles("enum-type-mismatch-dropped", "client.yaml"));
    expect(plain.code).toMatch(/TLS_1_2 = 1; TLS_1_3 = 2; TLS_AUTO = 3;/);
    const [warning] = result.diagnostics.filter(({ code }) => code === "malformed");
    expect(warning).toMatchObject({ severity: "warning", message: expect.stringContaining("in quotes") });
    expect(warning.repeats).toHaveLength(1);
  });

  test.each([
    { schema: { type: "string", const: 1 }, field: "optional string a = 1;", warnings: ["malformed"] },
    { schema: { type: "boolean", enum: ["true"] }, field: "optional bool a = 1;", warnings: ["malformed"] },
    {
      schema: { type: "integer", enum: ["1", "2"] },
      field: "optional int32 a = 1;",
      warnings: ["malformed"],
    },
    {
      schema: { type: "array", items: STRING, enum: ["x"] },
      field: "repeated string a = 1;",
      warnings: ["malformed"],
    },
    { schema: { type: "string", enum: ["x", "y", null] }, field: "A a = 1", warnings: [] },
    { schema: { type: "number", enum: [1, 2.5] }, field: "double a = 1", warnings: [] },
  ])("$schema gives $field", async ({ schema, field, warnings }) => {
    const result = await convert({ "b.json": object({ a: schema }) }, "rules");
    expect(result.code).toContain(field);
    expect(result.warnings).toEqual(warnings);
  });
});

describe("an unchanged schema", () => {
  test("gives the same bytes with its own output as the previous file", async () => {
    const files = caseFiles("unchanged-schema-renumbered", "basket.json");
    const { text } = await convert(files);
    expect(await convert(files, "", text)).toMatchObject({ text, warnings: [] });
  });

  const map = (values, more = {}) => ({ type: "object", additionalProperties: values, ...more });
  const BRANCHES = [
    map(STRING),
    map(STRING, { required: ["total"] }),
    map({ type: "integer" }),
    map(TREE),
    map(STRING, { properties: { id: STRING } }),
    object({ id: STRING }),
    object({ id: false, x: STRING }),
    object({ entries: map(STRING) }),
    object({ "[a]": STRING }),
    { ...object({ id: STRING }), required: ["a", "b", "c"] },
    { type: "object", additionalProperties: false },
    { ...ref("#/$defs/Loose"), additionalProperties: STRING },
    ref("#/$defs/Loose"),
  ];

  test.each(["", "tidy"])("keeps any two branches of a union apart, with %j", async (list) => {
    const changed = [];
    for (const [position, first] of BRANCHES.entries()) {
      for (const second of BRANCHES.slice(position + 1)) {
        const content = { oneOf: [first, second, ref("#/$defs/Tree")] };
        const schema = { ...object({ content }), $defs: { Tree: TREE, Loose: { required: ["note"] } } };
        const { text } = await protoFor(schema, list);
        if ((await protoFor(schema, list, text)).text !== text) changed.push(JSON.stringify([first, second]));
      }
    }
    expect(changed).toEqual([]);
  });
});
