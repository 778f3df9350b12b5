import { child, type JsonNode, primitive } from "../../json/tree.ts";
import { toRe2 } from "../../patterns/to-re2.ts";
import { FLOAT_MAX, INTEGER_RANGES, type Scalar } from "../../proto/model.ts";
import { isMessageType, type PlannedField, type Rule, type ValueType } from "../names/plan.ts";
import { quote } from "../print/text.ts";
import type { Constraint } from "./constraints.ts";

const FORMAT_RULES = new Map<unknown, string>([
  ["email", "email"],
  ["hostname", "hostname"],
  ["ipv4", "ipv4"],
  ["ipv6", "ipv6"],
  ["uri", "uri"],
  ["uri-reference", "uri_ref"],
  ["uuid", "uuid"],
]);

/** One rule for a constraint. Rules in one `slot` exclude each other, so only the first is kept. */
type Candidate = { slot: string; name: string; values: string[] } | undefined;

function collect(
  constraints: readonly Constraint[],
  prefix: string,
  translate: (constraint: Constraint) => Candidate,
): Map<Constraint, Rule[]> {
  const mapped = new Map<Constraint, Rule[]>();
  const slots = new Set<string>();
  for (const constraint of constraints) {
    const candidate = translate(constraint);
    if (!candidate || slots.has(candidate.slot)) continue;
    slots.add(candidate.slot);
    mapped.set(
      constraint,
      candidate.values.map((value) => [prefix + candidate.name, value]),
    );
  }
  return mapped;
}

function count(name: string, node: JsonNode): Candidate {
  const value = primitive(node);
  return typeof value === "number" && Number.isSafeInteger(value) && value >= 0
    ? { slot: name, name, values: [`${value}`] }
    : undefined;
}

export function collectionRules(
  constraints: readonly Constraint[],
  field: PlannedField,
): Map<Constraint, Rule[]> {
  const names: Record<string, string> = field.mapKey
    ? { minProperties: "min_pairs", maxProperties: "max_pairs" }
    : { minItems: "min_items", maxItems: "max_items" };
  return collect(constraints, field.mapKey ? "map." : "repeated.", ({ keyword, value }) => {
    const name = names[keyword];
    if (name) return count(name, value);
    const isSet =
      keyword === "x-kubernetes-list-type" || (keyword === "uniqueItems" && primitive(value) === true);
    const isUnique = isSet && field.isList && !isMessageType(field.type);
    return isUnique ? { slot: "unique", name: "unique", values: ["true"] } : undefined;
  });
}

export function valueRules(
  constraints: readonly Constraint[],
  type: ValueType,
  prefix: string,
): Map<Constraint, Rule[]> {
  if (typeof type !== "string" || type === "bytes") return new Map();
  const mapped = collect(
    constraints,
    `${prefix}${type}.`,
    (constraint) =>
      listRule(constraint, type) ??
      (type === "string" ? stringRule(constraint) : boundRule(constraint, type)),
  );
  const bound = (pattern: RegExp) =>
    Number([...mapped.values()].flat().find(([path]) => pattern.test(path))?.[1]);
  // protovalidate would read a reversed pair as "outside".
  return bound(/\.gte?$/) > bound(/\.lte?$/) ? new Map() : mapped;
}

function literal(value: unknown, type: Scalar): string | undefined {
  if (type === "string")
    return typeof value === "string" && !/\p{Cs}/u.test(value) ? quote(value) : undefined;
  if (type === "bool") return typeof value === "boolean" ? `${value}` : undefined;
  if (typeof value !== "number" || !Number.isFinite(value)) return undefined;
  const range = INTEGER_RANGES[type];
  if (!range)
    return type === "float" && Math.abs(value) > FLOAT_MAX
      ? undefined
      : Math.abs(value) < 2 ** 53
        ? `${value}`
        : value.toExponential();
  return Number.isSafeInteger(value) && value >= range.min && value <= range.max ? `${value}` : undefined;
}

function listRule({ keyword, value }: Constraint, type: Scalar): Candidate {
  if (keyword !== "const" && keyword !== "enum") return undefined;
  const nodes =
    keyword === "enum" && value.kind === "array"
      ? value.items.filter((item) => primitive(item) !== null)
      : [value];
  const values = [...new Set(nodes.map((node) => literal(primitive(node), type)))];
  if (
    values.length === 0 ||
    !values.every((text) => text !== undefined) ||
    (type === "bool" && values.length > 1)
  )
    return undefined;
  return { slot: "values", name: values.length === 1 ? "const" : "in", values };
}

function stringRule({ keyword, value: node }: Constraint): Candidate {
  if (keyword === "minLength" || keyword === "maxLength")
    return count(keyword === "minLength" ? "min_len" : "max_len", node);
  const value = primitive(node);
  const format = keyword === "format" ? FORMAT_RULES.get(value) : undefined;
  if (format) return { slot: "format", name: format, values: ["true"] };
  if (keyword !== "pattern" || typeof value !== "string") return undefined;
  const pattern = toRe2(value);
  return pattern === undefined ? undefined : { slot: "pattern", name: "pattern", values: [quote(pattern)] };
}

function boundRule({ keyword, value: node, node: schema }: Constraint, type: Scalar): Candidate {
  const side = /^(exclusiveM|m)(in|ax)imum$/.exec(keyword)?.[2];
  const value = primitive(node);
  if (!side || type === "bool") return undefined;
  // In draft-04 the exclusive keyword is a flag on the other one.
  if (value === true) return { slot: keyword, name: "", values: [] };
  if (typeof value !== "number") return undefined;
  const isFractional = INTEGER_RANGES[type] && !Number.isInteger(value);
  const isOpen =
    !isFractional &&
    (keyword.startsWith("exclusive") || primitive(child(schema, `exclusiveM${side}imum`)) === true);
  const text = literal(isFractional ? Math[side === "in" ? "ceil" : "floor"](value) : value, type);
  return text === undefined
    ? undefined
    : { slot: side, name: `${side === "in" ? "gt" : "lt"}${isOpen ? "" : "e"}`, values: [text] };
}
