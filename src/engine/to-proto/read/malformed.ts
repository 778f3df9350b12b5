// The parts of an operation that cannot be read, and would otherwise be lost without a word.
import { child, type JsonNode, primitive } from "../../json/tree.ts";
import type { Conversion } from "./conversion.ts";

const KINDS = [
  ["parameters", "array", "a list"],
  ["requestBody", "object", "an object"],
  ["responses", "object", "an object"],
] as const;
const SCHEMA_KEYWORDS = ["type", "properties", "items", "allOf", "oneOf", "anyOf"];

export function warnOfWrongKinds(
  pathItems: readonly JsonNode[],
  operation: JsonNode,
  conversion: Conversion,
): void {
  for (const holder of [...pathItems, operation]) {
    for (const [keyword, kind, name] of KINDS) {
      const value = child(holder, keyword);
      if (!value || value.kind === kind || primitive(value) === null) continue;
      const message = `${keyword} must be ${name}, so this is left out.`;
      conversion.warn("malformed", message, conversion.index.placeOf(holder, keyword));
    }
  }
}

/** A common slip is to write a schema, or refer to one, where a body or an answer belongs. */
export function warnOfBareSchemas(
  bodies: readonly (JsonNode | undefined)[],
  operation: JsonNode,
  conversion: Conversion,
): void {
  const isBare = (body: JsonNode | undefined) =>
    !child(body, "content") &&
    !child(body, "schema") &&
    SCHEMA_KEYWORDS.some((keyword) => child(body, keyword));
  if (!bodies.some(isBare)) return;
  const message =
    "A body's schema belongs under content, or in Swagger under schema, so this operation's is left out.";
  conversion.warn("malformed", message, conversion.index.placeOf(operation));
}
