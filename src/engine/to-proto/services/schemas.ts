import type { JsonNode, JsonObject, Primitive } from "../../json/tree.ts";
import { child, primitive, spanOf, stringAt } from "../../json/tree.ts";
import { distinctKinds, KIND } from "../../json-schema/summary.ts";
import { isCombination, type Term } from "../../json-schema/term.ts";
import type { Conversion } from "../read/conversion.ts";
import type { Body, Parameter, Referenced } from "../read/operations.ts";
import { keyword } from "../shapes/scalars.ts";

// An rpc's messages are made from schemas like any others, so payloads can be checked against them too.

const NOT_SCHEMA =
  /^(name|in|required|allowEmptyValue|collectionFormat|style|explode|allowReserved|examples?)$/;

type Keywords = Record<string, JsonNode | Primitive | undefined>;

export interface Property {
  key: string;
  schema: JsonNode;
  isRequired: boolean;
}

/** A new schema that has the place of `at`. */
export function schemaAt(at: JsonNode, keywords: Keywords, { index }: Conversion): JsonObject {
  const node = objectAt(at, Object.entries(keywords));
  index.adopt(node, at);
  return node;
}

function objectAt(at: JsonNode, entries: readonly [string, Keywords[string]][]): JsonObject {
  const span = spanOf(at);
  const members = entries.flatMap(([key, value]) => {
    if (value === undefined) return [];
    const node: JsonNode =
      typeof value === "object" && value !== null ? value : { kind: "scalar", ...span, value };
    return [[key, { keySpan: { start: at.start, end: at.start + 1 }, value: node }] as const];
  });
  return { kind: "object", ...span, members: new Map(members) };
}

const listAt = (at: JsonNode, items: JsonNode[]): JsonNode => ({ kind: "array", ...spanOf(at), items });

export function objectSchema(
  at: JsonNode,
  properties: readonly Property[],
  conversion: Conversion,
): JsonObject {
  const required = properties
    .filter(({ isRequired }) => isRequired)
    .map(({ key }): JsonNode => ({ kind: "scalar", ...spanOf(at), value: key }));
  const keywords = {
    type: "object",
    properties: objectAt(
      at,
      properties.map(({ key, schema }) => [key, schema]),
    ),
    required: required.length > 0 ? listAt(at, required) : undefined,
  };
  return schemaAt(at, keywords, conversion);
}

/** `schema`, with the description of the parameter or body that it stands in. */
export function described(
  { node: holder, description }: Referenced,
  schema: JsonNode | undefined,
  conversion: Conversion,
): JsonObject {
  const keywords = {
    description,
    deprecated: primitive(child(holder, "deprecated")),
    allOf: schema && listAt(holder, [schema]),
  };
  return schemaAt(holder, keywords, conversion);
}

/** One schema for all that apply to a property. */
export function termSchema(term: Term, at: JsonNode, conversion: Conversion): JsonNode {
  if (!isCombination(term)) return term;
  const parts = term.parts.map((part) => termSchema(part, at, conversion));
  return schemaAt(at, { [term.kind === "all" ? "allOf" : "anyOf"]: listAt(at, parts) }, conversion);
}

export function parameterSchema(parameter: Parameter, conversion: Conversion): JsonNode {
  const { node, description, schema, location } = parameter;
  const full = schema ? described(parameter, schema, conversion) : swaggerSchema(parameter, conversion);
  if (location !== "path" || fitsInPath(full, conversion)) return full;
  return schemaAt(node, { description, type: "string" }, conversion);
}

function swaggerSchema({ node, description }: Referenced, conversion: Conversion): JsonObject {
  const members = node.kind === "object" ? [...node.members].filter(([key]) => !NOT_SCHEMA.test(key)) : [];
  const keywords: Keywords = Object.fromEntries(members.map(([key, { value }]) => [key, value]));
  const asFile = stringAt(node, "type") === "file" ? { type: "string", format: "binary" } : {};
  return schemaAt(node, { ...keywords, ...asFile, description }, conversion);
}

/** A route's variable cannot be a message or a list. */
function fitsInPath(schema: JsonNode, { summaries }: Conversion): boolean {
  const summary = summaries.of(schema);
  const [kind = KIND.object, other] = distinctKinds(summary);
  return !other && kind < KIND.array && keyword(summary, "format") !== "date-time";
}

/** The lines of comment for a body that is bytes or text. */
export const rawBodyComment = ({ description, allMediaTypes }: Body) => [
  ...(description ? [description] : []),
  `Content type: ${allMediaTypes.join(", ") || "any"}`,
];

/** The JSON form of `google.api.HttpBody`. */
export function httpBodySchema(body: Body, conversion: Conversion): JsonObject {
  const at = body.node;
  const text = (key: string): Property => ({
    key,
    schema: schemaAt(at, { type: "string" }, conversion),
    isRequired: false,
  });
  const form = objectSchema(at, [text("contentType"), text("data")], conversion);
  return schemaAt(
    at,
    { description: rawBodyComment(body).join("\n"), allOf: listAt(at, [form]) },
    conversion,
  );
}
