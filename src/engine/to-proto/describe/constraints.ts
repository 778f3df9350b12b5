import type { Fix } from "../../diagnostic.ts";
import { child, type JsonNode, type JsonObject, primitive, toValue } from "../../json/tree.ts";
import { ignoresRefSiblings } from "../../json-schema/documents.ts";
import type { Summary } from "../../json-schema/summary.ts";
import { FLOAT_MAX, INTEGER_RANGES } from "../../proto/model.ts";
import { TIMESTAMP } from "../imported.ts";
import {
  isMessageType,
  type PlannedField,
  type PlannedMessage,
  type Rule,
  type ValueType,
} from "../names/plan.ts";
import type { Conversion } from "../read/conversion.ts";
import { choiceId, keyChoicesIn, keyChoicesOf } from "../shapes/exactly-one.ts";
import { ownType } from "../shapes/scalars.ts";
import { type Label, labelled } from "./comment-forms.ts";
import { collectionRules, valueRules } from "./rules.ts";

export interface Constraint {
  keyword: string;
  value: JsonNode;
  node: JsonObject;
}

const ON_OBJECTS = [
  "minProperties",
  "maxProperties",
  "propertyNames",
  "patternProperties",
  "dependentRequired",
  "dependentSchemas",
  "dependencies",
  "if",
  "not",
  "x-kubernetes-validations",
];
const KEYWORDS = new Set([
  ...ON_OBJECTS,
  "const",
  "enum",
  "format",
  "pattern",
  "minLength",
  "maxLength",
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
  "multipleOf",
  "minItems",
  "maxItems",
  "uniqueItems",
  "contains",
  "minContains",
  "maxContains",
  "unevaluatedItems",
  "x-kubernetes-list-type",
  "x-kubernetes-list-map-keys",
]);
/** These hold whole schemas, which a comment cannot usefully repeat. */
const STRUCTURAL = new Set(["if", "dependentSchemas", "patternProperties"]);
const LONGEST_VALUE = 300;
export const TURN_ON_RULES: Fix = { kind: "options", title: "Turn on rules", options: { rules: true } };

function constraintsOf(
  nodes: readonly JsonObject[],
  type: ValueType | undefined,
  conversion: Conversion,
): Constraint[] {
  const { index } = conversion;
  const found: Constraint[] = [];
  for (const node of nodes) {
    if (index.targets.has(node) && ignoresRefSiblings(index.siteOf(node)?.owner.draft)) continue;
    for (const [keyword, { value }] of node.members)
      if (KEYWORDS.has(keyword)) found.push({ keyword, value, node });
  }
  return found.filter((constraint) => !isImplied(constraint, type));
}

/** Whether the protobuf type says this already, or there is nothing to say. */
function isImplied({ keyword, value: node, node: schema }: Constraint, type: ValueType | undefined): boolean {
  const value = primitive(node);
  if (/^(exclusiveM|unique)/.test(keyword) && value === false) return true;
  if (/^min[A-Z]/.test(keyword) && keyword !== "minContains" && value === 0) return true;
  // An atomic list asks nothing of its items, and a map says it by its keys.
  if (keyword === "x-kubernetes-list-type") return value !== "set";
  if (keyword === "enum" || keyword === "const")
    return typeof type === "object" && type.kind === "enum" && (type.shape.numberedBy ?? schema) === schema;
  if (keyword === "format")
    return (
      value === type ||
      (value === "date-time" && type === TIMESTAMP) ||
      ((value === "byte" || value === "binary") && type === "bytes") ||
      (value === "int32" && typeof type === "object" && type.kind === "enum")
    );
  const range = typeof type === "string" ? INTEGER_RANGES[type] : undefined;
  const [min, max] = range ? [Number(range.min), Number(range.max)] : [-FLOAT_MAX, FLOAT_MAX];
  return (keyword === "minimum" && value === min) || (keyword === "maximum" && value === max);
}

function show(node: JsonNode): string {
  const text = node.kind === "scalar" && node.text ? node.text : JSON.stringify(toValue(node));
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** Notes each constraint that no rule checks, and returns the comment that keeps them. */
function asComment(
  label: Label,
  constraints: readonly Constraint[],
  conversion: Conversion,
  mayBeRules = false,
): string[] {
  const fix = mayBeRules && !conversion.options.rules ? TURN_ON_RULES : undefined;
  for (const { keyword, node } of constraints) {
    const message = STRUCTURAL.has(keyword)
      ? `What ${keyword} demands is not checked.`
      : `${keyword} is kept only as a comment, so nothing checks it.`;
    conversion.note(
      "constraint-dropped",
      message,
      conversion.index.placeOf(node, keyword),
      STRUCTURAL.has(keyword) ? undefined : fix,
    );
  }
  const parts = new Set(
    constraints
      .filter(({ keyword }) => !STRUCTURAL.has(keyword))
      .map(({ keyword, value }) => `${keyword} ${show(value)}`),
  );
  return parts.size > 0 ? [labelled(label, [...parts])] : [];
}

function noteLosses(summary: Summary, type: ValueType | undefined, conversion: Conversion): void {
  const { index } = conversion;
  const isOwnList = typeof type === "object" && type.kind === "enum" && type.shape.numberedBy;
  const isStated = (node: JsonNode) => !index.siteOf(node)?.owner.isInferred;
  const branchNodes = isOwnList ? [] : summary.branchNodes.filter(isStated);
  for (const { keyword, node } of constraintsOf(branchNodes, type, conversion)) {
    conversion.note(
      "constraint-dropped",
      "A constraint inside a branch of a union is not checked.",
      index.placeOf(node, keyword),
    );
  }
  const isOneof =
    typeof type === "object" &&
    type.kind === "message" &&
    type.shape.content.form === "union" &&
    type.shape.content.variants;
  if (!summary.object || isOneof || (summary.object.variants && conversion.style.makesOneofs)) return;
  const isOpen = (node: JsonObject) =>
    node.members.has("properties") && primitive(child(node, "additionalProperties")) === true;
  for (const node of summary.nodes.filter(isOpen)) {
    conversion.note(
      "json-changes",
      "Keys that are not listed have no field, so protobuf rejects or drops them.",
      index.placeOf(node, "additionalProperties"),
    );
  }
  noteMergedBranches(summary, type, conversion);
}

/** A choice of exactly one key is not lost, where the message says it. */
function noteMergedBranches(summary: Summary, type: ValueType | undefined, conversion: Conversion): void {
  const { index } = conversion;
  const said =
    typeof type === "object" && type.kind === "message"
      ? keyChoicesOf(type.shape, conversion).map(choiceId)
      : [];
  for (const node of summary.branchNodes.length > 0 ? summary.nodes : []) {
    const isSaid = keyChoicesIn({ nodes: [node] }, conversion).some((choice) =>
      said.includes(choiceId(choice)),
    );
    const keyword = (isSaid ? ["anyOf"] : ["oneOf", "anyOf"]).find((name) => node.members.has(name));
    if (keyword)
      conversion.note(
        "constraint-dropped",
        "The object branches of this union are merged, so which properties go together is not checked.",
        index.placeOf(node, keyword),
      );
  }
}

/** A field's constraints as its schema spells them, whether or not a rule checks them. */
export function constraintTexts(
  { shape: { summary, inner }, type, mapKey }: PlannedField,
  conversion: Conversion,
): string[] {
  const textsOf = (target: Summary, targetType: ValueType | undefined) =>
    constraintsOf(ownType(target) ? [] : target.nodes, targetType, conversion).map(({ keyword, value }) =>
      STRUCTURAL.has(keyword) ? `has "${keyword}"` : `${keyword} ${show(value)}`,
    );
  const ofItems = inner
    ? textsOf(inner, type).map((text) => `each ${mapKey ? "value" : "item"}: ${text}`)
    : [];
  const fallback = defaultOf(summary);
  return [
    ...textsOf(summary, inner ? undefined : type),
    ...ofItems,
    ...(fallback ? [`default ${show(fallback)}`] : []),
  ];
}

const defaultOf = ({ nodes }: Summary) => nodes.map((node) => child(node, "default")).find(Boolean);

export function objectConstraints(
  summary: Summary,
  message: PlannedMessage,
  conversion: Conversion,
): string[] {
  noteLosses(summary, message, conversion);
  return asComment("Constraints", constraintsOf(summary.nodes, undefined, conversion), conversion);
}

/** Puts a field's constraints into its rules, where those are on and can hold them, and the rest into its comment. */
export function constrain(field: PlannedField, isRequired: boolean, conversion: Conversion): void {
  const { summary, inner } = field.shape;
  const isCollection = field.isList === true || field.mapKey !== undefined;
  const apply = (
    label: Label,
    target: Summary,
    type: ValueType | undefined,
    toRules: (constraints: Constraint[]) => Map<Constraint, Rule[]>,
  ) => {
    if (ownType(target)) return;
    // A named object's own constraints stand on its message.
    const owner = typeof type === "object" && type.kind === "message" ? target.object?.owner : undefined;
    const ownerNodes = owner ? conversion.summaries.of(owner).nodes : [];
    const nodes = target.nodes.filter((node) => !ownerNodes.includes(node));
    const constraints = constraintsOf(nodes, type, conversion);
    const choices = keyChoicesIn({ nodes }, conversion).map(({ node }) => node);
    if (owner) noteMergedBranches({ ...target, nodes: choices }, type, conversion);
    else noteLosses(target, type, conversion);
    if (constraints.length === 0) return;
    const mapped = toRules(constraints);
    if (conversion.options.rules) field.rules = field.rules.concat([...mapped.values()].flat());
    const left = conversion.options.rules
      ? constraints.filter((constraint) => !mapped.has(constraint))
      : constraints;
    field.comment.push(...asComment(label, left, conversion, mapped.size > 0));
  };
  if (!isCollection)
    apply("Constraints", summary, field.type, (constraints) => valueRules(constraints, field.type, ""));
  else apply("Constraints", summary, undefined, (constraints) => collectionRules(constraints, field));
  if (inner)
    apply(field.mapKey ? "Each value" : "Each item", inner, field.type, (constraints) =>
      valueRules(constraints, field.type, field.mapKey ? "map.values." : "repeated.items."),
    );
  // protovalidate cannot tell a list that is left out from an empty one.
  if (!isRequired && field.rules.some(([path]) => /^\w+\.min_(items|pairs)$/.test(path)))
    field.rules.push(["ignore", "IGNORE_IF_ZERO_VALUE"]);

  const fallback = defaultOf(summary);
  if (fallback && field.jsonName !== undefined) field.comment.push(labelled("Default", [show(fallback)]));
  if (isRequired) markRequired(field, conversion);
}

/** Whether this is an enum whose zero value is none of the schema's. */
const hasAddedZero = (type: ValueType) =>
  typeof type === "object" && type.kind === "enum" && !type.values[0]?.shape;

function markRequired(field: PlannedField, conversion: Conversion): void {
  if (conversion.isInferred(field.shape.place)) return;
  // On a field without presence, `required` would rule out the zero value too.
  const canBeRequired =
    !field.isList &&
    !field.mapKey &&
    (field.isOptional || isMessageType(field.type) || hasAddedZero(field.type));
  if (conversion.options.rules && canBeRequired) field.rules.unshift(["required", "true"]);
  else
    conversion.note(
      "constraint-dropped",
      "proto3 has no required fields, so a payload without this one still parses.",
      field.origin,
    );
}
