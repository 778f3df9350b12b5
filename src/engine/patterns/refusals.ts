import { type AST, visitRegExpAST } from "@eslint-community/regexpp";
import { parsePattern } from "./parse.ts";
import { fitsRe2 } from "./re2-limits.ts";
import { re2Property } from "./re2-properties.ts";

const GO = "Go's RE2";
const PYTHON = "Python";
export type Engine = typeof GO | typeof PYTHON;
const BOTH: Engine[] = [GO, PYTHON];

/** The engines that will not compile an ECMAScript pattern, or will take it for another. */
export function enginesRefusing(pattern: string): Engine[] {
  const tree = parsePattern(pattern)?.tree;
  if (!tree) return BOTH;
  const found = new Set<Engine>(fitsRe2(tree) ? [] : [GO]);
  const check = (node: AST.Node) => {
    for (const engine of refusing(node)) found.add(engine);
  };
  visitRegExpAST(tree, {
    onAssertionEnter: check,
    onBackreferenceEnter: check,
    onCapturingGroupEnter: check,
    onCharacterEnter: check,
    onCharacterClassEnter: check,
    onCharacterSetEnter: check,
    onQuantifierEnter: check,
  });
  return BOTH.filter((engine) => found.has(engine));
}

/** For the node itself, whatever is inside it. */
export function refusing(node: AST.Node): Engine[] {
  switch (node.type) {
    case "Assertion":
      if (node.kind === "lookbehind" && Number.isNaN(widthOf(node.alternatives))) return BOTH;
      return "alternatives" in node ? [GO] : [];
    case "Backreference":
      return typeof node.ref === "string" ? BOTH : [GO];
    case "CapturingGroup":
      return node.name === null ? [] : /^\w+$/.test(node.name) ? [PYTHON] : BOTH;
    case "Character":
      return /^\\(c|u\{|u.{4}\\)/.test(node.raw) ? BOTH : /^\\[ub]/.test(node.raw) ? [GO] : [];
    case "CharacterClass":
      return node.elements.length === 0 ? BOTH : [];
    case "CharacterSet":
      if (node.kind !== "property") return [];
      return re2Property(node) === node.raw.slice(3, -1) ? [PYTHON] : BOTH;
    case "Quantifier":
      // Go takes a count with a leading zero for plain text.
      return /\b0\d/.test(node.raw.slice(node.element.raw.length)) ? [GO] : [];
    default:
      return [];
  }
}

/** How many characters every match has, or NaN where that varies, which Python cannot look behind for. */
function widthOf(alternatives: readonly AST.Alternative[]): number {
  const widths = alternatives.map(({ elements }) => elements.reduce((sum, node) => sum + ownWidth(node), 0));
  return new Set(widths).size === 1 ? (widths[0] ?? 0) : Number.NaN;
}

function ownWidth(node: AST.Element): number {
  if (node.type === "Assertion") return 0;
  if (node.type === "Quantifier")
    return node.min === node.max ? node.min * ownWidth(node.element) : Number.NaN;
  if (node.type === "Backreference") return Number.NaN;
  return "alternatives" in node ? widthOf(node.alternatives) : 1;
}
