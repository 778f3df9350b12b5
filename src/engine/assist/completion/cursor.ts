import type { Span } from "../../diagnostic.ts";
import { Scanner } from "../../proto/parse/scanner.ts";
import { Report } from "../../proto/report.ts";

export interface Token {
  /** A string is always `""`, so that its content is never taken for code. */
  text: string;
  start: number;
}

/** What surrounds a place in a .proto that is being typed. */
export interface Cursor {
  /** The word that ends at the cursor, which may be empty. */
  word: Span;
  /** The tokens of the unfinished statement, before that word. */
  statement: Token[];
  /** The tokens before the brace of each open block, the innermost last. */
  blocks: Token[][];
}

/** Returns nothing inside a comment or a string. */
export function cursorAt(text: string, offset: number): Cursor | undefined {
  let start = offset;
  while (/\w/.test(text.charAt(start - 1))) start--;
  const cursor: Cursor = { word: { start, end: offset }, statement: [], blocks: [] };
  // A name put at the end is the last token only if no comment or string has swallowed it.
  const scanner = new Scanner(`${text.slice(0, start)} end`, new Report(""));
  for (; scanner.start < start; scanner.next()) {
    const { kind, value } = scanner;
    take(cursor, { text: kind === "string" ? '""' : value || kind, start: scanner.start });
  }
  return scanner.kind === "name" ? cursor : undefined;
}

function take(cursor: Cursor, token: Token): void {
  const { statement, blocks } = cursor;
  const isBoundary = /^[{};]$/.test(token.text) && !isInValue(statement, token);
  if (!isBoundary) statement.push(token);
  else {
    if (token.text === "{") blocks.push(statement);
    if (token.text === "}") blocks.pop();
    cursor.statement = [];
  }
}

/** An option's value has braces of its own, which open no block. */
function isInValue(statement: readonly Token[], next: Token): boolean {
  const depth = statement.reduce((sum, { text }) => sum + Number(text === "{") - Number(text === "}"), 0);
  return depth > 0 || (next.text === "{" && statement.at(-1)?.text === "=");
}

/** The tokens as one line with single spaces, for matching. */
export const spell = (tokens: readonly Token[]) => tokens.map(({ text }) => text).join(" ");
