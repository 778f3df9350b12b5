// An alias is a named schema that is only a `$ref`, such as `Tree: {$ref: models/tree.yaml}`. It makes no type
// itself, so its target in another file has to count among the document's definitions.

import { child, type JsonNode } from "../json/tree.ts";
import type { SchemaDocument } from "./documents.ts";
import type { SchemaIndex } from "./schema-index.ts";

const ANNOTATION = /^(\$(ref|comment|schema|id)|title|summary|description|deprecated|examples?|x-.*)$/;

const isAlias = (node: JsonNode) =>
  node.kind === "object" &&
  node.members.has("$ref") &&
  [...node.members.keys()].every((key) => ANNOTATION.test(key));

const isApi = ({ isOpenApi, embedded }: SchemaDocument) => isOpenApi || embedded !== undefined;

/** Adds the target of each alias to the definitions of the alias's document. */
export function includeAliased(index: SchemaIndex): void {
  const aliases = index.documents.flatMap((document) => aliasesIn(document, index));
  if (aliases.length === 0) return;
  const inputs = new Set(index.inputs);
  const inputRoots = new Set(index.inputs.map(({ root }) => root));
  const definitions = new Set(index.definitions);
  const used = usedSchemas(index, definitions);
  for (const { document, alias, target } of aliases) {
    // Outside an API, a target that is in use has been released under its own name, and stays as it is.
    if (inputRoots.has(target) || (!isApi(document) && used.has(target))) continue;
    if (!index.include(target, document) || !inputs.has(document)) continue;
    // A payload that refers to a named schema leaves it its name, as it does within one file.
    if (index.givenNames.has(alias) && definitions.has(target)) continue;
    index.givenNames.set(target, index.givenNames.get(alias) ?? index.siteOf(alias)?.key ?? "");
    index.aliased.add(target);
  }
}

function aliasesIn(document: SchemaDocument, index: SchemaIndex) {
  return index
    .definitionsOf(document)
    .filter(isAlias)
    .map((alias) => ({ document, alias, target: index.chainFrom(alias, isAlias).at(-1) ?? alias }))
    .filter(({ target }) => !isAlias(target) && index.siteOf(target)?.owner !== document);
}

/** All that the roots and messages of the plain inputs lead to. A list makes no message, so it is not started from. */
function usedSchemas(index: SchemaIndex, definitions: ReadonlySet<JsonNode>): Set<JsonNode> {
  const mayBeMessage = (node: JsonNode) =>
    ["properties", "allOf", "oneOf", "anyOf"].some((key) => child(node, key));
  const plain = index.inputs.filter((document) => !isApi(document));
  const used = new Set(
    plain.flatMap((input) => [input.root, ...index.definitionsOf(input).filter(mayBeMessage)]),
  );
  for (const node of used) {
    if (node.kind === "scalar") continue;
    const target = index.targets.get(node);
    if (target) used.add(target);
    const parts = node.kind === "array" ? node.items : [...node.members.values()].map(({ value }) => value);
    for (const part of parts) if (!definitions.has(part)) used.add(part);
  }
  return used;
}
