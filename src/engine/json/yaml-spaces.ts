import type { Span } from "../diagnostic.ts";

// Web pages and chat tools put these in place of spaces, and YAML reads them as letters.

export const HARD_SPACE_MESSAGE =
  "This is a non-breaking space (U+00A0), which YAML does not take for a space. Replace it with a plain one.";

/** In the indentation, after a dash, or around the colon of a key. */
const IN_LAYOUT = /^[ \t-]*(?:[^\s:#]+:?)??(?=\u00a0)(?<=^[ \t-]*|:)\u00a0|^[ \t-]*[^\s:#]+\u00a0(?=:)/;

function inLine(text: string, offset: number): Span | undefined {
  const start = text.lastIndexOf("\n", offset - 1) + 1;
  const length = IN_LAYOUT.exec(text.slice(start, start + 500))?.[0].length;
  return length ? { start: start + length - 1, end: start + length } : undefined;
}

/** The one that gave an unquoted key or value another meaning than was meant, if there is one. */
export function hardSpaceIn(text: string, { start, end }: Span): Span | undefined {
  const found = text.slice(start, end).includes("\u00a0") ? inLine(text, start) : undefined;
  return found && found.start >= start ? found : undefined;
}

/** In a flow mapping, one after a comma or a colon becomes part of the next key. */
export const hardSpaceInKey = (text: string, span: Span) => findIn(text, span, /(?<=^|:)\u00a0/);

/** Beside a single word it makes a number a string, or a name another name. In prose it is harmless. */
export const hardSpaceBesideWord = (text: string, span: Span) =>
  findIn(text, span, /^\u00a0(?=\s*\S+\s*$)|\u00a0(?<=^\S+\u00a0)(?=\s*$)/);

function findIn(text: string, { start, end }: Span, pattern: RegExp): Span | undefined {
  const at = end - start > 500 ? -1 : text.slice(start, end).search(pattern);
  return at < 0 ? undefined : { start: start + at, end: start + at + 1 };
}

/** A parser notices one only on its own line or the next few. */
export function hardSpaceNear(text: string, { start, end }: Span): Span | undefined {
  const lines = text.slice(0, start).split("\n").slice(-3).join("\n");
  const until = text.indexOf("\n", end);
  for (let at = start - lines.length; at >= 0 && at < (until < 0 ? text.length : until); at++) {
    const found = text[at] === "\u00a0" ? inLine(text, at) : undefined;
    if (found) return found;
  }
  return undefined;
}
