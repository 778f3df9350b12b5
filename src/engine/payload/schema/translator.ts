import type { Diagnostic } from "../../diagnostic.ts";
import { child, type JsonNode, type JsonObject, primitive, stringAt, toValue } from "../../json/tree.ts";
import { splitReference } from "../../json-schema/addresses.ts";
import { type Draft, ignoresRefSiblings, type SchemaDocument } from "../../json-schema/documents.ts";
import { isNullable } from "../../json-schema/own-keywords.ts";
import { REF_KEYWORDS, type SchemaIndex } from "../../json-schema/schema-index.ts";
import { show } from "../../text/words.ts";
import { once } from "../memo.ts";
import { DynamicScope } from "./dynamic-scope.ts";
import { isIn, isSchema, KEYWORDS } from "./keywords.ts";
import { isMeta } from "./meta-schemas.ts";
import { modernise, type PlainSchema } from "./modernise.ts";
import { CONTAINS_EVALUATES } from "./unevaluated.ts";

/** Stands in a translated schema where it checks less than its source asks for. Its value is a list of blind spots. */
export const BLIND_KEYWORD = "blindSpots";

export interface BlindSpot {
  /** Continues "This is not checked: ". */
  reason: string;
  /** The warning at its place in the schema. */
  warning?: Diagnostic;
}

/**
 * Rewrites schemas of any draft in 2020-12, for one Ajv. Only the keywords that validate are kept,
 * and each reference is settled here, so Ajv never sees an id, an anchor or an example.
 */
export class Translator {
  /** The node that each translated schema came from. */
  readonly nodes = new WeakMap<object, JsonNode>();
  readonly blindSpots: BlindSpot[] = [];
  /** For the keywords that a file's draft says to pass over. */
  readonly notes: Diagnostic[] = [];
  private readonly index: SchemaIndex;
  /** For the files that name none. The older forms of a keyword are understood in any draft. */
  private readonly draft: Draft;
  private readonly outermost = new DynamicScope();
  private readonly addresses = new Map<DynamicScope, Map<JsonNode, string>>();
  private readonly translations = new Map<string, () => PlainSchema | boolean>();

  constructor(index: SchemaIndex) {
    this.index = index;
    this.draft = index.documents[0]?.draft ?? "2020-12";
  }

  /** The address of a schema, which is translated once for each dynamic scope that it is reached in. */
  addressOf(node: JsonNode, scope = this.outermost): string {
    const known = this.addresses.get(scope) ?? new Map<JsonNode, string>();
    this.addresses.set(scope, known);
    let address = known.get(node);
    if (!address) {
      address = `s${this.translations.size}`;
      known.set(node, address);
      this.translations.set(
        address,
        once(() => this.schema(node, scope)),
      );
    }
    return address;
  }

  /** A schema is translated when it is first asked for. */
  schemaAt(address: string): PlainSchema | boolean {
    return this.translations.get(address)?.() ?? true;
  }

  /** Translates all that the schemas so far refer to, so that every blind spot is known. */
  translateAll(): void {
    for (const translate of this.translations.values()) translate();
  }

  private schema(node: JsonNode, outer: DynamicScope): PlainSchema | boolean {
    if (node.kind !== "object")
      return isSchema(node) ? primitive(node) === true : this.blind([this.malformed(node)]);
    const site = this.index.siteOf(node);
    const scope = site ? outer.enter(site.resource) : outer;
    const draft = site?.owner.draft ?? this.draft;
    const spots: BlindSpot[] = [];
    const schema = this.keywords(node, draft, scope, spots);
    if (site && isDraft03(site.owner)) spots.push(...draft03Spots(node));
    // No validator holds a schema to the formats that its meta-schema names.
    if (site && isMeta(site.owner)) delete schema.format;
    this.addReferences(schema, node, scope, spots);
    if (schema.contains !== undefined && draft === "2020-12") schema[CONTAINS_EVALUATES] = true;
    if (spots.length > 0) Object.assign(schema, this.blind(spots));
    this.nodes.set(schema, node);
    return modernise(schema, isNullable(node));
  }

  private keywords(node: JsonObject, draft: Draft, scope: DynamicScope, spots: BlindSpot[]): PlainSchema {
    const inner = (value: JsonNode) => this.schema(value, scope);
    const schema: PlainSchema = {};
    const isRefAlone = ignoresRefSiblings(draft) && stringAt(node, "$ref") !== undefined;
    for (const [name, { value }] of node.members) {
      const keyword = KEYWORDS.get(name);
      if (!keyword) continue;
      if (isRefAlone || !isIn(draft, keyword)) this.passOver(node, name, draft, isRefAlone);
      else if (!keyword.isWellFormed(value)) spots.push(this.malformed(node, name));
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

  private passOver(node: JsonNode, keyword: string, draft: Draft, isBesideRef: boolean): void {
    // A type beside a reference only repeats its target's.
    if (keyword === "type") return;
    const what = isBesideRef ? "what stands beside a $ref" : keyword;
    const message = `In draft ${draft}, ${what} is ignored, so nothing checks it.`;
    this.notes.push({
      severity: "note",
      code: "ignored-keyword",
      message,
      ...this.index.placeOf(node, keyword),
    });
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

const isDraft03 = ({ root }: SchemaDocument) => /\/draft-0[0-3]\//.test(stringAt(root, "$schema") ?? "");

/** The keywords that later drafts gave up. */
function draft03Spots({ members }: JsonObject): BlindSpot[] {
  return ["divisibleBy", "disallow", "extends"]
    .filter((keyword) => members.has(keyword))
    .map((keyword) => ({ reason: `${keyword} belongs to draft 03, which is not supported` }));
}
