import {
  type Literal,
  literalInteger,
  type Options,
  optionValue,
  optionValues,
} from "../../proto/literal.ts";

const SECOND = 1_000_000_000n;
const [MINUTE, DAY] = [60n * SECOND, 86_400n * SECOND];
/** 2024-01-15 and 2099-01-15, at 09:30 UTC. Fixed dates keep a sample the same every time. */
const [PAST, FUTURE] = [1_705_311_000n * SECOND, 4_072_152_600n * SECOND];
const [FIRST_SECOND, LAST_SECOND] = [-62_135_596_800n, 253_402_300_799n];

function nanosOf(literal: Literal): bigint {
  const part = (name: string) =>
    literalInteger(optionValue(literal.kind === "message" ? literal.fields : undefined, name)) ?? 0n;
  return part("seconds") * SECOND + part("nanos");
}

/** In nanoseconds: the values that the rules list, and those around their bounds. */
function nearRules(rules: Options | undefined): bigint[] {
  const read = (...names: string[]) => names.flatMap((name) => optionValues(rules, name).map(nanosOf));
  const bounds = read("gt", "gte", "lt", "lte");
  const [low, high] = bounds;
  return [
    ...read("example", "const", "in"),
    ...(low !== undefined && high !== undefined ? [(low + high) / 2n] : []),
    ...[0n, SECOND, -SECOND, 1n, -1n].flatMap((step) => bounds.map((bound) => bound + step)),
  ];
}

const fraction = (nanos: bigint) => `.${`${nanos}`.padStart(9, "0")}`.replace(/\.?0+$/, "");

export function durations(rules: Options | undefined): string[] {
  return [...nearRules(rules), SECOND, MINUTE, 60n * MINUTE, 0n].map((nanos) => {
    const size = nanos < 0n ? -nanos : nanos;
    return `${nanos < 0n ? "-" : ""}${size / SECOND}${fraction(size % SECOND)}s`;
  });
}

export function timestamps(rules: Options | undefined): string[] {
  const now = BigInt(Math.floor(Date.now() / 1000)) * SECOND;
  const halves = optionValues(rules, "within").map((within) => nanosOf(within) / 2n);
  const nearNow = [...halves.flatMap((half) => [now + half, now - half]), now + DAY, now - DAY];
  return [...nearRules(rules), PAST, PAST + DAY, PAST - DAY, FUTURE, ...nearNow].flatMap((nanos) => {
    const rest = ((nanos % SECOND) + SECOND) % SECOND;
    const seconds = (nanos - rest) / SECOND;
    if (seconds < FIRST_SECOND || seconds > LAST_SECOND) return [];
    return new Date(Number(seconds) * 1000).toISOString().replace(".000", fraction(rest));
  });
}
