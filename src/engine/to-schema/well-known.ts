import { INT32, type NamedType } from "../proto/model.ts";
import { unwrap, wellKnownName } from "../proto/well-known.ts";
import type { Context } from "./context.ts";
import { integerPattern } from "./integer-pattern.ts";
import { scalarSchema } from "./scalars.ts";
import { anyOf, type Schema } from "./schema.ts";

const FRACTION = "(?:\\.[0-9]{1,9})?";
const CLOCK = "(?:[01][0-9]|2[0-3]):[0-5][0-9]";
const YEAR = "(?:000[1-9]|00[1-9][0-9]|0[1-9][0-9]{2}|[1-9][0-9]{3})";
const DATE = `${YEAR}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])`;
const NONZERO_OFFSET = "(?:[1-9]|0[1-9]|00:[1-9]|00:0[1-9])";

/** The forms that are long enough to define once. */
const DEFINED = new Map<string | undefined, (lenient: boolean) => Schema>([
  [
    "Timestamp",
    (lenient) => ({
      description: 'A moment in RFC 3339 form, such as "2024-01-15T09:30:00Z".',
      type: "string",
      format: "date-time",
      pattern: `^${DATE}T${CLOCK}:[0-5][0-9]${FRACTION}(?:Z|[+-]${CLOCK})$`,
      // In the first and last minute of the range, an offset can lead out of it.
      not: lenient
        ? { type: "string", pattern: `^(?:0001-01-01T00:00[^+]*\\+|9999-12-31T23:59[^-]*-)${NONZERO_OFFSET}` }
        : undefined,
    }),
  ],
  [
    "Duration",
    () => ({
      description: 'Seconds with the suffix "s", such as "1.5s".',
      type: "string",
      pattern: `^-?(?:${integerPattern(0n, 315_576_000_000n)})${FRACTION}s$`,
    }),
  ],
  [
    "FieldMask",
    () => ({
      description: 'Field paths in lowerCamelCase, joined by commas, such as "name,address.zipCode".',
      type: "string",
      pattern: "^(?:[A-Za-z][A-Za-z0-9]*(?:[.,][A-Za-z][A-Za-z0-9]*)*)?$",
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
  if (!name) return undefined;
  const { options } = context;
  const wrapped = unwrap(type);
  if (typeof wrapped === "string") return scalarSchema(wrapped, context);
  const make = DEFINED.get(name);
  if (make) return context.form(type.fullName, () => make(options.lenient_scalars));
  if (name === "Value") return {};
  if (name === "Struct") return { type: "object" };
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
