import type { SourceFile } from "../diagnostic.ts";
import { type JsonNode, toValue } from "../json/tree.ts";
import type { SchemaIndex } from "../json-schema/schema-index.ts";

const PROSE = new Set(["description", "markdownDescription", "summary", "example", "examples", "$comment"]);
const API_HEAD = new Set(["openapi", "swagger", "jsonSchemaDialect"]);

/** The documents cut down to one schema and all that it refers to, as JSON. */
export function schemaExcerpt(index: SchemaIndex, start: JsonNode, withComments: boolean): SourceFile[] {
  const definitions = new Set(index.definitions);
  const needed = new Set([start]);
  for (const node of needed) {
    const target = index.targets.get(node);
    if (target) needed.add(target);
    for (const inner of childrenOf(node)) if (!definitions.has(inner)) needed.add(inner);
  }
  /** Only what is needed, and the way to it. */
  const cut = (node: JsonNode): unknown => {
    if (node.kind === "scalar") return needed.has(node) ? node.value : undefined;
    if (node.kind === "array") {
      const items = node.items.map(cut);
      // A pointer may count on an item's position.
      return needed.has(node) || items.some((item) => item !== undefined)
        ? items.map((item) => (item === undefined ? {} : item))
        : undefined;
    }
    const entries = [...node.members]
      .filter(([key]) => withComments || !(PROSE.has(key) && index.schemas.has(node)))
      .map(([key, { value }]) => [key, cut(value)] as const)
      .filter(([, value]) => value !== undefined);
    if (entries.length === 0 && !needed.has(node)) return undefined;
    const identity = [...node.members].filter(
      ([key, { value }]) => value.kind === "scalar" && (API_HEAD.has(key) || /^\$?(id|schema)$/.test(key)),
    );
    return Object.fromEntries([...identity.map(([key, { value }]) => [key, toValue(value)]), ...entries]);
  };
  return index.documents.flatMap(({ path, root }) => {
    const value = cut(root);
    return value === undefined ? [] : [{ path, text: `${JSON.stringify(value, undefined, 2)}\n` }];
  });
}

function childrenOf(node: JsonNode): readonly JsonNode[] {
  if (node.kind === "scalar") return [];
  return node.kind === "array" ? node.items : [...node.members.values()].map(({ value }) => value);
}
