import { DURATION, FIELD_MASK, TIMESTAMP, TIMESTAMP_OUT_OF_RANGE } from "../patterns/protojson.ts";
import { INT32, type NamedType } from "../proto/model.ts";
import { WRAPPERS, wellKnownName } from "../proto/well-known.ts";
import type { Context } from "./context.ts";
import { scalarSchema } from "./scalars.ts";
import { anyOf, type Schema } from "./schema.ts";

export const EXPANDED_ANY = "google.protobuf.Any-expanded";

/** The forms that are long enough to define once. */
const DEFINED = new Map<string | undefined, (lenient: boolean) => Schema>([
  [
    "Timestamp",
    (lenient) => ({
      description: 'A moment in RFC 3339 form, such as "2024-01-15T09:30:00Z".',
      type: "string",
      format: "date-time",
      pattern: TIMESTAMP,
      not: lenient ? { type: "string", pattern: TIMESTAMP_OUT_OF_RANGE } : undefined,
    }),
  ],
  [
    "Duration",
    () => ({
      description: 'Seconds with the suffix "s", such as "1.5s".',
      type: "string",
      pattern: DURATION,
    }),
  ],
  [
    "FieldMask",
    () => ({
      description: 'Field paths in lowerCamelCase, joined by commas, such as "name,address.zipCode".',
      type: "string",
      pattern: FIELD_MASK,
    }),
  ],
  [
    "Any",
    () => ({
      description: 'Any message, with its type\'s URL under "@type".',
      type: "object",
      properties: new Map([["@type", { type: "string", minLength: 1 }]]),
      anyOf: [{ required: ["@type"] }, { maxProperties: 0 }],
    }),
  ],
]);

/** The schema of a type that has a JSON form of its own; nothing for an ordinary type. */
export function wellKnownSchema(type: NamedType, context: Context): Schema | undefined {
  const name = wellKnownName(type);
  return name === undefined ? undefined : wellKnownSchemaOf(name, context);
}

/** By its name in `google.protobuf`, whether or not its file is loaded. */
export function wellKnownSchemaOf(name: string, context: Context): Schema | undefined {
  const { options } = context;
  const wrapped = WRAPPERS.get(name);
  if (wrapped) return scalarSchema(wrapped, context);
  const make = DEFINED.get(name);
  // To a validator this is the default, but a code generator gives an object only the keys that it is told of.
  const open =
    context.flavour.isForGenerators && /^(Any|Struct)$/.test(name) ? { additionalProperties: true } : {};
  const form =
    make && context.form(`google.protobuf.${name}`, () => ({ ...make(options.lenient_scalars), ...open }));
  if (form)
    return name === "Any" && options.expand_any
      ? context.form(EXPANDED_ANY, () => ({ allOf: [form] }))
      : form;
  if (name === "Value") return {};
  if (name === "Struct") return { type: "object", ...open };
  if (name === "ListValue") return { type: "array" };
  if (name === "Empty")
    return options.disallow_additional_properties
      ? { type: "object", additionalProperties: false }
      : { type: "object" };
  if (name !== "NullValue") return undefined;
  if (!options.lenient_scalars) return { type: "null" };
  const numbers: Schema[] = options.enums_as_strings_only
    ? []
    : [{ type: "integer", minimum: INT32.min, maximum: INT32.max }];
  return anyOf([{ enum: [null, "NULL_VALUE"] }, ...numbers]);
}
