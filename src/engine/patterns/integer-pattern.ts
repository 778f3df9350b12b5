/** A regular expression, without anchors or outer group, for the plain decimals from `min` to `max`. */
export function integerPattern(min: bigint, max: bigint): string {
  const branches: string[] = [];
  if (min <= 0n && max >= 0n) branches.push("0");
  // A signed type's two halves differ by one value, so they can share their long part.
  if (min < 0n && max > 0n && (-min === max || -min === max + 1n)) {
    branches.push(`-?${group(positive(1n, max))}`);
    if (-min !== max) branches.push(`${min}`);
    return branches.join("|");
  }
  if (max > 0n) branches.push(...positive(min > 0n ? min : 1n, max));
  if (min < 0n) branches.push(`-${group(positive(max < 0n ? -max : 1n, -min))}`);
  return branches.join("|");
}

function group(branches: string[]): string {
  return branches.length > 1 ? `(?:${branches.join("|")})` : (branches[0] ?? "");
}

function positive(min: bigint, max: bigint): string[] {
  const [low, high] = [`${min}`, `${max}`];
  if (low.length === high.length) return sameLength(low, high);
  const startsWhole = /^10*$/.test(low);
  const endsWhole = /^9+$/.test(high);
  const [shortest, longest] = [low.length + (startsWhole ? 0 : 1), high.length - (endsWhole ? 0 : 1)];
  return [
    ...(startsWhole ? [] : sameLength(low, "9".repeat(low.length))),
    ...(shortest <= longest ? [`[1-9]${anyDigits(shortest - 1, longest - 1)}`] : []),
    ...(endsWhole ? [] : sameLength("1".padEnd(high.length, "0"), high)),
  ];
}

function sameLength(low: string, high: string): string[] {
  if (low === high) return [low];
  const [from, to, rest] = [Number(low[0]), Number(high[0]), low.length - 1];
  const after = (digit: number, tailLow: string, tailHigh: string) =>
    `${digit}${group(sameLength(tailLow, tailHigh))}`;
  if (from === to) return [after(from, low.slice(1), high.slice(1))];
  const [zeros, nines] = ["0".repeat(rest), "9".repeat(rest)];
  const first = low.endsWith(zeros) ? from : from + 1;
  const last = high.endsWith(nines) ? to : to - 1;
  const middle = first === last ? `${first}` : `[${first}-${last}]`;
  return [
    ...(first > from ? [after(from, low.slice(1), nines)] : []),
    ...(first <= last ? [middle + anyDigits(rest, rest)] : []),
    ...(last < to ? [after(to, zeros, high.slice(1))] : []),
  ];
}

// Not \d, which takes the digits of every script in Python and .NET.
function anyDigits(least: number, most: number): string {
  if (most === 0) return "";
  return least === most ? `[0-9]${most > 1 ? `{${most}}` : ""}` : `[0-9]{${least},${most}}`;
}
