import type { AST } from "@eslint-community/regexpp";

export const MOST_REPEATS = 1000;
/** Go allows 1000 levels of its own tree, and one group can take four. */
const DEEPEST_GROUP = 240;
/** Go unrolls counted repeats, into a program of at most some 3.3 million steps. */
const MOST_STEPS = 3_000_000;

/** Whether Go would compile a pattern of this shape. */
export function fitsRe2(tree: AST.Pattern): boolean {
  let steps = 0;
  const fits = (node: AST.Pattern | AST.Element, copies: number, depth: number): boolean => {
    steps += copies;
    if (node.type === "Quantifier") {
      const count = node.max === Infinity ? node.min : node.max;
      // Nested counts multiply, but `{0}` starts afresh.
      const product = node.max === 0 ? 1 : copies * Math.max(count, 1);
      return product <= MOST_REPEATS && fits(node.element, product, depth);
    }
    if (!("alternatives" in node)) return true;
    return (
      depth <= DEEPEST_GROUP &&
      node.alternatives.every(({ elements }) => elements.every((inner) => fits(inner, copies, depth + 1)))
    );
  };
  return fits(tree, 1, 0) && steps <= MOST_STEPS;
}
