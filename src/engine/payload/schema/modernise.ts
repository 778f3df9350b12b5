/** A schema as Ajv takes it. */
export type PlainSchema = Record<string, unknown>;

/** Those that can reject a null which `type` lets through. */
const APPLY_TO_NULL = ["$ref", "enum", "const", "allOf", "anyOf", "oneOf", "not", "if"];

/** Puts the forms of older drafts and of OpenAPI, and those that Ajv stumbles on, in plain 2020-12. */
export function modernise(schema: PlainSchema, isNullable: boolean): PlainSchema {
  moveTuple(schema);
  moveBound(schema, "exclusiveMinimum", "minimum");
  moveBound(schema, "exclusiveMaximum", "maximum");
  avoidStumbles(schema);
  if (!isNullable) return schema;
  if (schema.type) schema.type = [...new Set([schema.type, "null"].flat())];
  return APPLY_TO_NULL.some((keyword) => keyword in schema) ? { if: { type: "null" }, else: schema } : schema;
}

function moveTuple(schema: PlainSchema): void {
  if (Array.isArray(schema.items)) {
    if (schema.items.length > 0) schema.prefixItems = schema.items;
    schema.items = schema.additionalItems;
  }
  delete schema.additionalItems;
}

/** In draft 04 the exclusive keyword is a flag on the other. */
function moveBound(schema: PlainSchema, flag: string, bound: string): void {
  if (typeof schema[flag] !== "boolean") return;
  schema[flag] = schema[flag] ? schema[bound] : undefined;
  if (schema[flag] !== undefined) delete schema[bound];
}

function avoidStumbles(schema: PlainSchema): void {
  // For an empty list, Ajv would go on with its answer for the list before.
  if (schema.contains !== undefined && schema.minContains !== 0 && !schema.minItems) schema.minItems = 1;
  for (const keyword of ["allOf", "anyOf"]) {
    const parts = schema[keyword];
    if (Array.isArray(parts)) schema[keyword] = withoutRepeats(parts);
  }
  // Ajv skips a property of this name.
  const awkward = Object.getOwnPropertyDescriptor(schema.properties ?? {}, "__proto__");
  if (awkward)
    schema.patternProperties = Object.assign({ "^__proto__$": awkward.value }, schema.patternProperties);
}

/** Naming one schema twice says nothing more, but doubles the work at every level that does it. */
function withoutRepeats(parts: readonly PlainSchema[]): PlainSchema[] {
  const isBareReference = (part: PlainSchema) => part.$ref !== undefined && Object.keys(part).length === 1;
  return [...new Map(parts.map((part, index) => [isBareReference(part) ? part.$ref : index, part])).values()];
}
