import { stringAt } from "../../../json/tree.ts";
import type { Summaries } from "../../../json-schema/summaries.ts";
import {
  distinctKinds,
  KIND,
  kindsOf,
  type ObjectFacet,
  type Summary,
} from "../../../json-schema/summary.ts";
import { INTEGER_RANGES } from "../../../proto/model.ts";
import { tagOf } from "../../shapes/tags.ts";
import type { OldField, OldMessage, OldType } from "../table.ts";
import { asEnum, asMessage } from "../table.ts";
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
/** Stands for the keys that an object does not list, which a message holds in a map. */
const OTHER_KEYS = "*";
export const MAP_OF_OTHER_KEYS = /^(additional_properties|entries)/;
const opening = (text: string) => text.replace(/\s+/g, " ").trim().slice(0, 60);

export const tagText = ({ tags }: Traits) => (tags.size > 0 ? JSON.stringify([...tags].sort()) : undefined);

export function tagsDiffer(a: Traits, b: Traits): boolean {
  return [...a.tags].some(([key, tag]) => (b.tags.get(key) ?? tag) !== tag);
}

/** One key of an object: what it shows of itself, and the object inside it. */
interface KeyTraits<Inner> {
  key: string;
  details: string[];
  inner?: Inner;
}

function detailsOf<Inner>(
  root: Inner | undefined,
  keysOf: (object: Inner) => KeyTraits<Inner>[],
): Set<string> {
  const found = new Set<string>();
  const objects = root ? [{ object: root, path: "", depth: 1 }] : [];
  for (const { object, path, depth } of objects) {
    if (found.size > MOST_DETAILS && depth > 2) break;
    for (const { key, details, inner } of keysOf(object)) {
      for (const detail of details) found.add(`${path}/${key}${detail}`);
      if (inner && depth < DEEPEST) objects.push({ object: inner, path: `${path}/${key}`, depth: depth + 1 });
    }
  }
  return found;
}

const tagsAmong = (entries: [key: string, tag: string | undefined][]) =>
  new Map(entries.flatMap(([key, tag]) => (tag === undefined ? [] : [[key, tag.toUpperCase()] as const])));

export function schemaTraits(facet: ObjectFacet | undefined, summaries: Summaries): Traits {
  const propertiesOf = (object: ObjectFacet | undefined) =>
    [...(object?.properties ?? [])].map(([key, { term }]) => ({ key, summary: summaries.of(term) }));
  const otherKeysOf = ({ extra, isClosed }: ObjectFacet) =>
    extra && !isClosed ? [{ key: OTHER_KEYS, summary: summaries.of(extra.term) }] : [];
  const allowed = propertiesOf(facet).filter(({ summary }) => kindsOf(summary) !== 0);
  // An object without properties becomes a map or a Struct, and neither shows which keys were required.
  const required = facet?.properties.size && !facet.isClosed ? facet.required : [];
  return {
    keys: new Set([...allowed.map(({ key }) => key), ...required]),
    tags: tagsAmong(allowed.map(({ key, summary }) => [key, tagOf(summary)])),
    details: detailsOf(facet, (outer) =>
      [...propertiesOf(outer), ...otherKeysOf(outer)].map(({ key, summary }) => {
        const { object } = summary.array?.items ? summaries.of(summary.array.items.term) : summary;
        const details =
          key === OTHER_KEYS ? kindDetail(summary) : schemaDetails(summary, outer.required.has(key));
        return { key, details, inner: object?.variants ? undefined : object };
      }),
    ),
  };
}

function kindDetail(summary: Summary): string[] {
  const [kind, other] = distinctKinds(summary);
  return kind && !other && !summary.object?.variants ? [`:${kind}`] : [];
}

function schemaDetails(summary: Summary, isRequired = false): string[] {
  const [kind] = distinctKinds(summary);
  const description = summary.nodes.map((node) => stringAt(node, "description")).find(Boolean);
  const values = summary.strings && summary.strings.values.size > 1 ? [...summary.strings.values.keys()] : [];
  return [
    "",
    ...kindDetail(summary),
    ...(isRequired && kind !== KIND.array ? ["!"] : []),
    ...(description ? [`#${opening(description)}`] : []),
    ...values.map((text) => `=${text.toUpperCase()}`),
  ];
}

const ownMessage = (type: OldField["type"]) => (asMessage(type)?.file ? asMessage(type) : undefined);

const holdsOtherKeys = ({ name, mapKey }: OldField) => mapKey !== undefined && MAP_OF_OTHER_KEYS.test(name);

export function oldTraits(type: OldField["type"]): Traits {
  const fields = ownMessage(type)?.fields ?? [];
  const listed = fields.filter((field) => !holdsOtherKeys(field));
  return {
    keys: new Set(listed.map(({ jsonName }) => jsonName)),
    tags: tagsAmong(fields.filter(({ oneof }) => !oneof).map((field) => [field.jsonName, oldTag(field)])),
    details: detailsOf<OldMessage>(ownMessage(type), (outer) =>
      outer.fields
        .filter(({ oneof }) => !oneof)
        .map((field) => ({
          key: holdsOtherKeys(field) ? OTHER_KEYS : field.jsonName,
          details: holdsOtherKeys(field)
            ? [`:${kindOf({ ...field, mapKey: undefined })}`]
            : oldDetails(field),
          inner: ownMessage(field.type),
        })),
    ),
  };
}

/** A union has the keys of all its members. */
export function keysOf(type: OldType): Set<string> {
  if (type.kind === "enum") return new Set(spellingsOf(type));
  const members = type.fields.filter(({ oneof }) => oneof);
  if (members.length > 0) return new Set(members.flatMap((member) => [...oldTraits(member.type).keys]));
  return new Set(type.fields.map(({ jsonName }) => jsonName));
}

/** A fixed value ends as a comment, a rule, or an enum of one value. */
function oldTag({ type, constant }: OldField): string | undefined {
  const declared = asEnum(type);
  return constant ?? (declared?.values.length === 2 ? spellingsOf(declared)[0] : undefined);
}

function oldDetails(field: OldField): string[] {
  const { label } = field;
  const [kind, description, declared] = [kindOf(field), opening(field.description), asEnum(field.type)];
  const values = declared && label !== "repeated" ? spellingsOf(declared) : [];
  return [
    "",
    ...(kind ? [`:${kind}`] : []),
    ...(!label && !field.mapKey ? ["!"] : []),
    ...(description ? [`#${description}`] : []),
    ...(values.length > 1 ? values.map((text) => `=${text}`) : []),
  ];
}

function kindOf({ type, label, mapKey }: OldField): number | undefined {
  if (mapKey) return KIND.object;
  if (label === "repeated") return KIND.array;
  if (type === "bool") return KIND.boolean;
  if (type === "double" || type === "float") return KIND.fraction;
  if (typeof type !== "object") return type && INTEGER_RANGES[type] ? KIND.integer : KIND.string;
  if (type.kind === "enum" || type.fullName === "google.protobuf.Timestamp") return KIND.string;
  return type.oneof ? undefined : KIND.object;
}
