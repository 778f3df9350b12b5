import { type Diagnostic, groupRepeats, type Result, type SourceFile, type Span } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";
import { Findings, STOP } from "./findings.ts";
import { readJson, readJsonIn } from "./read-json.ts";
import { type JsonNode, primitive } from "./tree.ts";

/** Each record as a value or as its own error, with the warnings on the values. */
export interface Records {
  records: (JsonNode | Diagnostic)[];
  diagnostics: Diagnostic[];
}

export const isNode = (record: JsonNode | Diagnostic): record is JsonNode => "kind" in record;

const WHOLE_VALUE = /^(?:\{.*\}|\[.*\]|"[^"]*"|-?\d[\d.eE+-]*|true|false|null)$/s;
const OF_ONE_RECORD: readonly DiagnosticCode[] = ["syntax", "too-deep"];

/** Whether a text may be JSON Lines although reading it whole did not give them. YAML folds odd lines into one string. */
export function mayBeLines({ value, diagnostics }: Result<JsonNode[]>): boolean {
  if (!value) return diagnostics.some(({ code }) => OF_ONE_RECORD.includes(code));
  return value.length === 1 && typeof primitive(value[0]) === "string";
}

/** If a text is JSON Lines, each line as a value or as its own error. One broken record then costs no other its verdict. */
export function readLines(source: SourceFile): Records | undefined {
  const lines = [...linesOf(source.text)];
  const texts = lines.map(({ start, end }) => source.text.slice(start, end));
  const margin = texts[0]?.search(/\S/) ?? 0;
  // A line that is indented further is a part of a longer value.
  const whole = texts.filter((text) => text.search(/\S/) <= margin && WHOLE_VALUE.test(text.trim()));
  if (lines.length < 2 || whole.length * 2 < lines.length) return undefined;
  const read = readEach(lines, source);
  return read.records.every((record) => isNode(record) || OF_ONE_RECORD.includes(record.code))
    ? read
    : undefined;
}

/** Reads some lines of a longer text: together, as a value may span them, or else each on its own. */
export function readPassage(source: SourceFile): Records {
  const findings = new Findings(source.path);
  try {
    // The added value stands for the next record, since comments alone are no JSON.
    const records = readJson(`${source.text}\n0`, findings).slice(0, -1);
    return { records, diagnostics: groupRepeats(findings.diagnostics) };
  } catch (thrown) {
    if (thrown !== STOP) throw thrown;
    return readEach([...linesOf(source.text)], source);
  }
}

/** The lines that are not blank. */
export function* linesOf(text: string): Generator<Span> {
  for (const { 0: line, index: start } of text.matchAll(/[^\r\n]+/g))
    if (line.trim() !== "") yield { start, end: start + line.length };
}

function readEach(lines: readonly Span[], { path, text }: SourceFile): Records {
  const findings = new Findings(path);
  const records = lines.flatMap<JsonNode | Diagnostic>((line) => {
    const before = findings.diagnostics.length;
    try {
      return readJsonIn(text, line, findings);
    } catch (thrown) {
      if (thrown !== STOP) throw thrown;
      // The warnings on a broken line would be taken for the next record's.
      return findings.diagnostics.splice(before).slice(-1);
    }
  });
  return { records, diagnostics: groupRepeats(findings.diagnostics) };
}
