import type { JsonNode, JsonObject } from "../json/tree.ts";
import type { Term } from "./term.ts";

/** JSON's kinds of value, as bits. A `number` is an integer or a fraction. */
export const KIND = {
  null: 1,
  boolean: 2,
  integer: 4,
  fraction: 8,
  string: 16,
  array: 32,
  object: 64,
} as const;
export const NUMBER = KIND.integer | KIND.fraction;
export const ANY_KIND = 127;

/** What applies to a property, or to items. */
export interface Slot {
  term: Term;
  /** Set when only some branch or condition declares it. */
  isConditional: boolean;
}

/** What a schema says of one kind of value. Schemas that add nothing to a facet share it, and so share its type. */
export interface Facet {
  /** The named schema that this is the whole of. */
  owner?: JsonNode;
}

export interface ObjectFacet extends Facet {
  properties: ReadonlyMap<string, Slot>;
  required: ReadonlySet<string>;
  /** The values of keys that are not listed. */
  extra?: Slot;
  isClosed: boolean;
  /** The named objects that this is a union of, when it is nothing more. */
  variants?: ObjectFacet[];
  /** The objects that this is a union of, named or not. */
  branches?: readonly Summary[];
  /** The facet that this is a conditional copy of. */
  origin?: ObjectFacet;
}

export interface ArrayFacet extends Facet {
  items?: Slot;
  tuple: readonly Slot[];
}

export interface StringFacet extends Facet {
  /** Each allowed string, with the schema that describes it alone, if any. */
  values: ReadonlyMap<string, JsonNode | undefined>;
}

/** A schema with its references, `allOf`s and branches folded in. It never excludes a value that the schema accepts. */
export interface Summary extends Facet {
  kinds: number;
  /** The kinds that its keywords suggest, for a schema without `type`. */
  likely: number;
  object?: ObjectFacet;
  array?: ArrayFacet;
  strings?: StringFacet;
  min: number;
  max: number;
  /** The schemas that always apply, outermost first. */
  nodes: readonly JsonObject[];
  /** The schemas that apply in some branch only. */
  branchNodes: readonly JsonObject[];
}

export const ANYTHING: Summary = {
  kinds: ANY_KIND,
  likely: ANY_KIND,
  min: -Infinity,
  max: Infinity,
  nodes: [],
  branchNodes: [],
};

export function kindsOf({ kinds, likely }: Summary): number {
  return kinds === ANY_KIND ? likely : kinds;
}

/** The kinds that need a type of their own: null needs none, and integers go with fractions. */
export function distinctKinds(summary: Summary): number[] {
  const kinds = kindsOf(summary);
  const number = kinds & KIND.fraction ? KIND.fraction : KIND.integer;
  return [KIND.string, number, KIND.boolean, KIND.object, KIND.array].filter((kind) => kinds & kind);
}
