import type { EnumValue, Field, NamedType, NumberRange } from "../model.ts";
import type { Report } from "../report.ts";

const describe = ({ from, to }: NumberRange) => (from === to ? `${from}` : `${from} to ${to}`);

/** Checks a type's reserved and extension ranges, and that its fields or values keep out of them. */
export function checkRanges(type: NamedType, members: readonly (Field | EnumValue)[], report: Report): void {
  const extensionRanges = type.kind === "message" ? type.extensionRanges : [];
  if (type.reservedRanges.length + extensionRanges.length + type.reservedNames.length === 0) return;

  const ranges = [...type.reservedRanges, ...extensionRanges].sort((a, b) => a.from - b.from);
  checkEachRange(ranges, type.kind === "message", report);

  const names = new Set<string>();
  for (const { name, span } of type.reservedNames) {
    if (names.has(name)) report.error("reserved", `"${name}" is reserved twice.`, span);
    names.add(name);
  }

  const reserved = new Set(type.reservedRanges);
  let next = 0;
  for (const member of members.toSorted((a, b) => a.number - b.number)) {
    const { name, number } = member;
    if (names.has(name)) report.error("reserved", `The name "${name}" is reserved.`, member.nameSpan);
    while ((ranges[next]?.to ?? Infinity) < number) next++;
    const range = ranges[next];
    if (!range || range.from > number) continue;
    const state = reserved.has(range) ? "reserved" : "kept for extensions";
    report.error("reserved", `Number ${number} is ${state}, so ${name} cannot have it.`, member.numberSpan);
    report.error("reserved", `This range holds the number of ${name}, ${number}.`, range.span);
  }
}

/** `ranges` are sorted by their start. */
function checkEachRange(ranges: readonly NumberRange[], areFieldNumbers: boolean, report: Report): void {
  let widest: NumberRange | undefined;
  for (const range of ranges) {
    if (range.to < range.from)
      report.error("range", `The range ${describe(range)} ends before it starts.`, range.span);
    else if (areFieldNumbers && range.from < 1)
      report.error("range", "Field numbers start at 1.", range.span);
    else if (widest && widest.to >= range.from) {
      report.error("range", `${describe(widest)} overlaps ${describe(range)}.`, widest.span);
      report.error("range", `${describe(range)} overlaps ${describe(widest)}.`, range.span);
    }
    if (!widest || range.to > widest.to) widest = range;
  }
}
