import { type AST, visitRegExpAST } from "@eslint-community/regexpp";
import { isForGo } from "./compile.ts";
import { LINE_END, LINE_START, translateRe2 } from "./from-re2.ts";
import { type ParsedPattern, parsePattern } from "./parse.ts";
import { isSurrogate } from "./ranges.ts";
import { fitsRe2 } from "./re2-limits.ts";
import { re2Property } from "./re2-properties.ts";

/** RE2's own \s is five ASCII characters. This ends in a set, so that a hyphen after it starts no range. */
const SPACES = String.raw`\s\v\x{FEFF}\p{Z}`;
const NON_SPACES =
  String.raw`\x00-\x08\x0E-\x1F!-\x9F\xA1-\x{167F}\x{1681}-\x{1FFF}\x{200B}-\x{2027}\x{202A}-\x{202E}` +
  String.raw`\x{2030}-\x{205E}\x{2060}-\x{2FFF}\x{3001}-\x{FEFE}\x{FF00}-\x{10FFFF}`;
const DOT = String.raw`[^\n\r\x{2028}\x{2029}]`;
const SHARED_ESCAPE = /^\\([ -/:-@[-`{-~fnrtv]|x[\da-fA-F]{2}|0[0-7]{0,2}|[1-3][0-7]{1,2})$/;
/** Without the `u` flag these are plain letters, which is never what their author meant. */
const FOREIGN_ESCAPE = /^\\[pPAzZehHRGKNVX]$/;

/** The only lookarounds that RE2 has, as they come from it. */
const LINE_ANCHORS = new Map([
  [LINE_START, "(?m:^)"],
  [LINE_END, "(?m:$)"],
]);

/** Thrown at a part that RE2 cannot say. */
const UNSAYABLE = Symbol("not in RE2");

/**
 * A pattern for Go's RE2 that matches what a JSON Schema's does, or nothing if there is none.
 * What already means the same in both is left as it was written.
 */
export function toRe2(pattern: string): string | undefined {
  const parsed = isForGo(pattern) ? undefined : parsePattern(pattern);
  if (!parsed) return asRe2(pattern);
  try {
    return fitsRe2(parsed.tree) ? new Writer(parsed).alternatives(parsed.tree) : undefined;
  } catch (thrown) {
    if (thrown === UNSAYABLE) return undefined;
    throw thrown;
  }
}

/** Schemas that were made for Go have patterns such as `(?i)^abc$`, which only need checking. */
function asRe2(pattern: string): string | undefined {
  const text = pattern.replace(/\\(?:\\|u[\da-fA-F]{4}|u\{[\da-fA-F]+\})/g, (written) =>
    written === "\\\\" ? written : hexEscape(written),
  );
  const hasBadCharacter = /\p{Cs}|\\x\{d[89a-f]..\}|\\\P{ASCII}/iu.test(text);
  const translated = hasBadCharacter ? undefined : translateRe2(text);
  const tree = translated === undefined ? undefined : parsePattern(translated)?.tree;
  if (!tree || !fitsRe2(tree)) return undefined;
  let isKnown = true;
  visitRegExpAST(tree, {
    onCharacterSetEnter(node) {
      // The translation spells a category without its case as LC.
      if (node.kind === "property" && node.value !== "LC" && !re2Property(node)) isKnown = false;
    },
  });
  return isKnown ? text : undefined;
}

class Writer {
  private readonly pattern: ParsedPattern;

  constructor(pattern: ParsedPattern) {
    this.pattern = pattern;
  }

  alternatives({ alternatives }: { alternatives: AST.Alternative[] }): string {
    return alternatives.map(({ elements }) => this.sequence(elements)).join("|");
  }

  private sequence(elements: readonly AST.Element[]): string {
    const texts = elements.map((node, index) => {
      if (pairAt(elements, index - 1)) return "";
      return pairAt(elements, index) ?? this.element(node);
    });
    return texts.join("");
  }

  private element(node: AST.Element): string {
    switch (node.type) {
      case "Character":
        return isSurrogate(node.value) ? refuse() : this.character(node);
      case "CharacterSet":
        if (node.kind === "space") return `[${node.negate ? "^" : ""}${SPACES}]`;
        return node.kind === "any" ? DOT : set(node);
      case "CharacterClass":
        return node.unicodeSets ? refuse() : this.characterClass(node);
      case "Group":
        return `(?:${this.alternatives(node)})`;
      case "CapturingGroup":
        return `(${/^\w+$/.test(node.name ?? "") ? `?<${node.name}>` : ""}${this.alternatives(node)})`;
      case "Quantifier":
        return this.repeat(node);
      case "Assertion":
        return "alternatives" in node
          ? (LINE_ANCHORS.get(node.raw) ?? refuse())
          : this.pattern.written(node).replace("\\Z", "$");
      default:
        return refuse();
    }
  }

  private repeat({ element, raw }: AST.Quantifier): string {
    // The RE2 of protovalidate-es takes `{*` for two repeats in a row.
    const repeated = element.raw === "{" ? "\\{" : this.element(element);
    // Go takes a count with a leading zero for plain text.
    return repeated + raw.slice(element.raw.length).replace(/\b0+(?=\d)/g, "");
  }

  private character(node: AST.Character): string {
    const written = this.pattern.written(node);
    if (FOREIGN_ESCAPE.test(written)) return refuse();
    if (SHARED_ESCAPE.test(written) || !(written.startsWith("\\") || isSurrogate(node.value))) return written;
    if (/^\\u([\da-f]{4}|\{.*\})$/i.test(written)) return hexEscape(written);
    const letter = String.fromCodePoint(node.value);
    return /\p{L}/u.test(letter) ? letter : hexOf(node.value);
  }

  private characterClass({ elements, negate }: AST.ClassRangesCharacterClass): string {
    if (elements.length === 0) return negate ? "[\\s\\S]" : "[^\\s\\S]";
    // Together they are everything, whatever counts as a space.
    const isEverything = ["\\s", "\\S"].every((half) => elements.some(({ raw }) => raw === half));
    const members = elements.map((node, index) => {
      if (node.type !== "CharacterSet")
        return (isMisread(node, elements[index - 1], elements[index + 1]) ? "\\" : "") + this.range(node);
      if (node.kind !== "space" || isEverything) return set(node);
      return node.negate ? NON_SPACES : SPACES;
    });
    // In RE2, `[:` opens a named class.
    return `[${negate ? "^" : ""}${members.join("").replace(/\\.|\[(?=:)/gs, (text) => (text === "[" ? "\\[" : text))}]`;
  }

  private range(node: AST.Character | AST.CharacterClassRange): string {
    if (node.type === "Character") return this.element(node);
    const { min, max } = node;
    // Without the `u` flag, such a range matches the halves of a character, which RE2 never sees.
    if (!this.pattern.isUnicode && min.value <= 0xdfff && max.value >= 0xd800) return refuse();
    if (isSurrogate(min.value) && isSurrogate(max.value)) return refuse();
    return `${this.character(min)}-${this.character(max)}`;
  }
}

/** Whether a member of a class starts with a plain hyphen that Go would take for part of a range. */
function isMisread(node: AST.Node, before: AST.Node | undefined, after: AST.Node | undefined): boolean {
  if (!node.raw.startsWith("-")) return false;
  if (node.type !== "Character") return before?.type === "Character";
  return after !== undefined && (before?.type === "Character" || after.raw.startsWith("-"));
}

function set(node: AST.EscapeCharacterSet | AST.UnicodePropertyCharacterSet): string {
  return node.kind === "property"
    ? `\\${node.negate ? "P" : "p"}{${re2Property(node) ?? refuse()}}`
    : node.raw;
}

/** Without the `u` flag, a character beyond U+FFFF is parsed as two. */
function pairAt(elements: readonly AST.Element[], index: number): string | undefined {
  const [lead, trail] = [elements[index], elements[index + 1]];
  if (lead?.type !== "Character" || trail?.type !== "Character" || !isSurrogate(lead.value)) return undefined;
  const whole = String.fromCodePoint(lead.value, trail.value);
  const point = whole.codePointAt(0) ?? 0;
  if (point <= 0xffff) return undefined;
  return lead.raw + trail.raw === whole ? whole : hexOf(point);
}

const hexOf = (point: number) => `\\x{${point.toString(16).toUpperCase()}}`;
const hexEscape = (unicodeEscape: string) => `\\x{${unicodeEscape.replace(/[\\u{}]/g, "")}}`;

function refuse(): never {
  throw UNSAYABLE;
}
