import { primitive, stringAt } from "../../../json/tree.ts";
import { listedValues } from "../../../json-schema/own-keywords.ts";
import type { Summaries } from "../../../json-schema/summaries.ts";
import {
  distinctKinds,
  KIND,
  kindsOf,
  type ObjectFacet,
  type Summary,
} from "../../../json-schema/summary.ts";
import { optionValue } from "../../../proto/literal.ts";
import { type Field, INTEGER_RANGES, type Message } from "../../../proto/model.ts";
import { spellingsOf } from "./values.ts";

/** What can be told of a union's branch both from its schema and from the message that was made of it. */
export interface Traits {
  keys: Set<string>;
  /** The keys that have one fixed value, with that value in capitals. */
  tags: Map<string, string>;
  /** Each key's kind, listed values and description, a few levels down. */
  details: Set<string>;
}

const DEEPEST = 3;
const MOST_DETAILS = 400;
const opening = (text: string) => text.replace(/\s+/g, " ").trim().slice(0, 60);

/** The one value that a schema allows, as text. */
export function tagOf({ strings, nodes }: Summary): string | undefined {
  if (strings?.values.size === 1) return [...strings.values.keys()][0];
  const [only] = nodes.map(listedValues).find((values) => values?.length === 1) ?? [];
  return only?.kind === "scalar" ? `${primitive(only)}` : undefined;
}

export function schemaTraits(facet: ObjectFacet | undefined, summaries: Summaries): Traits {
  const allowed = [...(facet?.properties ?? [])].filter(([, { term }]) => kindsOf(summaries.of(term)) !== 0);
  const keys = new Set([...allowed.map(([key]) => key), ...(facet?.isClosed ? [] : (facet?.required ?? []))]);
  const traits: Traits = { keys, tags: new Map(), details: new Set() };
  const objects = [{ facet, path: "", depth: 1 }];
  for (const { facet: object, path, depth } of objects) {
    if (traits.details.size > MOST_DETAILS && depth > 2) break;
    for (const [key, { term }] of object?.properties ?? []) {
      const summary = summaries.of(term);
      const tag = depth === 1 ? tagOf(summary) : undefined;
      if (tag !== undefined) traits.tags.set(key, tag.toUpperCase());
      const at = `${path}/${key}`;
      for (const detail of schemaDetails(summary, object?.required.has(key))) traits.details.add(at + detail);
      const inner = summary.array?.items ? summaries.of(summary.array.items.term) : summary;
      if (depth < DEEPEST && !inner.object?.variants)
        objects.push({ facet: inner.object, path: at, depth: depth + 1 });
    }
  }
  return traits;
}

function schemaDetails(summary: Summary, isRequired = false): string[] {
  const [kind, other] = distinctKinds(summary);
  const description = summary.nodes.map((node) => stringAt(node, "description")).find(Boolean);
  const values = summary.strings && summary.strings.values.size > 1 ? [...summary.strings.values.keys()] : [];
  return [
    "",
    ...(kind && !other && !summary.object?.variants ? [`:${kind}`] : []),
    ...(isRequired && kind !== KIND.array ? ["!"] : []),
    ...(description ? [`#${opening(description)}`] : []),
    ...values.map((text) => `=${text.toUpperCase()}`),
  ];
}

export function formerTraits(type: Field["type"]): Traits {
  const message =
    typeof type === "object" && type.kind === "message" && !type.file.builtin ? type : undefined;
  const keys = message?.fields.filter(
    ({ name, mapKey }) => !(mapKey && /^(additional_properties|entries)/.test(name)),
  );
  const traits: Traits = {
    keys: new Set(keys?.map(({ jsonName }) => jsonName)),
    tags: new Map(),
    details: new Set(),
  };
  const messages: { message?: Message; path: string; depth: number }[] = [{ message, path: "", depth: 1 }];
  for (const { message: outer, path, depth } of messages) {
    if (traits.details.size > MOST_DETAILS && depth > 2) break;
    for (const field of outer?.fields.filter(({ oneof }) => !oneof) ?? []) {
      const tag = depth === 1 ? formerTag(field) : undefined;
      if (tag !== undefined) traits.tags.set(field.jsonName, tag.toUpperCase());
      const at = `${path}/${field.jsonName}`;
      for (const detail of formerDetails(field)) traits.details.add(at + detail);
      const { type: inner } = field;
      if (depth < DEEPEST && typeof inner === "object" && inner.kind === "message" && !inner.file.builtin)
        messages.push({ message: inner, path: at, depth: depth + 1 });
    }
  }
  return traits;
}

/** A fixed value ends as a comment, a rule, or an enum of one value. */
function formerTag({ type, comments, options }: Field): string | undefined {
  const comment = comments.leading.replaceAll("\n ", " ");
  const [, text, bare] =
    /Constraints: (?:.*?, )?(?:const |enum \[(?=(?:"(?:[^"\\]|\\.)*"|[^,"]+)\]))(?:"((?:[^"\\]|\\.)*)"|([\w.-]+))/.exec(
      comment,
    ) ?? [];
  if (text !== undefined || bare) return text ?? bare;
  if (typeof type === "object")
    return type.kind === "enum" && type.values.length === 2 ? spellingsOf(type)[0] : undefined;
  const rule = optionValue(options, "(buf.validate.field)", type ?? "", "const");
  if (rule?.kind === "string") return rule.value;
  return rule?.kind === "number" ? rule.text : rule?.kind === "identifier" ? rule.name : undefined;
}

function formerDetails(field: Field): string[] {
  const { type, label, comments } = field;
  const kind = kindOf(field);
  const description = opening(
    comments.leading.split(/^ (?:Constraints|Each item|Each value|Default): /m)[0] ?? "",
  );
  const values =
    typeof type === "object" && type.kind === "enum" && !label?.startsWith("rep") ? spellingsOf(type) : [];
  return [
    "",
    ...(kind ? [`:${kind}`] : []),
    ...(!label && !field.mapKey ? ["!"] : []),
    ...(description ? [`#${description}`] : []),
    ...(values.length > 1 ? values.map((text) => `=${text}`) : []),
  ];
}

function kindOf({ type, label, mapKey }: Field): number | undefined {
  if (mapKey) return KIND.object;
  if (label === "repeated") return KIND.array;
  if (type === "bool") return KIND.boolean;
  if (type === "double" || type === "float") return KIND.fraction;
  if (typeof type !== "object") return type && INTEGER_RANGES[type] ? KIND.integer : KIND.string;
  if (type.kind === "enum" || type.fullName === "google.protobuf.Timestamp") return KIND.string;
  return type.oneofs.length > 0 ? undefined : KIND.object;
}
