import type { JsonNode } from "../../json/tree.ts";

const NAME_MAPS = new Set([
  "paths",
  "webhooks",
  "pathItems",
  "callbacks",
  "parameters",
  "requestBodies",
  "responses",
  "headers",
  "content",
  "mediaTypes",
  "additionalOperations",
  "encoding",
]);

/** Whether the keys of this part of an OpenAPI document are names, so that `default` or `enum` is no keyword. */
export function isApiNameMap(key: string, node: JsonNode): boolean {
  if (!NAME_MAPS.has(key) || node.kind !== "object") return false;
  // A `$ref` or a `type` shows a reference or a schema that happens to stand under such a key.
  return [...node.members].every(([name, { value }]) => value.kind === "object" || name.startsWith("x-"));
}
