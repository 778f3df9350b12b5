import { itemsAt, type JsonNode, numberAt, toValue } from "../../json/tree.ts";
import { ownFormOf } from "../../json-schema/own-forms.ts";
import { Summaries } from "../../json-schema/summaries.ts";
import {
  ANY_KIND,
  distinctKinds,
  KIND,
  kindsOf,
  type ObjectFacet,
  type Slot,
  type Summary,
} from "../../json-schema/summary.ts";
import { isCombination, type Term } from "../../json-schema/term.ts";
import { countErrors } from "../schema/explain.ts";
import type { Validator } from "../schema/validator.ts";
import { objectIn, objectsToFill } from "./filled.ts";
import { offeredValues, scalarCandidates } from "./values.ts";

/** Past this, a sample gets only what the schema demands. */
const RICH_VALUES = 400;
/** Past these, the schema demands more than a sample can hold. */
const DEEPEST = 64;
const MOST_VALUES = 20_000;

/** A lifelike value for a schema, the same every time. Each choice is tried on the validator; the result may still fail. */
export function sampleFor(schema: JsonNode, validator: Validator): unknown {
  return new Sampler(schema, validator).value(schema, "", 0);
}

class Sampler {
  private readonly validator: Validator;
  private readonly summaries: Summaries;
  private readonly toFill: ReadonlySet<ObjectFacet>;
  private readonly open: object[] = [];
  private made = 0;

  constructor(root: JsonNode, validator: Validator) {
    this.validator = validator;
    this.summaries = new Summaries(validator.index);
    this.toFill = objectsToFill(root, this.summaries);
  }

  /** `skip` passes over that many valid values, so that the items of a list differ. */
  value(term: Term, name: string, skip: number): unknown {
    if (++this.made > MOST_VALUES || this.open.length > DEEPEST) return null;
    let best = { value: null as unknown, errors: Infinity };
    const valid = new Set<string>();
    for (const value of this.candidates(this.summaries.of(term), term, name, skip)) {
      const errors = this.errors(term, value);
      if (errors < best.errors || errors === 0) best = { value, errors };
      if (errors === 0 && (typeof value === "object" || valid.add(JSON.stringify(value)).size > skip)) break;
    }
    return best.value;
  }

  private errors(term: Term, value: unknown): number {
    if (!isCombination(term)) return countErrors(this.validator.errors(term, value));
    const counts = term.kind === "maybe" ? [0] : term.parts.map((part) => this.errors(part, value));
    return term.kind === "any"
      ? counts.reduce((least, count) => Math.min(least, count), Infinity)
      : counts.reduce((sum, count) => sum + count, 0);
  }

  private *candidates(summary: Summary, term: Term, name: string, skip: number): Generator<unknown> {
    const { index } = this.validator;
    const labels = summary.nodes
      .filter((node) => index.named.has(node))
      .map((node) => index.siteOf(node)?.key ?? "");
    const ownSample = summary.nodes.map((node) => ownFormOf(node)?.sample).find(Boolean);
    if (typeof ownSample === "object") yield { ...ownSample };
    yield* offeredValues(summary).map(toValue);
    const kinds = kindsOf(summary) === ANY_KIND ? [KIND.string] : distinctKinds(summary);
    const isQuotedNumber =
      kinds.length > 1 && kinds[1] !== undefined && kinds[1] <= KIND.fraction && !ownSample;
    for (const kind of isQuotedNumber && !summary.strings ? [...kinds.slice(1), KIND.string] : kinds) {
      if (kind === KIND.object) yield this.object(summary, term, name, skip);
      else if (kind === KIND.array)
        for (const isRich of [true, false]) yield this.list(summary, name, isRich);
      else if (kind === KIND.string && summary.strings) yield* summary.strings.values.keys();
      else yield* scalarCandidates(kind, summary, name, labels);
    }
    yield* this.ofBranches(summary, name, skip);
    yield null;
  }

  /** What the branches have in common may satisfy none of them. */
  private *ofBranches(summary: Summary, name: string, skip: number): Generator<unknown> {
    for (const branch of summary.nodes.flatMap((node) => [
      ...itemsAt(node, "oneOf"),
      ...itemsAt(node, "anyOf"),
    ])) {
      const inner = this.summaries.of(branch);
      if (
        this.made < MOST_VALUES &&
        inner !== summary &&
        !inner.nodes.some((node) => summary.nodes.includes(node))
      )
        yield this.value(branch, name, skip);
    }
  }

  private wantsMore(slot: Slot | undefined): boolean {
    if (!slot || this.made > RICH_VALUES) return false;
    const object = objectIn(slot.term, this.summaries);
    return !object || (this.toFill.has(object) && !this.open.includes(object));
  }

  private least(summary: Summary, keyword: string): number {
    return Math.min(
      [...summary.nodes, ...summary.branchNodes].reduce(
        (most, node) => Math.max(most, numberAt(node, keyword) ?? 0),
        0,
      ),
      1000,
    );
  }

  private list(summary: Summary, name: string, isRich: boolean): unknown[] {
    const { tuple = [], items } = summary.array ?? {};
    const count = Math.max(
      this.least(summary, "minItems"),
      isRich ? tuple.length || Number(this.wantsMore(items)) : 0,
    );
    this.open.push(summary);
    const values = Array.from({ length: count }, (_, index) => {
      const slot = tuple[index] ?? items;
      return slot ? this.value(slot.term, name.replace(/s$/, ""), index) : `item ${index + 1}`;
    });
    this.open.pop();
    return values;
  }

  private object(summary: Summary, term: Term, name: string, skip: number): object {
    const facet = summary.object;
    const entries = new Map<string, unknown>();
    // In the schema's order, whatever order they were added in.
    const build = () =>
      Object.fromEntries(
        [...new Set([...(facet?.properties.keys() ?? []), ...entries.keys()])]
          .filter((key) => entries.has(key))
          .map((key) => [key, entries.get(key)]),
      );
    const fill = (key: string, slot: Slot | undefined) =>
      entries.set(key, slot ? this.value(slot.term, facet?.properties.has(key) ? key : name, skip) : "value");
    this.open.push(facet ?? summary);
    for (const key of facet?.required ?? []) fill(key, facet?.properties.get(key) ?? facet?.extra);
    let errors = this.errors(term, build());
    const attempt = (key: string, slot: Slot | undefined, isWanted: boolean) => {
      if (entries.has(key)) return;
      if (!isWanted) {
        // Whether the key helps at all is known before its value, which may be costly, is made.
        entries.set(key, {});
        const mayHelp = this.errors(term, build()) - (slot ? this.errors(slot.term, {}) : 0) < errors;
        entries.delete(key);
        if (!mayHelp) return;
      }
      fill(key, slot);
      const now = this.errors(term, build());
      if (now < errors || (isWanted && now === errors)) errors = now;
      else entries.delete(key);
    };
    const optional = [...(facet?.properties ?? [])];
    const isOld = ({ term: inner }: Slot) => this.summaries.of(inner).nodes[0]?.members.has("deprecated");
    for (const [key, slot] of optional) if (this.wantsMore(slot) && !isOld(slot)) attempt(key, slot, true);
    for (const [key, slot] of optional) if (errors > 0) attempt(key, slot, false);
    const freeKeys = Math.max(
      this.least(summary, "minProperties") - entries.size,
      Number(optional.length === 0 && this.wantsMore(facet?.extra)),
    );
    for (let index = 0; index < freeKeys; index++) {
      const key = this.freeKey(summary, index);
      if (errors > 0 && index < freeKeys - 1) fill(key, facet?.extra);
      else attempt(key, facet?.extra, true);
    }
    this.open.pop();
    return build();
  }

  private freeKey({ nodes, branchNodes }: Summary, index: number): string {
    const rule = [...nodes, ...branchNodes]
      .map((node) => node.members.get("propertyNames")?.value)
      .find(Boolean);
    return rule ? `${this.value(rule, "key", index)}` : `key${index > 0 ? index + 1 : ""}`;
  }
}
