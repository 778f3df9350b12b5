import { LIMITS } from "../../limits.ts";
import { isList, isPackable } from "../features.ts";
import { addLiteral, type Literal, shortestFloat } from "../literal.ts";
import type { Field, Message } from "../model.ts";
import { fieldFullName } from "../names.ts";
import { stringFromBytes } from "../parse/strings.ts";
import { readScalar, unpack, type WireField, wireFields } from "../wire.ts";

/** Reads an options message into the same tree that the text front end gives. Unknown fields are skipped. */
export function decodeOptions(
  bytes: Uint8Array,
  type: Message,
  into = new Map<string, Literal[]>(),
  depth = 0,
): Map<string, Literal[]> {
  if (depth > LIMITS.optionDepth) return into;
  for (const wire of wireFields(bytes)) {
    const field =
      type.fields.find(({ number }) => number === wire.number) ??
      type.extendedBy.find(({ number }) => number === wire.number);
    if (field?.type && !field.mapKey) decodeField(wire, field, into, depth);
  }
  return into;
}

function decodeField(wire: WireField, field: Field, into: Map<string, Literal[]>, depth: number): void {
  const key = field.extendee ? `(${fieldFullName(field)})` : field.name;
  if (typeof field.type === "object" && field.type.kind === "message") {
    // A message that comes in parts, as `a.b = 1, a.c = 2` does, is one message.
    const earlier = isList(field) ? undefined : into.get(key)?.[0];
    const known = earlier?.kind === "message" ? earlier.fields : undefined;
    const fields = decodeOptions(wire.payload, field.type, known, depth + 1);
    if (!earlier) addLiteral(into, key, { kind: "message", fields });
    return;
  }
  if (!isList(field)) into.delete(key);
  const parts = isPackable(field) ? unpack(wire, field) : [wire];
  for (const part of parts) addLiteral(into, key, plainLiteral(part, field));
}

function plainLiteral(wire: WireField, { type }: Field): Literal {
  const value = readScalar(wire, typeof type === "string" ? type : "int32");
  if (value instanceof Uint8Array) return stringFromBytes(value);
  if (typeof value === "boolean") return { kind: "identifier", name: `${value}` };
  const named =
    typeof type === "object" && type.kind === "enum"
      ? type.values.find(({ number }) => number === Number(value))
      : undefined;
  if (named) return { kind: "identifier", name: named.name };
  return { kind: "number", text: `${type === "float" ? shortestFloat(Number(value)) : value}` };
}
