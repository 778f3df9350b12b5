import { child, headOf, type JsonObject, primitive } from "../../json/tree.ts";
import type { SchemaIndex } from "../schema-index.ts";
import type { Summary } from "../summary.ts";

const TYPES = new Map([
  ["apiVersion", "string"],
  ["kind", "string"],
  ["metadata", "object"],
]);

/** A Kubernetes resource has three keys that its schema need not list. Without any properties it takes all keys. */
export function withResourceKeys(own: Summary, node: JsonObject, index: SchemaIndex): Summary {
  if (!own.object?.properties.size || !isResource(node, index)) return own;
  const properties = new Map(own.object.properties);
  for (const [key, type] of TYPES)
    if (!properties.has(key))
      properties.set(key, { term: schemaOf(type, node, index), isConditional: false });
  return { ...own, object: { ...own.object, properties } };
}

function isResource(node: JsonObject, index: SchemaIndex): boolean {
  // The schema of the CRD format itself has a property of that name.
  const isCrdRoot = index.givenNames.has(node) && index.siteOf(node)?.key === "openAPIV3Schema";
  return isCrdRoot || primitive(child(node, "x-kubernetes-embedded-resource")) === true;
}

function schemaOf(type: string, resource: JsonObject, index: SchemaIndex): JsonObject {
  const span = headOf(resource);
  const value = { kind: "scalar", ...span, value: type } as const;
  const schema: JsonObject = {
    kind: "object",
    ...span,
    members: new Map([["type", { keySpan: span, value }]]),
  };
  index.adopt(schema, resource);
  return schema;
}
