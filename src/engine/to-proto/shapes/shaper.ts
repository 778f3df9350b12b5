import type { JsonNode } from "../../json/tree.ts";
import type { Facet } from "../../json-schema/summary.ts";
import type { ImportedType } from "../imported.ts";
import { OldTypes } from "../previous/match/types.ts";
import type { Conversion } from "../read/conversion.ts";
import type { Content, MessageShape, TypeShape, Use } from "./shape.ts";
import { Subtypes } from "./subtypes.ts";

/** What the steps that decide shapes share: one type for each facet or union. */
export class Shaper {
  readonly conversion: Conversion;
  readonly oldTypes: OldTypes;
  readonly subtypes: Subtypes;
  readonly all: TypeShape[] = [];
  readonly known = new Map<object, TypeShape>();
  /** Where the root decides whom a facet belongs to, or that it belongs to none. */
  readonly owners = new Map<Facet, JsonNode | undefined>();
  /** For the schema of each HTTP body: its type where it has no fields, else the name for an inline one. */
  readonly bodies = new Map<JsonNode, { type?: ImportedType; typeName?: string }>();
  /** The named schemas that are an rpc's response by themselves. */
  readonly responses = new Set<JsonNode>();

  constructor(conversion: Conversion) {
    this.conversion = conversion;
    this.subtypes = new Subtypes(conversion);
    this.oldTypes = new OldTypes(conversion);
  }

  ownerOf(facet: Facet | undefined): JsonNode | undefined {
    return facet && (this.owners.has(facet) ? this.owners.get(facet) : facet.owner);
  }

  add<Shape extends TypeShape>(shape: Shape, key: object = shape): Shape {
    this.all.push(shape);
    this.known.set(key, shape);
    this.oldTypes.take(shape.old);
    return shape;
  }

  /** The one message for `key`. It gets its fields later, so that recursion needs no stack. */
  message(key: object, owner: JsonNode | undefined, content: Content, use: Use): MessageShape {
    const known = this.known.get(key);
    if (known?.kind === "message") return known;
    const old = this.oldTypes.find({ kind: "message", owner, keys: keysIn(content) }, use);
    return this.add({ kind: "message", owner, content, fields: [], place: use.place, old }, key);
  }
}

function keysIn(content: Content): Iterable<string> {
  if (content.form === "object") return content.facet.properties.keys();
  return (content.form === "union" && content.summary.object?.properties.keys()) || [];
}
