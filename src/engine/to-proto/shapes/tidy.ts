import type { Summaries } from "../../json-schema/summaries.ts";
import type { ObjectFacet, Summary } from "../../json-schema/summary.ts";
import { tagOf } from "../previous/match/traits.ts";
import type { Conversion } from "../read/conversion.ts";
import { NO_PROPERTIES, type Use } from "./shape.ts";
import type { Shaper } from "./shaper.ts";

const ID_OR_DATE =
  /^(\d+|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|(?=.*\d)[\da-f]{12,}|\d{4}-\d\d(-\d\d([T ][\d:.]+(Z|[+-][\d:]+)?)?)?|[a-z]{1,8}[_-](?=.*\d.*\d)[a-z\d]{8,})$/i;

/** Whether to take the tidier of two forms. What the previous .proto had here decides, and else the option. */
export function isTidy(wasTidy: boolean | undefined, { options }: Conversion): boolean {
  return wasTidy ?? options.tidy;
}

/** The key that tells a union's branches apart: each has one value for it, and no two the same. */
export function tagKeyOf(variants: readonly ObjectFacet[], summaries: Summaries): string | undefined {
  return [...(variants[0]?.properties.keys() ?? [])].find((key) => {
    const tags = new Set(variants.map((variant) => tagAt(variant, key, summaries)));
    return tags.size === variants.length && !tags.has(undefined);
  });
}

export function tagAt(facet: ObjectFacet, key: string, summaries: Summaries): string | undefined {
  const slot = facet.properties.get(key);
  return slot && tagOf(summaries.of(slot.term));
}

/** The objects that become members of a oneof: named ones always, and inline ones if they have tags. */
export function variantsOf(
  facet: ObjectFacet | undefined,
  owner: Summary["owner"],
  use: Use,
  { conversion, oldTypes }: Shaper,
): readonly ObjectFacet[] | undefined {
  if (!facet?.branches || facet.variants || conversion.options.keep_json) return facet?.variants;
  if (!conversion.options.tidy && !conversion.previous.file) return undefined;
  const former = oldTypes.find({ kind: "message", owner, keys: facet.properties.keys() }, use);
  const wasTidy = former?.fields.every(({ oneof, name }) => oneof && name !== "object_value");
  const variants = [...new Set(facet.branches.flatMap(({ object }) => object ?? []))];
  const { summaries } = conversion;
  // Branches that are nothing but their tags are said better by one message with an enum.
  const hasFields = (variant: ObjectFacet) =>
    [...variant.properties.keys()].some((key) => tagAt(variant, key, summaries) === undefined);
  const isTagged = () => tagKeyOf(variants, summaries) !== undefined && (wasTidy || variants.some(hasFields));
  return isTidy(wasTidy, conversion) && isTagged() ? variants : undefined;
}

/** In plain data, keys that are all ids or dates are no fields. This gives their object as a dictionary. */
export function withIdsAsMap(summary: Summary, use: Use, conversion: Conversion): Summary {
  const { object } = summary;
  const { index, summaries } = conversion;
  if (!object?.properties.size || !index.documents[0]?.isInferred) return summary;
  const wasMap = use.former && (use.former.mapKey !== undefined || wrapsMap(use.former.type));
  if (!isTidy(wasMap, conversion) || ![...object.properties.keys()].every((key) => ID_OR_DATE.test(key)))
    return summary;
  const terms = [...object.properties.values()].map(({ term }) => term);
  const term = summaries.terms.combine("any", terms);
  conversion.note("inferred-schema", "These keys all look like ids or dates, so this is a map.", use.place);
  const extra = { term, isConditional: false };
  return { ...summary, object: { ...NO_PROPERTIES, extra } };
}

function wrapsMap(type: NonNullable<Use["former"]>["type"]): boolean {
  return typeof type === "object" && type.kind === "message" && type.fields.every(({ mapKey }) => mapKey);
}
