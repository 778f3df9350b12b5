import { groupBy } from "../../group-by.ts";
import { type JsonNode, stringAt } from "../../json/tree.ts";
import type { Summaries } from "../../json-schema/summaries.ts";
import { distinctKinds, KIND, type ObjectFacet } from "../../json-schema/summary.ts";
import { schemaName } from "../read/schema-name.ts";
import { isSentence, snakeCase } from "../words.ts";
import type { Content, FieldShape, Use } from "./shape.ts";
import type { Shaper } from "./shaper.ts";
import { tagAt, tagKeyOf } from "./tags.ts";

const KIND_NAMES = new Map<number, string>([
  [KIND.string, "string"],
  [KIND.integer, "integer"],
  [KIND.fraction, "number"],
  [KIND.boolean, "bool"],
  [KIND.object, "object"],
  [KIND.array, "list"],
]);
const USUAL_TAG_KEYS = ["type", "kind", "object", "role"];

type Member = Pick<FieldShape, "name" | "summary" | "title" | "node">;

/** The objects that become members of a oneof: named ones always, and inline ones if they have tags. */
export function variantsOf(
  facet: ObjectFacet | undefined,
  owner: JsonNode | undefined,
  use: Use,
  { conversion, oldTypes }: Shaper,
): readonly ObjectFacet[] | undefined {
  const { style, summaries } = conversion;
  if (!facet?.branches || facet.variants || !style.makesOneofs) return facet?.variants;
  const old = oldTypes.find({ kind: "message", owner, keys: facet.properties.keys() }, use);
  const variants = [...new Set(facet.branches.flatMap(({ object }) => object ?? []))];
  const hasFields = (variant: ObjectFacet) =>
    [...variant.properties.keys()].some((key) => tagAt(variant, key, summaries) === undefined);
  const isWanted = style.taggedUnionIsOneof(old, () => variants.some(hasFields));
  return isWanted && tagKeyOf(variants, summaries) !== undefined ? variants : undefined;
}

/** A oneof has a member for each kind of value, and for each variant among the objects. */
export function membersOf(
  { summary, variants }: Extract<Content, { form: "union" }>,
  shaper: Shaper,
): Member[] {
  const { index, style, summaries } = shaper.conversion;
  const nodes = new Map(summary.object?.branches?.map((branch) => [branch.object, branch.nodes[0]]));
  const titleOf = (object: ObjectFacet | undefined) => stringAt(nodes.get(object), "title");
  const telling = style.namesMembers && variants ? tellingNames(variants, titleOf, summaries) : undefined;
  return distinctKinds(summary).flatMap((kind) =>
    (kind === KIND.object && variants ? variants : [summary.object]).map((object): Member => {
      const member = {
        name: `${KIND_NAMES.get(kind)}_value`,
        summary: { ...summary, kinds: kind, object, owner: undefined, nodes: [] },
      };
      if (kind !== KIND.object) return member;
      const owner = shaper.ownerOf(object);
      if (owner) return { ...member, name: snakeCase(schemaName(owner, index), "member") };
      const node = telling && nodes.get(object);
      return { ...member, name: telling?.get(object) ?? member.name, title: titleOf(object), node };
    }),
  );
}

/** Calls each branch after its tag, else its title, else a key of its own: the first of these that no other shares. */
function tellingNames(
  variants: readonly ObjectFacet[],
  titleOf: (variant: ObjectFacet) => string | undefined,
  summaries: Summaries,
): Map<ObjectFacet | undefined, string> {
  const tagKey = tagKeyOf(variants, summaries);
  const holders = groupBy(
    variants.flatMap(({ properties }) => [...properties.keys()]),
    (key) => key,
  );
  const tagOf = (variant: ObjectFacet) =>
    (tagKey ? [tagKey] : USUAL_TAG_KEYS).map((key) => tagAt(variant, key, summaries)).find(Boolean);
  const sources = [
    // A number says nothing that a title would not say better.
    (variant: ObjectFacet) => (/^\D/.test(tagOf(variant) ?? "") ? tagOf(variant) : undefined),
    (variant: ObjectFacet) => (isSentence(titleOf(variant) ?? "") ? undefined : titleOf(variant)),
    (variant: ObjectFacet) => tagKey && `${tagKey} ${tagOf(variant)}`,
    ({ required, properties }: ObjectFacet) =>
      [...required, ...properties.keys()].find((key) => holders.get(key)?.length === 1),
  ];
  const names = new Map<ObjectFacet | undefined, string>();
  for (const source of sources) {
    const unnamed = variants.filter((variant) => !names.has(variant));
    for (const [text, [only, second]] of groupBy(unnamed, source))
      if (text && only && !second) names.set(only, snakeCase(text, "member"));
  }
  return names;
}
