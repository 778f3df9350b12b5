import { isRecord } from "../protobuf/messages.ts";

/** One text for all JSON values that are equal, whatever the order of their keys and whatever those are called. */
export function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  if (!isRecord(value)) return typeof value === "string" ? JSON.stringify(value) : `${value}`;
  return `{${Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`)}}`;
}

export function isAmong(values: readonly unknown[]): (value: unknown) => boolean {
  const isPlain = (value: unknown) => typeof value !== "object" || value === null;
  const plain = new Set(values.filter(isPlain));
  const containers = new Set(values.filter((value) => !isPlain(value)).map(canonical));
  return (value) =>
    isPlain(value) ? plain.has(value) : containers.size > 0 && containers.has(canonical(value));
}

/** The indexes of the first two items that are equal. */
export function firstRepeat(items: readonly unknown[]): [number, number] | undefined {
  const seen = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    const text = canonical(item);
    const earlier = seen.get(text);
    if (earlier !== undefined) return [earlier, index];
    seen.set(text, index);
  }
  return undefined;
}
