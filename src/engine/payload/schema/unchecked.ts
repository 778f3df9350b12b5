import { ANYTHING, type ObjectFacet, type Slot, type Summary } from "../../json-schema/summary.ts";
import { likelyKey, show } from "../../text/words.ts";
import type { Finding, Path } from "../finding.ts";
import { Memo } from "../memo.ts";
import { isRecord, type JsonRecord } from "../protobuf/messages.ts";
import type { NumberText } from "../protobuf/parse-run.ts";
import type { CompiledSchema } from "./compiled-schema.ts";

const MOST_WARNINGS = 100;

/** A key's other names in the .proto. */
export type OtherNames = (key: string) => readonly string[];

export interface Unchecked {
  warnings: Finding[];
  /** Set when there are too many warnings to list them all. */
  isCut: boolean;
  /** Whether an object has a key beside those that the schema lists for it. */
  skipsValues: boolean;
}

interface Search extends Unchecked {
  path: string[];
  numberText: NumberText;
}

/** Finds what passes only because the schema does not look at it. */
export class UncheckedFinder {
  private readonly schema: CompiledSchema;
  private readonly otherNames: OtherNames;
  private readonly nearMisses = new Memo<ObjectFacet, { meant?: string; message: string }>();

  constructor(schema: CompiledSchema, otherNames: OtherNames = () => []) {
    this.schema = schema;
    this.otherNames = otherNames;
  }

  find(payload: unknown, numberText: NumberText): Unchecked {
    const search: Search = { warnings: [], isCut: false, skipsValues: false, path: [], numberText };
    this.visit(payload, this.schema.summaries.of(this.schema.root), search);
    return search;
  }

  private visit(value: unknown, { array, object }: Summary, search: Search): void {
    if (typeof value === "number" && isInexact(value, search.numberText(search.path) ?? ""))
      warn(search, numberWarning(search.path, value));
    if (Array.isArray(value))
      for (const [index, item] of value.entries())
        this.enter(index, item, array?.tuple[index] ?? array?.items, search);
    if (!isRecord(value)) return;
    for (const key in value) {
      const slot = object?.properties.get(key) ?? object?.extra;
      if (!slot && object && !object.isClosed && object.properties.size > 0)
        this.skipped(key, value, object, search);
      this.enter(key, value[key], slot, search);
    }
  }

  private enter(step: string | number, value: unknown, slot: Slot | undefined, search: Search): void {
    if (
      typeof value !== "object" &&
      !(typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    )
      return;
    search.path.push(`${step}`);
    const term = (isRecord(value) && this.schema.validator.contentOf(value)) || slot?.term;
    this.visit(value, term ? this.schema.summaries.of(term) : ANYTHING, search);
    search.path.pop();
  }

  private skipped(key: string, json: JsonRecord, object: ObjectFacet, search: Search): void {
    // An expanded Any has checked this key itself.
    if (key === "@type" && this.schema.validator.contentOf(json)) return;
    search.skipsValues = true;
    const { meant, message } = this.nearMisses.get(object, key, () => nearMiss(key, object, this.otherNames));
    // The content of an Any may well have a field called "type".
    if (meant === undefined || (meant === "@type" && meant in json)) return;
    const suggestion = Object.hasOwn(json, meant) ? undefined : meant;
    const path = [...search.path, key];
    warn(search, { severity: "warning", code: "unchecked-key", message, path, isOnKey: true, suggestion });
  }
}

function warn(search: Search, warning: Finding): void {
  if (search.warnings.length < MOST_WARNINGS) search.warnings.push(warning);
  else search.isCut = true;
}

function nearMiss(key: string, { properties }: ObjectFacet, otherNames: OtherNames) {
  const meant =
    otherNames(key).find((name) => properties.has(name)) ?? likelyKey(key, [...properties.keys()]);
  const message = `The schema does not know the key ${show(key)}, so its value is not checked. Did you mean ${show(meant)}?`;
  return { meant, message };
}

function numberWarning(path: Path, value: number): Finding {
  const message = `This number is too large to be exact: the schema's validator reads it as ${Number.isFinite(value) ? BigInt(value) : value}. Write 64-bit integers in quotes.`;
  return { severity: "warning", code: "inexact-number", message, path: [...path] };
}

function isInexact(value: number, text: string): boolean {
  if (!Number.isFinite(value)) return /\d/.test(text);
  return !Number.isSafeInteger(value) && /^-?\d+$/.test(text) && BigInt(text) !== BigInt(value);
}
