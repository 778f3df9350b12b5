import {
  child,
  itemsAt,
  type JsonNode,
  type JsonObject,
  membersAt,
  numberAt,
  primitive,
} from "../json/tree.ts";
import {
  ANY_KIND,
  type ArrayFacet,
  KIND,
  NUMBER,
  type ObjectFacet,
  type Slot,
  type Summary,
} from "./summary.ts";
import type { Terms } from "./term.ts";

export const TYPE_KINDS = new Map<unknown, number>([
  ["null", KIND.null],
  ["boolean", KIND.boolean],
  ["integer", KIND.integer],
  ["number", NUMBER],
  ["string", KIND.string],
  ["array", KIND.array],
  ["object", KIND.object],
]);

const HINTS: [kinds: number, keywords: string[]][] = [
  [KIND.object, ["properties", "patternProperties", "additionalProperties", "required", "propertyNames"]],
  [KIND.array, ["items", "prefixItems", "minItems", "maxItems", "uniqueItems"]],
  [KIND.string, ["pattern", "minLength", "maxLength", "contentEncoding"]],
  [NUMBER, ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]],
];

export function typeNames(node: JsonNode): readonly JsonNode[] {
  const type = child(node, "type");
  return type?.kind === "array" ? type.items : type ? [type] : [];
}

/** The values of `const` or `enum`, if the schema has either. */
export function listedValues(node: JsonNode): readonly JsonNode[] | undefined {
  const constant = child(node, "const");
  if (constant) return [constant];
  const values = itemsAt(node, "enum");
  return values.length === 0 ? undefined : (protoEnumOf(node)?.names ?? values);
}

/** Names in capitals beside their numbers are a protobuf enum's two spellings, if there is a further sign of that. */
export function protoEnumOf(node: JsonNode): { names: JsonNode[]; numbers: number[] } | undefined {
  const values = itemsAt(node, "enum");
  const names = values.filter((value) => /^[A-Z][A-Z\d_]*$/.test(stringOf(value)));
  const numbers = values.map(primitive).filter((value): value is number => Number.isInteger(value));
  const isLikely =
    names.length + numbers.length === values.length && numbers.length <= names.length && numbers.includes(0);
  // Generators give an enum its name as a title, or both of its types.
  const hasSign =
    child(node, "title") ??
    child(node, "oneOf") ??
    names.find((name) => /UNSPECIFIED$|UNKNOWN$/.test(stringOf(name)));
  return isLikely && hasSign ? { names, numbers } : undefined;
}

const stringOf = (node: JsonNode) =>
  node.kind === "scalar" && typeof node.value === "string" ? node.value : "";

function kindOfValue(node: JsonNode): number {
  if (node.kind !== "scalar") return KIND[node.kind];
  const { value } = node;
  if (typeof value === "number") return Number.isInteger(value) ? KIND.integer : KIND.fraction;
  return value === null ? KIND.null : typeof value === "string" ? KIND.string : KIND.boolean;
}

export function declaredKinds(node: JsonNode): number {
  const kindOf = (name: JsonNode) => TYPE_KINDS.get(primitive(name)) ?? ANY_KIND;
  return typeNames(node).reduce((kinds, name) => kinds | kindOf(name), 0) || ANY_KIND;
}

/** The listed values that the schema's own `type` rules out. Null is left aside, since it needs no field. */
export function mistypedValues(node: JsonNode): JsonNode[] {
  const values = listedValues(node);
  if (!values || protoEnumOf(node)) return [];
  const allowed = declaredKinds(node) | KIND.null;
  return values.filter((value) => !(kindOfValue(value) & allowed));
}

/** The listed values as their author will have meant them: mistyped ones among strings have lost their quotes. */
export function intendedValues(node: JsonNode): readonly JsonNode[] | undefined {
  const values = listedValues(node);
  const mistyped = new Set(mistypedValues(node));
  if (!values || mistyped.size === 0) return values;
  const fitting = values.filter((value) => !mistyped.has(value) && primitive(value) !== null);
  if (fitting.length === 0) return undefined;
  if (!fitting.some((value) => kindOfValue(value) === KIND.string)) return values;
  return values.map((value) =>
    value.kind === "scalar" && mistyped.has(value)
      ? { ...value, value: value.text ?? `${value.value}` }
      : value,
  );
}

/** What a schema says by itself, leaving out its references and combinators. */
export function summariseOwn(node: JsonObject, terms: Terms): Summary {
  const values = intendedValues(node);
  const listed = values?.reduce((kinds, value) => kinds | kindOfValue(value), 0) ?? ANY_KIND;
  const kinds = (declaredKinds(node) & listed) | (isNullable(node) ? KIND.null : 0);
  const hinted = HINTS.reduce(
    (found, [kind, keywords]) =>
      keywords.some((keyword) => node.members.has(keyword)) ? found | kind : found,
    0,
  );
  const strings = values?.map(primitive).filter((value) => typeof value === "string") ?? [];
  const numbers = values?.map(primitive).filter((value) => typeof value === "number") ?? [];
  const bound = (name: string, fallback: number) => numberAt(node, name) ?? fallback;
  const [least, most] =
    numbers.length > 0
      ? [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))]
      : [-Infinity, Infinity];
  const step = kinds & KIND.fraction ? 0 : 1;
  return {
    kinds,
    likely: kinds === ANY_KIND ? hinted || ANY_KIND : kinds,
    object:
      hinted & KIND.object || node.members.has("unevaluatedProperties")
        ? objectFacet(node, terms)
        : undefined,
    array: hinted & KIND.array ? arrayFacet(node) : undefined,
    strings:
      strings.length > 0
        ? { values: new Map(strings.map((value) => [value, values?.length === 1 ? node : undefined])) }
        : undefined,
    min: Math.max(
      least,
      bound("minimum", -Infinity),
      Math.floor(bound("exclusiveMinimum", -Infinity)) + step,
    ),
    max: Math.min(most, bound("maximum", Infinity), Math.ceil(bound("exclusiveMaximum", Infinity)) - step),
    nodes: [node],
    branchNodes: [],
  };
}

const slotOf = (term: Slot["term"]): Slot => ({ term, isConditional: false });
const saysSomething = (node: JsonNode | undefined): node is JsonObject =>
  node?.kind === "object" && node.members.size > 0;

/** The keys of a pattern such as `^(cdn|Cdn)$`, which is only a list of names. */
function keysSpelt(pattern: string): string[] {
  const [, one, several] = /^\^(?:([\w-]+)|\((?:\?:)?([\w|-]+)\))\$$/.exec(pattern) ?? [];
  return (one ?? several)?.split("|") ?? [];
}

/** `{}` is how generators write a dictionary of anything, which matters beside listed keys. `true` only repeats the default. */
function otherValues(node: JsonObject, rest: JsonNode | undefined): JsonNode | undefined {
  if (saysSomething(rest)) return rest;
  if (membersAt(node, "properties").size + itemsAt(node, "allOf").length === 0) return undefined;
  const kept = child(node, "x-kubernetes-preserve-unknown-fields");
  if (primitive(kept) === true) return kept;
  const given = child(node, "additionalProperties");
  return given?.kind === "object" ? given : undefined;
}

function objectFacet(node: JsonObject, terms: Terms): ObjectFacet {
  const rest = child(node, "additionalProperties") ?? child(node, "unevaluatedProperties");
  const byPattern = [...membersAt(node, "patternProperties")].filter(
    ([, { value }]) => primitive(value) !== false,
  );
  const spelt = byPattern.flatMap(([pattern, member]) =>
    keysSpelt(pattern).map((key) => [key, member] as const),
  );
  const patterns = byPattern
    .filter(([pattern]) => keysSpelt(pattern).length === 0)
    .map(([, { value }]) => value);
  const declared = membersAt(node, "properties");
  const open = otherValues(node, rest);
  const extras = open ? [...patterns, open] : patterns;
  return {
    properties: new Map(
      [...declared, ...spelt.filter(([key]) => !declared.has(key))].map(([key, { value }]) => [
        key,
        slotOf(value),
      ]),
    ),
    required: new Set(
      itemsAt(node, "required")
        .map(primitive)
        .filter((key) => typeof key === "string"),
    ),
    extra: extras.length > 0 ? slotOf(terms.combine("any", extras)) : undefined,
    isClosed: primitive(rest) === false && patterns.length === 0,
  };
}

function arrayFacet(node: JsonObject): ArrayFacet | undefined {
  const items = child(node, "items");
  const tuple = items?.kind === "array" ? items.items : itemsAt(node, "prefixItems");
  const rest = items?.kind === "array" ? child(node, "additionalItems") : items;
  return tuple.length > 0 || saysSomething(rest)
    ? { items: saysSomething(rest) ? slotOf(rest) : undefined, tuple: tuple.map(slotOf) }
    : undefined;
}

/** OpenAPI 3.0 has `nullable`, and Swagger 2 says the same with an extension. */
export function isNullable(node: JsonNode): boolean {
  return primitive(child(node, "nullable") ?? child(node, "x-nullable")) === true;
}
