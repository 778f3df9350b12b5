import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { fromGo, respell } from "./compile.ts";

export interface ParsedPattern {
  tree: AST.Pattern;
  /** False for a pattern that compiles only without the `u` flag, and so counts in UTF-16 units. */
  isUnicode: boolean;
  /** A character or an anchor as its author wrote it, before any respelling. */
  written(node: AST.Node): string;
}

/** Reads a pattern as `compilePattern` does. Nothing if it is not ECMAScript. */
export function parsePattern(pattern: string): ParsedPattern | undefined {
  return (
    parse(pattern, true) ??
    parseRespelled(pattern) ??
    parse(fromGo(pattern) ?? pattern, true) ??
    parse(pattern, false)
  );
}

function parseRespelled(pattern: string): ParsedPattern | undefined {
  const originals = new Map<number, string>();
  let growth = 0;
  const respelled = pattern.replace(/\\(.)/gs, (written: string, letter: string, offset: number) => {
    const text = respell(written, letter);
    if (text !== written) originals.set(offset + growth, written);
    growth += text.length - written.length;
    return text;
  });
  const parsed = parse(respelled, true);
  return parsed && { ...parsed, written: ({ start, raw }) => originals.get(start) ?? raw };
}

function parse(text: string, isUnicode: boolean): ParsedPattern | undefined {
  try {
    // Later editions add `(?i:…)`, which the engines that we run in do not all know.
    const parser = new RegExpParser({ ecmaVersion: 2024 });
    const tree = parser.parsePattern(text, 0, text.length, { unicode: isUnicode });
    return { tree, isUnicode, written: ({ raw }) => raw };
  } catch {
    return undefined;
  }
}
