import { expect, test } from "vitest";
import {
  compileDraft,
  foldUses,
  mainMessage,
  protoExcerpt,
  schemaExcerpt,
  subjectsOf,
} from "../../../src/engine/index.ts";
import { bufImage } from "../../judges/buf.ts";
import { applyFix, convert, must, PROTO3, protoFor, sources } from "../../support/engine.ts";

test.each([
  ["message A { int32 a = 1; int32 b = 2; } message B { A c = 1; } message D {}", "B"],
  ["message A { int32 a = 1; } message B { int32 a = 1; int32 b = 2; }", "B"],
  ["message GetBRequest { B b = 1; int32 n = 2; } message B { int32 n = 1; }", "B"],
  ["message PutRequest { int32 n = 1; } message Ack {}", "PutRequest"],
  ["message A { B b = 1; } message B { A a = 1; }", "A"],
  ["message Big { ShopOrder o = 1; } message ShopOrder {}", "ShopOrder"],
])("the main message of %s is %s", async (body, name) => {
  expect(
    mainMessage(must(await compileDraft(sources({ "x/shop_order.proto": PROTO3 + body }))).inputs).name,
  ).toBe(name);
});

test.each([
  "string a = 1;",
  `${PROTO3}// Why.\nrepeated Message b = 1; // Trailing.\nmap<string, int32> c = 2 [deprecated = true];\noneof o {\n  bool d = 3;\n}\n\nmessage Message {}`,
])("bare fields are one error, whose fix compiles: %j", async (text) => {
  const { diagnostics } = await convert(text);
  expect(diagnostics).toHaveLength(1);
  expect(
    (await convert(applyFix(text, diagnostics[0].fix))).diagnostics.filter(
      ({ severity }) => severity === "error",
    ),
  ).toEqual([]);
});

test("each missing import is one problem, with the uses that it likely explains", async () => {
  const files = {
    "a.proto": `${PROTO3}import "geo/point.proto"; import "money.proto"; message A { geo.Area a = 1; Money m = 2; }`,
    "b.proto": `${PROTO3}import "money.proto"; message B { Rate r = 1; }`,
  };
  const folded = foldUses((await compileDraft(sources(files))).diagnostics);
  expect(folded.map(({ fix, uses }) => [fix.path, uses.map(({ message }) => message.split(" ")[0])])).toEqual(
    [
      ["geo/point.proto", ["geo.Area"]],
      ["money.proto", ["Money", "Rate"]],
    ],
  );
});

test.each([true, false])(
  "an excerpt has only what a message needs, and protoc takes it (comments: %s)",
  async (withComments) => {
    const files = sources({
      "a.proto": `// Licence.\n${PROTO3}import "b.proto"; import "c.proto"; option go_package = "x";\n// Kept.\nmessage A { B.In b = 1 [(tag) = {n: 1}]; }\nmessage Other { C c = 1; }\nservice S { rpc Get(Other) returns (Other); }`,
      "b.proto": `${PROTO3}import "google/protobuf/descriptor.proto"; message B { message In {} } message Tag { int32 n = 1; } enum Unused { U = 0; } extend google.protobuf.FieldOptions { Tag tag = 5000; }`,
      "c.proto": `${PROTO3}message C {}`,
    });
    const model = must(await compileDraft(files));
    const excerpt = protoExcerpt(model, files, [model.types.get("A")], withComments);
    const text = excerpt.map((file) => file.text).join("");
    expect([
      excerpt.length,
      /Other|Unused|Licence|service|go_package/.test(text),
      text.includes("// Kept."),
    ]).toEqual([2, false, withComments]);
    await bufImage(Object.fromEntries(excerpt.map((file) => [file.path, file.text])));
  },
);

test("an API document's excerpt has one schema and what it refers to", async () => {
  const [pet, tag] = [
    { properties: { description: { $ref: "#/components/schemas/Tag" } } },
    { type: "string" },
  ];
  const schemas = { Other: { properties: { a: {} } }, Pet: { ...pet, description: "Prose." }, Tag: tag };
  const { output } = await protoFor({ openapi: "3.0.3", paths: { "/": {} }, components: { schemas } });
  const [file] = schemaExcerpt(output.index, (await subjectsOf(output))[1].node, false);
  expect(JSON.parse(file.text)).toEqual({
    openapi: "3.0.3",
    components: { schemas: { Pet: pet, Tag: tag } },
  });
});

test.each(["", ",all_fields_required", ",target=classic"])(
  "both spellings of a field come back as one under %j",
  async (list) => {
    const source = `${PROTO3}message M { string user_id = 1; int32 age = 2; bool is_on = 3; }`;
    const schema = (await convert(source, `proto_and_json_fieldnames${list}`)).texts["M.json"];
    const names = async (previous) =>
      [...(await protoFor(schema, "", previous)).text.matchAll(/(\w+) = \d/g)].map(([, name]) => name);
    expect(await names()).toEqual(["user_id", "age", "is_on"]);
    // What an earlier release made of it stays as it is.
    const previous = `${PROTO3}message M { string user_id = 1 [json_name = "user_id"]; string user_id_2 = 2 [json_name = "userId"]; }`;
    expect(await names(previous)).toEqual(["user_id", "user_id_2", "age", "is_on"]);
  },
);
