// The strings of ProtoJSON. Schemas in the wild are recognised by these very texts, so
// when one changes, json-schema/own-forms.ts must keep the earlier one.
import { integerPattern } from "./integer-pattern.ts";

/** Both ends are included. */
export type Interval = { min: bigint; max: bigint };

export const NON_FINITE = ["NaN", "Infinity", "-Infinity"];
export const QUOTED_NUMBER = "^-?(?:0|[1-9][0-9]*)(?:\\.[0-9]+)?(?:[eE][+-]?[0-9]+)?$";
/** Whole numbers in scientific form, such as 1e3, 1.5e3 and 10e-1. No pattern can bound these. */
const WITH_EXPONENT =
  "(?:0|[1-9][0-9]*)(?:(?:\\.0+)?[eE]\\+?[0-9]+|\\.[0-9]+[eE]\\+?0*[1-9][0-9]*)|[0-9]*0[eE]-[0-9]+";

function digitsWithin(intervals: readonly Interval[]): string {
  return `(?:${intervals.map(({ min, max }) => integerPattern(min, max)).join("|")})`;
}

export function quotedIntegers(intervals: readonly Interval[]): string {
  return `^${digitsWithin(intervals)}$`;
}

/** As parsers read them. Exponents are let through only when `intervals` is just the type's whole `range`. */
export function lenientIntegers(intervals: readonly Interval[], range: Interval): string {
  const sign = range.min < 0n ? "-0|-?" : "";
  const others = intervals[0] === range ? `|${sign}(?:${WITH_EXPONENT})` : "";
  return `^(?:${digitsWithin(intervals)}(?:\\.0+)?${others})$`;
}

// With `{4}` inside the repeated group, V8 runs out of stack on a few megabytes.
const quartets = (letter: string) => `(?:${letter.repeat(4)})*`;
const maybePadded = (letter: string) => `${quartets(letter)}(?:${letter}{2}(?:==)?|${letter}{3}=?)?`;
const STANDARD = "[A-Za-z0-9+/]";

export const BASE64 = `^${quartets(STANDARD)}(?:${STANDARD}{2}==|${STANDARD}{3}=)?$`;
export const LENIENT_BASE64 = `^(?:${maybePadded(STANDARD)}|${maybePadded("[A-Za-z0-9_-]")})$`;

const FRACTION = "(?:\\.[0-9]{1,9})?";
const CLOCK = "(?:[01][0-9]|2[0-3]):[0-5][0-9]";
const YEAR = "(?:000[1-9]|00[1-9][0-9]|0[1-9][0-9]{2}|[1-9][0-9]{3})";
const DATE = `${YEAR}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])`;
const NONZERO_OFFSET = "(?:[1-9]|0[1-9]|00:[1-9]|00:0[1-9])";

export const TIMESTAMP = `^${DATE}T${CLOCK}:[0-5][0-9]${FRACTION}(?:Z|[+-]${CLOCK})$`;
export const TIMESTAMP_IN_UTC = `^${DATE}T${CLOCK}:[0-5][0-9]${FRACTION}Z$`;
/** In the first and last minute of the range, an offset can lead out of it. */
export const TIMESTAMP_OUT_OF_RANGE = `^(?:0001-01-01T00:00[^+]*\\+|9999-12-31T23:59[^-]*-)${NONZERO_OFFSET}`;
/** In seconds, either side of zero. */
export const LONGEST_DURATION = 315_576_000_000n;
export const DURATION = `^-?(?:${integerPattern(0n, LONGEST_DURATION)})${FRACTION}s$`;
export const FIELD_MASK = "^(?:[A-Za-z][A-Za-z0-9]*(?:[.,][A-Za-z][A-Za-z0-9]*)*)?$";
