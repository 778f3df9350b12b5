import { child, itemsAt, type JsonNode, primitive } from "../../json/tree.ts";
import type { SchemaIndex } from "../../json-schema/schema-index.ts";
import type { PlainSchema } from "./modernise.ts";

export function usesUnevaluated(index: SchemaIndex): boolean {
  return [...index.schemas].some(
    (node) => child(node, "unevaluatedProperties") ?? child(node, "unevaluatedItems"),
  );
}

/** Ajv counts what an `if` looked at as evaluated whether or not it held. This form says the same, and leaves it no choice. */
export function separateCondition(schema: PlainSchema): void {
  if (schema.if === undefined) return;
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
  schema.then = { allOf: [schema.if, schema.then ?? true] };
  schema.if = { not: { not: schema.if } };
}

/** Ajv tracks evaluated items as one count, which goes wrong once they depend on a branch or on `contains`. */
export function hasUnreliableItems(node: JsonNode, index: SchemaIndex): boolean {
  const rest = child(node, "unevaluatedItems");
  if (!rest || primitive(rest) === true) return false;
  const inPlace = new Set([node]);
  for (const part of inPlace) {
    if (["contains", "anyOf", "oneOf", "if"].some((keyword) => child(part, keyword))) return true;
    const target = index.targets.get(part);
    for (const inner of [...itemsAt(part, "allOf"), ...(target ? [target] : [])]) inPlace.add(inner);
  }
  return false;
}
