import type { DiagnosticCode } from "./diagnostic-codes.ts";
/** A half-open range of UTF-16 offsets into a text. */
export interface Span {
  start: number;
  end: number;
}

/** `path` is what imports and references find it by, and what diagnostics call it. */
export interface SourceFile {
  path: string;
  text: string;
}

/** A file, and a span in it unless the whole file is meant or it has no text. */
export interface Place {
  file: string;
  span?: Span;
}

export type Severity = "error" | "warning" | "note";

/** A change that would resolve a diagnostic: of the text, of the options, or a file to add. */
export type Fix =
  | { kind: "edit"; title: string; file: string; edits: { span: Span; text: string }[] }
  | {
      kind: "options";
      title: string;
      options: Readonly<Record<string, boolean | string | readonly string[] | undefined>>;
    }
  | { kind: "add-file"; title: string; path: string };

/** One finding, at its place where it has one. */
export interface Diagnostic extends Partial<Place> {
  severity: Severity;
  code: DiagnosticCode;
  message: string;
  fix?: Fix;
  /** Further places with the same finding, when repeats are grouped. */
  repeats?: Place[];
  /** What follows from this one, where that is folded under it. */
  uses?: Diagnostic[];
  /** In a payload: the value that it is about, such as `lines[2].quantity`. Empty for the whole payload. */
  path?: string;
  /** Where a text holds several payloads: which one, counted from 1. */
  record?: number;
}

/** What every phase returns. `value` is absent when an error left nothing to go on with; it may be there beside other errors. */
export interface Result<T> {
  value?: T;
  diagnostics: Diagnostic[];
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

/** Folds diagnostics with one code and message into the first, so that a long list stays readable. */
export function groupRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const groups = new Map<string, Diagnostic>();
  const seen = new Set<string>();
  for (const diagnostic of diagnostics) {
    const { code, message, file, span } = diagnostic;
    const key = `${code} ${message}`;
    const placedKey = `${key} ${file} ${span?.start}`;
    if (seen.has(placedKey)) continue;
    seen.add(placedKey);
    const first = groups.get(key);
    if (!first) groups.set(key, { ...diagnostic });
    else if (file !== undefined) {
      first.repeats ??= [];
      first.repeats.push({ file, span });
    }
  }
  return [...groups.values()];
}

/** Returns a function from an offset in `text` to its line and column, both counted from 1. */
export function positionFinder(text: string): (offset: number) => { line: number; column: number } {
  const starts = [0];
  let nextBreak = text.indexOf("\n");
  return (offset) => {
    // Only as far as is asked, since one note should not cost a pass over a long file.
    for (; nextBreak >= 0 && nextBreak < offset; nextBreak = text.indexOf("\n", nextBreak + 1))
      starts.push(nextBreak + 1);
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}
