import {
  ANY_KIND,
  ANYTHING,
  type ArrayFacet,
  distinctKinds,
  KIND,
  kindsOf,
  type ObjectFacet,
  type Slot,
  type Summary,
} from "../json-schema/summary.ts";
import { planEnum } from "./enums.ts";
import { addField, canBeJsonName, fillObject } from "./fields.ts";
import { singular, snakeCase } from "./names.ts";
import {
  type FieldType,
  LIST_VALUE,
  NULL_VALUE,
  type PlannedMessage,
  STRUCT,
  VALUE,
  type ValueType,
} from "./plan.ts";
import type { Need, Planning } from "./planning.ts";
import { fractionType, integerType, ownForm, stringType } from "./scalars.ts";

/** Schemas that refine each other can combine in more ways than anyone wants types for. */
const MOST_MERGED_TYPES = 20_000;

const VARIANT_NAMES = new Map<number, string>([
  [KIND.string, "string"],
  [KIND.integer, "integer"],
  [KIND.fraction, "number"],
  [KIND.boolean, "bool"],
  [KIND.object, "object"],
  [KIND.array, "list"],
]);

/** A field's type, with the summary of its items or map values where it has those. */
export interface Typed extends FieldType {
  inner?: Summary;
}

/** The type of a field, which may be a list or a map. */
export function fieldType(summary: Summary, need: Need, planning: Planning): Typed {
  const exact = ownForm(summary, planning);
  if (exact) return { type: exact };
  const [kind, other] = distinctKinds(summary);
  if (!kind) return { type: kindsOf(summary) === KIND.null ? NULL_VALUE : VALUE };
  if (kindsOf(summary) === ANY_KIND) return { type: VALUE };
  if (planning.types.size > MOST_MERGED_TYPES + planning.summaries.index.named.size) {
    planning.warn(
      "too-intricate",
      "The schema has too many types to name them all, so this is a google.protobuf.Value.",
      need.place,
    );
    return { type: VALUE };
  }
  if (summary.kinds === ANY_KIND)
    planning.note(
      "narrowed",
      "This schema has no type, so the field takes the one that its keywords suggest.",
      need.place,
    );
  return other ? { type: unionType(summary, need, planning) } : typeOfKind(summary, kind, need, planning);
}

function typeOfKind(summary: Summary, kind: number, need: Need, planning: Planning): Typed {
  if (kind === KIND.boolean) return { type: "bool" };
  if (kind === KIND.integer) return { type: integerType(summary, need.place, planning) };
  if (kind === KIND.fraction) return { type: fractionType(summary, planning) };
  if (kind === KIND.array) return listType(summary.array, need, planning);
  if (kind === KIND.object) {
    const typed = objectType(summary.object, need, planning);
    const node = summary.object?.owner ?? summary.nodes[0];
    const isWhole = node && planning.summaries.of(node).object === summary.object;
    if (isWhole && !typed.mapKey && !planning.schemas.has(typed.type)) planning.schemas.set(typed.type, node);
    return typed;
  }
  // A lone constant is a tag, and an enum of one value would only be in the way.
  const { strings } = summary;
  const isEnum =
    strings &&
    (strings.values.size > 1 || summary.nodes.some((node) => node.members.has("enum"))) &&
    strings.values.size > 0;
  return {
    type:
      (isEnum ? planEnum(strings, need, planning) : undefined) ?? stringType(summary, need.place, planning),
  };
}

/** The type of a list's item, a map's value or a oneof's member, none of which can be a list or a map itself. */
function elementType(summary: Summary, need: Need, planning: Planning): ValueType {
  const [kind, other] = distinctKinds(summary);
  if (kind && kindsOf(summary) & KIND.null && kindsOf(summary) !== ANY_KIND) {
    if (planning.options.keep_json) return fallBack(VALUE, "A list or map cannot hold null", need, planning);
    planning.changed("A protobuf list or map cannot hold null.", need.place);
  }
  return other || !kind || ownForm(summary, planning)
    ? fieldType(summary, need, planning).type
    : singleType(summary, kind, need, planning);
}

function singleType(summary: Summary, kind: number, need: Need, planning: Planning): ValueType {
  const facet =
    kind === KIND.array
      ? summary.array
      : kind === KIND.object
        ? dictionaryOf(summary.object, planning)
        : undefined;
  if (!facet) return kind === KIND.array ? LIST_VALUE : typeOfKind(summary, kind, need, planning).type;
  if (planning.options.keep_json)
    return fallBack(
      kind === KIND.array ? LIST_VALUE : STRUCT,
      "Protobuf has no lists or maps directly inside each other",
      need,
      planning,
    );
  if ("tuple" in facet && isTuple(facet)) return tupleMessage(facet, need, planning);
  const name = kind === KIND.array ? "values" : "entries";
  planning.changed(
    `Protobuf has no ${kind === KIND.array ? "list" : "map"} directly inside a list, a map or a oneof, so in JSON this goes under the key "${name}" of an object.`,
    need.place,
  );
  return message(facet, need, planning, (planned) =>
    addField(planned, name, { ...summary, kinds: kind }, need.place, planning),
  );
}

function fallBack(type: ValueType, reason: string, need: Need, planning: Planning): ValueType {
  const name = typeof type === "object" && type.kind === "imported" ? type.fullName : "";
  planning.note(
    "untyped",
    `${reason}, so this is a ${name}, which keeps the JSON but checks nothing inside.`,
    need.place,
  );
  return type;
}

/** Makes one message for each facet or union, and fills it in later. */
function message(
  key: Pick<Summary, "owner">,
  need: Need,
  planning: Planning,
  fill: (planned: PlannedMessage) => void,
): PlannedMessage {
  const known = planning.types.get(key);
  if (known?.kind === "message") return known;
  const { scope, name } = planning.claim(key.owner, need);
  const planned = scope.addMessage(name);
  planning.types.set(key, planned);
  planning.describe(planned, key.owner, need);
  planning.pending.push(() => fill(planned));
  return planned;
}

const isTuple = (facet: ArrayFacet) =>
  facet.tuple.length > 1 || (facet.tuple.length === 1 && facet.items !== undefined);
const itemNeed = (need: Need): Need => ({ ...need, name: singular(need.name) });

function listType(facet: ArrayFacet | undefined, need: Need, planning: Planning): Typed {
  if (!facet) return { type: VALUE, isList: true };
  if (isTuple(facet) && !planning.options.keep_json) return { type: tupleMessage(facet, need, planning) };
  if (facet.tuple.length > 0)
    planning.note(
      "constraint-dropped",
      "The positions of this tuple are not checked: it becomes a plain list.",
      need.place,
    );
  const inner = either([...facet.tuple, ...(facet.items ? [facet.items] : [])], planning);
  return { type: elementType(inner, itemNeed(need), planning), isList: true, inner };
}

function either(slots: readonly Slot[], { summaries }: Planning): Summary {
  return summaries.of(
    summaries.terms.combine(
      "any",
      slots.map(({ term }) => term),
    ),
  );
}

function tupleMessage(facet: ArrayFacet, need: Need, planning: Planning): PlannedMessage {
  planning.changed(
    "A tuple becomes a message, so in JSON it is an object with a key for each position.",
    need.place,
  );
  return message(facet, need, planning, (planned) => {
    for (const [index, { term }] of facet.tuple.entries())
      addField(planned, `item_${index + 1}`, planning.summaries.of(term), need.place, planning);
    if (facet.items)
      addField(
        planned,
        "rest",
        { ...ANYTHING, kinds: KIND.array, array: { items: facet.items, tuple: [] } },
        need.place,
        planning,
      );
  });
}

/** The facet, if it becomes a map. With `keep_json` so does one that has properties beside its dictionary. */
function dictionaryOf(given: ObjectFacet | undefined, planning: Planning): ObjectFacet | undefined {
  const facet = given?.origin ?? given;
  if (!facet?.extra || facet.isClosed || (facet.variants && !planning.options.keep_json)) return undefined;
  if (facet.properties.size > 0 && !planning.options.keep_json) return undefined;
  return facet;
}

function objectType(given: ObjectFacet | undefined, need: Need, planning: Planning): Typed {
  const facet = given?.origin ?? given;
  const root = facet && planning.types.get(facet);
  const dictionary = dictionaryOf(facet, planning);
  if (dictionary?.extra && dictionary.properties.size > 0) {
    return { type: fallBack(STRUCT, "A message cannot have free keys beside its fields", need, planning) };
  }
  if (dictionary?.extra) {
    const inner = planning.summaries.of(dictionary.extra.term);
    if (kindsOf(inner) === ANY_KIND) return { type: STRUCT };
    return { type: elementType(inner, itemNeed(need), planning), mapKey: "string", inner };
  }
  if (!facet || (facet.properties.size === 0 && !facet.isClosed && !facet.variants)) return { type: STRUCT };
  if (planning.options.keep_json && !root && ![...facet.properties.keys()].every(canBeJsonName)) {
    return { type: fallBack(STRUCT, "Protobuf cannot spell one of these keys", need, planning) };
  }
  if (facet.variants && !planning.options.keep_json)
    return { type: oneofMessage(facet, { ...ANYTHING, kinds: KIND.object, object: facet }, need, planning) };
  return { type: objectMessage(facet, need, planning) };
}

export function objectMessage(facet: ObjectFacet, need: Need, planning: Planning): PlannedMessage {
  return message(facet, need, planning, (planned) => fillObject(planned, facet, planning));
}

const unionKeys = new WeakMap<object, Pick<Summary, "owner">>();

function unionType(summary: Summary, need: Need, planning: Planning): ValueType {
  if (planning.options.keep_json) return fallBack(VALUE, "ProtoJSON cannot spell a union", need, planning);
  const { owner } = summary;
  if (owner && !unionKeys.has(owner)) unionKeys.set(owner, { owner });
  return oneofMessage((owner && unionKeys.get(owner)) ?? summary, summary, need, planning);
}

function oneofMessage(
  key: Pick<Summary, "owner">,
  summary: Summary,
  need: Need,
  planning: Planning,
): PlannedMessage {
  planning.changed(
    "A union becomes a oneof, so in JSON the value goes under the key of its member.",
    need.place,
  );
  return message(key, need, planning, (planned) => {
    const oneof = planned.scope.claim("kind", "_");
    for (const kind of distinctKinds(summary)) {
      const { object } = summary;
      const variants =
        kind === KIND.object && object?.variants && (!object.owner || object === key)
          ? object.variants
          : undefined;
      for (const facet of variants ?? [object]) {
        const variant: Summary = { ...summary, kinds: kind, object: facet, owner: undefined, nodes: [] };
        const owner = kind === KIND.object ? facet?.owner : undefined;
        const name = owner ? snakeCase(planning.nameOf(owner), "member") : `${VARIANT_NAMES.get(kind)}_value`;
        addField(planned, name, variant, need.place, planning, {
          oneof,
          typeFor: (inner) => ({ type: singleType(variant, kind, inner, planning) }),
        });
      }
    }
  });
}
