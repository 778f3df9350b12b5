import fc from "fast-check";

const NAMES = [
  "",
  " ",
  "a",
  "A",
  "_a",
  "a_",
  "a_b",
  "aB",
  "AB",
  "a-b",
  "a b",
  "1",
  "2x",
  "-1",
  "é",
  "e",
  "名前",
  "🙂",
  "\ud800",
  "\0",
  "\n",
  '"',
  "\\",
  "*/",
  "[x]",
  "a/b~c",
  "$ref",
  "message",
  "option",
  "reserved",
  "string",
  "optional",
  "map",
  "google",
  "buf",
  "example",
  "Thing",
  "thing",
  "Value",
  "values",
  "entries",
  "kind",
  "a_entry",
  "AEntry",
  "item",
  "items",
  "__proto__",
  "constructor",
  "additional_properties",
  "additionalProperties",
  "unspecified",
  "A_UNSPECIFIED",
  "a_2",
  "a2",
  "true",
  "enum",
  "properties",
];

const name = fc.constantFrom(...NAMES);
const DEFINITIONS = ["a", "A", "Value", "google", "Thing", "1"];

const { schema } = fc.letrec((tie) => {
  const some = fc.array(tie("schema"), { maxLength: 3 });
  const byName = fc.dictionary(name, tie("schema"), { maxKeys: 5 });
  const type = fc.constantFrom("string", "integer", "number", "boolean", "null", "array", "object");
  const partial = (shape) => fc.record(shape, { requiredKeys: [] });
  const bound = fc.constantFrom(0, -1, 0.5, 2 ** 31, 2 ** 64, 1e300, true);
  return {
    schema: fc.oneof(
      { maxDepth: 4, depthSize: "medium" },
      partial({
        type: fc.oneof(type, fc.uniqueArray(type)),
        title: name,
        description: name,
        pattern: name,
        format: fc.constantFrom("date-time", "int64", "float", "email"),
        minimum: bound,
        exclusiveMaximum: bound,
        minLength: bound,
      }),
      fc.boolean(),
      fc.record({
        enum: fc.array(fc.oneof({ weight: 9, arbitrary: name }, fc.constantFrom(1, null)), { maxLength: 5 }),
      }),
      fc.record({
        $ref: fc.constantFrom("#", "#/nope", "#/properties/a", ...DEFINITIONS.map((key) => `#/$defs/${key}`)),
      }),
      {
        weight: 3,
        arbitrary: fc.record(
          {
            properties: byName,
            required: fc.array(name, { maxLength: 2 }),
            additionalProperties: tie("schema"),
          },
          { requiredKeys: ["properties"] },
        ),
      },
      fc.record({ additionalProperties: tie("schema") }),
      partial({
        type: fc.constant("array"),
        items: fc.oneof(tie("schema"), some),
        minItems: bound,
        uniqueItems: fc.boolean(),
      }),
      fc.dictionary(fc.constantFrom("allOf", "anyOf", "oneOf"), some, { minKeys: 1, maxKeys: 2 }),
      fc.dictionary(fc.constantFrom("if", "then", "else", "not"), tie("schema"), { maxKeys: 3 }),
    ),
  };
});

/** Schemas of every shape, whose names are chosen to collide with each other and with protobuf's own. */
export const randomSchema = fc
  .tuple(
    schema,
    fc.dictionary(name, schema, { maxKeys: 8 }),
    fc.dictionary(fc.constantFrom(...DEFINITIONS), schema),
    fc.nat(3),
  )
  .map(([root, properties, $defs, kind]) => ({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...(kind === 0 ? Object(root) : { properties }),
    $defs,
  }));
