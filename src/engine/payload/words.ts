import { nearest } from "../text/suggest.ts";

/** What Twinschema's own recurring definitions want, in words instead of their patterns. */
export const FORM_WORDS = new Map([
  ["int64", 'a 64-bit integer, written like "42"'],
  ["uint64", 'an unsigned 64-bit integer, written like "42"'],
  ["int32", "a whole number that fits in 32 bits"],
  ["uint32", "a whole number from 0 to 4294967295"],
  ["float", "a number that fits in a 32-bit float"],
  ["double", "a number"],
  ["bytes", "bytes in base64"],
  ...["int32", "int64", "uint32", "uint64"].map(
    (name) => [`${name}-key`, `a key that is a whole number within ${name}`] as const,
  ),
  ["google.protobuf.Timestamp", 'a timestamp such as "2024-01-15T09:30:00Z"'],
  ["google.protobuf.Duration", 'a duration such as "1.5s"'],
  ["google.protobuf.FieldMask", 'lowerCamelCase paths such as "name,address.zipCode"'],
  ["google.protobuf.Any", 'an object whose "@type" names its message'],
]);

export function listOf(items: readonly string[], joiner: string): string {
  const shown = items.length > 8 ? [...items.slice(0, 7), `${items.length - 7} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${joiner} ${shown.at(-1)}` : (shown[0] ?? "");
}

export function show(value: unknown): string {
  const text = JSON.stringify(value) ?? "";
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : `${error}`);

export const plural = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Another spelling of a key, or else a near miss. */
export function likelyKey(key: string, known: readonly string[]): string | undefined {
  const bare = (text: string) => text.replace(/[_-]/g, "").toLowerCase();
  return known.find((candidate) => bare(candidate) === bare(key)) ?? nearest(key, known);
}
