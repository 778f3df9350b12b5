import type { Diagnostic, Span } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";
import { formatCount, LIMITS } from "../limits.ts";
import type { JsonObject, Member } from "./tree.ts";

/** Thrown, after the error is reported, to stop reading. */
export const STOP = Symbol("stop reading");

/** What reading one JSON or YAML text turns up. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  private readonly file: string;
  private values = 0;

  constructor(file: string) {
    this.file = file;
  }

  add(severity: Diagnostic["severity"], code: DiagnosticCode, message: string, span: Span): void {
    this.diagnostics.push({ severity, code, message, file: this.file, span });
  }

  stop(code: DiagnosticCode, message: string, span: Span): never {
    this.add("error", code, message, span);
    throw STOP;
  }

  checkDepth(depth: number, span: Span): void {
    if (depth > LIMITS.documentDepth)
      this.stop(
        "too-deep",
        `This nests more than ${LIMITS.documentDepth} levels deep, which is the limit.`,
        span,
      );
  }

  /** Each value keeps its position, which costs far more memory than its text. */
  countValue(span: Span): void {
    if (++this.values > LIMITS.documentValues)
      this.stop(
        "too-large",
        `This has more than ${formatCount(LIMITS.documentValues)} values, which is the limit.`,
        { start: span.start, end: span.end },
      );
  }

  setMember(object: JsonObject, key: string, member: Member): void {
    if (object.members.has(key))
      this.add(
        "warning",
        "duplicate-key",
        `The key ${JSON.stringify(key)} is here twice; only the last one is checked.`,
        member.keySpan,
      );
    object.members.set(key, member);
  }
}
