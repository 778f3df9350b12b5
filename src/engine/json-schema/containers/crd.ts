import { child, type JsonNode, spanOf, stringAt } from "../../json/tree.ts";
import { type Container, type EmbeddedSchema, leftOut, Names, type Part, partsAt } from "./container.ts";

/** The schemas of the Kubernetes CustomResourceDefinitions in a file, if it has any. */
export function readCrds(values: readonly [JsonNode, ...JsonNode[]], file: string): Container | undefined {
  const root = values.length > 1 ? listOf(values) : values[0];
  const resources = resourcesIn({ node: root, keys: [] });
  if (!resources.some(({ node }) => isCrd(node))) return undefined;
  const names = new Names();
  const found = resources.map((part) => ({
    ...part,
    schemas: isCrd(part.node) ? schemasOf(part, names) : [],
  }));
  const notes = found
    .filter(({ node, schemas }) => node.kind === "object" && schemas.length === 0)
    .map(({ node }) => leftOut("This resource defines no schema, so it is left out.", file, node));
  // Their schemas are OpenAPI 3.0's.
  return { root, draft: "04", embedded: found.flatMap(({ schemas }) => schemas), notes };
}

/** A YAML stream is read as the List that kubectl would make of it, so that a pointer can reach each document. */
function listOf(values: readonly [JsonNode, ...JsonNode[]]): JsonNode {
  const span = { start: values[0].start, end: (values.at(-1) ?? values[0]).end };
  const member = (value: JsonNode) => ({ keySpan: spanOf(values[0]), value });
  const members = new Map([
    ["kind", member({ kind: "scalar", ...span, value: "List" })],
    ["items", member({ kind: "array", ...span, items: [...values] })],
  ]);
  return { kind: "object", ...span, members };
}

function resourcesIn(part: Part): Part[] {
  const isList = /^(CustomResourceDefinition)?List$/.test(stringAt(part.node, "kind") ?? "");
  return isList ? partsAt(part, "items/*").flatMap(resourcesIn) : [part];
}

function isCrd(node: JsonNode): boolean {
  return stringAt(node, "kind") === "CustomResourceDefinition" && child(node, "spec")?.kind === "object";
}

function schemasOf(crd: Part, names: Names): EmbeddedSchema[] {
  const kind =
    stringAt(child(child(crd.node, "spec"), "names"), "kind") ??
    stringAt(child(crd.node, "metadata"), "name")?.split(".")[0] ??
    "Resource";
  // In v1beta1, one schema may serve all versions.
  const shared = partsAt(crd, "spec/validation/openAPIV3Schema").map(({ keys }) => ({ keys, version: "" }));
  const own = partsAt(crd, "spec/versions/*").flatMap((version) =>
    partsAt(version, "schema/openAPIV3Schema").map(({ keys }) => ({
      keys,
      version: (stringAt(version.node, "name") ?? "").replace(/^v/, "V"),
    })),
  );
  const all = [...shared, ...own];
  return all.map(({ keys, version }) => ({
    keys,
    name: names.claim(all.length > 1 ? kind + version : kind),
  }));
}
