import { type JsonNode, stringAt } from "../../../json/tree.ts";
import type { Conversion } from "../../read/conversion.ts";
import type { OldType } from "../table.ts";
import { areAlike, overlap, Pairing } from "./pairing.ts";
import { keysOf, oldTraits, schemaTraits, type Traits, tagsDiffer, tagText } from "./traits.ts";

/** Each schema is compared with each type, which takes too long beyond this. */
const MOST_COMPARISONS = 10_000;

interface Old extends Traits {
  type: OldType;
}
interface SameNamed extends Traits {
  node: JsonNode;
  old?: Old;
}

/** The types that may have been made for a schema. `isGuess` is set where only the order of the names speaks for one. */
export interface Candidates {
  types: readonly OldType[];
  isGuess?: boolean;
}

/**
 * `billing.Event` and `shipping.Event` both want the name Event, so a name does not show whose a type was. This tells
 * which of `types` may have been made for each of the objects among `schemas`.
 */
export function tellSameNamesApart(
  schemas: readonly JsonNode[],
  types: readonly OldType[],
  conversion: Conversion,
): Map<JsonNode, Candidates> {
  const sameNamed = schemas.flatMap((node) => sameNamedFor(node, conversion));
  const olds = types
    .filter(({ kind }) => kind === "message")
    .map((type) => ({ ...oldTraits(type), keys: keysOf(type), type }));
  const pairing = new Pairing(sameNamed, olds)
    .by((schema) => [tagText(schema)], tagText)
    .by(
      ({ node }) => [descriptionOf(node), bare(stringAt(node, "title"))],
      ({ type }) => bare(type.description),
    );
  pairClosest(pairing);
  pairByUse(pairing, conversion);
  const rest = lastResort(pairing, conversion);
  return new Map(
    sameNamed.map((schema) => [schema.node, schema.old ? { types: [schema.old.type] } : rest(schema)]),
  );
}

/** Where a name has lost its package, another description is all that would show another schema in its place. */
export function mayBeAnother(node: JsonNode, type: OldType, { index }: Conversion): boolean {
  if (!/^(?:[a-z]\w*\.)+[A-Z]/.test(index.siteOf(node)?.key ?? "")) return false;
  const [now, before] = [descriptionOf(node), bare(type.description)];
  if (!now || !before || before === bare(stringAt(node, "title"))) return false;
  return !now.includes(before) && !before.includes(now);
}

/** A comment is wrapped, and keeps no control characters. */
const bare = (text = "") => text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase() || undefined;
const descriptionOf = (node: JsonNode) =>
  bare(stringAt(node, "description")) ?? bare(stringAt(node, "markdownDescription"));

function sameNamedFor(node: JsonNode, { summaries }: Conversion): SameNamed[] {
  const { object } = summaries.of(node);
  const isMessage = object?.owner === node && (object.properties.size > 0 || object.isClosed);
  return isMessage ? [{ ...schemaTraits(object, summaries), node }] : [];
}

const couldBe = (schema: Traits, old: Traits) => areAlike(schema.keys, old.keys) && !tagsDiffer(schema, old);

/** Pairs those whose fields are closer to each other's than to any other's. */
function pairClosest(pairing: Pairing<SameNamed, Old>): void {
  const [sameNamed, olds] = [[...pairing.news], [...pairing.olds]];
  if (sameNamed.length * olds.length > MOST_COMPARISONS) return;
  for (const schema of sameNamed) {
    const old = closest(schema, olds);
    if (old && closest(old, sameNamed) === schema) pairing.pair(schema, old);
  }
}

function closest<Other extends Traits>(one: Traits, others: readonly Other[]): Other | undefined {
  const [first, second] = others
    .filter((other) => couldBe(one, other))
    .map((other) => ({
      other,
      score: 2 * overlap(one.keys, other.keys) + overlap(one.details, other.details),
    }))
    .sort((a, b) => b.score - a.score);
  return first?.score === second?.score ? undefined : first?.other;
}

/** By the keys of the properties that refer to each. */
function pairByUse(pairing: Pairing<SameNamed, Old>, { index, previous }: Conversion): void {
  if (pairing.news.size === 0 || pairing.olds.size === 0) return;
  const keysByTarget = new Map<unknown, string[]>();
  const add = (target: unknown, key: string) => keysByTarget.get(target)?.push(key);
  for (const { node } of pairing.news) keysByTarget.set(node, []);
  for (const { type } of pairing.olds) keysByTarget.set(type, []);
  for (const [referrer, target] of index.targets) {
    const own = index.siteOf(referrer);
    const site = own?.key === "items" && own.parent?.key !== "properties" ? own.parent : own;
    if (site?.parent?.key === "properties") add(target, site.key);
  }
  for (const message of previous.types.filter((type) => type.kind === "message"))
    for (const { type, jsonName, oneof } of message.fields) if (!oneof) add(type, jsonName);
  const signOf = (target: unknown) => [...new Set(keysByTarget.get(target))].sort().join() || undefined;
  pairing.by(
    ({ node }) => [signOf(node)],
    ({ type }) => signOf(type),
  );
}

/** The main file's definitions take their names in the order of their pointers, which tells as long as none came or went. */
function lastResort(
  { news, olds }: Pairing<SameNamed, Old>,
  { index, options }: Conversion,
): (schema: SameNamed) => Candidates {
  const sameNamed = [...news].sort((a, b) => (index.pointerOf(a.node) < index.pointerOf(b.node) ? -1 : 1));
  const left = [...olds]
    .filter((old) => sameNamed.some((schema) => couldBe(schema, old)))
    .sort((a, b) => a.type.name.localeCompare(b.type.name, "en", { numeric: true }));
  const types = left.map(({ type }) => type);
  const isInMainFile = ({ node }: SameNamed) => index.siteOf(node)?.owner === index.documents[0];
  // Any other schema is named when it is first used, if ever.
  if (options.root || !sameNamed.every(isInMainFile))
    return () => ({ types, isGuess: sameNamed.length > 1 || left.length > 1 });
  return (schema) => {
    const old = left.length === sameNamed.length ? left[sameNamed.indexOf(schema)] : undefined;
    return { types: old && couldBe(schema, old) ? [old.type] : [], isGuess: left.length > 1 };
  };
}
