import { integerPattern } from "../../patterns/integer-pattern.ts";

/** The digits before the point that a double can have. */
const MOST_DIGITS = 309n;

/** A number's whole part and the digits of its fraction, without an exponent. */
function digitsOf(value: number): { whole: bigint; fraction: string } {
  const [mantissa = "", exponent = "0"] = value.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const point = Number(exponent) + 1;
  const padded = point > 0 ? digits.padEnd(point, "0") : "0".repeat(1 - point) + digits;
  return { whole: BigInt(padded.slice(0, Math.max(point, 1))), fraction: padded.slice(Math.max(point, 1)) };
}

/** The plain decimals, without a sign, that equal `value`. */
function equalTo(value: number): string {
  const { whole, fraction } = digitsOf(value);
  return fraction ? `${whole}\\.${fraction}0*` : `${whole}(?:\\.0+)?`;
}

/** The plain decimals, without a sign, that are greater than `value`. */
function greaterThan(value: number): string {
  const { whole, fraction } = digitsOf(value);
  const byDigit = [...fraction].flatMap((digit, index) =>
    digit === "9" ? [] : `${fraction.slice(0, index)}[${Number(digit) + 1}-9]`,
  );
  return `(?:${integerPattern(whole + 1n, 10n ** MOST_DIGITS - 1n)})(?:\\.[0-9]+)?|${whole}\\.(?:${[...byDigit, `${fraction}0*[1-9]`].join("|")})[0-9]*`;
}

/** An anchored pattern for the plain decimals that equal one of these finite values. */
export function decimalsAmong(values: readonly number[]): string {
  return `^(?:${values.map((value) => (value === 0 ? "-?" : value < 0 ? "-" : "") + equalTo(Math.abs(value))).join("|")})$`;
}

/**
 * An anchored pattern for the plain decimals on one side of a finite bound: the side away from zero,
 * since only that one is simple. `isAbove` says which side that is, and `includes` whether the bound is on it.
 */
export function decimalsBeyond(value: number, isAbove: boolean, includes: boolean): string {
  const beyond = `^${isAbove ? "" : "-"}(?:${greaterThan(Math.abs(value))})$`;
  return includes ? `${beyond}|${decimalsAmong([value])}` : beyond;
}
