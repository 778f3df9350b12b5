import { type Interval, NON_FINITE, QUOTED_NUMBER } from "../../patterns/protojson.ts";
import { FLOAT_MAX, type IntegerRange } from "../../proto/model.ts";
import type { Family } from "../../rules/in-force.ts";
import type { RuleReader } from "../../rules/reader.ts";
import {
  type Bounds,
  floatIn,
  integerIn,
  isWithin,
  listedValues,
  passesBounds,
  readBounds,
} from "../../rules/values.ts";
import type { Context } from "../context.ts";
import { integersAmong, integersWithin, keysWithin } from "../scalars.ts";
import { allOf, anyOf, NOTHING, oneOfValues, type Schema } from "../schema.ts";
import type { Checked } from "./checked.ts";
import { decimalsAmong, decimalsBeyond } from "./decimal-pattern.ts";

/** `plain` is the schema without rules. A map's key is always a string, whatever the options. */
export function checkedInteger(
  rules: RuleReader,
  range: IntegerRange,
  plain: Schema,
  isKey: boolean,
  context: Context,
): Checked {
  const read = integerIn(range);
  const bounds = readBounds(rules, read);
  const { only, except, allows } = listedValues((name) => rules.values(name, read));
  const among = (values: bigint[]) =>
    isKey ? oneOfValues(values.map(String)) : integersAmong(values, range, context);
  const allowsZero = allows(0n) && isWithin(0n, bounds);
  if (only) return { schema: among(only.filter((value) => isWithin(value, bounds))), allowsZero };

  const min = bounds.low ? bounds.low.value + (bounds.low.open ? 1n : 0n) : range.min;
  const max = bounds.high ? bounds.high.value - (bounds.high.open ? 1n : 0n) : range.max;
  const parts: Interval[] = bounds.reversed
    ? [
        { min: range.min, max },
        { min, max: range.max },
      ]
    : [{ min, max }];
  const intervals = parts.filter((part) => part.min <= part.max);
  const bounded =
    !bounds.low && !bounds.high
      ? plain
      : isKey
        ? keysWithin(intervals)
        : integersWithin(intervals, range, context);
  return { schema: except.length > 0 ? allOf(bounded, { not: among(except) }) : bounded, allowsZero };
}

export function checkedFloat(
  rules: RuleReader,
  family: Family,
  type: "float" | "double",
  plain: Schema,
  context: Context,
): Checked {
  const lenient = context.options.lenient_scalars;
  const read = floatIn(type);
  const bounds = readBounds(rules, read);
  const { only, except, allows } = listedValues((name) => rules.values(name, read));
  const mustBeFinite = family === "protovalidate" && rules.flag("finite");
  const passes = (value: number) =>
    passesBounds(value, bounds, family) &&
    (Number.isNaN(value) ? !only : allows(value)) &&
    (!mustBeFinite || Number.isFinite(value));
  const isBounded = bounds.low !== undefined || bounds.high !== undefined;
  if (!isBounded && !only && except.length === 0 && !(mustBeFinite && lenient))
    return { schema: plain, allowsZero: true };

  const excluded = except.filter(Number.isFinite);
  const number = only
    ? oneOfValues(only.filter((value) => passes(value) && Number.isFinite(value)))
    : allOf(
        numbersWithin(bounds, type === "float" ? FLOAT_MAX : undefined),
        excluded.length > 0 ? { not: oneOfValues(excluded) } : undefined,
      );
  if (!lenient) return { schema: number, allowsZero: passes(0) };

  const named = ["gt", "gte", "lt", "lte", "const", "in", "not_in"].find((name) => rules.one(name));
  if (named)
    rules.note(named, "cannot be checked on a quoted number with an exponent, so those are rejected");
  const specials = NON_FINITE.filter((name) => passes(Number(name)));
  const finite = only?.filter((value) => passes(value) && Number.isFinite(value));
  const quoted = finite
    ? finite.length > 0
      ? matching(decimalsAmong(finite))
      : NOTHING
    : allOf(
        matching(named ? PLAIN_DECIMAL : QUOTED_NUMBER),
        quotedWithin(bounds),
        excluded.length > 0 ? { not: matching(decimalsAmong(excluded)) } : undefined,
      );
  return {
    schema: anyOf([number, quoted, ...(specials.length > 0 ? [oneOfValues(specials)] : [])]),
    allowsZero: passes(0),
  };
}

const PLAIN_DECIMAL = "^-?(?:0|[1-9][0-9]*)(?:\\.[0-9]+)?$";
const matching = (pattern: string): Schema => ({ type: "string", pattern });

function quotedWithin({ low, high, reversed }: Bounds<number>): Schema {
  const side = (bound: Bounds<number>["low"], wantsAbove: boolean): Schema => {
    if (!bound || !Number.isFinite(bound.value))
      return !bound || bound.value < 0 === wantsAbove ? {} : NOTHING;
    const isAway = bound.value === 0 || bound.value > 0 === wantsAbove;
    // The side towards zero is whatever is not on the other.
    return isAway
      ? matching(decimalsBeyond(bound.value, wantsAbove, !bound.open))
      : { not: matching(decimalsBeyond(bound.value, !wantsAbove, bound.open)) };
  };
  return reversed ? anyOf([side(low, true), side(high, false)]) : allOf(side(low, true), side(high, false));
}

function numbersWithin({ low, high, reversed }: Bounds<number>, limit: number | undefined): Schema {
  const side = (bound: Bounds<number>["low"], sign: 1 | -1): Schema => {
    const [closed, open] = sign > 0 ? ["maximum", "exclusiveMaximum"] : ["minimum", "exclusiveMinimum"];
    // JSON has no infinities: such a bound leaves out either no number or all of them.
    if (!bound || bound.value === sign * Infinity) return { [closed]: limit && sign * limit };
    return Number.isFinite(bound.value) ? { [bound.open ? open : closed]: bound.value } : { not: {} };
  };
  const between = (from: typeof low, to: typeof high): Schema => ({
    type: "number",
    ...side(from, -1),
    ...side(to, 1),
  });
  return reversed ? anyOf([between(undefined, high), between(low, undefined)]) : between(low, high);
}
