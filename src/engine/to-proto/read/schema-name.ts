import { type JsonNode, stringAt } from "../../json/tree.ts";
import type { SchemaIndex, Site } from "../../json-schema/schema-index.ts";
import { pascalCase, stemOf } from "../words.ts";

/** The name that a type for this named schema would like. */
export function schemaName(node: JsonNode, index: SchemaIndex): string {
  const given = index.givenNames.get(node);
  if (given !== undefined) return pascalCase(given, "Type");
  const site = index.siteOf(node);
  const title = stringAt(node, "title");
  if (!site?.parent) return pascalCase(title ?? fileStem(site?.owner.path ?? ""), "Root");
  const { key } = tellingSite(site);
  // Twinschema's own definitions carry their package, and their bare name as a title.
  if (title && key.endsWith(`.${title}`)) return pascalCase(title, "Type");
  return pascalCase(key.replace(/^(?:[a-z]\w*\.)+(?=[A-Z])/, ""), "Type");
}

export const fileStem = (path: string) => stemOf(path).replace(/\.schema$/i, "");

/** `items` or `0` says nothing without the key above it. */
function tellingSite(site: Site): Site {
  const { parent, key } = site;
  const isMute =
    parent?.parent &&
    !/^(definitions|\$defs|schemas|properties)$/.test(parent.key) &&
    /^(\d+|items|schema|additionalProperties|(all|any|one)Of)$/.test(key);
  return isMute ? tellingSite(parent) : site;
}
