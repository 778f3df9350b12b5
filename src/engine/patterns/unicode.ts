// Unicode's tables are read from the host's own regular expressions, so that we ship none.
import { LAST_POINT, type Ranges, runsOf, writeRanges } from "./ranges.ts";

const LAST_CASED = 0x1e943;
const known = new Map<string, Ranges>();
let casedLetters: string | undefined;

function pointsIn(set: RegExp, last: number): number[] {
  const points: number[] = [];
  for (let point = 0; point <= last; point++) if (set.test(String.fromCodePoint(point))) points.push(point);
  return points;
}

/** The characters of a `\p{…}` or `\P{…}`. */
export function propertyRanges(property: string): Ranges {
  const ranges = known.get(property) ?? runsOf(pointsIn(new RegExp(property, "u"), LAST_POINT));
  known.set(property, ranges);
  return ranges;
}

/** Adds the other cases of each letter. The `iu` flags fold as RE2 does, so σ brings both Σ and ς. */
export function withOtherCases(ranges: Ranges): Ranges {
  casedLetters ??= String.fromCodePoint(...pointsIn(/\p{Changes_When_Casemapped}/u, LAST_CASED));
  const added = (casedLetters.match(new RegExp(`[${writeRanges(ranges)}]`, "giu")) ?? [])
    .map((letter) => letter.codePointAt(0) ?? 0)
    .filter((point) => !ranges.some(([from, to]) => from <= point && point <= to));
  return [...ranges, ...runsOf(added)];
}
