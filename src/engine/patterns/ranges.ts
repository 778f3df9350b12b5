/** Inclusive ranges of code points. */
export type Ranges = [number, number][];

export const LAST_POINT = 0x10ffff;
export const CONTROLS = new Map(Object.entries({ a: 7, f: 12, n: 10, r: 13, t: 9, v: 11 }));

export const isSurrogate = (point: number) => point >= 0xd800 && point <= 0xdfff;

export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

export function complement(ranges: Ranges): Ranges {
  const gaps: Ranges = [];
  let next = 0;
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (from > next) gaps.push([next, from - 1]);
    next = Math.max(next, to + 1);
  }
  return next > LAST_POINT ? gaps : [...gaps, [next, LAST_POINT]];
}

/** Joins ascending code points into ranges. */
export function runsOf(points: readonly number[]): Ranges {
  const runs: Ranges = [];
  for (const point of points) {
    const last = runs.at(-1);
    if (last?.[1] === point - 1) last[1] = point;
    else runs.push([point, point]);
  }
  return runs;
}

/** The inside of a class. */
export function writeRanges(ranges: Ranges): string {
  return ranges
    .map(([from, to]) =>
      from === to ? writePoint(from) : `${writePoint(from)}${to === from + 1 ? "" : "-"}${writePoint(to)}`,
    )
    .join("");
}

/** One character outside a class. */
export function writeLiteral(point: number): string {
  return point < 32 || isSurrogate(point) ? writePoint(point) : escapePattern(String.fromCodePoint(point));
}

function writePoint(point: number): string {
  const control = [...CONTROLS].find(([name, code]) => code === point && name !== "a");
  if (control) return `\\${control[0]}`;
  if (point < 32 || (point >= 127 && point < 160)) return `\\x${point.toString(16).padStart(2, "0")}`;
  if (point === LAST_POINT || isSurrogate(point)) return `\\u{${point.toString(16).toUpperCase()}}`;
  return String.fromCodePoint(point).replace(/[\\[\]^-]/, "\\$&");
}
