import type { Summary } from "../../json-schema/summary.ts";
import { LIMITS } from "../../limits.ts";
import { isRecord, type JsonRecord } from "../protobuf/messages.ts";
import type { Setting } from "../setting.ts";

/** Stands for a count of keys, and spoils any sum that it is part of. */
const DOUBTFUL = Number.NaN;
const [QUOTE, BACKSLASH, SPACE] = [0x22, 0x5c, 0x20];

/**
 * Reads a record without positions, which is many times faster. It gives up on any that could get a finding
 * from how it is written: a duplicate key, a near miss, a number that may be rounded, or a limit.
 */
export function readPlain(text: string, setting: Setting): unknown {
  // A shorter text cannot hold too many values.
  if (text.length > LIMITS.payloadValues) return undefined;
  const value = parse(text);
  const { schema, rootKey } = setting;
  if (typeof value !== "object" || (rootKey !== undefined && isRecord(value) && rootKey in value))
    return undefined;
  // Of two equal keys, the value has only one.
  return keysIn(value, schema.summaries.of(schema.root), 1, setting) === keysWritten(text)
    ? value
    : undefined;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function keysIn(value: unknown, summary: Summary, depth: number, setting: Setting): number {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER ? DOUBTFUL : 0;
  if (typeof value !== "object" || value === null) return 0;
  if (depth > LIMITS.documentDepth) return DOUBTFUL;
  if (isRecord(value)) return keysInObject(value, summary, depth, setting);
  const items: unknown[] = Array.isArray(value) ? value : [];
  return items.reduce<number>(
    (count, item, index) =>
      count + keysIn(item, setting.unchecked.ofItem(index, summary), depth + 1, setting),
    0,
  );
}

function keysInObject(object: JsonRecord, summary: Summary, depth: number, setting: Setting): number {
  const { unchecked } = setting;
  let count = 0;
  for (const key in object) {
    if (unchecked.meantBy(key, summary.object) !== undefined) return DOUBTFUL;
    const inner = object[key];
    const innerSummary = typeof inner === "object" ? unchecked.ofMember(key, summary) : summary;
    count += 1 + keysIn(inner, innerSummary, depth + 1, setting);
  }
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
