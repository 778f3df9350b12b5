import { FLOAT_MAX, INT32, UINT32 } from "../../../proto/model.ts";
import type { Schema } from "../../schema.ts";

const LONGEST_PATTERN = 60;
const SIGNED: Schema = { type: "string", pattern: "^-?[0-9]+$" };
const UNSIGNED: Schema = { type: "string", pattern: "^[0-9]+$" };

/** By the name of the exact form. Each accepts all that the exact one does. */
export const SHORT_FORMS = new Map<string, Schema>([
  ["int64", SIGNED],
  ["uint64", UNSIGNED],
  ["int32-key", SIGNED],
  ["int64-key", SIGNED],
  ["uint32-key", UNSIGNED],
  ["uint64-key", UNSIGNED],
  ["bytes", { type: "string", contentEncoding: "base64" }],
  ["google.protobuf.Timestamp", { type: "string", format: "date-time" }],
  [
    "google.protobuf.Duration",
    { description: 'Seconds, as in "1.5s".', type: "string", pattern: "^-?[0-9.]+s$" },
  ],
  ["google.protobuf.FieldMask", { description: "lowerCamelCase paths, joined by commas.", type: "string" }],
  ["google.protobuf.Any", { type: "object", properties: new Map([["@type", { type: "string" }]]) }],
]);

export const joined = (...texts: (string | false | undefined)[]) =>
  texts.filter(Boolean).join("\n") || undefined;

/** Without what costs tokens and tells a model nothing. */
export function shortened(schema: Schema): Schema {
  const short = { ...typedEnum(schema), writeOnly: undefined };
  if (short.minimum === INT32.min || short.minimum === -FLOAT_MAX) short.minimum = undefined;
  if (short.maximum === INT32.max || short.maximum === UINT32.max || short.maximum === FLOAT_MAX)
    short.maximum = undefined;
  if ((short.pattern?.length ?? 0) <= LONGEST_PATTERN) return short;
  if (short.meaning)
    return { ...short, ...SIGNED, description: joined(short.description, `Must be ${short.meaning}.`) };
  return short.format ? { ...short, pattern: undefined } : short;
}

/** A list of strings with its type, in place of `const` or of a `not` beside a list. */
function typedEnum(schema: Schema): Schema {
  const listed = (part: Schema | undefined) =>
    part?.enum ?? (part?.const === undefined ? undefined : [part.const]);
  const values = listed(schema);
  if (!values?.every((value) => typeof value === "string")) return schema;
  const excluded = listed(schema.not);
  const left = values.filter((value) => !excluded?.includes(value));
  if (left.length === 0) return schema;
  return { ...schema, const: undefined, type: "string", enum: left, not: excluded ? undefined : schema.not };
}
