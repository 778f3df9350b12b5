/** Inclusive ranges of code points. */
type Ranges = [number, number][];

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
const SPACES = rangesOf("\t\n\f\r  ");
const CONTROLS = new Map(Object.entries({ a: 7, f: 12, n: 10, r: 13, t: 9, v: 11 }));

export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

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
    const unchanged = this.take(/[|*+?]|\{\d+(?:,\d*)?\}|\\[bBdDwW]/y);
    if (unchanged) return unchanged[0];
    const group = this.take(/\((?:\?P?<\w+>|\?([imsU]*)(?:-([imsU]+))?([:)]))?/y);
    if (group) return this.openGroup(group);
    if (this.take(/\)/y)) {
      this.flags = this.outerFlags.pop() ?? this.flags;
      return ")";
    }
    if (this.take(/\./y)) return this.flags.has("s") ? "[\\s\\S]" : "[^\\n]";
    if (this.take(/\^/y)) return this.flags.has("m") ? "(?<![^\\n])" : "^";
    if (this.take(/\$/y)) return this.flags.has("m") ? "(?![^\\n])" : "$";
    if (this.take(/\\A/y)) return "^";
    if (this.take(/\\z/y)) return "$";
    const spaces = this.take(/\\([sS])/y);
    if (spaces) return `[${spaces[1] === "S" ? "^" : ""}${this.members(SPACES)}]`;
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
      const named = this.take(/\[:(\^?)(\w+):\]/y);
      const spaces = named ? null : this.take(/\\([sS])/y);
      if (named) {
        const pairs = POSIX.get(named[2] ?? "");
        if (!pairs) throw new SyntaxError("unknown class");
        inside += named[1]
          ? writeRanges(complement(this.fold(rangesOf(pairs))))
          : this.members(rangesOf(pairs));
      } else if (spaces) inside += writeRanges(spaces[1] === "S" ? complement(SPACES) : SPACES);
      else inside += this.take(/\\[dDwW]/y)?.[0] ?? this.property() ?? this.classRange();
    }
    return `${open}${inside.replace(/(?<=^|[^\\])\\-$/, "-")}]`;
  }

  private classRange(): string {
    const from = this.codePoint();
    return this.members([[from, this.take(/-(?!\])/y) ? this.codePoint() : from]]);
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
    return cases.length > 1
      ? `[${writeRanges(cases)}]`
      : point < 32
        ? writePoint(point)
        : escapePattern(String.fromCodePoint(point));
  }

  private members(ranges: Ranges): string {
    return writeRanges(this.fold(ranges));
  }

  /** JSON Schema's patterns take no flags, so `(?i)` becomes both cases of each letter. */
  private fold(ranges: Ranges): Ranges {
    if (!this.flags.has("i")) return ranges;
    const added = new Set<number>();
    for (const [from, to] of ranges) {
      for (let point = from; point <= Math.min(to, LAST_CASED); point++) {
        const letter = String.fromCodePoint(point);
        for (const other of [letter.toLowerCase(), letter.toUpperCase()]) {
          const otherPoint = other.codePointAt(0) ?? point;
          if (
            other.length === letter.length &&
            !ranges.some(([low, high]) => low <= otherPoint && otherPoint <= high)
          )
            added.add(otherPoint);
        }
      }
    }
    const runs: Ranges = [];
    for (const point of [...added].sort((a, b) => a - b)) {
      const last = runs.at(-1);
      if (last?.[1] === point - 1) last[1] = point;
      else runs.push([point, point]);
    }
    return [...ranges, ...runs];
  }
}

const LAST_CASED = 0x1e943;

function complement(ranges: Ranges): Ranges {
  const gaps: Ranges = [];
  let next = 0;
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (from > next) gaps.push([next, from - 1]);
    next = Math.max(next, to + 1);
  }
  return [...gaps, [next, 0x10ffff]];
}

function writeRanges(ranges: Ranges): string {
  return ranges
    .map(([from, to]) =>
      from === to ? writePoint(from) : `${writePoint(from)}${to === from + 1 ? "" : "-"}${writePoint(to)}`,
    )
    .join("");
}

function writePoint(point: number): string {
  const control = [...CONTROLS].find(([name, code]) => code === point && name !== "a");
  if (control) return `\\${control[0]}`;
  if (point < 32 || (point >= 127 && point < 160)) return `\\x${point.toString(16).padStart(2, "0")}`;
  return point === 0x10ffff ? "\\u{10FFFF}" : String.fromCodePoint(point).replace(/[\\[\]^-]/, "\\$&");
}
