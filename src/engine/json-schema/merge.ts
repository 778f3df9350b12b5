import type { JsonObject } from "../json/tree.ts";
import {
  ANY_KIND,
  ANYTHING,
  type ArrayFacet,
  KIND,
  kindsOf,
  NUMBER,
  type ObjectFacet,
  type Slot,
  type StringFacet,
  type Summary,
} from "./summary.ts";
import type { Terms } from "./term.ts";

/** A long chain of schemas would otherwise copy its whole tail at every link. */
const MOST_NODES = 200;

const unite = (lists: (readonly JsonObject[])[]) => [...new Set(lists.flat())].slice(0, MOST_NODES);
const present = <T>(items: (T | undefined)[]) => [...new Set(items)].filter((item) => item !== undefined);
const hasShape = (facet: ObjectFacet) => facet.properties.size > 0 || facet.extra !== undefined;
const loosen = (slot: Slot): Slot => ({ term: slot.term, isConditional: true });

/** The summary of values that satisfy every part. */
export function allOf(parts: readonly Summary[], terms: Terms): Summary {
  const likely = parts.reduce((kinds, part) => kinds & part.likely || kinds | part.likely, ANY_KIND);
  const merged: Summary = {
    kinds: parts.reduce((kinds, part) => kinds & part.kinds, ANY_KIND),
    likely,
    object: bothObjects(present(parts.map((part) => part.object)), terms),
    array: mergeArrays(present(parts.map((part) => part.array)), (slots) => bothSlots(slots, terms)),
    strings: commonStrings(present(parts.map((part) => part.strings))),
    min: parts.reduce((min, part) => Math.max(min, part.min), -Infinity),
    max: parts.reduce((max, part) => Math.min(max, part.max), Infinity),
    nodes: unite(parts.map((part) => part.nodes)),
    branchNodes: unite(parts.map((part) => part.branchNodes)),
  };
  return withOwner(merged, parts);
}

/** The summary of values that satisfy some branch. */
export function anyOf(branches: readonly Summary[], terms: Terms): Summary {
  const taking = (kind: number) => branches.filter((branch) => kindsOf(branch) & kind);
  const everyFacet = <T>(facets: (T | undefined)[]) => (facets.includes(undefined) ? [] : present(facets));
  const strings = everyFacet(taking(KIND.string).map((branch) => branch.strings));
  const [main, ...others] = taking(ANY_KIND & ~KIND.null);
  const isNullable = main && others.length === 0;
  const merged: Summary = {
    kinds: branches.reduce((kinds, branch) => kinds | branch.kinds, 0),
    likely: branches.reduce((kinds, branch) => kinds | kindsOf(branch), 0),
    object: eitherObject(taking(KIND.object), terms),
    array: mergeArrays(everyFacet(taking(KIND.array).map((branch) => branch.array)), (slots) =>
      eitherSlot(slots, terms),
    ),
    strings:
      strings.length > 1 ? { values: new Map(strings.flatMap(({ values }) => [...values])) } : strings[0],
    min: taking(NUMBER).reduce(
      (min, branch) => Math.min(min, branch.min),
      taking(NUMBER).length > 0 ? Infinity : -Infinity,
    ),
    max: taking(NUMBER).reduce(
      (max, branch) => Math.max(max, branch.max),
      taking(NUMBER).length > 0 ? -Infinity : Infinity,
    ),
    nodes: isNullable ? main.nodes : [],
    branchNodes: isNullable
      ? main.branchNodes
      : unite(branches.flatMap((branch) => [branch.nodes, branch.branchNodes])),
  };
  return withOwner(merged, branches);
}

/** What a schema that applies only sometimes can add: properties and items, but no restriction. */
export function maybe(summary: Summary): Summary {
  const { object, array } = summary;
  return {
    ...ANYTHING,
    likely: kindsOf(summary),
    object: object && {
      properties: new Map([...object.properties].map(([key, slot]) => [key, loosen(slot)])),
      required: new Set(),
      extra: object.extra && loosen(object.extra),
      isClosed: false,
      origin: object.origin ?? object,
    },
    array: array && { items: array.items && loosen(array.items), tuple: array.tuple.map(loosen) },
  };
}

/** A named union keeps its name through anything that leaves its kinds and facets alone. */
function withOwner(merged: Summary, parts: readonly Summary[]): Summary {
  const isSame = (part: Summary) =>
    (kindsOf(part) | KIND.null) === (kindsOf(merged) | KIND.null) &&
    part.object === merged.object &&
    part.array === merged.array &&
    part.strings === merged.strings;
  merged.owner = parts.find((part) => part.owner && isSame(part))?.owner;
  return merged;
}

function bothSlots(slots: readonly Slot[], terms: Terms): Slot {
  const certain = slots.filter((slot) => !slot.isConditional).map((slot) => slot.term);
  const possible = slots.filter((slot) => slot.isConditional);
  if (certain.length === 0) return eitherSlot(possible, terms);
  const refinement = possible.length > 0 ? [terms.combine("maybe", [eitherSlot(possible, terms).term])] : [];
  return { term: terms.combine("all", [...certain, ...refinement]), isConditional: false };
}

function eitherSlot(slots: readonly Slot[], terms: Terms): Slot {
  return {
    term: terms.combine(
      "any",
      slots.map((slot) => slot.term),
    ),
    isConditional: slots.some((slot) => slot.isConditional),
  };
}

function slotsByKey(facets: readonly ObjectFacet[]): [string, Slot[]][] {
  const byKey = new Map<string, Slot[]>();
  for (const { properties } of facets)
    for (const [key, slot] of properties) if (!byKey.get(key)?.push(slot)) byKey.set(key, [slot]);
  return [...byKey];
}

function bothObjects(facets: readonly ObjectFacet[], terms: Terms): ObjectFacet | undefined {
  const [shaped, ...others] = facets.filter(hasShape);
  if (facets.length <= 1) return facets[0];
  if (shaped && others.length === 0 && (shaped.owner || shaped.variants)) return shaped;
  const extras = present(facets.map((facet) => facet.extra));
  return {
    properties: new Map(slotsByKey(facets).map(([key, slots]) => [key, bothSlots(slots, terms)])),
    required: new Set(facets.flatMap((facet) => [...facet.required])),
    extra: extras.length > 0 ? bothSlots(extras, terms) : undefined,
    isClosed: facets.some((facet) => facet.isClosed),
    branches: others.length === 0 ? shaped?.branches : undefined,
  };
}

function eitherObject(branches: readonly Summary[], terms: Terms): ObjectFacet | undefined {
  const facets = present(branches.map((branch) => branch.object));
  const [first] = facets;
  if (!first || facets.length === 1) return first;
  const extras = present(facets.map((facet) => facet.extra));
  const variants = [...new Set(facets.flatMap((facet) => (facet.owner ? facet : (facet.variants ?? facet))))];
  const slotOf = (slots: Slot[]) =>
    slots.length < facets.length ? loosen(eitherSlot(slots, terms)) : eitherSlot(slots, terms);
  return {
    properties: new Map(slotsByKey(facets).map(([key, slots]) => [key, slotOf(slots)])),
    required: new Set([...first.required].filter((key) => facets.every((facet) => facet.required.has(key)))),
    extra: extras.length > 0 ? slotOf(extras) : undefined,
    isClosed: facets.every((facet) => facet.isClosed),
    branches: present(
      branches.flatMap((branch) => (!branch.object?.owner && branch.object?.branches) || branch),
    ),
    variants:
      variants.some((facet) => facet.owner) && variants.every((facet) => hasShape(facet) || facet.owner)
        ? variants
        : undefined,
  };
}

function mergeArrays(facets: readonly ArrayFacet[], merge: (slots: Slot[]) => Slot): ArrayFacet | undefined {
  if (facets.length <= 1) return facets[0];
  const items = present(facets.map((facet) => facet.items));
  const length = facets.reduce((most, facet) => Math.max(most, facet.tuple.length), 0);
  return {
    items: items.length > 0 ? merge(items) : undefined,
    tuple: Array.from({ length }, (_, index) =>
      merge(present(facets.map((facet) => facet.tuple[index] ?? facet.items))),
    ),
  };
}

function commonStrings(facets: readonly StringFacet[]): StringFacet | undefined {
  const [first] = facets;
  if (!first) return undefined;
  const values = new Map(
    [...first.values].filter(([value]) => facets.every((facet) => facet.values.has(value))),
  );
  return facets.find((facet) => facet.values.size === values.size) ?? { values };
}
