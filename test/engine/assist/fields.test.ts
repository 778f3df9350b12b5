import { expect, test } from "vitest";
import { compileDraft, loadAssist, toSchemas } from "../../../src/engine/index.ts";
import { must, optionsOf, PROTO3, protoFor, sources, textAt } from "../../support/engine.ts";

const { fieldTree, protoFacts, schemaFacts } = await loadAssist();
const RULES = `${PROTO3}import "buf/validate/validate.proto"; import "google/api/field_behavior.proto";\n`;

async function rowsOfProto(text, list = "") {
  const model = must(await compileDraft(sources(text)));
  const [output] = must(toSchemas(model, optionsOf(list)));
  const tree = fieldTree([model.inputs[0].messages[0]], protoFacts(model, optionsOf(list), output));
  return { rows: tree.groups[tree.roots[0].opens], tree, code: output.text() };
}

test.for(["", "json_fieldnames", "all_fields_required", "target=tool", "target=editor"])(
  "the rows have the schema's keys and its required ones, with %j",
  async (list) => {
    const { rows, code } = await rowsOfProto(
      `${RULES}message M {
        string plain_one = 1;
        optional string may_be = 2;
        string not_empty = 3 [(buf.validate.field).string.min_len = 1];
        string marked_one = 4 [(google.api.field_behavior) = REQUIRED];
        oneof pick { int32 a = 5; int32 b = 6; }
      }`,
      list,
    );
    const { properties, required } = JSON.parse(code);
    expect(rows.map(({ name }) => name)).toEqual(Object.keys(properties).filter((key) => key !== "$schema"));
    expect(rows.filter(({ isRequired }) => isRequired).map(({ name }) => name)).toEqual(required);
    for (const row of rows) expect(textAt(code, { span: row.code })).toMatch(new RegExp(`^"${row.name}": `));
  },
);

test.for([
  {
    field: "int32 a = 1 [(buf.validate.field).int32 = {gt: 0, lte: 9}];",
    type: "int32",
    constraints: ["greater than 0 and at most 9"],
  },
  {
    field:
      "repeated string a = 1 [(buf.validate.field).repeated = {max_items: 2, items: {string: {email: true}}}];",
    type: "repeated string",
    constraints: ["at most 2 items", "each item: an e-mail address"],
  },
  {
    field: "map<string, M> a = 1 [(buf.validate.field).map.keys.string.min_len = 1, deprecated = true];",
    type: "map<string, M>",
    constraints: ["each key: at least 1 character", "deprecated"],
  },
  {
    field: "oneof o { option (buf.validate.oneof).required = true; Gone a = 1; }",
    type: "Gone",
    constraints: ["required oneof o"],
  },
])("$field", async ({ field, ...row }) => {
  expect((await rowsOfProto(`${RULES}message M { ${field} }`)).rows).toMatchObject([row]);
});

test("a recursive type is listed once", async () => {
  const { rows, tree } = await rowsOfProto(`${PROTO3}message A { B b = 1; } message B { A a = 1; }`);
  expect(tree.types.map(({ name }) => name)).toEqual(["A", "B"]);
  expect(tree.groups[rows[0].opens][0].opens).toBe(tree.roots[0].opens);
});

test("towards proto a row has what the schema states, and both of its places", async () => {
  const tags = {
    type: "array",
    maxItems: 3,
    items: { type: "string", format: "uuid" },
    description: "Labels.",
  };
  const { output, input, text } = await protoFor({
    type: "object",
    required: ["tagIds"],
    properties: { tagIds: tags },
  });
  const tree = fieldTree(output.model.inputs[0].messages, schemaFacts([output], output.name));
  const [row] = tree.groups[tree.roots[0].opens];
  expect(row).toMatchObject({
    name: "tag_ids",
    type: "repeated string",
    number: 1,
    isRequired: true,
    constraints: ["maxItems 3", 'each item: format "uuid"'],
    description: "Labels.",
  });
  expect(textAt(input.schema.text, row.source)).toMatch(/^"tagIds": /);
  expect(textAt(text, { span: row.code })).toBe("tag_ids");
});
