// JavaScript's engine is quick but backtracks, and RE2 is slower but takes linear time. Each text goes to the one that suits it.

import { RE2JS } from "@bufbuild/re2";
import type { AST } from "@eslint-community/regexpp";
import { compilePattern } from "./compile.ts";
import { parsePattern } from "./parse.ts";
import { whileRunning } from "./running.ts";
import { toRe2 } from "./to-re2.ts";

export type Matcher = (text: string) => boolean;

/** Powers of four, up to more than any text that is read. */
const LENGTHS = Array.from({ length: 14 }, (_, power) => 4 ** power);

/** Throws on a pattern that does not compile. */
export function matcherFor(pattern: string): Matcher {
  const native = compilePattern(pattern);
  let longest: number | undefined;
  let careful: Matcher | undefined;
  return (text) => {
    longest ??= longestHarmless(pattern);
    if (text.length <= longest) return native.test(text);
    careful ??= linear(pattern) ?? ((long) => whileRunning(pattern, () => native.test(long)));
    return careful(text);
  };
}

/** Nothing for a pattern that RE2 cannot express, such as one with a lookahead. */
function linear(pattern: string): Matcher | undefined {
  const translated = toRe2(pattern);
  if (translated === undefined) return undefined;
  const compiled = RE2JS.compile(translated);
  return (text) => compiled.test(text);
}

/** The length up to which backtracking cannot take much longer than reading the text. */
function longestHarmless(pattern: string): number {
  const tree = parsePattern(pattern)?.tree;
  if (!tree) return 0;
  const isAnchored = tree.alternatives.every(({ elements }) => elements[0]?.raw === "^");
  const attempts = (length: number) => ways(tree, length) * (isAnchored ? 1 : length);
  return LENGTHS.findLast((length) => attempts(length) <= 100_000 + 100 * length) ?? 0;
}

/** At most how many ways there are to match a part, from one place in a text of this length. */
function ways(node: AST.Pattern | AST.Element, length: number): number {
  if ("alternatives" in node) {
    const ofSequence = ({ elements }: AST.Alternative) =>
      elements.reduce((count, one) => count * ways(one, length), 1);
    return node.alternatives.reduce((count, alternative) => count + ofSequence(alternative), 0);
  }
  if (node.type !== "Quantifier") return 1;
  const most = Math.max(node.min, Math.min(node.max, length));
  return (most - node.min + 1) * ways(node.element, length) ** most;
}
