import { child, itemsAt, type JsonNode, primitive, toValue } from "../../json/tree.ts";
import type { ObjectFacet } from "../../json-schema/summary.ts";
import { isCombination } from "../../json-schema/term.ts";
import { defaultJsonName, isIdentifier } from "../../proto/names.ts";
import type { MessageShape } from "./shape.ts";

/** The proto name of each key that is one field's second spelling, unless the previous .proto made two fields of them. */
export function mergedSpellings(
  { owner, old, annotation }: MessageShape,
  facet: ObjectFacet,
  mustExclude: boolean,
): Map<string, string> {
  const oldKeys = new Set(old?.fields.map(({ jsonName }) => jsonName));
  const pairs = [...twoSpellings(facet, annotation ? undefined : owner, mustExclude)];
  return new Map(pairs.filter(([json, name]) => !(oldKeys.has(json) && oldKeys.has(name))));
}

/**
 * A schema made with proto_and_json_fieldnames has each field twice in a row, under both names. This gives the
 * proto name for each such JSON name. `mustExclude` asks that the schema also forbids having both keys at once.
 */
function twoSpellings(
  facet: ObjectFacet,
  owner: JsonNode | undefined,
  mustExclude: boolean,
): Map<string, string> {
  const keys = [...facet.properties.keys()];
  const textOf = (key: string) => {
    const term = facet.properties.get(key)?.term;
    return term && !isCombination(term) ? JSON.stringify(toValue(term)) : key;
  };
  const exclusive = new Set(itemsAt(owner, "allOf").map(excludedPair));
  const isExclusive = (name: string, json: string) => exclusive.has(`${name} ${json}`);
  const twins = keys
    .flatMap((name, index) => keys.slice(index + 1, index + 2).map((json) => ({ name, json })))
    .filter(({ name, json }) => json === defaultJsonName(name) || isExclusive(name, json))
    .filter(({ name, json }) => isIdentifier(name) && textOf(name) === textOf(json))
    .filter(({ name, json }) => !mustExclude || isExclusive(name, json));
  // A pair or two among other snake_case keys may well be fields of their own.
  const plainPairs = twins.filter(({ name, json }) => json === defaultJsonName(name));
  const snakeKeys = keys.filter((key) => isIdentifier(key) && key !== defaultJsonName(key));
  // protoc-gen-jsonschema lets both keys through, but gives every message these two keywords.
  const mayBeClassic = child(owner, "title") && child(owner, "additionalProperties");
  const isHabit =
    (mayBeClassic && plainPairs.length * 2 > snakeKeys.length) ||
    plainPairs.some(({ name, json }) => isExclusive(name, json));
  return new Map(isHabit ? twins.map(({ name, json }) => [json, name]) : []);
}

/** The two keys of `not: {required: [a, b]}`, or of `oneOf: [{required: [a]}, {required: [b]}]`. A oneof has a title. */
export function excludedPair(condition: JsonNode): string {
  const lists = child(condition, "title") ? [] : [child(condition, "not"), ...itemsAt(condition, "oneOf")];
  return lists.flatMap((list) => itemsAt(list, "required").map(primitive)).join(" ");
}
