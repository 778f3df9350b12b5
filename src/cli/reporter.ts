import type { DiagnosticCode } from "../engine/index.ts";
import { type Diagnostic, positionFinder, type SourceFile } from "../engine/index.ts";

/** A name or a key could otherwise send commands to the terminal. */
export const printable = (text: string) => text.replace(/\p{Cc}/gu, "\ufffd");

/** Prints diagnostics as `file:line:column: severity: message`, and remembers the worst. */
export class Reporter {
  private readonly sources = new Map<
    string,
    { shownAs: string; text: string; find?: ReturnType<typeof positionFinder> }
  >();
  private readonly severities = new Set<string>();
  private readonly said = new Set<string>();
  private readonly program: string;

  constructor(program: string) {
    this.program = program;
  }

  /** `shownAs` is the file's place on disk, where that differs from its import path. */
  register({ path, text }: SourceFile, shownAs = path): void {
    this.sources.set(path, { shownAs, text });
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const lines = diagnostics.map((diagnostic) => {
      const { severity, message, repeats = [], record, path } = diagnostic;
      this.severities.add(severity);
      const where = [record && `record ${record}`, path && `at ${path}`].filter(Boolean).join(", ");
      const more =
        repeats.length > 0 && `and in ${repeats.length} more ${repeats.length === 1 ? "place" : "places"}`;
      const asides = [where, more].map((aside) => (aside ? ` (${aside})` : "")).join("");
      return `${printable(`${this.locate(diagnostic)}: ${severity}: ${message}${asides}`)}\n`;
    });
    if (lines.length > 0) process.stderr.write(lines.join(""));
  }

  /** For what several inputs may run into. */
  reportOnce(diagnostics: readonly Diagnostic[]): void {
    const { said } = this;
    this.report(
      diagnostics.filter(
        ({ file, span, message }) => said.size < said.add(`${file} ${span?.start} ${message}`).size,
      ),
    );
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

  private locate({ file, span }: Diagnostic): string {
    const source = file === undefined ? undefined : this.sources.get(file);
    if (!source) return file ?? this.program;
    source.find ??= positionFinder(source.text);
    const { line, column } = source.find(span?.start ?? 0);
    return `${source.shownAs}:${line}:${column}`;
  }
}
