// `properties: {$ref: shared.yaml#/members}` is not JSON Schema, but bundlers follow it and so authors write it.
// The target's members are put in place of the `$ref`, and the index is then built again.

import type { Diagnostic } from "../diagnostic.ts";
import { escapePointerKey, type JsonNode, type JsonObject, type Member, stringAt } from "../json/tree.ts";
import { encodeKey, relativeAddress } from "./addresses.ts";
import { isSchemaLike } from "./infer.ts";
import type { SchemaIndex, Site } from "./schema-index.ts";

const MAP_KEYWORDS = new Set(["properties", "definitions", "$defs", "schemas"]);

/** A property that is called `$ref` has a schema for its value, and no string. */
export const isMapReference = (key: string, node: JsonNode) =>
  MAP_KEYWORDS.has(key) && stringAt(node, "$ref") !== undefined;

const entriesOf = (node: JsonNode) =>
  node.kind === "object" ? [...node.members].filter(([key]) => key !== "$ref" || !stringAt(node, key)) : [];

const isMap = (node: JsonNode) =>
  node.kind === "object" &&
  entriesOf(node).every(([key, { value }]) => isSchemaLike(value) || key.startsWith("x-"));

/** Replaces at least one of the index's map references, after which the index is out of date. */
export function spliceMaps(index: SchemaIndex): Diagnostic[] {
  const all = index.mapReferences.map((site) => {
    const [, ...sources] = index.chainFrom(site.node);
    const isWhole = sources.every(isMap) && stringAt(sources.at(-1) ?? site.node, "$ref") === undefined;
    return { site, sources, isWhole };
  });
  const whole = all.filter(({ isWhole }) => isWhole);
  // The others may lead through a map that is still to be filled.
  if (whole.length > 0) {
    for (const { sources } of whole) for (const source of sources) markAsMap(source, index);
    const sources = new Set(whole.flatMap((reference) => reference.sources));
    // A map's entry that is called "properties" was taken for a keyword.
    const real = whole.filter(({ site }) => !site.parent || !sources.has(site.parent.node));
    const filled = (real.length > 0 ? real : whole).map(({ site, sources }) => ({
      site,
      members: sources.flatMap((source) => membersFrom(source, site, index)),
    }));
    for (const { site, members } of filled) replaceReference(site.node, members);
    return [];
  }
  const warnings = all.map(({ site, sources }) => warningFor(site, sources, index));
  for (const { site } of all) replaceReference(site.node, []);
  return warnings;
}

function markAsMap(source: JsonNode, index: SchemaIndex): void {
  const owner = index.siteOf(source)?.owner;
  if (owner) owner.nameMaps = (owner.nameMaps ?? new Map()).set(source, index.pointerOf(source));
}

function membersFrom(source: JsonNode, site: Site, index: SchemaIndex): [string, Member][] {
  const { span: keySpan = site.node } = index.placeOf(site.node, "$ref");
  const schemas = entriesOf(source).filter(([, { value }]) => isSchemaLike(value));
  return schemas.map(([key, { value }]) => {
    // A schema that takes over members itself could come to contain itself, so it is only referred to.
    if (takesMembers(key, value, index))
      return [key, { keySpan, value: referenceTo(addressOf(source, key, site, index), keySpan) }];
    const member = { keySpan, value };
    site.owner.borrowed = (site.owner.borrowed ?? new Set()).add(member);
    return [key, member];
  });
}

function takesMembers(key: string, node: JsonNode, index: SchemaIndex): boolean {
  if (node.kind === "scalar") return false;
  if (node.kind === "array") return node.items.some((item) => takesMembers("", item, index));
  const borrowed = index.siteOf(node)?.owner.borrowed;
  return (
    isMapReference(key, node) ||
    [...node.members].some(
      ([name, member]) => borrowed?.has(member) || takesMembers(name, member.value, index),
    )
  );
}

function addressOf(source: JsonNode, key: string, from: Site, index: SchemaIndex): string {
  const root = index.siteOf(source)?.owner.root ?? source;
  const uri = index.siteOf(root)?.resource.uri ?? "";
  const file = relativeAddress(from.resource.uri, uri) ?? uri;
  return `${file}#${index.pointerOf(source)}/${encodeKey(escapePointerKey(key))}`;
}

function referenceTo(address: string, { start, end }: Member["keySpan"]): JsonObject {
  const member: Member = { keySpan: { start, end }, value: { kind: "scalar", value: address, start, end } };
  return { kind: "object", members: new Map([["$ref", member]]), start, end };
}

/** The map's own members win over those that it takes, and nearer ones over those further along the chain. */
function replaceReference(map: JsonNode, taken: readonly [string, Member][]): void {
  if (map.kind !== "object") return;
  const own = map.members;
  map.members = new Map();
  for (const [key, member] of own) {
    if (key !== "$ref") map.members.set(key, member);
    else for (const [name, other] of taken) if (!map.members.has(name)) map.members.set(name, other);
  }
}

function warningFor({ node, key }: Site, sources: readonly JsonNode[], index: SchemaIndex): Diagnostic {
  const loss = `the ${key === "properties" ? "properties" : "schemas"} that it stands for are missing`;
  if (sources.every(isMap))
    return index.unreachableWarning({ node: sources.at(-1) ?? node, keyword: "$ref" }, loss);
  const message = `A "$ref" directly under "${key}" must lead to a map of names to schemas. This one does not, so ${loss}. To refer to one schema, move the "$ref" out of "${key}" or give it a name.`;
  return { severity: "warning", code: "not-a-schema", message, ...index.placeOf(node, "$ref") };
}
