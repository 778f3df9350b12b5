// Events have no offsets for empty values, closing brackets or the header of a block scalar. These are found from the
// end of what came before.

import { CHOMPING_MODE, SCALAR_STYLE, type ScalarEvent } from "js-yaml";
import type { Span } from "../diagnostic.ts";

const SPACE = " \t\r\n";

/** Also skips comments and directives. */
function skip(text: string, from: number, characters: string): number {
  let at = from;
  while (at < text.length) {
    const found = text.charAt(at);
    if (found === "#" || found === "%") at = text.indexOf("\n", at) + 1 || text.length;
    else if (characters.includes(found)) at++;
    else break;
  }
  return at;
}

export const afterClosingBracket = (text: string, from: number) => skip(text, from, `${SPACE},:?`) + 1;

function afterSpaces(text: string, from: number): number {
  let at = from;
  while (text[at] === " " || text[at] === "\t") at++;
  return at;
}

/** An empty value is after its tag or anchor, or else after the `indicator` that announces it. */
function emptyOffset(text: string, event: ScalarEvent, from: number, indicator: string): number {
  if (event.tagEnd >= 0 || event.anchorEnd >= 0) return afterSpaces(text, from);
  const next = skip(text, from, SPACE);
  if (indicator === "?" && text[next] === ":") return next;
  return text[next] === indicator ? afterSpaces(text, next + 1) : from;
}

export function scalarSpan(text: string, event: ScalarEvent, from: number, indicator: string): Span {
  const { valueStart, valueEnd, style } = event;
  if (valueStart < 0) {
    const at = emptyOffset(text, event, from, indicator);
    return { start: at, end: at };
  }
  if (style === SCALAR_STYLE.PLAIN) return { start: valueStart, end: valueEnd };
  if (style === SCALAR_STYLE.SINGLE_QUOTED || style === SCALAR_STYLE.DOUBLE_QUOTED)
    return { start: valueStart - 1, end: valueEnd + 1 };
  return { start: skip(text, from, `${SPACE}:?.-`), end: blockEnd(text, event) };
}

/** Blank lines after a block scalar belong to it only if it keeps them. */
function blockEnd(text: string, { valueStart, valueEnd, chomping }: ScalarEvent): number {
  if (chomping === CHOMPING_MODE.KEEP) return valueEnd;
  let last = valueEnd;
  while (last >= valueStart && SPACE.includes(text.charAt(last - 1))) last--;
  return Math.min(text.indexOf("\n", last) + 1 || valueEnd, valueEnd);
}
