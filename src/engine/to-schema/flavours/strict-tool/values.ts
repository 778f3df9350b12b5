import { TIMESTAMP_IN_UTC } from "../../../patterns/protojson.ts";
import { type Enum, type Field, INTEGER_RANGES } from "../../../proto/model.ts";
import { unwrap, wellKnownName } from "../../../proto/well-known.ts";
import type { Context } from "../../context.ts";
import { enumSchema } from "../../enum.ts";
import { scalarSchema } from "../../scalars.ts";
import type { Constant, Schema } from "../../schema.ts";
import { wellKnownSchema } from "../../well-known.ts";

/** The formats that both providers know. */
const FORMATS = new Set([
  "date-time",
  "time",
  "date",
  "duration",
  "email",
  "hostname",
  "ipv4",
  "ipv6",
  "uuid",
]);
/** Anthropic takes no lookaround, word boundary or backreference, and may refuse large counts and intricate patterns. */
const BEYOND_A_PATTERN = /\(\?<?[=!]|\\[bBkpPu1-9]|\{(?:\d*,)?\d{3}/;
const LONGEST_PATTERN = 200;

/** 38 digits before the point stay within a float's range. */
const FLOAT: Schema = { type: "string", pattern: "^-?(?:0|[1-9][0-9]{0,37})(?:\\.[0-9]+)?$" };

/** What replaces parts of each recurring form, by its name. */
const FORMS = new Map<string, Schema>([
  ["int32", { description: 'A whole number in a string, such as "-42".' }],
  ["int64", { description: 'A whole number in a string, such as "-42".' }],
  ["uint32", { description: 'A whole number in a string, such as "42".' }],
  ["uint64", { description: 'A whole number in a string, such as "42".' }],
  ["float", { description: 'A number in a string, such as "1.5".' }],
  ["bytes", { description: "Bytes in base64.", contentEncoding: undefined }],
  // An offset could lead out of the years that protobuf takes.
  [
    "google.protobuf.Timestamp",
    { description: 'A moment in UTC, such as "2024-01-15T09:30:00Z".', pattern: TIMESTAMP_IN_UTC },
  ],
]);

export function describeForms({ forms }: Context): void {
  for (const form of forms.values())
    form.schema = { ...FORMS.get(form.name), ...form.schema, ...FORMS.get(form.name) };
}

export function closedObject(properties: readonly (readonly [string, Schema])[]): Schema {
  return {
    type: "object",
    properties: new Map(properties),
    required: properties.map(([key]) => key),
    additionalProperties: false,
  };
}

/** Anthropic's SDK drops the `items` of a list that has two types, so only a scalar gets a second one. */
export function orNull(schema: Schema): Schema {
  const { type } = schema;
  if (type === "null") return schema;
  const isScalar = (type === "string" || type === "boolean" || type === "number") && !schema.enum;
  return isScalar ? { ...schema, type: [type, "null"] } : { anyOf: [schema, { type: "null" }] };
}

/**
 * One value's schema: that of its type, narrowed by as much of `ruled` as has a place in the subset.
 * With no bounds there, only a string's pattern can keep a number within the range of its type.
 */
export function strictValue(declared: Field["type"], ruled: Schema, context: Context): Schema {
  const type = unwrap(declared) ?? "string";
  if (typeof type === "object") {
    if (wellKnownName(type) === "Empty") return closedObject([]);
    const special = wellKnownSchema(type, context);
    if (special) return special;
    return type.kind === "enum"
      ? strictEnum(type, ruled, context)
      : { $ref: ruled.$ref ?? context.define(type) };
  }
  if (type === "float") return context.form(type, () => FLOAT);
  const listed = listIn(ruled);
  if (listed)
    return { type: type === "bool" ? "boolean" : type === "double" ? "number" : "string", enum: listed };
  if (INTEGER_RANGES[type] && ruled.pattern) return { type: "string", pattern: ruled.pattern };
  if (type !== "string") return scalarSchema(type, context);
  const { format = "", pattern = "" } = ruled;
  if (FORMATS.has(format)) return { type, format };
  return {
    type,
    pattern: (pattern.length <= LONGEST_PATTERN && !BEYOND_A_PATTERN.test(pattern) && pattern) || undefined,
  };
}

const listIn = (schema: Schema) => schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);

function strictEnum(type: Enum, ruled: Schema, context: Context): Schema {
  const names = enumSchema(type, false, context).enum ?? [];
  const allowed = names.filter((name) => admits(ruled, name));
  const isNarrowed = allowed.length > 0 && allowed.length < names.length;
  return isNarrowed ? { type: "string", enum: allowed } : { $ref: context.define(type) };
}

/** For the schemas that an enum's rules give, which are made of lists alone. */
function admits(schema: Schema, name: Constant): boolean {
  const { not, allOf = [], anyOf } = schema;
  const holds = (part: Schema) => admits(part, name);
  return (
    (listIn(schema)?.includes(name) ?? true) &&
    !(not && holds(not)) &&
    allOf.every(holds) &&
    (anyOf?.some(holds) ?? true)
  );
}
