import { child, type JsonNode, stringAt } from "../../json/tree.ts";
import { ANY_KIND, distinctKinds, KIND, kindsOf, type Summary } from "../../json-schema/summary.ts";
import { areAlike } from "../previous/match/pairing.ts";
import { keysOf } from "../previous/match/traits.ts";
import type { OldType } from "../previous/table.ts";
import { asMessage } from "../previous/table.ts";
import type { Conversion } from "../read/conversion.ts";
import { schemaName } from "../read/schema-name.ts";
import { pascalCase } from "../words.ts";
import { stringEnum } from "./enums.ts";
import { withIdsAsMap } from "./id-maps.ts";
import { integerEnum, namedIntegers } from "./integer-enums.ts";
import { variantsOf } from "./members.ts";
import { ownType } from "./scalars.ts";
import type { EnumShape, MessageShape, TypeShape, Use } from "./shape.ts";
import type { Shaper } from "./shaper.ts";
import { fieldType, objectMessage } from "./types.ts";

/** A file that only collects definitions has no root of its own. */
export function isLibrary(conversion: Conversion): boolean {
  const { index, start, summaries } = conversion;
  const site = index.siteOf(start);
  if (site?.parent) return false;
  if (site?.owner.isOpenApi || site?.owner.holdsSchemas) return true;
  return (
    ["$defs", "definitions"].some((keyword) => child(start, keyword)) &&
    kindsOf(summaries.of(start)) === ANY_KIND &&
    index.definitions.some((definition) => needsType(definition, conversion))
  );
}

/** Whether a named schema becomes a message or an enum by itself, instead of being written out where it is used. */
export function needsType(node: JsonNode, conversion: Conversion): boolean {
  const summary = conversion.summaries.of(node);
  const { owner, object, strings } = summary;
  if (ownType(summary)) return false;
  if (kindsOf(summary) === KIND.integer && namedIntegers(node))
    return conversion.style.declaresIntegerEnum(schemaName(node, conversion.index));
  if (owner === node) return conversion.style.makesOneofs && kindsOf(summary) !== ANY_KIND;
  return (
    (object?.owner === node && (object.properties.size > 0 || object.isClosed)) ||
    (strings?.owner === node && strings.values.size > 1)
  );
}

export function rootName({ start, options, summaries, index, previous }: Conversion): string {
  const { root_name: given } = options;
  if (given) return /^[A-Z]\w*$/.test(given) ? given : pascalCase(given, "Root");
  const isNamed = Boolean(stringAt(start, "title")) || index.siteOf(start)?.parent !== undefined;
  if (isNamed) return schemaName(start, index);
  const name = schemaName(summaries.of(start).object?.owner ?? start, index);
  // Without a title the name comes from the file, which may well have been renamed since.
  return previous.find(name) ? name : (previous.types.find(({ kind }) => kind === "message")?.name ?? name);
}

/** The type for the root schema, which is a wrapper unless the root is an object, a union or a tidy enum. */
export function rootShape(name: string, shaper: Shaper): TypeShape {
  const { conversion } = shaper;
  const { start, summaries, index, previous, style } = conversion;
  const plain = shaper.subtypes.resolve(summaries.of(start));
  const type = previous.find(name) ?? renamedRoot(plain, shaper);
  const use: Use = { name: "root", place: index.placeOf(start), old: type && { type } };
  // A map at the root needs a key above it.
  const summary = style.wrapsValues ? withIdsAsMap(plain, use, conversion) : plain;
  const asEnum = style.rootIsEnum(type) ? rootEnum(summary, use, shaper) : undefined;
  if (asEnum) return asEnum;
  const shape = ownMessage(summary, use, shaper) ?? wrapper(summary, use, shaper);
  shape.old = asMessage(type);
  shaper.oldTypes.take(shape.old);
  return shape;
}

function rootEnum(summary: Summary, use: Use, shaper: Shaper): EnumShape | undefined {
  const { start } = shaper.conversion;
  const [kind, other] = distinctKinds(summary);
  if (other || (kind !== KIND.integer && kind !== KIND.string)) return undefined;
  const shape = (kind === KIND.integer ? integerEnum : stringEnum)(summary, use, shaper);
  return shape && Object.assign(shape, { owner: shape.owner ?? start });
}

/** The root is printed first, and so is known under a new title too. `root_name` asks for a new message. */
function renamedRoot({ object }: Summary, { conversion, oldTypes }: Shaper): OldType | undefined {
  const [first] = conversion.previous.types;
  if (!first || !object || conversion.options.root_name || oldTypes.hasSchemaName(first)) return undefined;
  return areAlike(new Set(object.properties.keys()), keysOf(first)) ? first : undefined;
}

function ownMessage(summary: Summary, use: Use, shaper: Shaper): MessageShape | undefined {
  const { conversion } = shaper;
  const { start, style } = conversion;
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

function wrapper(summary: Summary, use: Use, shaper: Shaper): MessageShape {
  const { conversion } = shaper;
  const name = wrappedName(summary);
  const message = `Only an object with properties can be a message, so in JSON the root goes under the key "${name}".`;
  if (conversion.style.keepsAllJson) conversion.warn("json-changes", message, use.place);
  else conversion.note("json-changes", message, use.place);
  // The root's name is the wrapper's now, so a type made for the same schema is nested in it.
  for (const facet of [summary.array, summary.strings, summary.object])
    if (facet?.owner === conversion.start) shaper.owners.set(facet, undefined);
  const content = { form: "wrapper", name, summary } as const;
  return shaper.message(content, conversion.start, content, use);
}

function wrappedName(summary: Summary): string {
  const [kind, other] = distinctKinds(summary);
  if (!kind || other) return "value";
  if (kind === KIND.array) return "values";
  return summary.object?.extra ? "entries" : "value";
}
