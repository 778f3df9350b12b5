import { describe, expect, test } from "vitest";
import { compileProto, loadAssist } from "../../../src/engine/index.ts";
import { bufImage } from "../../judges/buf.ts";
import { applyFix, PROTO3, sources } from "../../support/engine.ts";

const { completionsAt } = await loadAssist();

/** The cursor is at the `|`. `accept` gives the text after choosing an item. */
async function complete(marked, others = {}, path = "a.proto") {
  const text = marked.replace("|", "");
  const { span, items = [] } =
    (await completionsAt({ path, text }, sources(others), marked.indexOf("|"))) ?? {};
  const accept = (name) => {
    const { addsImport } = items.find((item) => item.text === name);
    return applyFix(text, { edits: [{ span, text: name }, ...(addsImport ? [addsImport] : [])] });
  };
  return { names: items.map((item) => item.text), accept };
}

describe("types", () => {
  test("each is named as it is best written at the cursor", async () => {
    const { names } = await complete(
      `${PROTO3}package p; message A { message In {} |  } message B { enum E { Z = 0; } }`,
      {
        "q.proto": "package q; message C {}",
      },
    );
    expect(names.slice(0, 5)).toEqual(["A", "In", "B", "B.E", "q.C"]);
    expect(names).toEqual(expect.arrayContaining(["double", "repeated", "google.protobuf.Timestamp"]));
  });

  test.for([
    "message A { // Add|\n }",
    "message A { /* Add| */ }",
    'message A { string a = 1 [json_name = "x; Add|"]; }',
    "message A { string na| }",
    "enum E { Z|",
    "service S { rp| }",
    "mess|",
  ])("none is offered in %j", async (text) => {
    expect((await complete(PROTO3 + text)).names).toEqual([]);
  });

  const OTHERS = {
    "repo/proto/geo/v1/point.proto": `${PROTO3}package geo.v1; message Point {}`,
    "repo/proto/all.proto": `${PROTO3}import public "geo/v1/point.proto";`,
    "repo/proto/plain.proto": `${PROTO3}message Plain {}`,
  };
  test.for([
    { text: "message A { geo.v1.P| p = 1; }", name: "geo.v1.Point", imports: 1 },
    { text: "message A { map<string, Pl|> p = 1; }", name: "Plain", imports: 1 },
    { text: 'import "all.proto"; message A { repeated | p = 1; }', name: "geo.v1.Point", imports: 1 },
    { text: "message A { oneof o { Times| at = 1; } }", name: "google.protobuf.Timestamp", imports: 1 },
    {
      text: "message A {} service S { rpc R(A) returns (stream |); }",
      name: "google.protobuf.Empty",
      imports: 1,
    },
    { text: "message A { A| a = 1; }", name: "A", imports: 0 },
  ])("$name in $text gives a file that buf compiles", async ({ text, name, imports }) => {
    const result = (await complete(PROTO3 + text, OTHERS, "repo/proto/a.proto")).accept(name);
    expect(result.split("import ").length - 1).toBe(imports);
    const inRoot = Object.entries(OTHERS).map(([path, other]) => [path.replace("repo/proto/", ""), other]);
    expect(await bufImage({ "a.proto": result, ...Object.fromEntries(inRoot) })).toBeTruthy();
  });

  test("a file that imports this one is left out, since importing it would close a circle", async () => {
    const { names } = await complete(`${PROTO3}message A { | }`, {
      "b.proto": `${PROTO3}import "a.proto"; message B {}`,
    });
    expect(names).toContain("A");
    expect(names).not.toContain("B");
  });
});

test.for([
  { text: "message A { string a = | }", next: "1" },
  { text: "message A { string a = 1; string b = |\n string c = 7; message In { bool x = 20; } }", next: "8" },
  { text: "message A { bool a = 2; reserved 4 to 6, 3; oneof o { bool b = |; } }", next: "7" },
  { text: "message A { bool a = 9; message In { bool x = 1; bool y = |", next: "2" },
  { text: "message A { bool a = 18999; bool b = | }", next: "20000" },
  { text: "enum E { Z = | }", next: "0" },
  { text: "message A { enum E { Z = 0; B = 4; C = |; } }", next: "5" },
  { text: "message A { bool a = 1; reserved 2 to max; bool b = | }", next: undefined },
  { text: "message A { option deprecated = | }", next: undefined },
])("the next free number in $text is $next", async ({ text, next }) => {
  expect((await complete(PROTO3 + text)).names).toEqual(next ? [next] : []);
});

describe("rules", () => {
  const FIELD = "(buf.validate.field)";
  test.for([
    { field: "string a = 1 [|];", has: `${FIELD}.string.min_len`, lacks: `${FIELD}.int32` },
    {
      field: "int64 a = 1 [deprecated = true, (buf.va|)];",
      has: `${FIELD}.int64.gt`,
      lacks: `${FIELD}.string`,
    },
    { field: `E a = 1 [${FIELD}.|];`, has: "enum", lacks: "string" },
    { field: `string a = 1 [${FIELD}.string.em|];`, has: "email", lacks: "required" },
    { field: `string a = 1 [${FIELD}.string = {min_len: 1, |}];`, has: "max_len", lacks: "required" },
    { field: `repeated bool a = 1 [${FIELD} = {repeated: {items: {|}}}];`, has: "bool", lacks: "repeated" },
    { field: `map<int32, E> a = 1 [${FIELD}.map.keys.|];`, has: "int32", lacks: "enum" },
    { field: `string a = 1 [${FIELD} = {string: {uuid: true} |}];`, has: "required", lacks: "uuid" },
    { field: "option |", has: "(buf.validate.message).cel", lacks: `${FIELD}.cel` },
    { field: "oneof o { option (buf.validate.oneof).| }", has: "required", lacks: "cel" },
  ])("$field offers $has", async ({ field, has, lacks }) => {
    const { names } = await complete(`${PROTO3}enum E { Z = 0; } message A { ${field} }`);
    expect(names).toContain(has);
    expect(names).not.toContain(lacks);
  });

  test("a rule brings its import, and replaces the parentheses that were typed", async () => {
    const { accept } = await complete(`${PROTO3}message A { string a = 1 [(bu|) = 1]; }`);
    const text = accept(`${FIELD}.string.min_len`);
    expect(text).toContain(`[${FIELD}.string.min_len = 1]`);
    expect((await compileProto(sources(text))).diagnostics).toEqual([]);
  });
});
