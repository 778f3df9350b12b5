import { groupBy } from "../../group-by.ts";
import { child, type JsonNode, primitive, stringAt } from "../../json/tree.ts";
import { KIND, kindsOf } from "../../json-schema/summary.ts";
import {
  allTypes,
  isPlanned,
  type Plan,
  type PlannedEnum,
  type PlannedField,
  type PlannedMessage,
} from "../names/plan.ts";
import type { Conversion } from "../read/conversion.ts";
import { excludedPair } from "../shapes/spellings.ts";
import { isNullable, mayBeAbsent } from "../style.ts";
import { plainValueNames, valuePrefix } from "../words.ts";
import { spellingComment } from "./comment-forms.ts";
import { constrain, objectConstraints } from "./constraints.ts";
import { sayExactlyOne } from "./exactly-one.ts";
import { excuseAbsence, oneWayOf, sayOneWay } from "./one-way.ts";
import { describeServices } from "./services.ts";
import { tidyRules } from "./tidy-rules.ts";

/** Adds what a schema says beyond its types: descriptions, presence, and constraints as comments or rules. */
export function describePlan(plan: Plan, conversion: Conversion): void {
  const { top } = plan;
  const starts = new Map([...plan.roots.values()].map(({ type, start }) => [type, start]));
  describeServices(plan, conversion);
  const requests = new Set(plan.services.flatMap(({ rpcs }) => rpcs.map(({ request }) => request)));
  const types = allTypes(top);
  const users = groupBy(
    types.flatMap((type) => (type.kind === "message" ? type.fields : [])),
    ({ type }) => type,
  );
  for (const type of types) {
    const { owner } = type.shape;
    type.comment = descriptionOf(owner ? [owner] : [], type.name);
    type.deprecated = owner && isDeprecated(owner);
    if (type.kind === "enum") describeValues(type, conversion);
    else {
      if (type.shape.isShell) type.comment.push("Kept for the types inside it, which are still in use.");
      constrainMessage(type, starts.get(type), conversion);
      for (const field of type.fields) describeField(field, type, requests.has(type), conversion);
      sayExactlyOne(type, users.get(type) ?? [], conversion);
    }
  }
}

const isDeprecated = (node: JsonNode) => primitive(child(node, "deprecated")) === true;

/** The first description among the schemas, or else a title that says more than the name does. */
export function descriptionOf(nodes: readonly JsonNode[], name: string): string[] {
  const first = (keyword: string) =>
    nodes.map((node) => stringAt(node, keyword)).find((text) => text?.trim());
  const title = first("title");
  const bare = (text: string) => text.replace(/[\s_.-]/g, "").toLowerCase();
  const text =
    first("description") ??
    first("markdownDescription") ??
    (title && bare(title) !== bare(name) ? title : undefined);
  return text ? [text] : [];
}

function describeValues(planned: PlannedEnum, conversion: Conversion): void {
  const { shape, values, origin } = planned;
  for (const value of values) {
    const { text = "", node } = value.shape ?? {};
    value.comment = descriptionOf(node ? [node] : [], text);
    if (!shape.annotation) value.origin = node && conversion.originOf(node);
  }
  const [zero] = values;
  if (shape.annotation) {
    if (!zero?.shape)
      conversion.note("zero-added", "proto3 needs a zero value, so this enum gets one.", origin);
  } else if (!shape.numberedBy) saySpellings(planned, conversion);
  // The schema's 0 has a meaning, and JSON with it must keep that.
  else if (!zero?.name.endsWith("_UNSPECIFIED")) zero?.comment.push("buf:lint:ignore ENUM_ZERO_VALUE_SUFFIX");
}

/** A later run with this file as the previous one knows a value by this comment, or else by its name. */
function saySpellings({ name: enumName, shape, values }: PlannedEnum, conversion: Conversion): void {
  const prefix = valuePrefix(enumName);
  const respelt = values.flatMap(({ name, comment, shape: value }) =>
    value && name !== value.text ? { name, comment, text: value.text } : [],
  );
  for (const { name, comment, text } of respelt)
    if (!plainValueNames(text, prefix).includes(name)) comment.push(spellingComment(text));
  const place = shape.owner ? conversion.index.placeOf(shape.owner) : shape.place;
  if (respelt.length > 0)
    conversion.changed("Enum values get a prefix and capitals, so JSON must spell them that way too.", place);
}

/** An inline object's constraints stand on its field instead. */
function constrainMessage(
  message: PlannedMessage,
  start: JsonNode | undefined,
  conversion: Conversion,
): void {
  const { owner, content, annotation, protoNames = [] } = message.shape;
  const { summaries } = conversion;
  if (!owner || content.form !== "object" || annotation) return;
  if (start && owner !== start) {
    const summary = summaries.of(start);
    message.comment.push(
      ...objectConstraints({ ...summary, nodes: summary.nodes.slice(0, 1) }, message, conversion),
    );
  }
  // That a field's two spellings exclude each other goes without saying once it is one field.
  const merged = new Set([...protoNames].map(([json, name]) => `${name} ${json}`));
  const own = summaries.of(owner);
  const nodes = own.nodes.filter((node) => !merged.has(excludedPair(node)));
  message.comment.push(...objectConstraints({ ...own, nodes }, message, conversion));
}

function describeField(
  field: PlannedField,
  message: PlannedMessage,
  isParameter: boolean,
  conversion: Conversion,
): void {
  const { shape, type } = field;
  const { summary, role, annotation } = shape;
  // A named type has its description itself.
  const owners: unknown[] = isPlanned(type)
    ? [summary.owner, summary.object?.owner, summary.strings?.owner, type.shape.owner]
    : [];
  const nodes =
    (annotation || role === "member") && shape.node
      ? [shape.node]
      : summary.nodes.filter((node) => !owners.includes(node));
  field.comment = role === "property" || role === "member" ? descriptionOf(nodes, field.name) : [];
  field.deprecated = nodes.some(isDeprecated);
  if (annotation) {
    field.isOptional = annotation.label === "optional" || annotation.label === "required";
    return;
  }
  if (isNullable(shape) && kindsOf(summary) !== KIND.null) {
    const text = "Protobuf reads null as a field that is not set, and does not print it.";
    conversion.note("json-changes", text, shape.place);
  }
  field.isOptional = conversion.style.isOptional(shape, message.shape);
  constrainField(field, role === "property" && !mayBeAbsent(shape), isParameter, conversion);
}

function constrainField(
  field: PlannedField,
  isRequired: boolean,
  isParameter: boolean,
  conversion: Conversion,
): void {
  const { index, options } = conversion;
  // A parameter is sent even if it shares its schema with a readOnly property.
  const oneWay = isParameter ? undefined : oneWayOf(field);
  if (oneWay) sayOneWay(field, oneWay, conversion);
  // Outside OpenAPI, `required` holds whoever sends the value.
  const isExcused = isRequired && oneWay && options.rules && index.isOfApi;
  constrain(field, isRequired && !isExcused, conversion);
  if (isExcused) excuseAbsence(field, oneWay, conversion);
  if (conversion.style.followsApiStyle) field.rules = tidyRules(field.rules);
}
