import { isRecord } from "./protobuf/messages.ts";

/** A message or schema that a payload could be meant for. */
export interface Candidate {
  name: string;
  /** Absent where any key will do. */
  keys(): Pick<ReadonlySet<string>, "has" | "size"> | undefined;
}

const keysOf = (payload: unknown) =>
  isRecord(payload) ? Object.keys(payload).filter((key) => key !== "$schema") : [];

/** Whether a candidate knows at least half of the keys of a payload, or of a list's first item. Absent where keys tell nothing. */
export function knowsKeys(payload: unknown, candidate: Candidate): boolean | undefined {
  const keys = keysOf(Array.isArray(payload) ? payload[0] : payload);
  const known = candidate.keys();
  if (!known || keys.length === 0) return undefined;
  return keys.filter((key) => known.has(key)).length * 2 >= keys.length;
}

/** The candidate that knows most of a payload's keys, if it leaves at most half as many unknown as the current one. */
export function betterFit(
  payload: unknown,
  current: Candidate,
  others: () => readonly Candidate[],
): string | undefined {
  const keys = keysOf(payload);
  const unknownTo = (known: ReturnType<Candidate["keys"]>) => keys.filter((key) => !known?.has(key)).length;
  const own = current.keys();
  const strays = own ? unknownTo(own) : 0;
  if (strays === 0) return undefined;
  const [best] = others()
    .map((candidate) => ({ name: candidate.name, known: candidate.keys() }))
    .map(({ name, known }) => ({ name, unknown: unknownTo(known), size: known?.size ?? 0 }))
    .filter(({ unknown }) => unknown * 2 <= strays && unknown * 2 < keys.length)
    .sort((a, b) => a.unknown - b.unknown || a.size - b.size);
  return best?.name;
}
