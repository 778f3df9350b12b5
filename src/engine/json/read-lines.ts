import { type Diagnostic, groupRepeats, type SourceFile } from "../diagnostic.ts";
import { Findings, STOP } from "./findings.ts";
import { readJsonIn } from "./read-json.ts";
import type { JsonNode } from "./tree.ts";

/** Each record as a value or as its own error, with the warnings on the values. */
export interface Records {
  records: (JsonNode | Diagnostic)[];
  diagnostics: Diagnostic[];
}

export const isNode = (record: JsonNode | Diagnostic): record is JsonNode => "kind" in record;

/**
 * For a text that failed as a whole: if it is JSON Lines, each line as a value or as its own error.
 * One record that was cut off then costs no other its verdict.
 */
export function readLines({ path, text }: SourceFile): Records | undefined {
  const lines = [...text.matchAll(/^.*\S.*$/gm)];
  const whole = lines.filter(([line]) => line.startsWith("{") && line.trimEnd().endsWith("}"));
  if (lines.length < 2 || whole.length * 2 < lines.length) return undefined;
  const findings = new Findings(path);
  const records: (JsonNode | Diagnostic)[] = [];
  for (const { 0: line, index: start } of lines) {
    try {
      records.push(...readJsonIn(text, { start, end: start + line.length }, findings));
    } catch (thrown) {
      if (thrown !== STOP) throw thrown;
      const error = findings.diagnostics.pop();
      if (error?.code !== "syntax") return undefined;
      records.push(error);
    }
  }
  return { records, diagnostics: groupRepeats(findings.diagnostics) };
}
