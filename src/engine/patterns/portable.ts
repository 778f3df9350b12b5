import type { AST } from "@eslint-community/regexpp";
import { LINE_END, LINE_START } from "./from-re2.ts";
import { parsePattern } from "./parse.ts";
import { portableClass } from "./portable-class.ts";
import { isSurrogate, writeLiteral } from "./ranges.ts";
import { MOST_REPEATS } from "./re2-limits.ts";
import { type Engine, enginesRefusing, refusing } from "./refusals.ts";
import { splitRepeat } from "./split-repeat.ts";

/** A string matches the original when it matches all of `wanted` and none of `banned`. */
export interface Portable {
  wanted: string[];
  banned: string[];
  refusedBy: Engine[];
}

/** Says an ECMAScript pattern so that Go and Python compile it too. It keeps its text unless that wins an engine. */
export function portable(pattern: string): Portable {
  const original = { wanted: [pattern], banned: [], refusedBy: enginesRefusing(pattern) };
  const tree = original.refusedBy.length > 0 ? parsePattern(pattern)?.tree : undefined;
  // Rewriting drops the names of groups and shifts their numbers.
  if (!tree || /(?<!\\)(?:\\\\)*\\[1-9k]/.test(pattern)) return original;
  const { wanted, banned } = rewrite(tree);
  const refusedBy = [...new Set([...wanted, ...banned].flatMap(enginesRefusing))];
  return refusedBy.length < original.refusedBy.length ? { wanted, banned, refusedBy } : original;
}

/** Each lookahead right after the opening `^` becomes a pattern of its own. */
function rewrite(tree: AST.Pattern): Omit<Portable, "refusedBy"> {
  const [first, ...rest] = tree.alternatives[0]?.elements ?? [];
  if (tree.alternatives.length > 1 || first?.raw !== "^")
    return { wanted: [branches(tree).text], banned: [] };
  const looks: AST.LookaheadAssertion[] = [];
  for (const node of rest) {
    if (node.type !== "Assertion" || node.kind !== "lookahead") break;
    looks.push(node);
  }
  const patterns = (negate: boolean) =>
    looks.filter((look) => look.negate === negate).map((look) => `^(?:${branches(look).text})`);
  return {
    wanted: [`^${joined(rest.slice(looks.length).map(element), "").text}`, ...patterns(false)],
    banned: patterns(true),
  };
}

interface Written {
  text: string;
  /** The largest product of nested counts in it. */
  copies: number;
}

const plain = (text: string): Written => ({ text, copies: 1 });

function joined(parts: readonly Written[], separator: string): Written {
  const copies = parts.reduce((most, part) => Math.max(most, part.copies), 1);
  return { text: parts.map(({ text }) => text).join(separator), copies };
}

function branches({ alternatives }: { alternatives: AST.Alternative[] }): Written {
  return joined(
    alternatives.map(({ elements }) => joined(elements.map(element), "")),
    "|",
  );
}

function element(node: AST.Element): Written {
  if (node.type === "Quantifier") return repeat(node);
  if (node.raw === LINE_START && isAtEdge(node, 0)) return plain("(?:^|\\n)");
  if (node.raw === LINE_END && isAtEdge(node, -1)) return plain("(?:\\n|$)");
  if (!("alternatives" in node)) return plain(characters(node));
  const { text, copies } = branches(node);
  return { text: `${/^\((?:\?(?::|<?[=!]))?/.exec(node.raw)?.[0]}${text})`, copies };
}

/** At the first or last place of a match, a line break can be consumed instead of looked at. */
function isAtEdge(node: AST.Element, edge: 0 | -1): boolean {
  if (node.parent.type !== "Alternative" || node.parent.elements.at(edge) !== node) return false;
  const owner = node.parent.parent;
  return owner.type === "Pattern" || (owner.type !== "Assertion" && isAtEdge(owner, edge));
}

function characters(node: AST.Element): string {
  if (node.type === "CharacterClass" && !node.unicodeSets) {
    const parts = node.elements.flatMap<AST.Node>((part) =>
      part.type === "CharacterClassRange" ? [part.min, part.max] : part,
    );
    return [node, ...parts].some(isRefused) ? portableClass(node.elements, node.negate) : node.raw;
  }
  if (!isRefused(node)) return node.raw;
  if (node.type === "Character")
    return isSurrogate(node.value) ? portableClass([node], false) : writeLiteral(node.value);
  const isProperty = node.type === "CharacterSet" && node.kind === "property" && !node.strings;
  return isProperty ? portableClass([node], false) : node.raw;
}

const isRefused = (node: AST.Node) => refusing(node).length > 0;

function repeat({ element: inner, min, max, raw }: AST.Quantifier): Written {
  const unit = element(inner);
  const copies = unit.copies * Math.max(max === Infinity ? min : max, 1);
  const step = Math.floor(MOST_REPEATS / unit.copies);
  const split = copies > MOST_REPEATS && step > 0 ? splitRepeat(unit.text, min, max, step) : undefined;
  if (split !== undefined) return { text: split, copies: step * unit.copies };
  return { text: unit.text + raw.slice(inner.raw.length).replace(/\b0+(?=\d)/g, ""), copies };
}
