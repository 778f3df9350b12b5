import { child, itemsAt, type JsonNode, membersAt, primitive } from "../../json/tree.ts";
import { anyOf } from "../../json-schema/merge.ts";
import type { ObjectFacet, Summary } from "../../json-schema/summary.ts";
import type { Conversion } from "../read/conversion.ts";
import { schemaName } from "../read/schema-name.ts";

/**
 * A base with a `discriminator` stands for the schemas that extend it, and those that its mapping names. A middle
 * class, which is a subtype with subtypes, stands for itself and those.
 */
export class Subtypes {
  private readonly conversion: Conversion;
  /** The named schemas that have each schema in their `allOf`. */
  private readonly extenders = new Map<JsonNode, JsonNode[]>();
  private readonly byBase = new Map<
    JsonNode,
    { union?: ObjectFacet; variants: Map<JsonNode, ObjectFacet> }
  >();
  private readonly copies = new Map<JsonNode, ObjectFacet>();
  private readonly middles = new Map<JsonNode, ObjectFacet>();
  private readonly names = new Map<ObjectFacet, string>();
  private readonly unions = new Map<ObjectFacet, ObjectFacet>();

  constructor(conversion: Conversion) {
    const { index } = conversion;
    this.conversion = conversion;
    for (const node of index.definitions) {
      for (const base of itemsAt(node, "allOf").flatMap((part) => index.targets.get(part) ?? []))
        if (!this.extenders.get(base)?.push(node)) this.extenders.set(base, [node]);
    }
  }

  /** The summary, with a union in place of a base or a middle class. `exact` is a middle class that stays itself. */
  resolve(summary: Summary, exact?: JsonNode): Summary {
    const own = this.resolveBase(summary);
    const middle = this.middleClassOf(summary);
    // With `keep_json` there are no members, so nothing needs the class without its subtypes.
    if (!middle || (middle.node === exact && this.conversion.style.makesOneofs)) return own;
    return { ...summary, object: middle.union };
  }

  /** For a middle class's oneof, which cannot have the name of its own first member. */
  nameOf(union: ObjectFacet): string | undefined {
    return this.names.get(union);
  }

  private resolveBase(summary: Summary): Summary {
    if (summary.object?.variants) {
      const object = this.resolveBranches(summary.object);
      return object === summary.object ? summary : { ...summary, object };
    }
    const base = summary.object?.owner;
    if (!base || !child(base, "discriminator")) return summary;
    const { union, variants } = this.familyOf(base);
    // A subtype that adds nothing has its base's facet.
    const subtype = summary.nodes.find((node) => node !== base && variants.has(node));
    const object = subtype ? variants.get(subtype) : union;
    return object ? { ...summary, object } : summary;
  }

  /** A branch of a union may be a base too, a middle class, or a subtype that adds nothing. */
  private resolveBranches(union: ObjectFacet): ObjectFacet {
    const known = this.unions.get(union);
    if (known) return known;
    const { branches = [], owner } = union;
    const resolved = branches.map((branch) => this.resolveBase(branch));
    const listed = new Set(resolved.map(({ object }) => object));
    const unlisted = branches
      .flatMap((branch) => this.middleClassOf(branch)?.union.branches ?? [])
      .filter(({ object }) => !listed.has(object));
    const differs = unlisted.length > 0 || resolved.some((branch, position) => branch !== branches[position]);
    const merged = differs && anyOf([...resolved, ...unlisted], this.conversion.summaries.terms).object;
    const result = merged ? { ...merged, owner } : union;
    this.unions.set(union, result);
    return result;
  }

  private middleClassOf({ object, nodes }: Summary): { node: JsonNode; union: ObjectFacet } | undefined {
    const { summaries, style } = this.conversion;
    if (!object?.owner || object.variants) return undefined;
    const base = nodes.find((node) => child(node, "discriminator") && this.extenders.has(node));
    if (!base) return undefined;
    const { variants } = this.familyOf(base);
    // A subtype that adds nothing has its parent's facet, and with `keep_json` its parent's message.
    const node =
      !style.makesOneofs && object.owner !== base
        ? object.owner
        : nodes.find((one) => variants.has(one) && summaries.of(one).object === object);
    if (!node || node === base || !variants.has(node) || !this.extenders.has(node)) return undefined;
    const union = this.middles.get(node) ?? this.unionBelow(node, variants);
    return union && { node, union };
  }

  private unionBelow(middle: JsonNode, family: ReadonlyMap<JsonNode, ObjectFacet>): ObjectFacet | undefined {
    const { summaries, style, index } = this.conversion;
    const classes = [middle, ...this.subtypesOf(middle)].filter((node) => family.has(node));
    const branches = classes.map((node) => ({ ...summaries.of(node), object: family.get(node) }));
    // Subtypes that add nothing fit into the class's own message.
    const addsFields = classes.some((node) => summaries.of(node).object !== summaries.of(middle).object);
    const merged = addsFields && anyOf(branches, summaries.terms).object;
    if (!merged) return undefined;
    const variants = branches.flatMap(({ object }) => object ?? []);
    const union = { ...merged, variants, owner: style.makesOneofs ? undefined : middle };
    if (!union.owner) this.names.set(union, `Any${schemaName(middle, index)}`);
    this.middles.set(middle, union);
    return union;
  }

  private familyOf(base: JsonNode) {
    const known = this.byBase.get(base);
    if (known) return known;
    const { summaries } = this.conversion;
    const variants = new Map<JsonNode, ObjectFacet>();
    for (const node of this.subtypesOf(base)) {
      const facet = summaries.of(node).object;
      if (facet) variants.set(node, this.ownFacet(node, facet, base));
    }
    const branches = [...variants].map(([node, object]) => ({ ...summaries.of(node), object }));
    const merged =
      [...variants.keys()].some((node) => node !== base) && anyOf(branches, summaries.terms).object;
    const union = merged ? { ...merged, owner: base, variants: [...variants.values()] } : undefined;
    this.byBase.set(base, { union, variants });
    return { union, variants };
  }

  /** The base's name is the union's, so the base itself can only be an inline member. */
  private ownFacet(node: JsonNode, facet: ObjectFacet, base: JsonNode): ObjectFacet {
    if (node === base) return { ...facet, owner: undefined };
    if (facet.owner === node) return facet;
    const copy = this.copies.get(node) ?? { ...facet, owner: node };
    this.copies.set(node, copy);
    return copy;
  }

  private subtypesOf(base: JsonNode): Set<JsonNode> {
    const found = new Set(this.extenders.get(base));
    for (const node of found) for (const extender of this.extenders.get(node) ?? []) found.add(extender);
    found.delete(base);
    for (const { value } of membersAt(child(base, "discriminator"), "mapping").values()) {
      const target = this.mapped(`${primitive(value)}`, base);
      if (target) found.add(target);
    }
    return found;
  }

  /** A mapping gives a reference, or the bare name of a schema beside the base. */
  private mapped(text: string, base: JsonNode): JsonNode | undefined {
    const { index } = this.conversion;
    const site = index.siteOf(base);
    return text.startsWith("#/") && site
      ? index.follow(site.owner.root, text)
      : child(site?.parent?.node, text);
  }
}
