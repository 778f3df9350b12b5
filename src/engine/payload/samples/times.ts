import { type Options, optionValues } from "../../proto/literal.ts";
import { durationText, nanosOf, SECOND, timestampText } from "../../rules/times.ts";

const [MINUTE, DAY] = [60n * SECOND, 86_400n * SECOND];
/** 2024-01-15 and 2099-01-15, at 09:30 UTC. Fixed dates keep a sample the same every time. */
const [PAST, FUTURE] = [1_705_311_000n * SECOND, 4_072_152_600n * SECOND];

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

export function durations(rules: Options | undefined): string[] {
  return [...nearRules(rules), SECOND, MINUTE, 60n * MINUTE, 0n].map(durationText);
}

export function timestamps(rules: Options | undefined): string[] {
  const now = BigInt(Math.floor(Date.now() / 1000)) * SECOND;
  const halves = optionValues(rules, "within").map((within) => nanosOf(within) / 2n);
  const nearNow = [...halves.flatMap((half) => [now + half, now - half]), now + DAY, now - DAY];
  return [...nearRules(rules), PAST, PAST + DAY, PAST - DAY, FUTURE, ...nearNow].flatMap(
    (nanos) => timestampText(nanos) ?? [],
  );
}
