import type { JsonNode, JsonObject } from "../../json/tree.ts";
import { ANYTHING, type ObjectFacet, type Slot, type Summary } from "../../json-schema/summary.ts";
import { likelyKey, show } from "../../text/words.ts";
import type { Finding, Path } from "../finding.ts";
import type { CompiledSchema } from "./compiled-schema.ts";

export const MOST_WARNINGS = 100;
const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 100;

/** A key's other names in the .proto. */
export type OtherNames = (key: string) => readonly string[];

/** Warns of what passes only because the schema does not look at it. */
export class UncheckedFinder {
  private readonly schema: CompiledSchema;
  private readonly otherNames: OtherNames;
  /** The records of a file tend to have the same unknown keys, and a near miss takes long to look for. */
  private readonly meanings = new Map<ObjectFacet, Map<string, string | undefined>>();

  constructor(schema: CompiledSchema, otherNames: OtherNames = () => []) {
    this.schema = schema;
    this.otherNames = otherNames;
  }

  find(payload: JsonNode): Finding[] {
    const found: Finding[] = [];
    this.visit(payload, this.schema.summaries.of(this.schema.root), [], found);
    return found;
  }

  /** The key that was likely meant by one which the schema lets through unchecked. */
  meantBy(key: string, object: ObjectFacet | undefined): string | undefined {
    if (!object || object.isClosed || slotOf(key, object)) return undefined;
    const known = this.meanings.get(object) ?? new Map<string, string | undefined>();
    this.meanings.set(object, known);
    if (known.has(key)) return known.get(key);
    const { properties } = object;
    const meant =
      this.otherNames(key).find((name) => properties.has(name)) ?? likelyKey(key, [...properties.keys()]);
    if (known.size < MOST_REMEMBERED && key.length < LONGEST_REMEMBERED) known.set(key, meant);
    return meant;
  }

  ofItem(index: number, { array }: Summary): Summary {
    return this.summaryOf(array?.tuple[index] ?? array?.items);
  }

  ofMember(key: string, { object }: Summary): Summary {
    return this.summaryOf(object && slotOf(key, object));
  }

  private summaryOf(slot: Slot | undefined): Summary {
    return slot ? this.schema.summaries.of(slot.term) : ANYTHING;
  }

  private visit(node: JsonNode, summary: Summary, path: string[], found: Finding[]): void {
    if (found.length >= MOST_WARNINGS) return;
    const enter = (step: string, inner: JsonNode, innerSummary: Summary) => {
      path.push(step);
      this.visit(inner, innerSummary, path, found);
      path.pop();
    };
    if (node.kind === "array") {
      for (const [index, item] of node.items.entries()) enter(`${index}`, item, this.ofItem(index, summary));
    } else if (node.kind === "object") {
      for (const [key, { value }] of node.members) {
        const meant = this.meantBy(key, summary.object);
        if (meant !== undefined) found.push(keyWarning(path, key, meant, node));
        enter(key, value, this.ofMember(key, summary));
      }
    } else if (typeof node.value === "number" && isInexact(node.value, node.text ?? ""))
      found.push(numberWarning(path, node.value));
  }
}

const slotOf = (key: string, { properties, extra }: ObjectFacet) => properties.get(key) ?? extra;

function keyWarning(path: Path, key: string, meant: string, { members }: JsonObject): Finding {
  return {
    severity: "warning",
    code: "unchecked-key",
    message: `The schema does not know the key ${show(key)}, so its value is not checked. Did you mean ${show(meant)}?`,
    path: [...path, key],
    isOnKey: true,
    suggestion: members.has(meant) ? undefined : meant,
  };
}

function numberWarning(path: Path, value: number): Finding {
  const message = `This number is too large to be exact: the schema's validator reads it as ${Number.isFinite(value) ? BigInt(value) : value}. Write 64-bit integers in quotes.`;
  return { severity: "warning", code: "inexact-number", message, path: [...path] };
}

function isInexact(value: number, text: string): boolean {
  if (!Number.isFinite(value)) return /\d/.test(text);
  return !Number.isSafeInteger(value) && /^-?\d+$/.test(text) && BigInt(text) !== BigInt(value);
}
