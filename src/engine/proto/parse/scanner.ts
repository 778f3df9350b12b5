import type { Span } from "../../diagnostic.ts";
import { formatCount, LIMITS } from "../../limits.ts";
import type { Report } from "../report.ts";

/** Punctuation is its own kind. */
export type TokenKind = "name" | "integer" | "float" | "string" | "end" | (string & {});

const TOO_MANY_TOKENS = `These sources have more than ${formatCount(LIMITS.protoTokens)} tokens together, which is the limit.`;

const NEWLINE = 10;
const SPACE = 32;
const HASH = 35;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const BACKSLASH = 92;

const IS_NAME_PART = new Uint8Array(128).map((_, code) => Number(/\w/.test(String.fromCharCode(code))));
const isDigit = (code: number) => code >= 48 && code <= 57;
const isNamePart = (code: number) => code < 128 && IS_NAME_PART[code] === 1;

const WEB_SPACE = /[\u00a0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]/;
const NUMBER = /0[xX][0-9a-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;

/** What may close a string, by the character that opened it. Word processors mix the curly ones freely. */
const CLOSERS = new Map([
  ['"', '"'],
  ["'", "'"],
  ...[..."“”„"].map((quote) => [quote, '“”"'] as const),
  ...[..."‘’"].map((quote) => [quote, "‘’'"] as const),
]);

/** Holds one token at a time in its own fields, so that scanning allocates next to nothing. */
export class Scanner {
  kind: TokenKind = "end";
  /** The text of a name or a number, the inside of a string, or else empty. */
  value = "";
  start = 0;
  end = 0;
  previousEnd = 0;
  /** Inside the braces of an option's value, where `#` starts a comment. */
  inTextFormat = false;
  /** Characters that web pages put in place of plain ones, each with the plain one. */
  readonly typography: { span: Span; text: string }[] = [];
  readonly text: string;
  readonly report: Report;

  /** How many more may be read. Each costs far more memory in the model than in the text. */
  tokensLeft: number;

  constructor(text: string, report: Report, tokensLeft = Infinity) {
    this.tokensLeft = tokensLeft;
    this.text = text;
    this.report = report;
    this.next();
  }

  span(): Span {
    return { start: this.start, end: this.end };
  }

  next(): void {
    const { text } = this;
    this.previousEnd = this.end;
    if (--this.tokensLeft < 0) this.report.giveUp("too-large", TOO_MANY_TOKENS, this.span());
    let at = this.report.full ? text.length : this.skipBlanks(this.end);
    this.start = at;
    this.value = "";
    if (at >= text.length) {
      this.kind = "end";
      this.end = at;
      return;
    }
    const code = text.charCodeAt(at);
    if (isDigit(code) || (code === DOT && isDigit(text.charCodeAt(at + 1)))) this.scanNumber();
    else if (isNamePart(code)) {
      do at++;
      while (isNamePart(text.charCodeAt(at)));
      this.kind = "name";
      this.value = text.slice(this.start, at);
      this.end = at;
    } else {
      const closers = code === 34 || code === 39 || code > 127 ? CLOSERS.get(text.charAt(at)) : undefined;
      if (closers) this.scanString(closers);
      else if (code === HASH && this.inTextFormat) this.skipHashComments();
      else {
        this.kind = code < 128 ? text.charAt(at) : String.fromCodePoint(text.codePointAt(at) ?? code);
        this.end = at + this.kind.length;
      }
    }
  }

  /** The token after this one. Its diagnostics are left for when it is really read. */
  peek(): { kind: TokenKind; value: string } {
    const { kind, value, start, end, previousEnd } = this;
    const { errors, diagnostics } = this.report;
    const [reported, replaced] = [diagnostics.length, this.typography.length];
    this.next();
    const ahead = { kind: this.kind, value: this.value };
    Object.assign(this, { kind, value, start, end, previousEnd });
    this.tokensLeft++;
    this.report.errors = errors;
    diagnostics.length = reported;
    this.typography.length = replaced;
    return ahead;
  }

  private skipBlanks(from: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === SPACE || (code >= 9 && code <= 13)) at++;
      else if (code === SLASH) {
        const second = text.charCodeAt(at + 1);
        if (second === SLASH) at = text.indexOf("\n", at) + 1 || text.length;
        else if (second === STAR) at = this.skipBlockComment(at);
        else break;
      } else if (code > 127 && WEB_SPACE.test(text.charAt(at))) {
        const isByteOrderMark = at === 0 && code === 0xfeff;
        if (!isByteOrderMark) this.typography.push({ span: { start: at, end: at + 1 }, text: " " });
        at++;
      } else break;
    }
    return at;
  }

  /** protoc cuts such a comment into tokens too, so its quotes must pair up, and a lone `}` ends the value. */
  private skipHashComments(): void {
    const { text, previousEnd } = this;
    this.inTextFormat = false;
    do {
      const lineEnd = text.indexOf("\n", this.start) + 1 || text.length;
      this.end = this.start + 1;
      let depth = 0;
      for (this.next(); this.start < lineEnd; this.next()) {
        if (this.kind === "{") depth++;
        else if (this.kind === "}" && depth-- === 0) break;
      }
    } while (this.kind === "#");
    this.inTextFormat = true;
    this.previousEnd = previousEnd;
  }

  private skipBlockComment(start: number): number {
    const close = this.text.indexOf("*/", start + 2);
    if (close < 0) {
      this.report.error("syntax", 'This comment is never closed with "*/".', { start, end: start + 2 });
      return this.text.length;
    }
    const nested = this.text.slice(start + 2, close + 1).indexOf("/*");
    if (nested >= 0) {
      const span = { start: start + 2 + nested, end: start + 4 + nested };
      this.report.error("syntax", '"/*" cannot stand inside a block comment.', span);
    }
    return close + 2;
  }

  private scanNumber(): void {
    const { text, start } = this;
    let at = start;
    while (isDigit(text.charCodeAt(at))) at++;
    const isCutShort = () => text.charCodeAt(at) === DOT || isNamePart(text.charCodeAt(at));
    this.kind = "integer";
    if (isCutShort()) {
      NUMBER.lastIndex = start;
      const match = NUMBER.exec(text)?.[0] ?? "";
      at = start + match.length;
      if (!/^(\d+$|0[xX])/.test(match)) this.kind = "float";
    }
    this.value = text.slice(start, at);
    const isBadOctal = this.value[0] === "0" && /^0\d/.test(this.value) && !/^[0-7]+$/.test(this.value);
    const isMalformed = isCutShort();
    while (isCutShort()) at++;
    this.end = at;
    if (isMalformed) {
      const message = `"${text.slice(start, at)}" is not a number, and a name cannot start with a digit.`;
      this.report.error("syntax", message, this.span());
    } else if (isBadOctal) {
      this.report.error(
        "syntax",
        "A number that starts with 0 is octal, so it takes the digits 0 to 7 only.",
        this.span(),
      );
      this.value = this.value.replace(/^0+/, "");
    }
  }

  private scanString(closers: string): void {
    const { text, start } = this;
    const closer = closers.charCodeAt(0);
    let at = start + 1;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === closer || code === NEWLINE || (closers.length > 1 && closers.includes(text.charAt(at))))
        break;
      if (code === BACKSLASH && text.charCodeAt(at + 1) !== NEWLINE) at++;
    }
    at = Math.min(at, text.length);
    const closed = at < text.length && text.charCodeAt(at) !== NEWLINE;
    this.kind = "string";
    this.value = text.slice(start + 1, at);
    this.end = closed ? at + 1 : at;
    if (!closed) this.report.error("syntax", "This string is not closed on its line.", this.span());
    else if (closers.length > 1) {
      const plain = closers.slice(-1);
      for (const quote of [start, at])
        this.typography.push({ span: { start: quote, end: quote + 1 }, text: plain });
    }
  }
}
