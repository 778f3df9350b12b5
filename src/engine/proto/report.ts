import type { Diagnostic, Fix, Span } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";

/** A mangled file can have an error on every token; past this many, more would help nobody. */
const MOST_ERRORS = 200;

/** Collects the diagnostics of one file. */
export class Report {
  readonly diagnostics: Diagnostic[] = [];
  readonly path: string;
  errors = 0;

  constructor(path: string) {
    this.path = path;
  }

  get full(): boolean {
    return this.errors >= MOST_ERRORS;
  }

  /** A report for work whose diagnostics are to be thrown away. */
  scratch(): Report {
    return new Report(this.path);
  }

  error(code: DiagnosticCode, message: string, span: Span | undefined, fix?: Fix): void {
    if (this.full) return;
    this.errors++;
    this.diagnostics.push({ severity: "error", code, message, file: this.path, span, fix });
  }

  /** An error after which nothing more is read or said. */
  giveUp(code: DiagnosticCode, message: string, span: Span): void {
    this.error(code, message, span);
    this.errors = MOST_ERRORS;
  }

  warning(code: DiagnosticCode, message: string, span: Span | undefined, fix?: Fix): void {
    this.diagnostics.push({ severity: "warning", code, message, file: this.path, span, fix });
  }

  note(code: DiagnosticCode, message: string, span: Span | undefined, fix?: Fix): void {
    this.diagnostics.push({ severity: "note", code, message, file: this.path, span, fix });
  }

  /** A fix that replaces `span` of this file. */
  replace(title: string, span: Span | undefined, text: string): Fix | undefined {
    return span && { kind: "edit", title, file: this.path, edits: [{ span, text }] };
  }

  /** The fix that goes with "did you mean". */
  respell(span: Span | undefined, suggestion: string | undefined): Fix | undefined {
    return suggestion === undefined ? undefined : this.replace(`Change to ${suggestion}`, span, suggestion);
  }
}
