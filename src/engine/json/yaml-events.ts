import { type Event, parseEvents, YAMLException } from "js-yaml";
import { formatCount, LIMITS } from "../limits.ts";
import type { Findings } from "./findings.ts";
import { explain, NOT_YAML } from "./yaml-errors.ts";
import { bracketsInScalars, loosen, originalOffset, restoreOffsets } from "./yaml-leniency.ts";
import { HARD_SPACE_MESSAGE, hardSpaceNear } from "./yaml-spaces.ts";

/** The events of a text, with offsets into it. */
export function eventsOf(text: string, findings: Findings): Event[] {
  checkSize(text, findings);
  const strict = parse(text);
  if (Array.isArray(strict)) return strict;
  const loose = loosen(text, bracketsToLeave(text));
  const result = parse(loose.text);
  if (!Array.isArray(result))
    return refuse(text, result.reason, originalOffset(loose, result.mark?.position ?? 0), findings);
  for (const event of result) restoreOffsets(loose, event);
  return result;
}

/** Only a parse tells which brackets are text. */
function bracketsToLeave(text: string): Set<number> | undefined {
  const loose = loosen(text);
  const trial = loose.added.length > 0 ? parse(loose.text) : undefined;
  return Array.isArray(trial) ? bracketsInScalars(loose, trial) : undefined;
}

function parse(text: string): Event[] | YAMLException {
  try {
    // The parser also counts the scalar at the bottom, and its attempt to read that as a key.
    return parseEvents(text, { maxDepth: LIMITS.documentDepth + 3 });
  } catch (thrown) {
    if (thrown instanceof YAMLException) return thrown;
    throw thrown;
  }
}

/** The parser makes all events at once, and lists all lines for an error, so both are counted before it runs. */
const COUNTED = [
  [/[,:[{]|[-?]\s|^\.\.\./gm, LIMITS.yamlSeparators, "colons, commas, dashes and opening brackets"],
  [/\r\n?|\n/g, LIMITS.yamlLines, "lines"],
] as const;

function checkSize(text: string, findings: Findings): void {
  for (const [pattern, limit, what] of COUNTED) {
    const end = text.length > limit ? endOfMatch(text, pattern, limit + 1) : undefined;
    if (end === undefined) continue;
    const message = `This YAML has more than ${formatCount(limit)} ${what}, which is the limit. The same as JSON can be larger.`;
    findings.stop("too-large", message, { start: end - 1, end });
  }
}

function endOfMatch(text: string, pattern: RegExp, ordinal: number): number | undefined {
  const search = new RegExp(pattern);
  for (let count = 0; count < ordinal; count++) if (!search.test(text)) return undefined;
  return search.lastIndex;
}

function refuse(text: string, reason: string, offset: number, findings: Findings): never {
  const { message, at } = explain(text, reason, Math.min(offset, text.length));
  const span = { start: at, end: Math.min(at + 1, text.length) };
  if (reason.includes("maxDepth")) findings.checkDepth(Infinity, span);
  const space = text.includes("\u00a0") ? hardSpaceNear(text, span) : undefined;
  if (space) findings.stop("syntax", HARD_SPACE_MESSAGE, space);
  return findings.stop("syntax", NOT_YAML + message, span);
}
