import { translateRe2 } from "./from-re2.ts";

const ANCHORS = new Map(Object.entries({ A: "^", z: "$", Z: "$" }));
/** `[[:alpha:]]`, `[^]]`, `\x{41}`, `\pL`, `\Q` and `\a`. Without the `u` flag, ECMAScript takes them for other things. */
const GO_SYNTAX = /\[:\^?[a-z]+:\]|\[\^?\][^[\]]*\]|\\(x\{|[pP][A-Z]|[Qa])/;

/** Real patterns escape more than the `u` flag allows, or anchor as other languages do. A few compile only without it. */
export function compilePattern(pattern: string): RegExp {
  return leniently(pattern) ?? withUnicode(fromGo(pattern) ?? pattern) ?? new RegExp(pattern);
}

/** Whether a pattern was written for Go, although ECMAScript may find a meaning in it. */
export function isForGo(pattern: string): boolean {
  return GO_SYNTAX.test(pattern.replace(/\\[\\[\]]/g, "_")) && !leniently(pattern);
}

export const fromGo = (pattern: string) => (isForGo(pattern) ? translateRe2(pattern) : undefined);

const leniently = (pattern: string) =>
  withUnicode(pattern) ?? withUnicode(pattern.replace(/\\(.)/gs, respell));

export function respell(written: string, letter: string): string {
  if (/[ -/:-@[-`{-~]/.test(letter)) return `\\x${letter.charCodeAt(0).toString(16)}`;
  return ANCHORS.get(letter) ?? written;
}

function withUnicode(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return undefined;
  }
}
