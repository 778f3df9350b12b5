import { describe, expect, test } from "vitest";
import { compileDraft, loadAssist } from "../../../src/engine/index.ts";
import { asFile, must, PROTO3, protoFor, sources, textAt } from "../../support/engine.ts";

const { formatJson, lookUpKey, protoFacts, protoService, schemaFacts, schemaService } = await loadAssist();

describe("in a .proto with an error", () => {
  const FILES = {
    "a.proto": `${PROTO3}package p;
import "b.proto";
import "google/protobuf/timestamp.proto";
import "google/api/field_behavior.proto";
message Broken { string = ; }
message Order {
  enum Kind { KIND_NONE = 0; }
  map<string, Line> lines = 1;
  google.protobuf.Timestamp at = 2 [(google.api.field_behavior) = REQUIRED];
  Order.Kind kind = 3;
}
service Shop { rpc Get(Line) returns (Order); }`,
    "b.proto": `${PROTO3}package p;\n// One thing\n// that is bought.\nmessage Line {}`,
  };
  test.for([
    { at: "Line>", file: "b.proto", name: "Line", signature: "message p.Line" },
    { at: "Line)", file: "b.proto", name: "Line", signature: "message p.Line" },
    { at: "Kind kind", file: "a.proto", name: "Kind", signature: "enum p.Order.Kind" },
    {
      at: "Timestamp at",
      file: "google/protobuf/timestamp.proto",
      name: "Timestamp",
      signature: "message google.protobuf.Timestamp",
    },
    {
      at: "field_behavior)",
      file: "google/api/field_behavior.proto",
      name: "field_behavior",
      signature: "repeated FieldBehavior field_behavior = 1052",
    },
    { at: "b.proto", file: "b.proto", name: "", signature: undefined },
  ])("$at leads to $file", async ({ at, file, name, signature }) => {
    const found = (await protoService(sources(FILES), "a.proto")).lookUp(FILES["a.proto"].indexOf(at));
    expect(found.signature).toBe(signature);
    expect(found.definition.file).toBe(file);
    expect(textAt(FILES[file] ?? found.definition.builtinText, found.definition)).toBe(name);
  });

  test("a hover has the comment, and the symbols nest", async () => {
    const service = await protoService(sources(FILES), "a.proto");
    expect(service.lookUp(FILES["a.proto"].indexOf("Line>")).paragraphs).toEqual([
      "One thing that is bought.",
      "From b.proto.",
    ]);
    const outline = (symbols) =>
      symbols
        .map(({ name, children }) => (children.length ? `${name}(${outline(children)})` : name))
        .join(" ");
    expect(outline(service.symbols())).toBe("Shop(Get) Broken Order(lines at kind Kind(KIND_NONE))");
  });
});

test("a reference leads to its schema, in its own file or another", async () => {
  const schema = asFile(
    {
      properties: { a: { $ref: "#/$defs/A" }, b: { $ref: "b.yaml#/$defs/B" } },
      $defs: { A: { title: "Near" } },
    },
    "a.json",
  );
  const other = asFile("$defs:\n  B:\n    description: Far\n", "b.yaml");
  const service = await schemaService({ schema, others: [other] });
  const [near, far] = ["#/$defs/A", "b.yaml"].map((text) => service.lookUp(schema.text.indexOf(text)));
  expect(textAt(schema.text, near.definition)).toBe('"A"');
  expect(textAt(other.text, far.definition)).toBe("B");
  expect(far.paragraphs).toEqual(["Far", "From b.yaml."]);
  expect(service.symbols().map(({ name }) => name)).toEqual(["A"]);
});

describe("a payload's key", () => {
  const SOURCE = `${PROTO3}import "buf/validate/validate.proto"; import "google/protobuf/any.proto"; import "google/protobuf/struct.proto";
message Order { repeated Line lines = 1; map<string, Line> by_name = 2; google.protobuf.Any extra = 3; google.protobuf.Struct free = 4; }
message Line {
  // How many.
  int32 item_count = 1 [(buf.validate.field).int32.lt = 10];
}`;
  const COUNT = { signature: "int32 item_count = 1", paragraphs: ["Rules: less than 10", "How many."] };
  test.for([
    { text: '{"lines": [{}, {"item|Count": 1}]}', found: COUNT },
    { text: "by_name:\n  lines:\n    item|_count: 1\n", found: COUNT },
    { text: '{}\n{"extra": {"@type": "x/Line", "item|_count": 1}}', found: COUNT },
    { text: '{"byName": {"li|nes": {}}}', found: undefined },
    { text: '{"free": {"fie|lds": 1}}', found: undefined },
    { text: '{"stray": {"li|nes": []}}', found: undefined },
  ])("in $text", async ({ text, found }) => {
    const model = must(await compileDraft(sources(SOURCE)));
    const subject = {
      message: model.types.get("Order"),
      model,
      facts: protoFacts(model, {}),
      wrapsValues: false,
    };
    const lookup = await lookUpKey(asFile(text.replace("|", "")), text.indexOf("|"), subject);
    expect(lookup && { signature: lookup.signature, paragraphs: lookup.paragraphs }).toEqual(found);
  });

  test("is found inside a union of a JSON Schema", async () => {
    const cat = {
      type: "object",
      required: ["lives"],
      properties: { lives: { type: "integer", maximum: 9 } },
    };
    const { output } = await protoFor({
      type: "object",
      properties: { pet: { oneOf: [{ type: "string" }, cat] } },
    });
    const subject = {
      message: output.model.types.get(output.typeName),
      model: output.model,
      facts: schemaFacts([output]),
      wrapsValues: true,
    };
    const text = '{"pet": {"lives": 3}}';
    expect((await lookUpKey(asFile(text), text.indexOf("lives"), subject)).paragraphs).toEqual([
      "Rules: required, maximum 9",
    ]);
  });
});

test("formatting changes only spaces, and refuses what is not one JSON value", () => {
  expect(formatJson('{"b":9007199254740993,/* why */"1":[]}').value).toBe(
    '{\n  "b": 9007199254740993, /* why */\n  "1": []\n}\n',
  );
  for (const text of ['{"a":1}\n{"a":2}', "{\n'a, b': 1}"])
    expect(formatJson(text)).toEqual({
      diagnostics: [expect.objectContaining({ message: expect.stringContaining("line 2") })],
    });
});
