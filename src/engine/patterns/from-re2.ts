import { CONTROLS, complement, type Ranges, writeLiteral, writeRanges } from "./ranges.ts";
import { withOtherCases } from "./unicode.ts";

const rangesOf = (pairs: string): Ranges =>
  [...pairs.matchAll(/(.)(.)/gs)].map(([, from = "", to = ""]) => [from.charCodeAt(0), to.charCodeAt(0)]);

const POSIX = new Map(
  Object.entries({
    alnum: "09AZaz",
    alpha: "AZaz",
    ascii: "\0\x7f",
    blank: "\t\t  ",
    cntrl: "\0\x1f\x7f\x7f",
    digit: "09",
    graph: "!~",
    lower: "az",
    print: " ~",
    punct: "!/:@[`{~",
    space: "\t\r  ",
    upper: "AZ",
    word: "09AZ__az",
    xdigit: "09AFaf",
  }),
);
/** RE2's \s is ASCII without the vertical tab; ECMAScript's is all of Unicode's spaces. */
const SPACES = "\t\n\f\r  ";

export const LINE_START = "(?<![^\\n])";
export const LINE_END = "(?![^\\n])";

/** An ECMAScript pattern, for the `u` flag, that matches what an RE2 one does. Nothing if there is none. */
export function translateRe2(pattern: string): string | undefined {
  try {
    const translated = new Translator(pattern).translate();
    new RegExp(translated, "u");
    return translated;
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

interface NamedSet {
  ranges: Ranges;
  isNegated: boolean;
}

class Translator {
  private at = 0;
  private flags = new Set<string>();
  private readonly outerFlags: Set<string>[] = [];
  private readonly source: string;

  constructor(source: string) {
    this.source = source;
  }

  translate(): string {
    let result = "";
    while (this.at < this.source.length) result += this.piece();
    return result;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private piece(): string {
    const unchanged = this.take(/[|*+?]|\{(?:0|[1-9]\d*)(?:,(?:0|[1-9]\d*)?)?\}|\\[bBdD]/y);
    if (unchanged) return unchanged[0];
    const group = this.take(/\((?:\?P?<\w+>|\?([imsU]*)(?:-([imsU]+))?([:)]))?/y);
    if (group) return this.openGroup(group);
    if (this.take(/\)/y)) {
      this.flags = this.outerFlags.pop() ?? this.flags;
      return ")";
    }
    if (this.take(/\./y)) return this.flags.has("s") ? "[\\s\\S]" : "[^\\n]";
    if (this.take(/\^/y)) return this.flags.has("m") ? LINE_START : "^";
    if (this.take(/\$/y)) return this.flags.has("m") ? LINE_END : "$";
    if (this.take(/\\A/y)) return "^";
    if (this.take(/\\z/y)) return "$";
    const set = this.shorthand();
    if (set) return `[${set.isNegated ? "^" : ""}${writeRanges(set.ranges)}]`;
    const word = this.take(/\\[wW]/y);
    if (word) return word[0];
    const quoted = this.take(/\\Q(.*?)(?:\\E|$)/sy);
    if (quoted)
      return [...(quoted[1] ?? "")].map((letter) => this.literal(letter.codePointAt(0) ?? 0)).join("");
    const open = this.take(/\[\^?/y);
    return open ? this.characterClass(open[0]) : (this.property() ?? this.literal(this.codePoint()));
  }

  /** Names are dropped: they change nothing, and engines spell them differently. */
  private openGroup([, on = "", off = "", end]: RegExpExecArray): string {
    if (!end && this.source[this.at] === "?") throw new SyntaxError("RE2 has no such group");
    if (end !== ")") this.outerFlags.push(this.flags);
    this.flags = new Set([...this.flags, ...on].filter((flag) => !off.includes(flag)));
    return end === ")" ? "" : end ? "(?:" : "(";
  }

  private characterClass(open: string): string {
    let inside = "";
    while (inside === "" || !this.take(/\]/y)) {
      const set = this.namedClass() ?? this.shorthand();
      if (set) inside += writeRanges(set.isNegated ? complement(set.ranges) : set.ranges);
      else inside += this.take(/\\[dDwW]/y)?.[0] ?? this.property() ?? this.classRange();
    }
    return `${open}${inside.replace(/(?<=^|[^\\])\\-$/, "-")}]`;
  }

  private namedClass(): NamedSet | undefined {
    const [, caret, name] = this.take(/\[:(\^?)(\w+):\]/y) ?? [];
    if (!name) return undefined;
    const pairs = POSIX.get(name);
    if (!pairs) throw new SyntaxError("unknown class");
    return { ranges: this.fold(rangesOf(pairs)), isNegated: caret === "^" };
  }

  /** The shorthands that ECMAScript reads otherwise. Two letters outside ASCII fold into \w. */
  private shorthand(): NamedSet | undefined {
    const [, letter] = this.take(this.flags.has("i") ? /\\([sSwW])/y : /\\([sS])/y) ?? [];
    if (!letter) return undefined;
    const pairs = letter.toLowerCase() === "s" ? SPACES : (POSIX.get("word") ?? "");
    return { ranges: this.fold(rangesOf(pairs)), isNegated: letter !== letter.toLowerCase() };
  }

  private classRange(): string {
    const from = this.codePoint();
    return writeRanges(this.fold([[from, this.take(/-(?!\])/y) ? this.codePoint() : from]]));
  }

  private property(): string | undefined {
    const match = this.take(/\\([pP])(?:\{(\^?)(\w+)\}|(\w))/y);
    if (!match) return undefined;
    const name = match[3] ?? match[4] ?? "";
    const isNegated = (match[1] === "P") !== (match[2] === "^");
    const folded = this.flags.has("i") && /^L[ult]$/.test(name) ? "LC" : name;
    return `\\${isNegated ? "P" : "p"}{${name.length <= 2 || name === "Any" ? folded : `Script=${name}`}}`;
  }

  private codePoint(): number {
    const [, octal, hex, braced, control, plain] =
      this.take(
        /\\(?:(0[0-7]{0,2}|[1-7][0-7]{1,2})|x([\da-fA-F]{2})|x\{([\da-fA-F]+)\}|([afnrtv]))|(?:\\(?=[^a-zA-Z\d])|(?!\\))(.)/suy,
      ) ?? [];
    if (octal) return Number.parseInt(octal, 8);
    const point =
      hex || braced
        ? Number.parseInt(hex ?? braced ?? "", 16)
        : (CONTROLS.get(control ?? "") ?? plain?.codePointAt(0));
    if (point === undefined) throw new SyntaxError("bad escape or open class");
    return point;
  }

  private literal(point: number): string {
    const cases = this.fold([[point, point]]);
    return cases.length > 1 ? `[${writeRanges(cases)}]` : writeLiteral(point);
  }

  /** JSON Schema's patterns take no flags, so `(?i)` becomes every case of each letter. */
  private fold(ranges: Ranges): Ranges {
    return this.flags.has("i") ? withOtherCases(ranges) : ranges;
  }
}
