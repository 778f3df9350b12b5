import { type Diagnostic, positionFinder, type SourceFile } from "../engine/index.ts";

/** Prints diagnostics as `file:line:column: severity: message`, and remembers the worst. */
export class Reporter {
  private readonly sources = new Map<
    string,
    { shownAs: string; text: string; find?: ReturnType<typeof positionFinder> }
  >();
  private readonly severities = new Set<string>();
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
      const { severity, message, repeats = [] } = diagnostic;
      this.severities.add(severity);
      const more =
        repeats.length > 0
          ? ` (and in ${repeats.length} more ${repeats.length === 1 ? "place" : "places"})`
          : "";
      // A name or a key could otherwise send commands to the terminal.
      return `${`${this.locate(diagnostic)}: ${severity}: ${message}${more}`.replace(/\p{Cc}/gu, "\ufffd")}\n`;
    });
    if (lines.length > 0) process.stderr.write(lines.join(""));
  }

  error(file: string | undefined, code: string, message: string): void {
    this.report([{ severity: "error", code, message, file }]);
  }

  exitCode(isStrict: boolean): number {
    return this.severities.has("error") || (isStrict && this.severities.has("warning")) ? 1 : 0;
  }

  private locate({ file, span }: Diagnostic): string {
    const source = file === undefined ? undefined : this.sources.get(file);
    if (!source) return file ?? this.program;
    source.find ??= positionFinder(source.text);
    const { line, column } = source.find(span?.start ?? 0);
    return `${source.shownAs}:${line}:${column}`;
  }
}
