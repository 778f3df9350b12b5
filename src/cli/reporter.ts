import type { DiagnosticCode } from "../engine/index.ts";
import { type Diagnostic, positionFinder, type SourceFile } from "../engine/index.ts";
import { guardOutput } from "./standard-output.ts";

/** A name or a key could otherwise send commands to the terminal. */
export const printable = (text: string) => text.replace(/\p{Cc}/gu, "\ufffd");

const ERASE_LINE = "\x1b[K";

/** Prints diagnostics as `file:line:column: severity: message`, and remembers the worst. */
export class Reporter {
  private readonly sources = new Map<
    string,
    { shownAs: string; text: string; firstLine: number; find?: ReturnType<typeof positionFinder> }
  >();
  private readonly severities = new Set<string>();
  private readonly said = new Set<string>();
  private readonly program: string;
  private showsProgress = false;

  constructor(program: string) {
    this.program = program;
  }

  /** `shownAs` is the file's place on disk, where that differs from its import path. A text that is part of a file has a `firstLine`. */
  register({ path, text }: SourceFile, shownAs = path, firstLine = 1): void {
    this.sources.set(path, { shownAs, text, firstLine });
  }

  /** What is said of this file from now on has no line. */
  forget(path: string): void {
    this.sources.delete(path);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    this.write(diagnostics.map((diagnostic) => this.lineFor(diagnostic, this.locate(diagnostic))).join(""));
  }

  /** Finds the place now, while its text is known, and returns what reports it later. */
  postpone(diagnostic: Diagnostic): () => void {
    const place = this.locate(diagnostic);
    return () => this.write(this.lineFor(diagnostic, place));
  }

  /** Shows a line on a terminal until more is written. The cursor goes back, so that other output covers it too. */
  showProgress(text: string): void {
    if (text || this.showsProgress) process.stderr.write(`${ERASE_LINE}${text}\r`);
    this.showsProgress = text !== "";
  }

  /** For what several inputs may run into. */
  reportOnce(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      const key = `${diagnostic.file} ${diagnostic.span?.start} ${diagnostic.message}`;
      if (!this.said.has(key)) this.report([diagnostic]);
      this.said.add(key);
    }
  }

  get hasErrors(): boolean {
    return this.severities.has("error");
  }

  error(file: string | undefined, code: DiagnosticCode, message: string): void {
    this.report([{ severity: "error", code, message, file }]);
  }

  exitCode(isStrict: boolean): number {
    return this.hasErrors || (isStrict && this.severities.has("warning")) ? 1 : 0;
  }

  private write(text: string): void {
    if (text === "") return;
    this.showProgress("");
    guardOutput();
    process.stderr.write(text);
  }

  private lineFor({ severity, message, repeats = [], record, path }: Diagnostic, place: string): string {
    this.severities.add(severity);
    const where = [record && `record ${record}`, path && `at ${path}`].filter(Boolean).join(", ");
    const more =
      repeats.length > 0 && `and in ${repeats.length} more ${repeats.length === 1 ? "place" : "places"}`;
    const asides = [where, more].map((aside) => (aside ? ` (${aside})` : "")).join("");
    return `${printable(`${place}: ${severity}: ${message}${asides}`)}\n`;
  }

  private locate({ file, span }: Diagnostic): string {
    const source = file === undefined ? undefined : this.sources.get(file);
    if (!source) return file ?? this.program;
    source.find ??= positionFinder(source.text);
    const { line, column } = source.find(span?.start ?? 0);
    return `${source.shownAs}:${source.firstLine + line - 1}:${column}`;
  }
}
