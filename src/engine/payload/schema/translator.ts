import type { Diagnostic } from "../../diagnostic.ts";
import { child, type JsonNode, type JsonObject, primitive, stringAt, toValue } from "../../json/tree.ts";
import { splitReference } from "../../json-schema/addresses.ts";
import { type Draft, ignoresRefSiblings } from "../../json-schema/documents.ts";
import { REF_KEYWORDS, type SchemaIndex } from "../../json-schema/schema-index.ts";
import { show } from "../words.ts";
import { DynamicScope } from "./dynamic-scope.ts";
import { isSchema, keywordIn } from "./keywords.ts";
import { isMeta } from "./meta-schemas.ts";
import { modernise, type PlainSchema } from "./modernise.ts";
import { hasUnreliableItems, separateCondition, usesUnevaluated } from "./unevaluated.ts";

/** Stands in a translated schema where it checks less than its source asks for. Its value is a list of blind spots. */
export const BLIND_KEYWORD = "blindSpots";

export interface BlindSpot {
  /** Continues "This is not checked: ". */
  reason: string;
  /** The warning at its place in the schema. A keyword that Ajv only may get wrong has none. */
  warning?: Diagnostic;
  /** Set when Ajv's answer on a list may be wrong either way. Any other blind spot lets everything through. */
  misjudgesLists?: boolean;
}

/**
 * Rewrites schemas of any draft in 2020-12, for one Ajv. Only the keywords that validate are kept,
 * and each reference is settled here, so Ajv never sees an id, an anchor or an example.
 */
export class Translator {
  /** The node that each translated schema came from. */
  readonly nodes = new WeakMap<object, JsonNode>();
  readonly blindSpots: BlindSpot[] = [];
  readonly usesUnevaluated: boolean;
  private readonly index: SchemaIndex;
  private readonly draft: Draft;
  private readonly outermost = new DynamicScope();
  private readonly addresses = new Map<DynamicScope, Map<JsonNode, string>>();
  private readonly pending: { node: JsonNode; scope: DynamicScope; address: string }[] = [];
  private count = 0;

  /** `draft` is for the files that name none. */
  constructor(index: SchemaIndex, draft: Draft) {
    this.index = index;
    this.draft = draft;
    this.usesUnevaluated = usesUnevaluated(index);
  }

  /** The address of a schema. It and all that it refers to go to `add`, unless they have before. */
  translate(node: JsonNode, add: (schema: PlainSchema | boolean, address: string) => void): string {
    const address = this.addressOf(node, this.outermost);
    for (let next = this.pending.pop(); next; next = this.pending.pop())
      add(this.schema(next.node, next.scope), next.address);
    return address;
  }

  /** A schema is translated once for each dynamic scope that it is reached in. */
  private addressOf(node: JsonNode, scope: DynamicScope): string {
    const known = this.addresses.get(scope) ?? new Map<JsonNode, string>();
    this.addresses.set(scope, known);
    let address = known.get(node);
    if (!address) {
      address = `s${this.count++}`;
      known.set(node, address);
      this.pending.push({ node, scope, address });
    }
    return address;
  }

  private schema(node: JsonNode, outer: DynamicScope): PlainSchema | boolean {
    if (node.kind !== "object")
      return isSchema(node) ? primitive(node) === true : this.blind([this.malformed(node)]);
    const site = this.index.siteOf(node);
    const scope = site ? outer.enter(site.resource) : outer;
    const draft = site?.owner.draft ?? this.draft;
    const spots: BlindSpot[] = [];
    const isRefAlone = ignoresRefSiblings(draft) && stringAt(node, "$ref") !== undefined;
    const schema = isRefAlone ? {} : this.keywords(node, draft, scope, spots);
    // No validator holds a schema to the formats that its meta-schema names.
    if (site && isMeta(site.owner)) delete schema.format;
    this.addReferences(schema, node, scope, spots);
    if (this.usesUnevaluated) separateCondition(schema);
    if ("unevaluatedItems" in schema && hasUnreliableItems(node, this.index))
      spots.push({
        reason: "Ajv can get unevaluatedItems wrong beside contains or a branch",
        misjudgesLists: true,
      });
    if (spots.length > 0) Object.assign(schema, this.blind(spots));
    this.nodes.set(schema, node);
    return modernise(schema, primitive(child(node, "nullable")) === true);
  }

  private keywords(node: JsonObject, draft: Draft, scope: DynamicScope, spots: BlindSpot[]): PlainSchema {
    const inner = (value: JsonNode) => this.schema(value, scope);
    const schema: PlainSchema = {};
    for (const [name, { value }] of node.members) {
      const keyword = keywordIn(draft, name);
      if (!keyword) continue;
      if (!keyword.isWellFormed(value)) spots.push(this.malformed(node, name));
      else if (keyword.holds === "data") schema[name] = toValue(value);
      else if (keyword.holds === "map" && value.kind === "object") {
        const entries = [...value.members].map(([key, { value: member }]) => [
          key,
          name === "dependencies" && member.kind === "array" ? toValue(member) : inner(member),
        ]);
        schema[name] = Object.fromEntries(entries);
      } else schema[name] = value.kind === "array" ? value.items.map(inner) : inner(value);
    }
    return schema;
  }

  private addReferences(schema: PlainSchema, node: JsonNode, scope: DynamicScope, spots: BlindSpot[]): void {
    for (const keyword of REF_KEYWORDS) {
      const reference = stringAt(node, keyword);
      if (reference === undefined) continue;
      const target = this.index.resolve(node, keyword);
      if (!target) {
        const warning = this.index.unreachable.get(node);
        // A missing file is one cause, whichever of its parts are wanted.
        const cause = warning?.fix ? splitReference(reference).address : reference;
        spots.push({ reason: `the reference to ${JSON.stringify(cause)} cannot be followed`, warning });
        continue;
      }
      const $ref = this.addressOf(scope.redirect(node, keyword, target), scope);
      if (schema.$ref === undefined) schema.$ref = $ref;
      else schema.allOf = [{ $ref }].concat(Array.isArray(schema.allOf) ? schema.allOf : []);
    }
  }

  private malformed(node: JsonNode, keyword?: string): BlindSpot {
    const written = keyword
      ? `${show(keyword)}: ${show(toValue(child(node, keyword) ?? node))}`
      : show(toValue(node));
    return {
      reason: `${written} is not valid JSON Schema`,
      warning: {
        severity: "warning",
        code: "invalid-schema",
        message: `${written} is not valid JSON Schema, so it is ignored.`,
        ...(this.index.siteOf(node) && this.index.placeOf(node, keyword)),
      },
    };
  }

  private blind(spots: readonly BlindSpot[]): PlainSchema {
    return { [BLIND_KEYWORD]: spots.map((spot) => this.blindSpots.push(spot) - 1) };
  }
}
