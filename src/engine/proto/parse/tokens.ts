import type { Span } from "../../diagnostic.ts";
import type { Comments, ProtoFile, TypeReference } from "../model.ts";
import { SourceComments } from "./comments.ts";
import { Scanner } from "./scanner.ts";

/** Thrown, after the error is reported, to give up on one statement. */
const ABANDON = Symbol("abandon statement");

/** The steps that every part of the grammar shares, and recovery from errors. */
export class Tokens extends Scanner {
  /** The end of the last declaration's `;` or brace: the next one's comments lie after it. */
  private commentsFrom = 0;
  private lastErrorAt = -1;

  isWord(word: string): boolean {
    return this.value === word && this.kind === "name";
  }

  /** A method, not a comparison, because the checker would narrow `kind` across `next()`. */
  is(kind: string): boolean {
    return this.kind === kind;
  }

  take(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  takeWord(word: string): boolean {
    return this.isWord(word) && this.take("name");
  }

  expect(symbol: string, purpose?: string): void {
    if (!this.take(symbol)) this.expected(purpose ? `"${symbol}" ${purpose}` : `"${symbol}"`);
  }

  name(what: string): string {
    const { value } = this;
    if (!this.take("name")) this.expected(what);
    return value;
  }

  dottedName(what: string): string {
    let name = this.name(what);
    while (this.take(".")) name += `.${this.name("a name after the dot")}`;
    return name;
  }

  typeReference(what: string): TypeReference {
    const { start } = this;
    const name = this.take(".") ? `.${this.dottedName(what)}` : this.dottedName(what);
    return { name, span: this.spanFrom(start) };
  }

  /** An int32, which is as large as field numbers, enum numbers and ranges get. */
  integer(what: string, signed: boolean): number {
    const { start } = this;
    const negative = this.take("-");
    const { value } = this;
    if (!this.take("integer")) this.expected(what);
    const size = value[0] === "0" ? Number(integerValue(value)) : Number(value);
    if (negative && !signed) this.fail(`A negative number cannot be ${what}.`, this.spanFrom(start));
    if (size > (negative ? 2 ** 31 : 2 ** 31 - 1))
      this.fail("This number does not fit in 32 bits.", this.spanFrom(start));
    return negative ? 0 - size : size;
  }

  spanFrom(start: number): Span {
    return { start, end: this.previousEnd };
  }

  /** Takes the `;` that ends a declaration. A forgotten one at the end of a line costs nothing else. */
  endStatement(): Comments {
    if (!this.take(";")) {
      const gap = { start: this.previousEnd, end: this.previousEnd };
      const atLineEnd =
        this.is("}") || this.is("end") || this.text.slice(gap.start, this.start).includes("\n");
      if (!atLineEnd) this.expected('";"');
      const fix = this.report.replace('Add the ";"', gap, ";");
      this.report.error("syntax", `Expected ";" before ${this.describe()}.`, this.span(), fix);
    }
    return this.claimComments();
  }

  /** Takes the `{` that opens a declaration's body. */
  openBlock(): Comments {
    this.expect("{");
    return this.claimComments();
  }

  /** Runs `statement` up to the closing brace, and returns how many statements there were. */
  block(file: ProtoFile, what: string, statement: () => void): number {
    let count = 0;
    for (; !this.take("}"); count++) {
      if (this.is("end")) {
        const fix = this.report.replace('Add the "}"', this.span(), "}\n");
        if (this.lastErrorAt !== this.start) {
          this.report.error("syntax", `The file ends inside ${what}: a "}" is missing.`, this.span(), fix);
        }
        this.lastErrorAt = this.start;
        file.damaged = true;
        break;
      }
      this.recovering(file, statement);
    }
    this.commentsFrom = this.previousEnd;
    return count;
  }

  recovering(file: ProtoFile, statement: () => void): void {
    const { start } = this;
    try {
      statement();
    } catch (thrown) {
      if (thrown !== ABANDON) throw thrown;
      this.inTextFormat = false;
      if (this.skipStatement(start)) file.damaged = true;
    }
  }

  expected(what: string): never {
    return this.fail(`Expected ${what}, but found ${this.describe()}.`);
  }

  fail(message: string, span = this.span(), suggestion?: string): never {
    // The scanner may already have said what is wrong with this token.
    const isExplained = this.report.diagnostics.at(-1)?.span?.start === span.start;
    if (!isExplained) this.report.error("syntax", message, span, this.report.respell(span, suggestion));
    this.lastErrorAt = this.start;
    throw ABANDON;
  }

  private claimComments(): Comments {
    const comments = new SourceComments(this.text, this.commentsFrom, this.previousEnd);
    this.commentsFrom = this.previousEnd;
    return comments;
  }

  private describe(): string {
    if (this.is("end")) return "the end of the file";
    if (this.is("string")) return "a string";
    const code = this.text.codePointAt(this.start) ?? 0;
    if (code < 32 || code > 126) return `the character U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
    return `"${this.text.slice(this.start, Math.min(this.end, this.start + 40))}"`;
  }

  /** Moves past the statement that began at `start`. Returns whether a body was lost with it. */
  private skipStatement(start: number): boolean {
    // Rescanning finds the braces that the statement had already opened, as in an option's value.
    const opened = new Scanner(this.text.slice(start, this.start), this.report.scratch());
    let depth = 0;
    for (; opened.kind !== "end"; opened.next())
      depth += opened.kind === "{" ? 1 : opened.kind === "}" ? -1 : 0;
    const wasInsideValue = depth > 0;
    let hadBody = false;
    for (; !this.is("end"); this.next()) {
      if (depth <= 0 && (this.is("}") || this.take(";"))) break;
      if (this.is("{")) depth++;
      else if (this.is("}") && --depth === 0 && !wasInsideValue) {
        hadBody = true;
        this.next();
        if (!this.is("]") && !this.is(",")) break;
      }
    }
    return hadBody || this.is("end");
  }
}

export function integerValue(text: string): bigint {
  return BigInt(/^0[0-7]+$/.test(text) ? `0o${text}` : text);
}
