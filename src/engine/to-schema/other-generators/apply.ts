// What `openapi_annotations` adds to a schema.

import { isList } from "../../proto/features.ts";
import {
  type Literal,
  literalNumber,
  type Options,
  optionFlag,
  optionString,
  optionValue,
  optionValues,
} from "../../proto/literal.ts";
import { type Field, INTEGER_RANGES, type Message, type NamedType } from "../../proto/model.ts";
import { unwrap } from "../../proto/well-known.ts";
import { type FieldRules, ruleGroupName } from "../../rules/in-force.ts";
import { RuleReader } from "../../rules/reader.ts";
import type { Context } from "../context.ts";
import { isCollection } from "../rules/field.ts";
import type { JsonValue, Schema } from "../schema.ts";
import { annotationOf } from "./read.ts";
import { jsonValueOf, textOf, unquoted } from "./values.ts";

/** The keywords that a schema takes over as they are, on a field or on a type. */
const LABELS = [
  "title",
  "description",
  "example",
  "default",
  "read_only",
  "write_only",
  "deprecated",
  "required",
];
const COUNTS = { min_items: "min_items", max_items: "max_items", unique_items: "unique" };
const MAP_COUNTS = { min_properties: "min_pairs", max_properties: "max_pairs" };
const TEXT_LIMITS = { min_length: "min_len", max_length: "max_len", pattern: "pattern", enum: "in" };
const BOUNDS = ["minimum", "maximum", "exclusive_minimum", "exclusive_maximum"];

const isNumber = (group: string) => /int|fixed|float|double/.test(group);

function limitsFor(field: Field): { ofWhole: Record<string, string>; ofValue: Record<string, string> } {
  return {
    ofWhole: isList(field) ? COUNTS : field.mapKey ? MAP_COUNTS : {},
    ofValue: ruleGroupName(field.type) === "string" ? TEXT_LIMITS : {},
  };
}

/** The annotations of a field or a type. A note names each keyword that has no effect. */
export function annotatedKeywords(declaration: Field | NamedType, context: Context): Schema {
  const annotation = annotationOf(declaration);
  if (!annotation) return {};
  const field = "typeReference" in declaration ? declaration : undefined;
  const skip = (name: string, why: string) => {
    const place = { file: declaration.file.path, span: optionValue(annotation, name)?.nameSpan };
    context.note("other-generator", `The annotation "${name}" ${why}, so the schema leaves it out.`, place);
  };
  const applied = new Set([...LABELS, ...(field ? keywordsOfField(field) : [])]);
  for (const name of annotation.keys())
    if (!applied.has(name)) skip(name, "has no counterpart in the JSON form here");
  const value = (name: string): JsonValue | undefined => {
    const literal = optionValue(annotation, name);
    const text = literal && textOf(literal);
    if (text === undefined) return undefined;
    const isEnum = "values" in declaration;
    const json = isEnum ? unquoted(text) : jsonValueOf(text, field, context);
    if (json === undefined) skip(name, "is not JSON of this type");
    return json;
  };
  const example = value("example");
  const keywords: Schema = {
    title: optionString(annotation, "title"),
    format: field && !isCollection(field) ? optionString(annotation, "format") : undefined,
    default: value("default"),
    examples: example === undefined ? undefined : [example],
    readOnly: optionFlag(annotation, "read_only") || undefined,
    writeOnly: optionFlag(annotation, "write_only") || undefined,
    deprecated: optionFlag(annotation, "deprecated") || undefined,
  };
  return Object.fromEntries(Object.entries(keywords).filter(([, given]) => given !== undefined));
}

function keywordsOfField(field: Field): string[] {
  const { ofWhole, ofValue } = limitsFor(field);
  return [
    ...Object.keys({ ...ofWhole, ...ofValue }),
    ...(isNumber(ruleGroupName(field.type)) ? BOUNDS : []),
    ...(isCollection(field) ? [] : ["format"]),
  ];
}

/** A message lists its required fields by either name, and grpc-gateway lets a field list itself. */
export function annotatedAsRequired(message: Message): Set<Field> {
  const namesOn = (declaration: Message | Field) =>
    optionValues(annotationOf(declaration), "required").map(textOf);
  const listed = new Set(namesOn(message));
  const isListed = (field: Field) =>
    [field.name, field.jsonName].some((name) => listed.has(name) || namesOn(field).includes(name));
  return new Set(message.fields.filter((field) => !field.oneof && isListed(field)));
}

/** A field's annotated limits as validation rules, so that they take the JSON form of its type as those do. */
export function annotatedLimits(field: Field, context: Context): FieldRules | undefined {
  const annotation = annotationOf(field);
  if (!annotation) return undefined;
  const { ofWhole, ofValue } = limitsFor(field);
  const onValue = new Map([...renamed(annotation, ofValue), ...boundsIn(annotation, field)]);
  const onWhole = renamed(annotation, ofWhole);
  if (onValue.size + onWhole.size === 0) return undefined;
  const rulesFrom = (rules: Options) => {
    const own = new RuleReader([rules], "", field.file.path, context.onRule);
    return {
      family: "protovalidate",
      tree: own.only([]),
      own,
      ignoresZero: false,
      skipsNested: false,
    } as const;
  };
  const rules = isCollection(field)
    ? { ...rulesFrom(onWhole), items: rulesFrom(onValue) }
    : rulesFrom(onValue);
  return { ...rules, isRequired: false, checksUnset: false };
}

function renamed(annotation: Options, names: Record<string, string>): Map<string, readonly Literal[]> {
  // gnostic has each value of an enum as YAML.
  const plain = (value: Literal): Literal =>
    value.kind === "message" ? { kind: "string", value: unquoted(textOf(value) ?? "") } : value;
  const given = Object.entries(names).filter(([keyword]) => annotation.has(keyword));
  return new Map(given.map(([keyword, rule]) => [rule, optionValues(annotation, keyword).map(plain)]));
}

function boundsIn(annotation: Options, field: Field): [string, Literal[]][] {
  const type = unwrap(field.type);
  if (typeof type !== "string" || !isNumber(type)) return [];
  const range = INTEGER_RANGES[type];
  const bound = (keyword: string, rule: "gt" | "lt"): [string, Literal[]][] => {
    const isOpen = optionFlag(annotation, `exclusive_${keyword}`);
    const value = literalNumber(optionValue(annotation, keyword)) ?? (isOpen ? 0 : Number.NaN);
    if (!Number.isFinite(value)) return [];
    // These options hold every bound as a double. One beyond an integer's own range asks nothing.
    const whole = BigInt((rule === "gt") === isOpen ? Math.floor(value) : Math.ceil(value));
    if (range && (rule === "gt" ? whole < range.min : whole > range.max)) return [];
    return [[isOpen ? rule : `${rule}e`, [{ kind: "number", text: `${range ? whole : value}` }]]];
  };
  return [...bound("minimum", "gt"), ...bound("maximum", "lt")];
}
