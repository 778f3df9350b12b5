// Reads the records of a text. Positions cost far more than values, so they are read only to place a finding.

import type { Diagnostic, SourceFile, Span } from "../../diagnostic.ts";
import { Findings } from "../../json/findings.ts";
import { readValues } from "../../json/read.ts";
import { readJsonIn } from "../../json/read-json.ts";
import { isNode, linesOf, mayBeLines, type Records, readLines, readPassage } from "../../json/read-lines.ts";
import { child, type JsonNode, toValue } from "../../json/tree.ts";
import { LIMITS } from "../../limits.ts";
import { type Finding, pathOfKey } from "../finding.ts";
import { once } from "../memo.ts";
import { readPlain } from "./plain-reader.ts";

export const MOST_DUPLICATES = 100;

export interface Payload {
  value: unknown;
  /** Its text is no longer than this. */
  length: number;
  node(): JsonNode | undefined;
  /** A warning for each key that it has twice. */
  duplicates: readonly Finding[];
}

/** Each record as a payload or as its own error. `payloads` is absent if the text cannot be read at all. */
export interface Read {
  payloads?: (Payload | Diagnostic)[];
  diagnostics: Diagnostic[];
}

export const isPayload = (record: Payload | Diagnostic): record is Payload => "value" in record;

/** With `each`, the items of a top-level list are the records. */
export async function readText(source: SourceFile, each: boolean): Promise<Read> {
  const { length } = source.text;
  const plain =
    length <= LIMITS.sourceBytes &&
    (plainIn(source, { start: 0, end: length }, each) ?? plainLines(source, each));
  if (plain) return { payloads: plain, diagnostics: [] };
  const { value, diagnostics } = await readValues(source);
  const lines = mayBeLines({ value, diagnostics }) ? readLines(source) : undefined;
  const records = lines ?? (value && { records: value, diagnostics });
  return records ? fromNodes(records, each) : { diagnostics };
}

/** The same for some lines of a longer text. */
export function readPart(source: SourceFile, each: boolean): Read {
  const plain = plainIn(source, { start: 0, end: source.text.length }, each);
  return plain ? { payloads: plain, diagnostics: [] } : fromNodes(readPassage(source), each);
}

function plainIn({ path, text }: SourceFile, span: Span, each: boolean): Payload[] | undefined {
  const value = readPlain(text.slice(span.start, span.end));
  if (!value) return undefined;
  const node = once(() => readJsonIn(text, span, new Findings(path))[0]);
  const whole = { value, length: span.end - span.start, node, duplicates: [] };
  if (!each || !Array.isArray(value)) return [whole];
  return value.map((item, index) => ({ ...whole, value: item, node: () => child(node(), `${index}`) }));
}

function plainLines(source: SourceFile, each: boolean): Payload[] | undefined {
  const found: Payload[][] = [];
  for (const line of linesOf(source.text)) {
    const payloads = plainIn(source, line, each);
    if (!payloads) return undefined;
    found.push(payloads);
  }
  return found.length > 0 ? found.flat() : undefined;
}

function fromNodes({ records, diagnostics }: Records, each: boolean): Read {
  const duplicatesIn = duplicateFinder(diagnostics.filter(({ code }) => code === "duplicate-key"));
  const payloads = records
    .flatMap<JsonNode | Diagnostic>((record) =>
      each && isNode(record) && record.kind === "array" ? record.items : [record],
    )
    .map((record) =>
      isNode(record)
        ? {
            value: toValue(record),
            length: record.end - record.start,
            node: () => record,
            duplicates: duplicatesIn(record),
          }
        : record,
    );
  return { payloads, diagnostics: diagnostics.filter(({ code }) => code !== "duplicate-key") };
}

/** Gives, for records in their order, a warning for each key that one has twice. */
function duplicateFinder(diagnostics: readonly Diagnostic[]): (record: JsonNode) => Finding[] {
  const all = diagnostics
    .flatMap(({ message, span, repeats = [] }) =>
      [{ span }, ...repeats].map((place) => ({ message, offset: place.span?.start ?? 0 })),
    )
    .sort((a, b) => b.offset - a.offset);
  return (record) => {
    const found: Finding[] = [];
    for (let next = all.at(-1); next && next.offset < record.end; next = all.at(-1)) {
      all.pop();
      if (found.length >= MOST_DUPLICATES) continue;
      const path = pathOfKey(record, next.offset) ?? [];
      found.push({ severity: "warning", code: "duplicate-key", message: next.message, path, isOnKey: true });
    }
    return found;
  };
}
