import type { Diagnostic } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";
import {
  child,
  itemsAt,
  type JsonNode,
  type JsonObject,
  membersAt,
  primitive,
  spanOf,
} from "../json/tree.ts";
import { didYouMean, nearest } from "../text/suggest.ts";
import { withResourceKeys } from "./containers/resource-keys.ts";
import { ignoresRefSiblings } from "./documents.ts";
import { allOf, anyOf, maybe } from "./merge.ts";
import {
  declaredKinds,
  isNullable,
  mistypedValues,
  summariseOwn,
  TYPE_KINDS,
  typeNames,
} from "./own-keywords.ts";
import type { SchemaIndex } from "./schema-index.ts";
import { ANY_KIND, ANYTHING, distinctKinds, KIND, type ObjectFacet, type Summary } from "./summary.ts";
import { firstNode, isCombination, type Term, Terms } from "./term.ts";

/** References and combinators followed without passing through a property or an item. */
const LONGEST_CHAIN = 600;
/** Recursive schemas that refine each other can make ever deeper combinations. */
const DEEPEST_COMBINATION = 8;
/** Each schema that extends another has a copy of its properties. */
const MOST_SLOTS = 2_000_000;
const UNION_KEYWORDS = ["oneOf", "anyOf"];

/** Summarises each term once. */
export class Summaries {
  readonly terms = new Terms();
  readonly diagnostics: Diagnostic[] = [];
  readonly index: SchemaIndex;
  private readonly known = new Map<Term, Summary>();
  private readonly open = new Set<Term>();
  private readonly facets = new Set<ObjectFacet>();
  private slotCount = 0;

  constructor(index: SchemaIndex) {
    this.index = index;
  }

  of(term: Term): Summary {
    const known = this.known.get(term);
    if (known) return known;
    if (this.open.has(term))
      return this.giveUp(
        term,
        "circular-ref",
        "This schema is defined by itself, so that part of it accepts any value.",
      );
    const isTooDeep =
      this.open.size > LONGEST_CHAIN || (isCombination(term) && term.depth > DEEPEST_COMBINATION);
    if (isTooDeep || this.slotCount > MOST_SLOTS) {
      return this.giveUp(
        term,
        "too-intricate",
        "Too many schemas combine here to follow them all, so this accepts any value.",
      );
    }
    this.open.add(term);
    const summary = this.summarise(term);
    this.open.delete(term);
    this.known.set(term, summary);
    const { object } = summary;
    if (object && !this.facets.has(object)) {
      this.facets.add(object);
      this.slotCount += object.properties.size;
    }
    return summary;
  }

  private giveUp(term: Term, code: DiagnosticCode, message: string): Summary {
    const node = firstNode(term);
    this.diagnostics.push({ severity: "warning", code, message, ...(node && this.index.placeOf(node)) });
    return ANYTHING;
  }

  private summarise(term: Term): Summary {
    if (isCombination(term)) {
      const parts = term.parts.map((part) => this.of(part));
      return term.kind === "any"
        ? anyOf(parts, this.terms)
        : term.kind === "all"
          ? allOf(parts, this.terms)
          : maybe(parts[0] ?? ANYTHING);
    }
    if (term.kind !== "object")
      return primitive(term) === false ? { ...ANYTHING, kinds: 0, likely: 0 } : ANYTHING;
    this.checkKeywords(term);
    this.checkValues(term);
    const summary = this.fold(term);
    if (this.index.named.has(term)) claim(summary, term);
    return summary;
  }

  private fold(node: JsonObject, unionKeywords = UNION_KEYWORDS): Summary {
    const { index, terms } = this;
    let own = withResourceKeys(summariseOwn(node, terms), node, index);
    const target = index.targets.get(node);
    if (target && ignoresRefSiblings(index.siteOf(node)?.owner.draft)) {
      // Validators skip these keywords, but authors mean the properties among them.
      own = { ...(own.object?.properties.size ? maybe(own) : ANYTHING), likely: ANY_KIND, nodes: own.nodes };
    }
    const inherited = [...(target ? [target] : []), ...itemsAt(node, "allOf")].map((part) =>
      this.inherited(part, node),
    );
    const unions = unionKeywords
      .map((keyword) => itemsAt(node, keyword))
      .filter((branches) => branches.length > 0);
    const dependents = [
      ...membersAt(node, "dependencies").values(),
      ...membersAt(node, "dependentSchemas").values(),
    ].map(({ value }) => value);
    const conditional = [child(node, "then"), child(node, "else"), ...dependents].filter(
      (part) => part?.kind === "object",
    );
    const added = [
      ...unions.map((branches) =>
        anyOf(
          branches.map((branch) => this.of(branch)),
          terms,
        ),
      ),
      ...conditional.map((part) => maybe(this.of(part))),
      ...this.testedProperties(child(node, "if")),
    ];
    if (inherited.length + added.length === 0) return own;
    // Properties are numbered in the order written, so what is inherited may come before the schema's own.
    const startOf = (keyword: string) => child(node, keyword)?.start ?? Infinity;
    const inheritsFirst = Math.min(startOf("allOf"), startOf("$ref")) < startOf("properties");
    const summary = allOf(
      inheritsFirst ? [...inherited, own, ...added] : [own, ...inherited, ...added],
      terms,
    );
    summary.nodes = [node, ...summary.nodes.filter((other) => other !== node)];
    if (isNullable(node) && summary.kinds !== ANY_KIND) summary.kinds |= KIND.null;
    return summary;
  }

  /** A base may list its subtypes as a union. Each of them takes the rest of it, which ends the circle. */
  private inherited(part: JsonNode, subtype: JsonNode): Summary {
    const { targets } = this.index;
    const base = targets.get(part);
    const listsSubtype = (keyword: string) =>
      itemsAt(base, keyword).some((branch) => targets.get(branch) === subtype);
    if (base?.kind !== "object" || this.open.has(part) || !UNION_KEYWORDS.some(listsSubtype))
      return this.of(part);
    this.open.add(part);
    const rest = this.fold(base, []);
    this.open.delete(part);
    return rest;
  }

  /** An `if` shows that its properties exist, but its values are only the ones that it tests for. */
  private testedProperties(condition: JsonNode | undefined): Summary[] {
    const properties = condition && this.of(condition).object?.properties;
    if (!properties?.size) return [];
    const slots = [...properties].map(
      ([key, { term }]) => [key, { term: this.terms.combine("maybe", [term]), isConditional: true }] as const,
    );
    return [
      {
        ...ANYTHING,
        likely: KIND.object,
        object: { properties: new Map(slots), required: new Set(), isClosed: false },
      },
    ];
  }

  private checkKeywords(node: JsonObject): void {
    const unreachable = this.index.unreachable.get(node);
    if (unreachable) this.diagnostics.push(unreachable);
    for (const { value } of membersAt(node, "properties").values()) {
      if (value.kind === "object" || typeof primitive(value) === "boolean") continue;
      const message =
        'This is not a schema, so any value is accepted here. Write one such as {"type": "string"}.';
      this.diagnostics.push({
        severity: "warning",
        code: "not-a-schema",
        message,
        file: this.index.placeOf(node).file,
        span: spanOf(value),
      });
    }
    for (const name of typeNames(node).filter((candidate) => !TYPE_KINDS.has(primitive(candidate)))) {
      if (primitive(name) === "file" && this.acceptFile(node)) continue;
      const { file } = this.index.placeOf(node);
      const suggestion = nearest(`${primitive(name)}`, [...TYPE_KINDS.keys()].map(String));
      const fix = suggestion
        ? {
            kind: "edit" as const,
            title: `Change to ${suggestion}`,
            file,
            edits: [{ span: spanOf(name), text: `"${suggestion}"` }],
          }
        : undefined;
      const message = `This is not one of JSON Schema's types, so any value is accepted here.${didYouMean(suggestion)}`;
      this.diagnostics.push({
        severity: "warning",
        code: "unknown-type",
        message,
        file,
        span: spanOf(name),
        fix,
      });
    }
  }

  private checkValues(node: JsonObject): void {
    if (mistypedValues(node).length === 0) return;
    const keyword = child(node, "const") ? "const" : "enum";
    const types = typeNames(node).map((name) => `"${primitive(name)}"`);
    const advice =
      declaredKinds(node) & KIND.string
        ? "Put them in quotes, or change the type."
        : "Change the values or the type.";
    const message = `"${keyword}" has values that are not of the type ${types.join(" or ")}, so no valid payload can have them. The field follows the type. ${advice}`;
    this.diagnostics.push({
      severity: "warning",
      code: "malformed",
      message,
      ...this.index.placeOf(node, keyword),
    });
  }

  /** Swagger has the type `file` for the schema of an answer, which may be a definition. */
  private acceptFile(node: JsonObject): boolean {
    const { index } = this;
    if (!index.inputs.some(({ root }) => child(root, "swagger"))) return false;
    if (!index.named.has(node)) return index.siteOf(node)?.key === "schema";
    const message = "Only a whole body can be a file, so a property with this schema accepts any value.";
    this.diagnostics.push({ severity: "note", code: "untyped", message, ...index.placeOf(node, "type") });
    return true;
  }
}

/** Names a summary's type after `node`, unless it is another named schema's type already. */
function claim(summary: Summary, node: JsonNode): void {
  const [kind, other] = distinctKinds(summary);
  if (other) summary.owner ??= node;
  else if (kind === KIND.object && summary.object && !summary.object.origin) summary.object.owner ??= node;
  else if (kind === KIND.array && summary.array) summary.array.owner ??= node;
  else if (kind === KIND.string && summary.strings) summary.strings.owner ??= node;
}
