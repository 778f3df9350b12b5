import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { compilePattern } from "../../patterns/compile.ts";

const ALPHABET = [
  ..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890_-.:/@+=,;!#$%&'()*<>?[]^`{|}~\"\\ éЖ中α\t\n",
];
const LONGEST = 10_000;

/**
 * A string that is meant to match. Lookarounds are ignored, so the caller must check it.
 * `repeats` is how often an open repetition runs, and `variant` shifts every choice.
 */
export function textFor(pattern: string, repeats: number, variant: number): string {
  let turn = variant;
  const letters = new Map<string, string[]>();
  const choose = (alternatives: readonly AST.Alternative[]): string => {
    // "0" alone is the dullest number, and it is the first branch of every integer pattern.
    const offset = alternatives[0]?.raw === "0" ? 1 : 0;
    return (alternatives[(variant + offset) % alternatives.length]?.elements ?? []).map(write).join("");
  };
  const write = (node: AST.Element): string => {
    if (node.type === "Character") return String.fromCodePoint(node.value);
    if (node.type === "Group" || node.type === "CapturingGroup") return choose(node.alternatives);
    if (node.type === "Assertion" || node.type === "Backreference") return "";
    if (node.type === "Quantifier") return repeat(countFor(node, repeats), () => write(node.element));
    const members = letters.get(node.raw) ?? membersOf(node);
    letters.set(node.raw, members);
    return members[turn++ % Math.min(members.length, 9)] ?? "";
  };
  try {
    const { source, unicode } = compilePattern(pattern);
    return choose(new RegExpParser().parsePattern(source, 0, source.length, { unicode }).alternatives);
  } catch {
    return "";
  }
}

function countFor({ element, min, max }: AST.Quantifier, repeats: number): number {
  const isSimple = !/Group/.test(element.type);
  return Math.max(min, Math.min(max, isSimple && max > 1 ? repeats : Number(repeats > 8)));
}

function repeat(count: number, write: () => string): string {
  let text = "";
  for (let index = 0; index < Math.min(count, LONGEST) && text.length < LONGEST; index++) text += write();
  return text;
}

function membersOf(node: AST.Element): string[] {
  const own =
    node.type === "CharacterClass"
      ? node.elements.map((part) =>
          part.type === "CharacterClassRange" ? part.min.value : part.type === "Character" ? part.value : 97,
        )
      : [];
  const matcher = compilePattern(node.raw);
  return [...new Set([...ALPHABET, ...own.map((point) => String.fromCodePoint(point))])].filter((letter) =>
    matcher.test(letter),
  );
}
