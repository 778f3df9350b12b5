/** Both ends are included. */
export type Range = [from: number, to: number];

export const KEPT_FOR_PROTOBUF: Range = [19000, 19999];

/** An annotation may use a number that the previous .proto had reserved. */
export function without([from, to]: Range, used: ReadonlySet<number | undefined>): Range[] {
  if (from === to) return used.has(from) ? [] : [[from, to]];
  const inside = [...used]
    .filter((number): number is number => number !== undefined && number >= from && number <= to)
    .sort((a, b) => a - b);
  return [from - 1, ...inside]
    .map((after, index): Range => [after + 1, (inside[index] ?? to + 1) - 1])
    .filter(([start, end]) => start <= end);
}

export function mergeRanges(ranges: Range[]): Range[] {
  const merged: Range[] = [];
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}
