import {
  type Literal,
  literalBoolean,
  literalNumber,
  optionString,
  optionValue,
} from "../../proto/literal.ts";
import { type Field, INTEGER_RANGES } from "../../proto/model.ts";
import { unwrap, wellKnownName } from "../../proto/well-known.ts";
import type { Context } from "../context.ts";
import { integerForms } from "../scalars.ts";
import type { JsonValue } from "../schema.ts";

/** grpc-gateway has a value as JSON in a string. gnostic has it under `yaml`, or a default under its type's name. */
export function textOf(literal: Literal): string | undefined {
  if (literal.kind !== "message") return literal.kind === "string" ? literal.value : undefined;
  const { fields } = literal;
  const text = optionString(fields, "string");
  const other =
    literalNumber(optionValue(fields, "number")) ?? literalBoolean(optionValue(fields, "boolean"));
  const yaml = optionString(fields, "yaml")
    ?.trim()
    .replace(/^'(.*)'$/s, (_, inner: string) => JSON.stringify(inner.replaceAll("''", "'")));
  return text === undefined
    ? (other?.toString() ?? yaml ?? optionString(fields, "value"))
    : JSON.stringify(text);
}

function parsed(text: string): JsonValue | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A string, whether or not its author quoted it. */
export function unquoted(text: string): string {
  const value = parsed(text);
  return typeof value === "string" ? value : text;
}

/** An example or a default in the JSON form of its field, or of a message. Nothing if it has no such form. */
export function jsonValueOf(text: string, field: Field | undefined, context: Context): JsonValue | undefined {
  const value = parsed(text);
  if (!field || field.mapKey) return typeof value === "object" && !Array.isArray(value) ? value : undefined;
  if (field.label !== "repeated") return singleValueOf(text, field.type, context);
  const items = (Array.isArray(value) ? value.map((item) => JSON.stringify(item)) : [text]).map((item) =>
    singleValueOf(item, field.type, context),
  );
  return items.every((item) => item !== undefined) ? items : undefined;
}

function singleValueOf(text: string, declared: Field["type"], context: Context): JsonValue | undefined {
  const type = unwrap(declared);
  const bare = unquoted(text);
  const range = typeof type === "string" ? INTEGER_RANGES[type] : undefined;
  if (range) {
    const integer = /^-?\d+$/.test(bare) ? BigInt(bare) : undefined;
    if (integer === undefined || integer < range.min || integer > range.max) return undefined;
    return integerForms(range, context).bare ? integer : `${integer}`;
  }
  if (type === "bool" || type === "float" || type === "double") {
    const value = parsed(bare);
    return typeof value === (type === "bool" ? "boolean" : "number") ? value : undefined;
  }
  const isText =
    typeof type === "string" ||
    type?.kind === "enum" ||
    /^(Timestamp|Duration|FieldMask)$/.test(wellKnownName(type) ?? "");
  return isText ? bare : parsed(text);
}
