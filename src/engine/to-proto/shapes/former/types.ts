import { groupBy } from "../../../group-by.ts";
import { type JsonNode, membersAt } from "../../../json/tree.ts";
import type { NamedType } from "../../../proto/model.ts";
import type { Conversion } from "../../read/conversion.ts";
import { schemaName } from "../../read/schema-name.ts";
import type { TypeShape, Use } from "../shape.ts";
import { areAlike, overlap } from "./pairing.ts";
import { type Candidates, sortOutRivals } from "./rivals.ts";
import { keysOf } from "./traits.ts";

/** A type that is about to be made. */
export interface Newcomer<Kind> {
  kind: Kind;
  owner?: JsonNode;
  /** An object's keys, or an enum's values in capitals. */
  keys: Iterable<string>;
}

type OfKind<Kind> = Extract<NamedType, { kind: Kind }>;

/** Finds what a type was in the previous .proto: a named schema by its name, and any other by where it is used. */
export class FormerTypes {
  private readonly conversion: Conversion;
  /** By the name that a schema would like: the top-level types that may have been made for it. */
  private readonly families = new Map<string, NamedType[]>();
  private readonly rivals: Map<string, JsonNode[]>;
  private readonly inFamilies: Set<NamedType>;
  private readonly taken = new Set<NamedType>();
  private readonly sortedOut = new Map<string, Map<JsonNode, Candidates>>();
  private protoNameCount?: number;

  constructor(conversion: Conversion) {
    const { index, previous } = conversion;
    this.conversion = conversion;
    this.rivals = groupBy(previous.file ? [...index.named] : [], (node) => schemaName(node, index));
    for (const type of previous.types.filter(({ parent }) => !parent)) {
      const { name } = type;
      const wanted = [
        name,
        name.replace(/[2-9]$/, ""),
        name.replace(/\d\d$/, ""),
        name.replace(/(?<=Builder)Value$/, ""),
      ];
      const family = wanted.find((candidate) => this.rivals.has(candidate));
      if (family !== undefined && !this.families.get(family)?.push(type)) this.families.set(family, [type]);
    }
    this.inFamilies = new Set([...this.families.values()].flat());
  }

  namesakes(owner: JsonNode): readonly NamedType[] {
    return this.families.size > 0 ? (this.families.get(schemaName(owner, this.conversion.index)) ?? []) : [];
  }

  /** The namesakes that may have been made for this schema, and not for another of its name. */
  candidates(owner: JsonNode): Candidates {
    const types = this.namesakes(owner);
    if (types.length === 0) return { types };
    const name = schemaName(owner, this.conversion.index);
    const rivals = this.rivals.get(name) ?? [];
    if (rivals.length === 1 && types.length === 1) return { types };
    const sorted = this.sortedOut.get(name) ?? sortOutRivals(rivals, types, this.conversion);
    this.sortedOut.set(name, sorted);
    return sorted.get(owner) ?? { types };
  }

  /** The type that has this schema's name, unless other schemas or types vie for that. */
  soleNamesake(owner: JsonNode): NamedType | undefined {
    const [type, other] = this.namesakes(owner);
    const name = type && schemaName(owner, this.conversion.index);
    return name === type?.name && !other && this.rivals.get(name ?? "")?.length === 1 ? type : undefined;
  }

  find<Kind extends TypeShape["kind"]>(newcomer: Newcomer<Kind>, { former }: Use): OfKind<Kind> | undefined {
    const { owner, kind } = newcomer;
    const { file } = this.conversion.previous;
    if (!file) return undefined;
    const fits = (type: NamedType | string | undefined): type is OfKind<Kind> =>
      typeof type === "object" && type.kind === kind && type.file === file;
    const used = fits(former?.type) ? former.type : undefined;
    const keys = new Set(newcomer.keys);
    const isAlike = (type: NamedType) => keys.size === 0 || areAlike(keys, keysOf(type));
    if (!owner) return used && (used.parent || isAlike(used)) ? used : undefined;
    const sole = this.soleNamesake(owner);
    if (fits(sole)) return sole;
    const namesakes = this.namesakes(owner).filter(fits);
    if (used && (namesakes.includes(used) || !this.isNamesake(used)) && isAlike(used)) return used;
    // Where it was used counts for more than a slight likeness.
    const { types: likely } = this.candidates(owner);
    const score = (type: NamedType) =>
      overlap(keys, keysOf(type)) + (type === used ? 0.5 : 0) + (likely.includes(type) ? 0.25 : 0);
    const [closest] = namesakes
      .filter((type) => !this.taken.has(type) && (type === used || namesakes.length === 1 || isAlike(type)))
      .sort((a, b) => score(b) - score(a));
    return closest;
  }

  isNamesake(type: NamedType): boolean {
    return this.inFamilies.has(type);
  }

  take(type: NamedType | undefined): void {
    if (type) this.taken.add(type);
  }

  /** How many former fields the schema has under their proto names, if it has none under a JSON name that differs. */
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
