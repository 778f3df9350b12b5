import { MOST_REPEATS } from "../../patterns/re2-limits.ts";
import { allOf, NOTHING, type Schema } from "../schema.ts";

/** Padding aside, base64 spends four letters on three bytes, so its length tells the bytes' exactly. */
export const lettersFor = (bytes: number) => Math.ceil((bytes * 4) / 3);

const padded = (letters: number) => Math.ceil(letters / 4) * 4;
const endsInPadding = (count: number): Schema => ({ type: "string", pattern: `${"=".repeat(count)}$` });

/** For base64 of `least` to `most` bytes. Counts that Go would refuse in a pattern become lengths. */
export function base64Length(least: number, most: number): Schema | undefined {
  if (least > most) return NOTHING;
  if (least === 0 && most === Infinity) return undefined;
  const [min, max] = [lettersFor(least), lettersFor(most)];
  if (max <= MOST_REPEATS) return { type: "string", pattern: `^[^=]{${min},${max}}=*$` };
  return allOf({ type: "string" }, atLeast(min), atMost(max));
}

function atLeast(letters: number): Schema | undefined {
  if (letters === 0) return undefined;
  if (letters <= MOST_REPEATS) return { pattern: `^[^=]{${letters},}=*$` };
  const tooMuch = padded(letters) - letters + 1;
  // Padding can make up the length of a text that is a byte or two short.
  const short = { ...endsInPadding(tooMuch), maxLength: padded(letters) };
  return { minLength: letters, not: tooMuch > 2 ? undefined : short };
}

function atMost(letters: number): Schema | undefined {
  if (letters === Infinity) return undefined;
  const padding = padded(letters) - letters;
  // Only padding may follow the last letter allowed.
  const endings: Schema[] = [{ type: "string", maxLength: letters }, endsInPadding(padding)];
  return { maxLength: padded(letters), anyOf: padding > 0 ? endings : undefined };
}
