import {
  literalBoolean,
  literalBytes,
  literalInteger,
  literalNumber,
  optionValue,
  shortestFloat,
} from "../proto/literal.ts";
import { type Field, INTEGER_RANGES } from "../proto/model.ts";
import { toBase64 } from "../text/base64.ts";
import type { Context } from "./context.ts";
import { valueName } from "./enum.ts";
import type { Constant } from "./schema.ts";

/** A field's declared default in its JSON form, if the schema accepts that form. */
export function defaultValue(field: Field, context: Context): Constant | undefined {
  const literal = optionValue(field.options, "default");
  const { type } = field;
  if (!literal || !type) return undefined;
  if (typeof type === "object") {
    if (type.kind !== "enum" || literal.kind !== "identifier") return undefined;
    const value = type.values.find(({ name }) => name === literal.name);
    return value && valueName(type, value, context);
  }
  if (literal.kind === "string")
    return type === "bytes" ? toBase64(literalBytes(literal) ?? new Uint8Array()) : literal.value;
  if (type === "bool") return literalBoolean(literal);
  const range = INTEGER_RANGES[type];
  if (range)
    return range.bits === 64 && !context.options.disallow_bigints_as_strings
      ? `${literalInteger(literal)}`
      : literalInteger(literal);
  const written = literalNumber(literal) ?? 0;
  const number = type === "float" ? shortestFloat(written) : written;
  if (Number.isFinite(number)) return number;
  return context.options.lenient_scalars ? `${number}` : undefined;
}
