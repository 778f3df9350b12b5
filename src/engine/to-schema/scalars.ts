import {
  BASE64,
  type Interval,
  LENIENT_BASE64,
  lenientIntegers,
  NON_FINITE,
  QUOTED_NUMBER,
  quotedIntegers,
} from "../patterns/protojson.ts";
import { FLOAT_MAX, INTEGER_RANGES, type IntegerRange, type Scalar } from "../proto/model.ts";
import type { Context } from "./context.ts";
import { anyOf, oneOfValues, type Schema } from "./schema.ts";

export function scalarSchema(type: Scalar, context: Context): Schema {
  const { lenient_scalars: lenient } = context.options;
  const range = INTEGER_RANGES[type];
  if (range) {
    const make = () => withWidth(integersWithin([range], range, context), range, context);
    return integerForms(range, context).quoted ? context.form(rangeName(range), make) : make();
  }
  if (type === "bool") return { type: "boolean" };
  if (type === "string") return { type: "string" };
  if (type === "bytes") return context.form("bytes", () => bytesSchema(lenient));
  const number: Schema =
    type === "float" ? { type: "number", minimum: -FLOAT_MAX, maximum: FLOAT_MAX } : { type: "number" };
  if (!lenient) return number;
  return context.form(type, () =>
    anyOf([number, { type: "string", pattern: QUOTED_NUMBER }, { enum: NON_FINITE }]),
  );
}

/** A 64-bit integer is often a string, so only its format tells a code generator what it is. */
export function withWidth(schema: Schema, range: IntegerRange, { flavour }: Context): Schema {
  return flavour.isForGenerators && range.bits === 64 && !schema.$ref
    ? { ...schema, format: rangeName(range) }
    : schema;
}

function rangeName({ bits, min }: IntegerRange): string {
  return `${min < 0n ? "int" : "uint"}${bits}`;
}

export function integerForms(
  { bits }: IntegerRange,
  { options, flavour }: Context,
): { bare: boolean; quoted: boolean } {
  if (flavour.quotesIntegers) return { bare: false, quoted: true };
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
    branches.push({
      type: "string",
      pattern: context.options.lenient_scalars
        ? lenientIntegers(intervals, range)
        : quotedIntegers(intervals),
      meaning: inWords(intervals),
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
  return { type: "string", pattern: quotedIntegers(intervals), meaning: inWords(intervals) };
}

function inWords(intervals: readonly Interval[]): string {
  return `a whole number ${intervals.map(({ min, max }) => `from ${min} to ${max}`).join(" or ")}`;
}

export function keySchema(type: Scalar, context: Context): Schema | undefined {
  const range = INTEGER_RANGES[type];
  if (range) return context.form(`${rangeName(range)}-key`, () => keysWithin([range]));
  return type === "bool" ? { enum: ["true", "false"] } : undefined;
}

function bytesSchema(lenient: boolean): Schema {
  return lenient
    ? { type: "string", pattern: LENIENT_BASE64 }
    : { type: "string", contentEncoding: "base64", pattern: BASE64 };
}
