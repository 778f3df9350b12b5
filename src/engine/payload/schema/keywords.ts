import { type JsonNode, primitive } from "../../json/tree.ts";
import type { Draft } from "../../json-schema/documents.ts";
import { TYPE_KINDS } from "../../json-schema/own-keywords.ts";
import { compilePattern } from "../../patterns/compile.ts";

type Test = (node: JsonNode) => boolean;

/** A keyword that can make a payload invalid. */
export interface Keyword {
  /** Whether its value is one schema or a list of them, a map of them, or plain data. */
  holds: "schemas" | "map" | "data";
  isWellFormed: Test;
  /** The first draft that has it, where earlier ones must pass it over. */
  since?: Draft;
}

const is = (type: string) => (node: JsonNode) => typeof primitive(node) === type;
const either = (a: Test, b: Test) => (node: JsonNode) => a(node) || b(node);
const listOf = (test: Test) => (node: JsonNode) => node.kind === "array" && node.items.every(test);
const mapOf = (test: Test) => (node: JsonNode) =>
  node.kind === "object" && [...node.members.values()].every(({ value }) => test(value));

const isObject: Test = (node) => node.kind === "object";
export const isSchema = either(isObject, is("boolean"));
const isTypeName: Test = (node) => TYPE_KINDS.has(primitive(node));
const areNames = listOf(is("string"));
const areSchemas: Test = (node) => node.kind === "array" && node.items.length > 0;

export function isPattern(pattern: unknown): boolean {
  try {
    return typeof pattern === "string" && Boolean(compilePattern(pattern));
  } catch {
    return false;
  }
}

const TABLE: [names: string, holds: Keyword["holds"], isWellFormed: Test, since?: Draft][] = [
  ["additionalProperties additionalItems propertyNames contains not if then else", "schemas", isSchema],
  ["unevaluatedProperties unevaluatedItems", "schemas", isSchema, "2019-09"],
  ["items", "schemas", either(isSchema, listOf(isSchema))],
  ["prefixItems", "schemas", areSchemas, "2020-12"],
  ["allOf anyOf oneOf", "schemas", areSchemas],
  ["properties", "map", isObject],
  ["patternProperties", "map", (node) => node.kind === "object" && [...node.members.keys()].every(isPattern)],
  ["dependencies", "map", mapOf(either(isSchema, areNames))],
  ["dependentSchemas", "map", isObject, "2019-09"],
  ["dependentRequired", "data", mapOf(areNames), "2019-09"],
  ["type", "data", either(isTypeName, listOf(isTypeName))],
  ["const", "data", () => true],
  ["enum", "data", listOf(() => true)],
  ["required", "data", areNames],
  ["format", "data", is("string")],
  ["pattern", "data", (node) => isPattern(primitive(node))],
  ["uniqueItems", "data", is("boolean")],
  ["exclusiveMinimum exclusiveMaximum", "data", either(is("number"), is("boolean"))],
  ["minimum maximum multipleOf minLength maxLength", "data", is("number")],
  ["minItems maxItems minProperties maxProperties", "data", is("number")],
  ["minContains maxContains", "data", is("number"), "2019-09"],
];

export const KEYWORDS = new Map<string, Keyword>(
  TABLE.flatMap(([names, holds, isWellFormed, since]) =>
    names.split(" ").map((name) => [name, { holds, isWellFormed, since }] as const),
  ),
);

/** The drafts' names sort in their order. */
export const isIn = (draft: Draft, { since }: Keyword) => !since || draft >= since;
