const LONGEST_SPLIT = 2000;

/** `unit{min,max}` with no count above `step`. Nothing if that would be too long to read. */
export function splitRepeat(unit: string, min: number, max: number, step: number): string | undefined {
  const copies = (max === Infinity ? min : 2 * max - min) / step;
  if (copies * (unit.length + 8) > LONGEST_SPLIT) return undefined;
  const times = (count: number) => (count === 0 ? "" : `${unit}{${count}}`);
  // Branches, since `a{0,1000}a{0,1000}…` would backtrack through every way to share out the text.
  const upTo = (count: number): string =>
    count > step
      ? `(?:${times(step)}${upTo(count - step)}|${upTo(step - 1)})`
      : count === 0
        ? ""
        : `${unit}{0,${count}}`;
  const least = times(step).repeat(Math.floor(min / step)) + times(min % step);
  return least + (max === Infinity ? `${unit}*` : upTo(max - min));
}
