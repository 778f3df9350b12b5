import { primitive } from "../../json/tree.ts";
import { listedValues } from "../../json-schema/own-keywords.ts";
import type { Summaries } from "../../json-schema/summaries.ts";
import type { ObjectFacet, Summary } from "../../json-schema/summary.ts";

/** The one value that a schema allows, as text. */
export function tagOf({ strings, nodes }: Summary): string | undefined {
  if (strings?.values.size === 1) return [...strings.values.keys()][0];
  const [only] = nodes.map(listedValues).find((values) => values?.length === 1) ?? [];
  return only?.kind === "scalar" ? `${primitive(only)}` : undefined;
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
