import { expect, test } from "vitest";
import { protoFor, textAt, warningsOf } from "../../support/engine.ts";

const SCHEMA = {
  title: "Kiln",
  description: "Where pots are fired.",
  type: "object",
  properties: {
    name: { type: "string", minLength: 1, deprecated: true },
    heat: { type: "integer", description: "In degrees." },
    fuel: { enum: ["wood", "natural-gas"] },
    size: { type: ["string", "integer"] },
  },
  oneOf: [{ required: ["name"] }, { required: ["heat"] }],
};

async function afterEdit(from, to, list = "") {
  const edited = (await protoFor(SCHEMA, list)).text.replace(from, to);
  const { diagnostics } = await protoFor(SCHEMA, list, edited);
  return diagnostics
    .filter(({ file }) => file === "old.proto")
    .map((found) => `${found.severity} ${found.span ? textAt(edited, found) : ""}`);
}

test.each(["", "rules", "tidy,rules", "keep_json"])(
  "nothing is said of an output that nobody edited: %s",
  async (list) => {
    expect(await afterEdit("", "", list)).toEqual([]);
  },
);

test.each([
  ["heat = 2;", "heat = 2 [deprecated = true];", "warning heat"],
  ["heat = 2;", "heat = 2 [debug_redact = true];", "warning heat"],
  ["heat = 2;", "heat = 2; // Ask before changing.", "warning heat"],
  ["  optional Fuel", "  // Ask before changing.\n  optional Fuel", "warning fuel"],
  ["FUEL_WOOD = 1;", "FUEL_WOOD = 1 [deprecated = true];", "warning FUEL_WOOD"],
  ["message Kiln {", "message Kiln { option deprecated = true;", "warning Kiln"],
  ["optional int32 heat = 2;", "oneof either {\n// In degrees.\nint32 heat = 2; }", "warning heat"],
  [
    /message Kiln.*oneof kind \{/s,
    'import "buf/validate/validate.proto";\n\n$& option (buf.validate.oneof).required = true;',
    "warning Size",
  ],
  ["In degrees.", "In kelvin.", "note heat"],
  ["message Kiln {", "message Kiln { string owner = 9;", "note owner"],
  [/$/, "message Shelf { string name = 1; }", "note Shelf"],
])("what is dropped is said at its place: %s to %s", async (from, to, said) => {
  expect(await afterEdit(from, to)).toEqual([said]);
});

test.each([
  ['cel = {id: "a", expression: "this > 0"}', ["warning heat", "warning heat"]],
  ["int32.gt = 0", ["note heat"]],
])("a rule that the schema does not call for: %s", async (rule, said) => {
  expect(await afterEdit("heat = 2;", `heat = 2 [(buf.validate.field).${rule}];`, "rules")).toEqual(said);
});

test("services that are turned off are said to be left out", async () => {
  const api = { openapi: "3.0.3", paths: { "/a": { get: {} } }, components: { schemas: { Kiln: SCHEMA } } };
  expect(warningsOf(await protoFor(api, "", (await protoFor(api, "services")).text))).toEqual(["left-out"]);
});
