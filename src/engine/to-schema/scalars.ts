import { FLOAT_MAX, INTEGER_RANGES, type IntegerRange, type Scalar } from "../proto/model.ts";
import type { Context } from "./context.ts";
import { integerPattern } from "./integer-pattern.ts";
import { anyOf, oneOfValues, type Schema } from "./schema.ts";

/** Both ends are included. */
export type Interval = { min: bigint; max: bigint };

export const NON_FINITE = ["NaN", "Infinity", "-Infinity"];
export const QUOTED_NUMBER = "-?(?:0|[1-9][0-9]*)(?:\\.[0-9]+)?(?:[eE][+-]?[0-9]+)?";
/** Whole numbers in scientific form, such as 1e3, 1.5e3 and 10e-1. No pattern can bound these. */
const WITH_EXPONENT =
  "(?:0|[1-9][0-9]*)(?:(?:\\.0+)?[eE]\\+?[0-9]+|\\.[0-9]+[eE]\\+?0*[1-9][0-9]*)|[0-9]*0[eE]-[0-9]+";

export function scalarSchema(type: Scalar, context: Context): Schema {
  const { lenient_scalars: lenient } = context.options;
  const range = INTEGER_RANGES[type];
  if (range) {
    const make = () => integersWithin([range], range, context);
    return integerForms(range, context).quoted ? context.form(rangeName(range), make) : make();
  }
  if (type === "bool") return { type: "boolean" };
  if (type === "string") return { type: "string" };
  if (type === "bytes") return context.form("bytes", () => bytesSchema(lenient));
  const number: Schema =
    type === "float" ? { type: "number", minimum: -FLOAT_MAX, maximum: FLOAT_MAX } : { type: "number" };
  if (!lenient) return number;
  return context.form(type, () =>
    anyOf([number, { type: "string", pattern: `^${QUOTED_NUMBER}$` }, { enum: NON_FINITE }]),
  );
}

function rangeName({ bits, min }: IntegerRange): string {
  return `${min < 0n ? "int" : "uint"}${bits}`;
}

export function integerForms(
  { bits }: IntegerRange,
  { options }: Context,
): { bare: boolean; quoted: boolean } {
  if (bits === 32) return { bare: true, quoted: options.lenient_scalars };
  return {
    bare: options.lenient_scalars || options.disallow_bigints_as_strings,
    quoted: !options.disallow_bigints_as_strings,
  };
}

export function integersWithin(
  intervals: readonly Interval[],
  range: IntegerRange,
  context: Context,
): Schema {
  const { bare, quoted } = integerForms(range, context);
  const branches = bare
    ? intervals.map(({ min, max }): Schema => ({ type: "integer", minimum: min, maximum: max }))
    : [];
  if (quoted && intervals.length > 0) {
    const digits = `(?:${intervals.map(({ min, max }) => integerPattern(min, max)).join("|")})`;
    const isSigned = range.min < 0n;
    const others = intervals[0] === range ? `|${isSigned ? "-0|-?" : ""}(?:${WITH_EXPONENT})` : "";
    branches.push({
      type: "string",
      pattern: context.options.lenient_scalars ? `^(?:${digits}(?:\\.0+)?${others})$` : `^${digits}$`,
    });
  }
  return anyOf(branches);
}

/** Every spelling of these integers that the options allow. */
export function integersAmong(values: readonly bigint[], range: IntegerRange, context: Context): Schema {
  const { bare, quoted } = integerForms(range, context);
  if (!(bare && quoted) || values.length === 0) return oneOfValues(bare ? values : values.map(String));
  const digits = values.map((value) => (value === 0n ? "-?0" : value)).join("|");
  return anyOf([oneOfValues(values), { type: "string", pattern: `^(?:${digits})(?:\\.0+)?$` }]);
}

/** Map keys are strings whatever the options. */
export function keysWithin(intervals: readonly Interval[]): Schema {
  return {
    type: "string",
    pattern: `^(?:${intervals.map(({ min, max }) => integerPattern(min, max)).join("|")})$`,
  };
}

export function keySchema(type: Scalar, context: Context): Schema | undefined {
  const range = INTEGER_RANGES[type];
  if (range) return context.form(`${rangeName(range)}-key`, () => keysWithin([range]));
  return type === "bool" ? { enum: ["true", "false"] } : undefined;
}

function bytesSchema(lenient: boolean): Schema {
  // With `{4}` inside the repeated group, V8 runs out of stack on a few megabytes.
  const inAlphabet = (letter: string) =>
    lenient
      ? `(?:${letter.repeat(4)})*(?:${letter}{2}(?:==)?|${letter}{3}=?)?`
      : `(?:${letter.repeat(4)})*(?:${letter}{2}==|${letter}{3}=)?`;
  const standard = inAlphabet("[A-Za-z0-9+/]");
  return lenient
    ? { type: "string", pattern: `^(?:${standard}|${inAlphabet("[A-Za-z0-9_-]")})$` }
    : { type: "string", contentEncoding: "base64", pattern: `^${standard}$` };
}
