import {
  ANY_KIND,
  ANYTHING,
  type ArrayFacet,
  distinctKinds,
  KIND,
  kindsOf,
  type ObjectFacet,
  type Summary,
} from "../../json-schema/summary.ts";
import { type ImportedType, LIST_VALUE, NULL_VALUE, STRUCT, VALUE } from "../imported.ts";
import { widened } from "../previous/match/fields.ts";
import { asMessage } from "../previous/table.ts";
import { schemaName } from "../read/schema-name.ts";
import { singular } from "../words.ts";
import { stringEnum } from "./enums.ts";
import { withIdsAsMap } from "./id-maps.ts";
import { integerEnum } from "./integer-enums.ts";
import { integerType } from "./integers.ts";
import { variantsOf } from "./members.ts";
import { fractionType, ownType, stringType } from "./scalars.ts";
import {
  canBeJsonName,
  type FieldShape,
  type FieldType,
  isShape,
  type MessageShape,
  type ShapeType,
  type TypeShape,
  type Use,
} from "./shape.ts";
import type { Shaper } from "./shaper.ts";
import { noteLostLabels } from "./value-labels.ts";

/** Schemas that refine each other can combine in more ways than anyone wants types for. */
const MOST_MERGED_TYPES = 20_000;

export function typeOfField(field: FieldShape, shaper: Shaper): FieldType & Pick<FieldShape, "typeName"> {
  const { role, summary, old } = field;
  const { type: given, typeName } = (field.node && shaper.bodies.get(field.node)) ?? {};
  if (given) return { type: given };
  if (role === "member") return { type: widened(singleType(summary, summary.kinds, field, shaper), old) };
  // A key that has lost its description but is still required keeps the type that it had.
  if (role === "property" && summary === ANYTHING && !field.node && typeof old?.type === "string")
    return { type: old.type, isList: old.label === "repeated", mapKey: old.mapKey };
  const typed = fieldType(summary, field, shaper);
  if (role === "extra" && !typed.mapKey) return { type: VALUE, mapKey: "string" };
  if (typed.inner && isShape(typed.type)) keepWithItsList(typed.type, field, shaper);
  return { ...typed, typeName, type: widened(typed.type, old) };
}

/** A named list is written out wherever it is used. Nested in one user, its items would tie the others to that file. */
function keepWithItsList(item: TypeShape, { summary, place }: FieldShape, { conversion }: Shaper): void {
  const { index, options } = conversion;
  const list = summary.array?.owner ?? summary.object?.owner;
  if (options.split !== "files" || item.owner || !list || index.placeOf(list).file === place?.file) return;
  item.home = list;
  item.topName ??= singular(schemaName(list, index));
}

/** The type of a field, which may be a list or a map. */
export function fieldType(given: Summary, use: Use, shaper: Shaper): FieldType {
  const { conversion } = shaper;
  const summary = refined(given, use, shaper);
  const exact = ownType(summary);
  if (exact) return { type: exact };
  const [kind, other] = distinctKinds(summary);
  if (!kind) return { type: kindsOf(summary) === KIND.null ? NULL_VALUE : VALUE };
  if (kindsOf(summary) === ANY_KIND) return { type: VALUE };
  if (shaper.all.length > MOST_MERGED_TYPES + conversion.index.named.size) {
    const message = "The schema has too many types to name them all, so this is a google.protobuf.Value.";
    conversion.warn("too-intricate", message, use.place);
    return { type: VALUE };
  }
  if (summary.kinds === ANY_KIND) {
    const message = "This schema has no type, so the field takes the one that its keywords suggest.";
    conversion.note("narrowed", message, use.place);
  }
  return other ? { type: unionType(summary, use, shaper) } : typeOfKind(summary, kind, use, shaper);
}

function refined(summary: Summary, use: Use, shaper: Shaper): Summary {
  return withIdsAsMap(shaper.subtypes.resolve(summary, use.node), use, shaper.conversion);
}

function typeOfKind(summary: Summary, kind: number, use: Use, shaper: Shaper): FieldType {
  const { conversion } = shaper;
  if (kind === KIND.boolean) return { type: "bool" };
  if (kind === KIND.integer || kind === KIND.string) return { type: enumOrPlain(summary, kind, use, shaper) };
  if (kind === KIND.fraction) return { type: fractionType(summary, conversion) };
  if (kind === KIND.array) return listType(summary.array, use, shaper);
  const typed = objectType(summary.object, use, shaper);
  const node = summary.object?.owner ?? summary.nodes[0];
  const isWhole = node && conversion.summaries.of(node).object === summary.object;
  if (isWhole && !typed.mapKey && typeof typed.type === "object" && typed.type.kind === "message")
    typed.type.schema ??= node;
  return typed;
}

function enumOrPlain(summary: Summary, kind: number, use: Use, shaper: Shaper): ShapeType {
  const isInteger = kind === KIND.integer;
  const shape = (isInteger ? integerEnum : stringEnum)(summary, use, shaper);
  if (shape) return shape;
  noteLostLabels(summary, shaper.conversion);
  return (isInteger ? integerType : stringType)(summary, use, shaper.conversion);
}

/** The type of a list's item or a map's value, neither of which can be null. */
function elementType(summary: Summary, use: Use, shaper: Shaper): ShapeType {
  const { conversion } = shaper;
  const [kind, other] = distinctKinds(summary);
  if (kind && kindsOf(summary) & KIND.null && kindsOf(summary) !== ANY_KIND) {
    if (conversion.style.keepsAllJson) return untyped(VALUE, "A list or map cannot hold null", use, shaper);
    conversion.changed("A protobuf list or map cannot hold null.", use.place);
  }
  return other || !kind || ownType(summary)
    ? fieldType(summary, use, shaper).type
    : singleType(refined(summary, use, shaper), kind, use, shaper);
}

/** For the places that cannot hold a list or a map themselves. */
function singleType(summary: Summary, kind: number, use: Use, shaper: Shaper): ShapeType {
  const { conversion } = shaper;
  const isList = kind === KIND.array;
  const dictionary = kind === KIND.object ? dictionaryOf(summary.object, shaper) : undefined;
  const facet = isList ? summary.array : dictionary;
  if (!facet) return isList ? LIST_VALUE : typeOfKind(summary, kind, use, shaper).type;
  if (!conversion.style.wrapsValues) {
    const reason = "Protobuf has no lists or maps directly inside each other";
    return untyped(isList ? LIST_VALUE : STRUCT, reason, use, shaper);
  }
  if ("tuple" in facet && isTuple(facet)) return tupleMessage(facet, use, shaper);
  const [what, name] = isList ? ["list", "values"] : ["map", "entries"];
  conversion.changed(
    `Protobuf has no ${what} directly inside a list, a map or a oneof, so in JSON this goes under the key "${name}" of an object.`,
    use.place,
  );
  const content = { form: "wrapper", name, summary: { ...summary, kinds: kind } } as const;
  return shaper.message(facet, shaper.ownerOf(facet), content, use);
}

function untyped(type: ImportedType, reason: string, use: Use, { conversion }: Shaper): ImportedType {
  const message = `${reason}, so this is a ${type.fullName}, which keeps the JSON but checks nothing inside.`;
  conversion.note("untyped", message, use.place);
  return type;
}

const isTuple = (facet: ArrayFacet) =>
  facet.tuple.length > 1 || (facet.tuple.length === 1 && facet.items !== undefined);

function listType(facet: ArrayFacet | undefined, use: Use, shaper: Shaper): FieldType {
  const { conversion } = shaper;
  const { summaries, style } = conversion;
  if (!facet) return { type: VALUE, isList: true };
  if (isTuple(facet) && style.wrapsValues) return { type: tupleMessage(facet, use, shaper) };
  if (facet.tuple.length > 0) {
    const message = "The positions of this tuple are not checked: it becomes a plain list.";
    conversion.note("constraint-dropped", message, use.place);
  }
  const terms = [...facet.tuple, ...(facet.items ? [facet.items] : [])].map(({ term }) => term);
  const inner = summaries.of(summaries.terms.combine("any", terms));
  return { type: elementType(inner, use, shaper), isList: true, inner };
}

function tupleMessage(facet: ArrayFacet, use: Use, shaper: Shaper): MessageShape {
  const message = "A tuple becomes a message, so in JSON it is an object with a key for each position.";
  shaper.conversion.changed(message, use.place);
  return shaper.message(facet, shaper.ownerOf(facet), { form: "tuple", facet }, use);
}

/** The facet, if it becomes a map. With `keep_json` so does one that has properties beside its dictionary. */
function dictionaryOf(given: ObjectFacet | undefined, { conversion }: Shaper): ObjectFacet | undefined {
  const facet = given?.origin ?? given;
  if (!facet?.extra || facet.isClosed) return undefined;
  return !conversion.style.wrapsValues || (!facet.variants && facet.properties.size === 0)
    ? facet
    : undefined;
}

function objectType(given: ObjectFacet | undefined, use: Use, shaper: Shaper): FieldType {
  const { summaries, style } = shaper.conversion;
  const facet = given?.origin ?? given;
  const dictionary = dictionaryOf(facet, shaper);
  if (dictionary?.extra) {
    if (dictionary.properties.size > 0)
      return { type: untyped(STRUCT, "A message cannot have free keys beside its fields", use, shaper) };
    const inner = summaries.of(dictionary.extra.term);
    if (kindsOf(inner) === ANY_KIND) return { type: STRUCT };
    return { type: elementType(inner, use, shaper), mapKey: "string", inner };
  }
  if (!facet || (facet.properties.size === 0 && !facet.isClosed && !facet.variants)) return { type: STRUCT };
  if (style.keepsAllJson && !shaper.known.has(facet) && ![...facet.properties.keys()].every(canBeJsonName))
    return { type: untyped(STRUCT, "Protobuf cannot spell one of these keys", use, shaper) };
  const variants = variantsOf(facet, shaper.ownerOf(facet), use, shaper);
  if (!variants || !style.makesOneofs) return { type: objectMessage(facet, use, shaper) };
  noteUnion(use, shaper);
  const summary = { ...ANYTHING, kinds: KIND.object, object: facet };
  const content = { form: "union", summary, variants } as const;
  const topName = shaper.subtypes.nameOf(facet);
  // The class's own message goes on beside the oneof.
  const isNew = topName && !asMessage(use.old?.type)?.oneof;
  const type = shaper.message(
    facet,
    shaper.ownerOf(facet),
    content,
    isNew ? { ...use, old: undefined } : use,
  );
  return { type: Object.assign(type, { topName }) };
}

export function objectMessage(facet: ObjectFacet, use: Use, shaper: Shaper): MessageShape {
  return shaper.message(facet, shaper.ownerOf(facet), { form: "object", facet }, use);
}

/** For a schema that allows several kinds of value. */
function unionType(summary: Summary, use: Use, shaper: Shaper): ShapeType {
  if (!shaper.conversion.style.makesOneofs)
    return untyped(VALUE, "ProtoJSON cannot spell a union", use, shaper);
  noteUnion(use, shaper);
  const { owner, object } = summary;
  // A named union of objects stays one member.
  const variants = shaper.ownerOf(object) ? undefined : variantsOf(object, owner, use, shaper);
  return shaper.message(owner ?? summary, owner, { form: "union", summary, variants }, use);
}

function noteUnion({ place }: Use, { conversion }: Shaper): void {
  conversion.changed(
    "A union becomes a oneof, so in JSON the value goes under the key of its member.",
    place,
  );
}
