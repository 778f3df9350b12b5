import { LIMITS } from "../../limits.ts";
import { isRecord } from "../protobuf/messages.ts";

/** Stands for a count of keys, and spoils any sum that it is part of. */
const DOUBTFUL = Number.NaN;
const [QUOTE, BACKSLASH, SPACE] = [0x22, 0x5c, 0x20];

/**
 * Reads an object or a list without positions, which is many times faster. It gives up on one that could get a
 * finding from how it is written: a duplicate key, a number that may be rounded, or a limit.
 */
export function readPlain(text: string): object | undefined {
  const value = parse(text);
  if (typeof value !== "object" || value === null) return undefined;
  // Of two equal keys, the value has only one.
  const isPlain = keysIn(value, 1) === keysWritten(text);
  return isPlain && !holdsMore(value, text.length, LIMITS.documentValues) ? value : undefined;
}

/** Whether a value, from a text of at most this length, is made of more values than the limit. */
export function holdsMore(value: unknown, length: number, limit: number): boolean {
  return length > limit && valuesIn(value) > limit;
}

function valuesIn(value: unknown): number {
  if (typeof value !== "object" || value === null) return 1;
  return Object.values(value).reduce<number>((count, inner) => count + valuesIn(inner), 1);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function keysIn(value: unknown, depth: number): number {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER ? DOUBTFUL : 0;
  if (typeof value !== "object" || value === null) return 0;
  if (depth > LIMITS.documentDepth) return DOUBTFUL;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += keysIn(item, depth + 1);
  else if (isRecord(value)) for (const key in value) count += 1 + keysIn(value[key], depth + 1);
  return count;
}

/** Counts the colons that follow a quote. A string that starts with one is counted too, which errs on the safe side. */
function keysWritten(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
    let quote = colon - 1;
    while (text.charCodeAt(quote) <= SPACE) quote--;
    if (text.charCodeAt(quote) !== QUOTE) continue;
    let escapes = 0;
    while (text.charCodeAt(quote - escapes - 1) === BACKSLASH) escapes++;
    if (escapes % 2 === 0) count++;
  }
  return count;
}
