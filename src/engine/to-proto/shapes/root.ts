import { child, type JsonNode, stringAt } from "../../json/tree.ts";
import { ANY_KIND, distinctKinds, KIND, kindsOf, type Summary } from "../../json-schema/summary.ts";
import { matchRoot } from "../previous/match/roots.ts";
import { asMessage } from "../previous/table.ts";
import type { Conversion } from "../read/conversion.ts";
import { needsType } from "./definitions.ts";
import { stringEnum } from "./enums.ts";
import { withIdsAsMap } from "./id-maps.ts";
import { integerEnum } from "./integer-enums.ts";
import { variantsOf } from "./members.ts";
import type { EnumShape, MessageShape, Shapes, Use } from "./shape.ts";
import type { Shaper } from "./shaper.ts";
import { fieldType, objectMessage } from "./types.ts";

/** A file that only collects definitions has no root of its own. */
export function isLibrary(start: JsonNode, conversion: Conversion): boolean {
  const { index, summaries } = conversion;
  const site = index.siteOf(start);
  if (site?.parent) return false;
  if (site?.owner.isOpenApi || site?.owner.holdsSchemas) return true;
  return (
    ["$defs", "definitions"].some((keyword) => child(start, keyword)) &&
    kindsOf(summaries.of(start)) === ANY_KIND &&
    index.definitions.some((definition) => needsType(definition, conversion))
  );
}

/** The named schema that a root only stands for. With `split`, one in another file has its own type there. */
export function wholeOf(start: JsonNode, { summaries, index, options }: Conversion): JsonNode | undefined {
  const whole = summaries.of(start).owner ?? summaries.of(start).object?.owner;
  const isElsewhere = whole && index.siteOf(whole)?.owner !== index.siteOf(start)?.owner;
  return isElsewhere && options.split !== "none" ? undefined : whole;
}

/** The type for a root schema, which is a wrapper unless the root is an object, a union or a tidy enum. */
export function rootOf(start: JsonNode, shaper: Shaper): Shapes["roots"][number] {
  const { conversion } = shaper;
  const { summaries, index, style, options } = conversion;
  const resolved = shaper.subtypes.resolve(summaries.of(start));
  const isOwn = options.split === "none" || wholeOf(start, conversion) !== undefined;
  const plain = isOwn
    ? resolved
    : { ...resolved, owner: undefined, object: resolved.object && { ...resolved.object, owner: undefined } };
  const isNamed = Boolean(stringAt(start, "title")) || index.siteOf(start)?.parent !== undefined;
  const namedAfter = isNamed || !isOwn ? start : (summaries.of(start).object?.owner ?? start);
  const { name, type } = matchRoot({ namedAfter, isNamed, object: plain.object }, shaper);
  const use: RootUse = { name: "root", start, place: index.placeOf(start), old: type && { type } };
  // A map at the root needs a key above it.
  const summary = style.wrapsValues ? withIdsAsMap(plain, use, conversion) : plain;
  const asEnum = style.rootIsEnum(type) ? rootEnum(summary, use, shaper) : undefined;
  if (asEnum) return { start, name, shape: asEnum };
  const shape = ownMessage(summary, use, shaper) ?? wrapper(summary, use, shaper);
  shape.old = asMessage(type);
  shaper.oldTypes.take(shape.old);
  return { start, name, shape };
}

type RootUse = Use & { start: JsonNode };

function rootEnum(summary: Summary, use: RootUse, shaper: Shaper): EnumShape | undefined {
  const [kind, other] = distinctKinds(summary);
  if (other || (kind !== KIND.integer && kind !== KIND.string)) return undefined;
  const shape = (kind === KIND.integer ? integerEnum : stringEnum)(summary, use, shaper);
  return shape && Object.assign(shape, { owner: shape.owner ?? use.start });
}

function ownMessage(summary: Summary, use: RootUse, shaper: Shaper): MessageShape | undefined {
  const { conversion } = shaper;
  const [{ start }, { style }] = [use, conversion];
  const { object } = summary;
  const kinds = distinctKinds(summary);
  const isUnion =
    kinds.length > 1 || (kinds[0] === KIND.object && variantsOf(object, object?.owner, use, shaper));
  if (isUnion && style.makesOneofs && kindsOf(summary) !== ANY_KIND) {
    if (kinds.length === 1 && object) shaper.owners.set(object, object.owner ?? start);
    const { type } = fieldType({ ...summary, owner: summary.owner ?? start }, use, shaper);
    return typeof type === "object" && type.kind === "message" ? type : undefined;
  }
  if (!object || !kinds.includes(KIND.object) || (object.properties.size === 0 && !object.isClosed))
    return undefined;
  if (kinds.length > 1) {
    const message = "A message is always an object in JSON, so the root's other forms are left out.";
    conversion.warn("json-changes", message, use.place);
  }
  const facet = object.origin ? { ...object, origin: undefined } : object;
  shaper.owners.set(facet, facet.owner ?? start);
  return objectMessage(facet, use, shaper);
}

function wrapper(summary: Summary, use: RootUse, shaper: Shaper): MessageShape {
  const { conversion } = shaper;
  const name = wrappedName(summary);
  const message = `Only an object with properties can be a message, so in JSON the root goes under the key "${name}".`;
  if (conversion.style.keepsAllJson) conversion.warn("json-changes", message, use.place);
  else conversion.note("json-changes", message, use.place);
  // The root's name is the wrapper's now, so a type made for the same schema is nested in it.
  for (const facet of [summary.array, summary.strings, summary.object])
    if (facet?.owner === use.start) shaper.owners.set(facet, undefined);
  const content = { form: "wrapper", name, summary } as const;
  return shaper.message(content, use.start, content, use);
}

function wrappedName(summary: Summary): string {
  const [kind, other] = distinctKinds(summary);
  if (!kind || other) return "value";
  if (kind === KIND.array) return "values";
  return summary.object?.extra ? "entries" : "value";
}
