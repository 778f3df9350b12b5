// Which JSON stands for a scalar or a time. https://protobuf.dev/programming-guides/json/ is the specification.

import { wordsForType } from "../../json-schema/own-forms.ts";
import { FIELD_MASK, LONGEST_DURATION, TIMESTAMP } from "../../patterns/protojson.ts";
import { INTEGER_RANGES, type IntegerRange, type NamedType, type Scalar } from "../../proto/model.ts";
import { unwrap } from "../../proto/well-known.ts";
import { parseTimestamp, timestampText } from "../../rules/times.ts";

/** Gives the value in a spelling that every runtime reads, or nothing if protobuf rejects it. */
export type ReadScalar = (value: unknown) => unknown;

export const NUMBER = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const SHORT_DIGITS = /^(?:0|[1-9]\d{0,8})$/;
const [TIMESTAMP_FORM, FIELD_MASK_FORM] = [new RegExp(TIMESTAMP), new RegExp(FIELD_MASK)];

const text = (test: (value: string) => boolean) => (value: unknown) =>
  typeof value === "string" && test(value) ? value : undefined;

/** By the name of a scalar, or of a well-known type that JSON writes as a string. */
export const READERS = new Map<string | undefined, ReadScalar>([
  ["bool", (value) => (typeof value === "boolean" ? value : undefined)],
  ["string", text((value) => value.isWellFormed())],
  ["bytes", text(isBase64)],
  ["double", (value) => readFloat(value, Number)],
  ["float", (value) => readFloat(value, Math.fround)],
  ["Timestamp", text(isTimestamp)],
  ["Duration", text(isDuration)],
  ["FieldMask", text((value) => FIELD_MASK_FORM.test(value))],
  ...Object.entries(INTEGER_RANGES).map(([name, range]) => [name, integerReader(range)] as const),
]);

function integerReader({ min, max }: IntegerRange): ReadScalar {
  const [low, high] = [Number(min), Number(max)];
  return (value) => {
    if (typeof value === "number")
      return Number.isSafeInteger(value) && value >= low && value <= high ? value || 0 : undefined;
    if (typeof value !== "string") return undefined;
    if (SHORT_DIGITS.test(value)) return value;
    const digits = wholeNumber(value);
    return digits !== undefined && BigInt(digits) >= min && BigInt(digits) <= max ? digits : undefined;
  };
}

/** The digits of a whole number in any notation, without going through a double. */
function wholeNumber(written: string): string | undefined {
  const [, sign, whole, fraction = "", exponent] = NUMBER.exec(written) ?? [];
  if (whole === undefined) return undefined;
  const digits = whole + fraction;
  const [first, last] = [digits.search(/[1-9]/), digits.search(/[1-9]0*$/)];
  if (first < 0) return "0";
  const zeros = whole.length + Number(exponent ?? 0) - last - 1;
  if (zeros < 0 || zeros + last - first >= 20) return undefined;
  return sign + digits.slice(first, last + 1) + "0".repeat(zeros);
}

function readFloat(value: unknown, round: (number: number) => number): unknown {
  if (value === "NaN" || value === "Infinity" || value === "-Infinity") return value;
  const number = typeof value === "string" && NUMBER.test(value) ? Number(value) : value;
  if (typeof number !== "number" || !Number.isFinite(round(number))) return undefined;
  // The largest float is printed a hair above itself, and must be read again.
  return Math.abs(number) > 3e38 ? round(number) : number;
}

/** One alphabet throughout, and either no padding or the right amount. */
function isBase64(value: string): boolean {
  if (!/^(?:[A-Za-z\d+/]*|[\w-]*)={0,2}$/.test(value)) return false;
  return value.endsWith("=") ? value.length % 4 === 0 : value.length % 4 !== 1;
}

function isDuration(value: string): boolean {
  return /^-?\d+(?:\.\d{1,9})?s$/.test(value) && Math.abs(Number.parseInt(value, 10)) <= LONGEST_DURATION;
}

export function isTimestamp(value: string): boolean {
  if (!TIMESTAMP_FORM.test(value)) return false;
  const day = Number(value.slice(8, 10));
  if (day > 28 && new Date(value.slice(0, 10)).getUTCDate() !== day) return false;
  // An offset can lead out of the first and the last year.
  const isAtEnd = value.startsWith("0001") || value.startsWith("9999");
  return !isAtEnd || timestampText(parseTimestamp(value)) !== undefined;
}

const OTHER_WORDS = new Map([
  ["bool", "true or false"],
  ["string", "a string of valid Unicode"],
  ["google.protobuf.Value", "a JSON value with finite numbers and valid Unicode"],
  ["google.protobuf.ListValue", "a list"],
  ["google.protobuf.NullValue", "null"],
]);

/** The sentence that says what JSON a type takes. */
export function expected(declared: Scalar | NamedType): string {
  const type = unwrap(declared);
  const range = typeof type === "string" ? INTEGER_RANGES[type] : undefined;
  const name = typeof type === "string" ? type : type.fullName;
  const words = wordsForType(range ? `${range.min < 0n ? "" : "u"}int${range.bits}` : name);
  return `Expected ${words ?? OTHER_WORDS.get(name) ?? "an object"}.`;
}
