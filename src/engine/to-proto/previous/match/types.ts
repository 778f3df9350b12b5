import { groupBy } from "../../../group-by.ts";
import { type JsonNode, membersAt } from "../../../json/tree.ts";
import { suitsCppType } from "../../names/cpp.ts";
import type { Conversion } from "../../read/conversion.ts";
import { schemaName } from "../../read/schema-name.ts";
import type { TypeShape, Use } from "../../shapes/shape.ts";
import type { OldType } from "../table.ts";
import { pairByFile } from "./files.ts";
import { areAlike, overlap } from "./pairing.ts";
import { type Candidates, tellSameNamesApart } from "./same-names.ts";
import { keysOf } from "./traits.ts";

/** A type that is about to be made. */
export interface NewType<Kind> {
  kind: Kind;
  owner?: JsonNode;
  /** An object's keys, or an enum's values in capitals. */
  keys: Iterable<string>;
}

const wantedName = ({ source, name }: OldType) => source?.name ?? name;

type OfKind<Kind> = Extract<OldType, { kind: Kind }>;

/** Finds what a type was in the previous .proto: a named schema by its name, and any other by where it is used. */
export class OldTypes {
  private readonly conversion: Conversion;
  /** By the name that a schema would like: the top-level types that may have been made for it. */
  private readonly byWantedName = new Map<string, OldType[]>();
  private readonly sameNamed: Map<string, JsonNode[]>;
  private readonly withSchemaName: Set<OldType>;
  /** Where several files want a name: the type that came from the schema's own file. Neither is among the above. */
  private readonly fromSameFile = new Map<JsonNode, OldType>();
  private readonly taken = new Set<OldType>();
  private readonly sortedOut = new Map<string, Map<JsonNode, Candidates>>();
  private protoNameCount?: number;

  constructor(conversion: Conversion) {
    const { index, previous } = conversion;
    this.conversion = conversion;
    this.sameNamed = groupBy(previous.isEmpty ? [] : [...index.named], (node) => schemaName(node, index));
    for (const type of previous.types.filter(({ parent }) => !parent)) {
      const name = wantedName(type);
      const wanted = [
        name,
        name.replace(/[2-9]$/, ""),
        name.replace(/\d\d$/, ""),
        name.replace(/^(.+)Value$/, (all, stem: string) =>
          stem.endsWith("Builder") || !suitsCppType(stem) ? stem : all,
        ),
      ];
      const family = wanted.find((candidate) => this.sameNamed.has(candidate));
      if (family !== undefined && !this.byWantedName.get(family)?.push(type))
        this.byWantedName.set(family, [type]);
    }
    this.withSchemaName = new Set([...this.byWantedName.values()].flat());
    if (conversion.options.split !== "none")
      for (const name of this.byWantedName.keys()) this.settleByFile(name);
  }

  private settleByFile(name: string): void {
    const [nodes = [], types = []] = [this.sameNamed.get(name), this.byWantedName.get(name)];
    const pairs = pairByFile(nodes, types, this.conversion);
    const paired = new Set(pairs.values());
    for (const [node, old] of pairs) this.fromSameFile.set(node, old);
    this.sameNamed.set(
      name,
      nodes.filter((node) => !pairs.has(node)),
    );
    this.byWantedName.set(
      name,
      types.filter((type) => !paired.has(type)),
    );
  }

  ofName(owner: JsonNode): readonly OldType[] {
    if (this.byWantedName.size === 0) return [];
    const others = this.byWantedName.get(schemaName(owner, this.conversion.index)) ?? [];
    const own = this.fromSameFile.get(owner);
    return own ? [own, ...others] : others;
  }

  /** The types of its name that may have been made for this schema, and not for another of its name. */
  candidates(owner: JsonNode): Candidates {
    const own = this.fromSameFile.get(owner);
    if (own) return { types: [own] };
    const types = this.ofName(owner);
    if (types.length === 0) return { types };
    const name = schemaName(owner, this.conversion.index);
    const sameNamed = this.sameNamed.get(name) ?? [];
    if (sameNamed.length === 1 && types.length === 1) return { types };
    const sorted = this.sortedOut.get(name) ?? tellSameNamesApart(sameNamed, types, this.conversion);
    this.sortedOut.set(name, sorted);
    return sorted.get(owner) ?? { types };
  }

  /** The type that has this schema's name, unless other schemas or types vie for that. */
  onlyOfName(owner: JsonNode): OldType | undefined {
    const [type, other] = this.ofName(owner);
    if (!type || this.fromSameFile.has(owner)) return type;
    const name = schemaName(owner, this.conversion.index);
    return name === wantedName(type) && !other && this.sameNamed.get(name)?.length === 1 ? type : undefined;
  }

  find<Kind extends TypeShape["kind"]>(wanted: NewType<Kind>, { old }: Use): OfKind<Kind> | undefined {
    const { owner, kind } = wanted;
    if (this.conversion.previous.isEmpty) return undefined;
    const fits = (type: OldType | string | undefined): type is OfKind<Kind> =>
      typeof type === "object" && type.kind === kind && type.file !== undefined;
    const used = fits(old?.type) ? old.type : undefined;
    const keys = new Set(wanted.keys);
    const isAlike = (type: OldType) => keys.size === 0 || areAlike(keys, keysOf(type));
    if (!owner) return used && (used.parent || isAlike(used)) ? used : undefined;
    const sole = this.onlyOfName(owner);
    if (fits(sole)) return sole;
    const ofName = this.ofName(owner).filter(fits);
    if (used && (ofName.includes(used) || !this.hasSchemaName(used)) && isAlike(used)) return used;
    // Where it was used counts for more than a slight likeness.
    const { types: likely } = this.candidates(owner);
    const score = (type: OldType) =>
      overlap(keys, keysOf(type)) + (type === used ? 0.5 : 0) + (likely.includes(type) ? 0.25 : 0);
    const [closest] = ofName
      .filter((type) => !this.taken.has(type) && (type === used || ofName.length === 1 || isAlike(type)))
      .sort((a, b) => score(b) - score(a));
    return closest;
  }

  hasSchemaName(type: OldType): boolean {
    return this.withSchemaName.has(type);
  }

  take(type: OldType | undefined): void {
    if (type) this.taken.add(type);
  }

  /** How many old fields the schema has under their proto names, if it has none under a JSON name that differs. */
  keysThatAreProtoNames(): number {
    if (this.protoNameCount !== undefined) return this.protoNameCount;
    const { index, previous } = this.conversion;
    const keys = new Set([...index.schemas].flatMap((node) => [...membersAt(node, "properties").keys()]));
    const fields = previous.types
      .flatMap((type) => (type.kind === "message" ? type.fields : []))
      .filter(({ name, jsonName }) => name !== jsonName);
    const respelt = new Set(fields.map(({ name }) => name).filter((name) => keys.has(name)));
    this.protoNameCount = fields.some(({ jsonName }) => keys.has(jsonName)) ? 0 : respelt.size;
    return this.protoNameCount;
  }
}
