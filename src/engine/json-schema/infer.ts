import type { Span } from "../diagnostic.ts";
import { groupBy } from "../group-by.ts";
import {
  child,
  type JsonNode,
  type JsonObject,
  type Member,
  type Primitive,
  primitive,
  spanOf,
  stringAt,
} from "../json/tree.ts";

const TYPE_NAMES = new Set<unknown>(["null", "boolean", "integer", "number", "string", "array", "object"]);
const KEYWORD =
  /^(\$.*|x-.*|id|title|description|type|properties|required|items|enum|const|default|examples?|format|pattern|nullable|deprecated|definitions|dependencies|(all|any|one)Of|not|if|then|else|(min|max|exclusive|additional|unevaluated|unique|prefix|pattern|property|content|dependent|multiple|read|write)([A-Z]\w+|imum))$/;
const ASKS_BY_SCALAR =
  /^(\$(r|dynamicR|recursiveR)ef|(min|max)(imum|Length|Items|Properties)|exclusiveM..imum|multipleOf|pattern|uniqueItems|(additional|unevaluated)(Properties|Items))$/;
const ASKS_BY_CONTAINER = {
  array: /^(required|enum|(all|any|one)Of|prefixItems)$/,
  object:
    /^(properties|(pattern|additional|unevaluated)Properties|propertyNames|items|contains|not|if|dependen(cies|tRequired|tSchemas))$/,
};

export const isSchemaLike = (node: JsonNode) =>
  node.kind === "object" || typeof primitive(node) === "boolean";

/** Whether a keyword is there in a form that data would hardly have. */
export function hasStructure(node: JsonNode): boolean {
  const type = child(node, "type");
  if (type && (type.kind === "array" ? type.items : [type]).some((name) => TYPE_NAMES.has(primitive(name))))
    return true;
  if (stringAt(node, "$ref") !== undefined || child(node, "enum")?.kind === "array" || child(node, "const"))
    return true;
  const holds = (keyword: string, kind: JsonNode["kind"]) => {
    const value = child(node, keyword);
    const inner =
      value?.kind === "object"
        ? [...value.members.values()].map((member) => member.value)
        : value?.kind === "array"
          ? value.items
          : [];
    return value?.kind === kind && inner.some((item) => item.kind === "object") && inner.every(isSchemaLike);
  };
  return (
    ["properties", "patternProperties", "definitions", "$defs"].some((keyword) => holds(keyword, "object")) ||
    ["allOf", "anyOf", "oneOf", "prefixItems"].some((keyword) => holds(keyword, "array")) ||
    ["items", "additionalProperties"].some(
      (keyword) => child(child(node, keyword), "type") ?? child(child(node, keyword), "$ref"),
    )
  );
}

/** Tells plain data from a schema. Data may have a `$schema` too, but not one at json-schema.org. */
export function isData(root: JsonNode): boolean {
  if (root.kind !== "object") return root.kind === "array";
  if (root.members.size === 0 || /json-schema\.org/.test(stringAt(root, "$schema") ?? "")) return false;
  if ((child(root, "openapi") ?? child(root, "swagger"))?.kind === "scalar") return false;
  if (
    primitive(child(root, "type")) === "object" &&
    child(root, "properties")?.kind === "object" &&
    hasStructure(root)
  )
    return false;
  const keywords = [...root.members.keys()].filter((key) => KEYWORD.test(key));
  return !hasStructure(root) || keywords.length * 2 <= root.members.size;
}

/** Whether a schema has a keyword of its own that can reject a value. */
export function asksSomething(node: JsonNode): boolean {
  const asks = ([key, { value }]: [string, Member]) =>
    value.kind === "scalar" ? ASKS_BY_SCALAR.test(key) : ASKS_BY_CONTAINER[value.kind].test(key);
  return node.kind === "object" && [...node.members].some(asks);
}

/** Whether a root that may be data also reads as a schema. */
export function couldBeSchema(root: JsonNode): boolean {
  const keys = root.kind === "object" ? [...root.members.keys()] : [];
  return keys.filter((key) => KEYWORD.test(key)).length * 2 > keys.length && asksSomething(root);
}

/** Whether a root is a list of models by name, or the components of an API without the rest of it. */
export function holdsSchemas(root: JsonNode): boolean {
  if (root.kind !== "object" || hasStructure(root) || couldBeSchema(root)) return false;
  return (
    child(child(root, "components"), "schemas") !== undefined ||
    [...root.members].some(([key, { value }]) => !KEYWORD.test(key) && hasStructure(value))
  );
}

/** A schema that accepts all these samples. Its spans point at the data, so notes land there. */
export function inferSchema(
  samples: readonly JsonNode[],
  at: Span = samples[0] ?? { start: 0, end: 0 },
): JsonObject {
  const span = spanOf(at);
  const scalar = (value: Primitive): JsonNode => ({ kind: "scalar", ...span, value });
  const list = (items: JsonNode[]): JsonNode => ({ kind: "array", ...span, items });
  const members = new Map<string, Member>();
  const set = (keyword: string, value: JsonNode) => members.set(keyword, { keySpan: span, value });
  const byType = groupBy(samples, typeOf);
  if (byType.has("number")) byType.delete("integer");
  // A null alone says nothing of what else may stand there.
  if ([...byType.keys()].some((type) => type !== "null")) set("type", list([...byType.keys()].map(scalar)));

  const integers = byType.get("integer");
  if (integers) set("examples", list(integers));
  const isMoment = (node: JsonNode) =>
    /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/.test(`${primitive(node)}`);
  if (byType.get("string")?.every(isMoment)) set("format", scalar("date-time"));
  const items = samples.flatMap((node) => (node.kind === "array" ? node.items : []));
  if (items.length > 0) set("items", inferSchema(items));

  const objects = samples.filter((node) => node.kind === "object");
  const byKey = groupBy(
    objects.flatMap((node) => [...node.members]),
    ([key]) => key,
  );
  if (byKey.size > 0) {
    const properties = [...byKey].map(([key, found]): [string, Member] => {
      const values = found.map(([, member]) => member.value);
      return [key, { keySpan: found[0]?.[1].keySpan ?? span, value: inferSchema(values) }];
    });
    set("properties", { kind: "object", ...span, members: new Map(properties) });
    set(
      "required",
      list([...byKey].filter(([, found]) => found.length === objects.length).map(([key]) => scalar(key))),
    );
  }
  return { kind: "object", ...span, members };
}

function typeOf(node: JsonNode): string {
  if (node.kind !== "scalar") return node.kind;
  if (typeof node.value === "number")
    return /^-?\d+$/.test(node.text ?? "") && Math.abs(node.value) <= 2 ** 64 ? "integer" : "number";
  return node.value === null ? "null" : typeof node.value;
}
