// Durations and timestamps as whole nanoseconds, in which they compare exactly.

import { type Literal, literalInteger, optionValue } from "../proto/literal.ts";

export const SECOND = 1_000_000_000n;
/** The years 1 to 9999, which are all that a Timestamp may hold. */
const [FIRST_SECOND, LAST_SECOND] = [-62_135_596_800n, 253_402_300_799n];

/** A Duration or a Timestamp as a rule has it. */
export function nanosOf(literal: Literal): bigint {
  const part = (name: string) =>
    literalInteger(optionValue(literal.kind === "message" ? literal.fields : undefined, name)) ?? 0n;
  return part("seconds") * SECOND + part("nanos");
}

const fraction = (nanos: bigint) => `.${`${nanos}`.padStart(9, "0")}`.replace(/\.?0+$/, "");
const nanosIn = (digits: string) => BigInt(digits.padEnd(9, "0"));

export function durationText(nanos: bigint): string {
  const size = nanos < 0n ? -nanos : nanos;
  return `${nanos < 0n ? "-" : ""}${size / SECOND}${fraction(size % SECOND)}s`;
}

/** Nothing for a moment that a Timestamp cannot hold. */
export function timestampText(nanos: bigint): string | undefined {
  const rest = ((nanos % SECOND) + SECOND) % SECOND;
  const seconds = (nanos - rest) / SECOND;
  if (seconds < FIRST_SECOND || seconds > LAST_SECOND) return undefined;
  return new Date(Number(seconds) * 1000).toISOString().replace(".000", fraction(rest));
}

/** The text must be one that protobuf takes. */
export function parseDuration(text: string): bigint {
  const [, sign, seconds = "0", digits = ""] = /^(-?)\+?(\d*)\.?(\d*)/.exec(text) ?? [];
  const size = BigInt(seconds) * SECOND + nanosIn(digits);
  return sign ? -size : size;
}

/** The text must be one that protobuf takes. */
export function parseTimestamp(text: string): bigint {
  const digits = /\.(\d+)/.exec(text)?.[1] ?? "";
  return BigInt(Date.parse(text.replace(/\.\d+/, "")) / 1000) * SECOND + nanosIn(digits);
}
